package org.panelline.emulator;

import com.github.curiousoddman.rgxgen.RgxGen;
import com.github.curiousoddman.rgxgen.config.RgxGenOption;
import com.github.curiousoddman.rgxgen.config.RgxGenProperties;
import com.github.curiousoddman.rgxgen.model.RgxGenCharsDefinition;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jboss.logging.Logger;
import org.panelline.base.Refusal;
import org.panelline.label.Grammars;
import org.panelline.label.Label;
import org.panelline.panel.PanelSpec;

/** Makes up labels that a plant's grammars take. The same seed gives the same label. */
public final class LabelMaker {
  private static final int TRIES = 200;
  private static final RgxGenProperties SHORT = new RgxGenProperties();

  static {
    RgxGenOption.INFINITE_PATTERN_REPETITION.setInProperties(SHORT, 10);
    RgxGenOption.DOT_MATCHES_ONLY.setInProperties(
        SHORT, RgxGenCharsDefinition.of("0123456789ABCDEFGHJKLMNPQRSTUVWXYZ"));
  }

  private final Grammars grammars;

  public LabelMaker(Grammars grammars) {
    this.grammars = grammars;
  }

  /**
   * A label of a kind that is not a panel's, with these fields. A number may gain leading zeros.
   */
  public Label of(Label.Kind kind, Map<String, String> fields, String seed) {
    for (String zeros : List.of("", "0", "00")) {
      Map<String, String> padded = new HashMap<>(fields);
      padded.computeIfPresent("slot", (name, number) -> zeros + number);
      Optional<Label> label =
          first(
              grammars.patterns(kind, "", padded),
              seed,
              text ->
                  read(text)
                      .filter(
                          found ->
                              found.kind() == kind
                                  && found.fields().entrySet().containsAll(padded.entrySet())));
      if (label.isPresent()) {
        return label.get();
      }
    }
    throw new Refusal("demo.no-label", kind.key(), String.join(", ", fields.values()));
  }

  /**
   * The usual label if it is the model's, and else one of the model's own grammar with these
   * fields.
   */
  Label panel(PanelSpec spec, String usual, Map<String, String> fields) {
    Function<String, Optional<Label>> fitting =
        text ->
            read(text)
                .filter(
                    found ->
                        found.kind() == Label.Kind.PANEL
                            && grammars.belongsTo(found, spec)
                            && found.fields().entrySet().containsAll(fields.entrySet()));
    List<String> patterns = grammars.patterns(Label.Kind.PANEL, spec.model(), fields);
    return fitting
        .apply(usual)
        .filter(label -> usual.matches(patterns.get(0)))
        .or(() -> first(patterns, usual, fitting))
        .orElseThrow(() -> new Refusal("demo.no-label", Label.Kind.PANEL.key(), spec.model()));
  }

  /** A part's serial. */
  public static String matching(Pattern pattern, String seed) {
    return first(
            List.of(pattern.pattern()),
            seed,
            text ->
                Optional.of(text)
                    .filter(each -> !each.isBlank() && pattern.matcher(each).matches()))
        .orElseThrow(() -> new Refusal("demo.no-label", Label.Kind.PART.key(), pattern.pattern()));
  }

  private static <T> Optional<T> first(
      List<String> patterns, String seed, Function<String, Optional<T>> taken) {
    Random random = PanelStock.seeded(seed);
    for (String pattern : patterns) {
      try {
        RgxGen generator = RgxGen.parse(SHORT, pattern.replaceAll("\\(\\?[a-z]+\\)", ""));
        Optional<T> found =
            Stream.generate(() -> generator.generate(random))
                .limit(TRIES)
                .flatMap(text -> taken.apply(text).stream())
                .findFirst();
        if (found.isPresent()) {
          return found;
        }
      } catch (RuntimeException unknownSyntax) {
        Logger.getLogger(LabelMaker.class).debug(pattern, unknownSyntax);
      }
    }
    return Optional.empty();
  }

  private Optional<Label> read(String text) {
    try {
      return Optional.of(grammars.readText(text));
    } catch (Refusal other) {
      return Optional.empty();
    }
  }
}
