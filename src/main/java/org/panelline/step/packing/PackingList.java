package org.panelline.step.packing;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.panelline.base.Message;
import org.panelline.files.Digests;
import org.panelline.label.Grammars;
import org.panelline.table.Sheet;
import org.panelline.trace.Container;

/** Checks a packing list against a model's counts. */
public final class PackingList {
  public static final int MAX_BYTES = 20 << 20;
  public static final List<Sheet.Column> COLUMNS =
      List.of(
          Sheet.Column.of(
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
              "托盘号"),
          Sheet.Column.of(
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
              "箱号",
              "箱號"),
          Sheet.Column.of(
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
              "序列號"),
          Sheet.Column.of("load", false, "load id", "load no", "load number", "stack"));
  private static final int LONGEST_NAME = 130;
  private static final Pattern TOTAL = Pattern.compile("(?i)(grand |sub)?totals?:?|sum|合计|总计|合計");
  private static final Pattern SMALL_NUMBER = Pattern.compile("\\d{1,4}");
  private static final Pattern ROUNDED = Pattern.compile("\\d[.,]\\d+[eE]\\+?\\d+");
  private static final Pattern DIGITS = Pattern.compile("\\d+");

  private final PackingPlan plan;
  private final Grammars grammars;
  private final List<Finding> findings = new ArrayList<>();
  private final Map<String, Integer> serials = new HashMap<>();
  private final Map<Container.Kind, Map<String, Group>> groups =
      new EnumMap<>(Container.Kind.class);
  private int panels;

  /** Something wrong, at a row of the file. */
  public record Finding(int row, Message message) {}

  /** What the list holds, and what is wrong with it, in the order of the rows. */
  public record Report(int panels, int cartons, int pallets, List<Finding> findings) {}

  /** A container: where it first appears, what it is in, and what is in it. */
  private record Group(String name, int row, Set<String> parents, Set<String> contents) {}

  private PackingList(PackingPlan plan, Grammars grammars) {
    this.plan = plan;
    this.grammars = grammars;
  }

  public static Report check(List<Sheet.Row> rows, PackingPlan plan, Grammars grammars) {
    PackingList list = new PackingList(plan, grammars);
    Map<String, String> above = new HashMap<>();
    for (Sheet.Row row : rows) {
      if (!row.shifted().isEmpty()) {
        list.findings.add(new Finding(row.number(), Message.of("sheet.extra-cells")));
      } else if (!isTotal(row)) {
        // An empty cell, as under a merged one, means "as above".
        Stream.of("load", "pallet", "carton")
            .filter(key -> !row.get(key).isEmpty())
            .forEach(key -> above.put(key, name(row.get(key))));
        list.add(
            row,
            above.getOrDefault("load", ""),
            above.getOrDefault("pallet", ""),
            above.getOrDefault("carton", ""));
      }
    }
    list.count();
    list.findings.sort(Comparator.comparingInt(Finding::row));
    return new Report(
        list.panels,
        list.of(Container.Kind.CARTON).size(),
        list.of(Container.Kind.PALLET).size(),
        list.findings);
  }

  /** A container's name is part of the key of all that it holds, so a long one is cut. */
  private static String name(String cell) {
    String name = cell.toUpperCase(Locale.ROOT);
    return name.length() <= LONGEST_NAME ? name : Message.excerpt(name) + Digests.hex(name);
  }

  private static boolean isTotal(Sheet.Row row) {
    List<String> cells =
        Stream.of("load", "pallet", "carton", "serial")
            .map(row::get)
            .filter(cell -> !cell.isEmpty())
            .toList();
    return cells.isEmpty() || TOTAL.matcher(cells.get(0)).matches();
  }

  private void add(Sheet.Row row, String load, String pallet, String carton) {
    if (pallet.isEmpty() || carton.isEmpty()) {
      findings.add(new Finding(row.number(), Message.of("list.no-container")));
      return;
    }
    String palletKey = key(Container.Kind.LOAD, load, pallet);
    String cartonKey = key(Container.Kind.PALLET, palletKey, carton);
    Group inCarton = join(Container.Kind.CARTON, cartonKey, row, palletKey);
    join(Container.Kind.PALLET, palletKey, row, load).contents().add(cartonKey);
    if (!load.isEmpty()) {
      join(Container.Kind.LOAD, load, row, "").contents().add(palletKey);
    }
    String cell = row.get("serial");
    if (!cell.isEmpty()) {
      panels++;
      inCarton.contents().add("row " + row.number());
    }
    String serial =
        grammars.readSerial(cell, plan.spec()).map(label -> label.field("serial")).orElse(null);
    Integer earlier = serial == null ? null : serials.putIfAbsent(serial, row.number());
    if (earlier != null) {
      findings.add(new Finding(row.number(), Message.of("list.repeated", serial, earlier)));
    } else if (serial == null) {
      findings.add(
          new Finding(
              row.number(),
              ROUNDED.matcher(cell).matches()
                  ? Message.of("sheet.exponent", Message.excerpt(cell))
                  : DIGITS.matcher(cell).matches()
                      ? Message.of("list.digits", Message.excerpt(cell))
                      : Message.of("list.malformed", Message.excerpt(cell), plan.spec().model())));
    }
  }

  /** Cartons may be numbered 1, 2, 3 on each pallet, and pallets so in each load. */
  private String key(Container.Kind parentKind, String parent, String name) {
    boolean local =
        !parent.isEmpty()
            && SMALL_NUMBER.matcher(name).matches()
            && Integer.parseInt(name) <= plan.places(parentKind);
    return local ? Integer.parseInt(name) + " of " + parentKind.key() + " " + parent : name;
  }

  private Group join(Container.Kind kind, String key, Sheet.Row row, String parent) {
    Group group =
        of(kind)
            .computeIfAbsent(
                key, name -> new Group(name, row.number(), new LinkedHashSet<>(), new HashSet<>()));
    if (group.parents().add(parent) && group.parents().size() > 1) {
      findings.add(
          new Finding(
              row.number(),
              Message.of(
                  "list.two-places",
                  kind.key(),
                  Message.excerpt(key),
                  Message.excerpt(parent),
                  group.row())));
    }
    return group;
  }

  private void count() {
    for (Container.Kind kind : Container.Kind.values()) {
      int places = plan.places(kind);
      String what =
          switch (kind) {
            case CARTON -> "panels";
            case PALLET -> "cartons";
            case LOAD -> "pallets";
          };
      of(kind).values().stream()
          .filter(group -> group.contents().size() != places)
          .forEach(
              group ->
                  findings.add(
                      new Finding(
                          group.row(),
                          Message.of(
                              group.contents().size() < places ? "list.short" : "list.over-full",
                              kind.key(),
                              Message.excerpt(group.name()),
                              group.contents().size(),
                              places,
                              what))));
    }
    List<Group> pallets =
        of(Container.Kind.PALLET).values().stream()
            .filter(pallet -> pallet.parents().contains(""))
            .toList();
    int stacked = plan.places(Container.Kind.LOAD);
    if (pallets.size() % stacked != 0) {
      findings.add(
          new Finding(
              pallets.get(pallets.size() - 1).row(),
              Message.of("list.odd-pallets", pallets.size(), plan.freight().key(), stacked)));
    }
  }

  private Map<String, Group> of(Container.Kind kind) {
    return groups.computeIfAbsent(kind, key -> new LinkedHashMap<>());
  }
}
