package org.panelline.step.packing;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.files.Digests;
import org.panelline.panel.PanelSpec;
import org.panelline.plant.LineFile;
import org.panelline.table.CellText;
import org.panelline.table.Heading;
import org.panelline.table.Saying;
import org.panelline.table.Sheet;
import org.panelline.table.Term;
import org.panelline.table.Wanted;

/** Reads a packing list into one entry for each panel, and sets totals and remarks aside. */
public final class ListedRows {
  public static final int MAX_BYTES = 20 << 20;

  private static final int MAX_PANELS = 500_000;
  private static final int LONGEST_NAME = 130;
  private static final List<String> CONTAINERS = List.of("load", "pallet", "carton");
  private static final Pattern COUNT = Pattern.compile("\\d{1,4}\\D*");
  private static final Pattern PART = Pattern.compile("[^\\s,;|、/]+");

  private final String file;
  private final PanelSpec spec;
  private final LineFile line;
  private final List<Listed> panels = new ArrayList<>();
  private final List<PackingList.Finding> findings = new ArrayList<>();
  private final List<Message> notes = new ArrayList<>();
  private final Set<String> shapes = new HashSet<>();

  /** A row's place in the file, and its order among all rows. */
  public record Place(int order, String name) {}

  /**
   * A panel, or the lack of one in a row that names a carton. {@code serial} is absent if {@code
   * cell} is none.
   */
  record Listed(
      Place place,
      String load,
      String pallet,
      String carton,
      String cell,
      @Nullable String serial) {}

  public ListedRows(String file, byte[] bytes, PanelSpec spec, LineFile line) {
    this.file = file;
    this.spec = spec;
    this.line = line;
    Sheet sheet = Sheet.read(file, bytes, columns());
    notes.addAll(sheet.notes());
    List<Sheet.Row> rows = sheet.rows();
    boolean modelsKnown =
        rows.stream()
            .map(row -> row.get("model"))
            .distinct()
            .limit(1000)
            .anyMatch(this::isOurModel);
    Map<String, String> above = new HashMap<>();
    for (int order = 0; order < rows.size(); order++) {
      Sheet.Row row = rows.get(order);
      Place place = new Place(order, row.place());
      Optional<Message> flaw = row.flaw();
      if (flaw.isPresent()) {
        findings.add(new PackingList.Finding(place, flaw.get()));
      } else if (!isAside(row)) {
        // An empty cell, as under a merged one, means "as above".
        for (String key : CONTAINERS) {
          if (!row.get(key).isEmpty()) {
            above.put(key, name(row.get(key)));
            shapes.add(key + CellText.shape(row.get(key)));
          }
        }
        boolean opens =
            row.get("serial").isEmpty()
                && order + 1 < rows.size()
                && rows.get(order + 1).get("carton").isEmpty()
                && holdsSerial(rows.get(order + 1).get("serial"));
        (opens ? List.<String>of() : cells(row.get("serial")))
            .forEach(cell -> add(place, above, cell));
        checkModel(place, row.get("model"), modelsKnown);
      }
    }
  }

  /** What was left out, and what is hidden. */
  public List<Message> notes() {
    return notes;
  }

  List<Listed> panels() {
    return panels;
  }

  List<PackingList.Finding> findings() {
    return findings;
  }

  private List<Wanted> columns() {
    return List.of(
        Wanted.of(
                "pallet",
                true,
                "pallet id",
                "pallet no",
                "pallet number",
                "sscc",
                "plt",
                "skid",
                "栈板",
                "棧板",
                "托盘",
                "栈板号",
                "棧板號",
                "托盘号")
            .meaning(Term.PALLET),
        Wanted.of(
                "carton",
                true,
                "carton id",
                "carton no",
                "carton number",
                "ctn",
                "ctn no",
                "box",
                "box id",
                "box no",
                "box number",
                "c/no",
                "箱号",
                "箱號")
            .meaning(Term.CARTON),
        Wanted.of("load", false, "load id", "load no", "load number", "stack"),
        Wanted.of("model", false)
            .meaning(Term.MODEL, Term.MATERIAL, Term.PRODUCT)
            .holding(cell -> line.mes().materials().find(cell).isPresent()),
        Wanted.of(
                "serial",
                true,
                "serial no",
                "serial number",
                "sn",
                "panel",
                "panel id",
                "panel serial",
                "panel sn",
                "序列号",
                "序號",
                "序号",
                "序列號")
            .meaning(Term.SERIAL, Term.PANEL)
            .holding(this::holdsSerial)
            .across());
  }

  /** A word of twelve letters has a serial's form too. */
  private boolean holdsSerial(String cell) {
    return CellText.hasDigit(cell)
        && (serial(cell.lines().findFirst().orElse("")).isPresent()
            || PART.matcher(cell)
                .results()
                .limit(5)
                .anyMatch(
                    part ->
                        part.group().length() < cell.length()
                            && CellText.hasDigit(part.group())
                            && serial(part.group()).isPresent()));
  }

  private Optional<String> serial(String cell) {
    return line.grammars().readSerial(cell, spec).map(label -> label.field("serial"));
  }

  /** A cell is parted only if it lists serials, so that a malformed one shows whole. */
  private List<String> cells(String cell) {
    return cell.isEmpty()
        ? List.of(cell)
        : cell.lines()
            .filter(each -> !each.isBlank())
            .flatMap(each -> parts(each.strip()).stream())
            .toList();
  }

  private List<String> parts(String cell) {
    List<String> parts =
        PART.matcher(cell).results().limit(MAX_PANELS + 1).map(MatchResult::group).toList();
    return parts.size() < 2 || serial(cell).isPresent() || !holdsSerial(cell)
        ? List.of(cell)
        : parts;
  }

  private void add(Place place, Map<String, String> above, String cell) {
    if (panels.size() >= MAX_PANELS) {
      throw new Refusal("jobs.too-many-serials", file, MAX_PANELS);
    }
    panels.add(
        new Listed(
            place,
            above.getOrDefault("load", ""),
            above.getOrDefault("pallet", ""),
            above.getOrDefault("carton", ""),
            cell,
            serial(cell).orElse(null)));
  }

  /** A total, or a row in which nothing is named like the containers above. */
  private boolean isAside(Sheet.Row row) {
    String serial = row.get("serial");
    if (holdsSerial(serial)) {
      return false;
    }
    List<String> named = CONTAINERS.stream().map(row::get).filter(cell -> !cell.isEmpty()).toList();
    boolean familiar =
        CONTAINERS.stream().anyMatch(key -> shapes.contains(key + CellText.shape(row.get(key))));
    boolean strange =
        !shapes.isEmpty()
            && !row.get("carton").isEmpty()
            && !shapes.contains("carton" + CellText.shape(row.get("carton")));
    boolean total =
        (COUNT.matcher(serial).matches() && strange)
            || ((COUNT.matcher(serial).matches()
                    || !CellText.hasDigit(serial)
                    || CellText.isProse(serial))
                && row.line().cells().stream()
                    .limit(20)
                    .anyMatch(cell -> Heading.of(cell.text()).has(Term.TOTAL)));
    boolean words = serial.isEmpty() || (CellText.isProse(serial) && serial(serial).isEmpty());
    boolean remark =
        !familiar
            && (named.isEmpty()
                ? words
                : named.get(0).endsWith(":") || (words && CellText.isProse(named.get(0))));
    if ((total || remark) && notes.size() < 20) {
      notes.add(
          Message.of(
              total ? "jobs.total-row" : "jobs.remark-row",
              "line " + row.place(),
              row.line().excerpt()));
    }
    return total || remark;
  }

  private boolean isOurModel(String cell) {
    return !cell.isEmpty()
        && (line.mes()
                .materials()
                .find(cell)
                .filter(named -> named.model().equals(spec.model()))
                .isPresent()
            || line.grammars().fits(cell, spec));
  }

  /** A column of the supplier's own numbers cannot be checked. One with models can. */
  private void checkModel(Place place, String cell, boolean modelsKnown) {
    if (Saying.NOTHING.is(cell) || isOurModel(cell)) {
      return;
    }
    Message unchecked = Message.of("list.model-unchecked");
    if (modelsKnown
        || line.mes().materials().find(cell).isPresent()
        || form(cell).equals(form(spec.model()))) {
      findings.add(
          new PackingList.Finding(
              place, Message.of("list.other-model", Message.excerpt(cell), spec.model())));
    } else if (!notes.contains(unchecked)) {
      notes.add(unchecked);
    }
  }

  private static String form(String model) {
    return CellText.shape(model).replaceAll("\\p{L}+", "A");
  }

  /** A container's name is part of the key of all that it holds, so a long one is cut. */
  private static String name(String cell) {
    String name = cell.toUpperCase(Locale.ROOT);
    return name.length() <= LONGEST_NAME ? name : Message.excerpt(name) + Digests.hex(name);
  }
}
