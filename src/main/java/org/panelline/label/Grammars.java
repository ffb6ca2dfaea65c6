package org.panelline.label;

import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.panelline.base.Build;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.base.YamlValue;
import org.panelline.panel.Catalog;
import org.panelline.panel.PanelSpec;

/** Says what a text is. A plant's file replaces the packaged one of the same name. */
public final class Grammars {
  public static final int MAX_LENGTH = 200;

  private final List<Grammar> grammars;
  private final Catalog catalog;

  private Grammars(List<Grammar> grammars, Catalog catalog) {
    this.grammars = grammars;
    this.catalog = catalog;
  }

  public static Grammars load(Optional<Path> plant, Catalog catalog) {
    return new Grammars(
        Build.packagedFiles("labels", plant).stream()
            .map(file -> Grammar.read(YamlValue.read(file), catalog))
            .toList(),
        catalog);
  }

  /** A text from a scanner or a keyboard. */
  public Label readText(String scanned) {
    String text = scanned.replaceAll("\\p{Cc}", "").strip().replaceFirst("^\\*(.+)\\*$", "$1");
    return find(text, true).orElseThrow(() -> new Refusal("label.unknown", Message.excerpt(text)));
  }

  /** A symbol's text from a picture, if it is a label that we know. */
  public Optional<Label> readSymbol(String text) {
    return find(text, false);
  }

  /** Whether a text is this model's panel label, name or part number. */
  public boolean fits(String text, PanelSpec spec) {
    return readSymbol(text).filter(label -> belongsTo(label, spec)).isPresent();
  }

  public boolean belongsTo(Label label, PanelSpec spec) {
    return switch (label.kind()) {
      case PANEL ->
          grammars.stream()
              .anyMatch(
                  g ->
                      g.kind() == Label.Kind.PANEL
                          && g.covers(spec.model())
                          && g.match(label.text(), true).isPresent());
      case PART_NUMBER ->
          spec.partNumber() != null
              && label
                  .field("id")
                  .matches(Pattern.quote(spec.partNumber()).replace("X", "\\E\\w\\Q"));
      default ->
          label
              .optional("model")
              .flatMap(catalog::find)
              .filter(named -> named.model().equals(spec.model()))
              .isPresent();
    };
  }

  private Optional<Label> find(String text, boolean mayBeTyped) {
    if (text.length() > MAX_LENGTH) {
      return Optional.empty();
    }
    if (catalog.find(text).isPresent()) {
      return Optional.of(new Label(Label.Kind.MODEL, text, Map.of("model", text)));
    }
    List<Label> matches =
        grammars.stream().flatMap(grammar -> grammar.match(text, mayBeTyped).stream()).toList();
    if (matches.stream()
            .map(label -> label.kind() + label.field(label.kind().needed().get(0)))
            .distinct()
            .count()
        > 1) {
      throw new Refusal(
          "label.ambiguous",
          Message.excerpt(text),
          matches.stream().map(label -> label.kind().key()).collect(joining(", ")));
    }
    return matches.stream().findFirst();
  }
}
