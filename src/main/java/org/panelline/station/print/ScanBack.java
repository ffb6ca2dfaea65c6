package org.panelline.station.print;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import jakarta.inject.Singleton;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.label.Label;
import org.panelline.plant.LineSetup;
import org.panelline.trace.Container;
import org.panelline.trace.Entry;
import org.panelline.trace.Unit;

/**
 * Holds a label that is scanned back against what is true now: the symbols that were read, and all
 * that its last print said. The caller has a transaction.
 */
@Singleton
public class ScanBack {
  private static final String SEPARATORS = "\u001D ,;|/";

  private final LineSetup setup;
  private final LabelContents contents;
  private final Printing printing;

  ScanBack(LineSetup setup, LabelContents contents, Printing printing) {
    this.setup = setup;
    this.contents = contents;
    this.printing = printing;
  }

  public void require(Container container, List<Label> scanned) {
    require(Entry.Subject.CONTAINER, container.id, scanned, () -> contents.of(container));
  }

  public void require(Unit unit, List<Label> scanned) {
    if (unit.productSerial != null) {
      require(Entry.Subject.UNIT, unit.serial, scanned, () -> contents.of(unit));
    }
  }

  private void require(
      Entry.Subject subject, String id, List<Label> scanned, Supplier<LabelContents.Content> now) {
    JsonNode printed =
        printing
            .lastPrint(subject, id)
            .map(entry -> entry.facts().path(Printing.SAYS))
            .orElse(MissingNode.getInstance());
    List<String> symbols =
        scanned.stream().flatMap(label -> label.optional(Label.PRINTED).stream()).toList();
    if (printed.isEmpty() && symbols.isEmpty()) {
      return;
    }
    LabelContents.Content content = now.get();
    content
        .says()
        .forEach(
            (field, value) -> {
              if (printed.has(field) && !printed.path(field).asText().equals(value)) {
                throw new Refusal(
                    "print.outdated",
                    id,
                    field,
                    Message.excerpt(printed.path(field).asText()),
                    Message.excerpt(value));
              }
            });
    for (String symbol : symbols) {
      List<String> due =
          content.label().symbols().stream().map(setup.file().grammars()::plain).toList();
      if (due.stream().noneMatch(each -> unseparated(each).equals(unseparated(symbol)))) {
        throw mismatch(id, symbol, due);
      }
    }
  }

  /** Not every scanner passes the separators on. */
  private static String unseparated(String text) {
    return text.replace("\u001D", "");
  }

  /** Quotes both from the word on in which the likest symbol first differs. */
  private static Refusal mismatch(String id, String read, List<String> due) {
    ToIntFunction<String> alike = other -> Arrays.mismatch(read.toCharArray(), other.toCharArray());
    String likest =
        due.stream()
            .map(each -> read.contains("\u001D") ? each : unseparated(each))
            .max(Comparator.comparingInt(alike))
            .orElse("");
    int differs = Math.max(0, alike.applyAsInt(likest));
    int from = differs;
    while (from > 0 && differs - from < 20 && SEPARATORS.indexOf(read.charAt(from - 1)) < 0) {
      from--;
    }
    return new Refusal(
        "print.untrue", id, quoted(read.substring(from)), quoted(likest.substring(from)));
  }

  private static String quoted(String rest) {
    return Message.excerpt(rest.split("\u001D", 2)[0]);
  }
}
