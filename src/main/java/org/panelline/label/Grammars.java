package org.panelline.label;

import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.files.Build;
import org.panelline.files.YamlValue;
import org.panelline.panel.Catalog;
import org.panelline.panel.PanelSpec;

/** Says what a text is. A plant's file replaces the packaged one of the same name. */
public final class Grammars {
  public static final int MAX_LENGTH = 200;

  private final List<Grammar> grammars;
  private final Gs1Labels gs1;
  private final Catalog catalog;
  private final List<String> prefixes;

  /** The forms of the plant's own serials and pre-printed numbers. */
  private final Map<Label.Kind, List<Pattern>> names;

  private final Map<String, List<Grammar>> panelsOfModel = new ConcurrentHashMap<>();

  private Grammars(
      List<Grammar> grammars,
      Gs1Labels gs1,
      Catalog catalog,
      List<String> prefixes,
      Map<Label.Kind, List<Pattern>> names) {
    this.names = names;
    this.gs1 = gs1;
    this.grammars = grammars;
    this.catalog = catalog;
    this.prefixes = prefixes;
  }

  /** {@code prefixes} are what the plant's scanners put before each text. */
  public static Grammars load(Optional<Path> plant, Catalog catalog, List<String> prefixes) {
    List<Grammar> grammars = new ArrayList<>();
    Gs1Labels gs1 = new Gs1Labels();
    for (Path file : Build.packagedFiles("labels", plant)) {
      YamlValue yaml = YamlValue.read(file);
      if (yaml.entries().containsKey(Gs1Labels.GTINS)) {
        gs1.addGtins(yaml, catalog);
      } else {
        grammars.add(Grammar.read(yaml, catalog));
      }
    }
    return new Grammars(List.copyOf(grammars), gs1, catalog, prefixes, Map.of());
  }

  /** With the forms of the plant's own serials and pre-printed numbers. */
  public Grammars knowing(Map<Label.Kind, List<Pattern>> forms) {
    return new Grammars(grammars, gs1, catalog, prefixes, forms);
  }

  /** A symbol's text in capitals, without what a scanner adds. Its separators stay. */
  public String plain(String scanned) {
    return ScannerText.clean(
            scanned.replaceAll("(?i)[<{\\[](RS|EOT)[>}\\]]|[\\u241E\\u2404]", ""), prefixes)
        .toUpperCase(Locale.ROOT);
  }

  /** Each stretch of a text that has the form of such a name. */
  public List<String> namesIn(String text, Label.Kind kind) {
    Set<String> found = new LinkedHashSet<>();
    for (Pattern form : names.getOrDefault(kind, List.of())) {
      Matcher name = form.matcher(text);
      for (int from = 0; from < text.length() && name.find(from); from = name.start() + 1) {
        found.add(name.group());
      }
    }
    return List.copyOf(found);
  }

  /** A text from a scanner or a keyboard. */
  public Label readText(String scanned) {
    if (scanned.length() > 2 * MAX_LENGTH) {
      throw new Refusal("label.unknown", Message.excerpt(scanned));
    }
    return typed(scanned)
        .orElseThrow(
            () ->
                ScannerText.wrongLayout(scanned.strip(), meant -> typed(meant).isPresent())
                    .map(
                        layout ->
                            new Refusal(
                                "label.wrong-layout", Message.excerpt(scanned.strip()), layout))
                    .orElseGet(
                        () -> new Refusal("label.unknown", Message.excerpt(scanned.strip()))));
  }

  /**
   * A scan into a browser: what the keys typed, and what the same keys are on a US keyboard, which
   * is what most scanners imitate. If they are two different labels, neither can be trusted.
   */
  public Label readKeys(String typed, String physical) {
    Optional<Label> byKeys =
        physical.length() > 2 * MAX_LENGTH ? Optional.empty() : typed(physical);
    Optional<Label> byText = typed.length() > 2 * MAX_LENGTH ? Optional.empty() : typed(typed);
    if (byKeys.isPresent() && byText.isPresent() && !byKeys.equals(byText)) {
      throw new Refusal("label.two-readings", byText.get().text(), byKeys.get().text());
    }
    return byKeys.orElseGet(() -> readText(typed));
  }

  /**
   * The ID of a badge that is given as that, or as its whole label. It refuses one that no scan
   * could give.
   */
  public String badgeId(String typed) {
    String text = typed.strip();
    List<Grammar> badges = grammars.stream().filter(g -> g.kind() == Label.Kind.BADGE).toList();
    String id = text.replaceFirst("(?i)^BADGE/", "");
    if (text.isEmpty()
        || (text.length() <= MAX_LENGTH && badges.stream().anyMatch(g -> g.canHoldId(id)))) {
      return id;
    }
    return badges.stream()
        .filter(g -> text.length() <= MAX_LENGTH)
        .flatMap(g -> g.match(text, true).stream())
        .findFirst()
        .orElseThrow(() -> new Refusal("access.badge-unreadable", Message.excerpt(text)))
        .field("id");
  }

  /**
   * Any text as a part's label. Its field {@code keys} is what the same keys are on a US keyboard.
   */
  public Label readPart(String typed, String physical) {
    String text = typed.length() > MAX_LENGTH ? "" : ScannerText.clean(typed, prefixes);
    String keys = physical.length() > MAX_LENGTH ? "" : ScannerText.clean(physical, prefixes);
    if ((text + keys).isEmpty()) {
      throw new Refusal("label.unknown", Message.excerpt(typed));
    }
    return new Label(Label.Kind.PART, text, Map.of("id", text, "keys", keys));
  }

  /** A symbol's text from a picture, if it is a label that we know. */
  public Optional<Label> readSymbol(String text) {
    return find(text, false);
  }

  /**
   * The patterns of a kind of label, with these fields fixed. For a panel they are those of the
   * model.
   */
  public List<String> patterns(Label.Kind kind, String model, Map<String, String> fixed) {
    return (kind == Label.Kind.PANEL
            ? panelGrammars(model).stream().sorted(Comparator.comparing(g -> g.models().isEmpty()))
            : grammars.stream().filter(g -> g.kind() == kind))
        .map(grammar -> grammar.with(fixed))
        .toList();
  }

  /** Whether a text is this model's panel label, name or part number. */
  public boolean fits(String text, PanelSpec spec) {
    try {
      return readSymbol(text).filter(label -> belongsTo(label, spec)).isPresent();
    } catch (Refusal ambiguous) {
      return false;
    }
  }

  public boolean belongsTo(Label label, PanelSpec spec) {
    return switch (label.kind()) {
      case PANEL -> panel(label.text(), spec).isPresent() && gs1.allows(label, spec.model());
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

  /** A list's cell as this model's panel label, whole or as its serial alone, in either case. */
  public Optional<Label> readSerial(String cell, PanelSpec spec) {
    if (cell.length() > MAX_LENGTH) {
      return Optional.empty();
    }
    String clean = ScannerText.clean(cell, List.of());
    return panel(clean, spec)
        .or(
            () ->
                ScannerText.cases(clean)
                    .skip(1)
                    .flatMap(text -> panel(text, spec).stream())
                    .findFirst());
  }

  private Optional<Label> panel(String text, PanelSpec spec) {
    for (Grammar grammar : panelsOfModel.computeIfAbsent(spec.model(), this::panelGrammars)) {
      Optional<Label> label = grammar.match(text, true);
      if (label.isPresent()) {
        return label;
      }
    }
    return Optional.empty();
  }

  private List<Grammar> panelGrammars(String model) {
    List<Grammar> all =
        grammars.stream().filter(g -> g.kind() == Label.Kind.PANEL && g.covers(model)).toList();
    List<Grammar> exclusive = all.stream().filter(Grammar::exclusive).toList();
    return exclusive.isEmpty() ? all : exclusive;
  }

  private Optional<Label> typed(String scanned) {
    for (String text : ScannerText.cases(ScannerText.clean(scanned, prefixes)).toList()) {
      Optional<Label> label = find(text, true);
      if (label.isPresent()) {
        requireOneLabel(text, label.get());
        return label;
      }
    }
    return Optional.empty();
  }

  /**
   * A scanner that sends no Enter runs two labels together, and a pattern of open length takes them
   * for one. Other kinds name a record, so the longer name is refused there as unknown.
   */
  private void requireOneLabel(String text, Label whole) {
    if (whole.kind() != Label.Kind.PANEL && whole.kind() != Label.Kind.SUPPLIER_CARTON) {
      return;
    }
    for (int cut = 1; cut < text.length(); cut++) {
      String head = text.substring(0, cut);
      String tail = text.substring(cut);
      if (isSecondLabel(tail, text, whole) && !readings(head, true).isEmpty()) {
        throw new Refusal("label.run-together", Message.excerpt(head), Message.excerpt(tail));
      }
    }
  }

  /** Only a whole printed form counts: a long name may well end in twelve letters and digits. */
  private boolean isSecondLabel(String tail, String text, Label whole) {
    if (!whole.text().equals(text)) {
      // The fields of GS1 data may hold a model's name or a part number, but no second panel.
      return matches(tail, false).stream().anyMatch(label -> label.kind() == Label.Kind.PANEL);
    }
    return readings(tail, false).stream()
        .filter(label -> label.kind() != Label.Kind.WEIGHT)
        // A pattern of open length with no fixed part also fits the end of its own labels.
        .anyMatch(label -> label.kind() != whole.kind() || !identity(label).equals(tail));
  }

  /** Every label that a text could be, with nothing refused. */
  private List<Label> readings(String text, boolean mayBeTyped) {
    List<Label> labels = new ArrayList<>(matches(text, mayBeTyped));
    model(text).ifPresent(labels::add);
    gs1.read(text, false, serial -> firstPanel(matches(serial, true))).ifPresent(labels::add);
    return labels;
  }

  private Optional<Label> find(String text, boolean mayBeTyped) {
    if (text.length() > MAX_LENGTH) {
      return Optional.empty();
    }
    return model(text)
        .or(() -> byGrammar(text, mayBeTyped))
        .or(
            () ->
                gs1.read(
                    text,
                    mayBeTyped,
                    serial -> firstPanel(byGrammar(serial, true).stream().toList())));
  }

  private Optional<Label> model(String text) {
    return catalog.find(text).map(spec -> new Label(Label.Kind.MODEL, text, Map.of("model", text)));
  }

  private Optional<Label> byGrammar(String text, boolean mayBeTyped) {
    List<Label> matches = matches(text, mayBeTyped);
    if (matches.stream().map(label -> label.kind() + identity(label)).distinct().count() > 1) {
      throw new Refusal(
          "label.ambiguous",
          Message.excerpt(text),
          matches.stream().map(label -> label.kind().key()).collect(joining(", ")));
    }
    return matches.stream().findFirst();
  }

  /** The plant's own names outrank a short form that can only be typed. */
  private List<Label> matches(String text, boolean mayBeTyped) {
    List<Label> own =
        names.entrySet().stream()
            .filter(
                forms -> forms.getValue().stream().anyMatch(form -> form.matcher(text).matches()))
            .map(
                forms ->
                    new Label(forms.getKey(), text, Map.of("id", text.toUpperCase(Locale.ROOT))))
            .toList();
    return Stream.concat(
            own.stream(),
            grammars.stream()
                .flatMap(grammar -> grammar.match(text, mayBeTyped && own.isEmpty()).stream()))
        .toList();
  }

  private static Optional<Label> firstPanel(List<Label> labels) {
    return labels.stream().filter(label -> label.kind() == Label.Kind.PANEL).findFirst();
  }

  private static String identity(Label label) {
    return label.field(label.kind().needed().get(0));
  }
}
