package org.panelline.step.packing;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.panelline.base.Message;
import org.panelline.trace.Container;

/** Checks a packing list against a model's counts. */
public final class PackingList {
  /** Such as 2, #2, 2/3 or "2 of 3". */
  private static final Pattern SMALL_NUMBER =
      Pattern.compile("(?:#|NO\\.? ?|第)?(\\d{1,4})(?: ?(?:/|OF|VON|DE|SUR) ?\\d{1,4}|[箱板托])?");

  private static final Pattern ROUNDED = Pattern.compile("\\d[.,]\\d+[eE]\\+?\\d+");
  private static final Pattern DIGITS = Pattern.compile("\\d+");

  private final PackingPlan plan;

  private final List<Finding> findings = new ArrayList<>();
  private final Map<String, ListedRows.Place> serials = new HashMap<>();
  private final Map<Container.Kind, Map<String, Group>> groups =
      new EnumMap<>(Container.Kind.class);
  private int panels;

  /** Something wrong, at a row of the file. */
  public record Finding(ListedRows.Place row, Message message) {}

  /** What the list holds, and what is wrong with it, in the order of the rows. */
  public record Report(int panels, int cartons, int pallets, List<Finding> findings) {}

  /** A container: where it first appears, what it is in, and what is in it. */
  private record Group(
      String name, ListedRows.Place row, Set<String> parents, Set<String> contents) {}

  private PackingList(PackingPlan plan) {
    this.plan = plan;
  }

  public static Report check(ListedRows rows, PackingPlan plan) {
    PackingList list = new PackingList(plan);
    list.findings.addAll(rows.findings());
    List<ListedRows.Listed> all = rows.panels();
    boolean localPallets =
        startsAgain(
            all,
            ListedRows.Listed::load,
            ListedRows.Listed::pallet,
            plan.places(Container.Kind.LOAD));
    Function<ListedRows.Listed, String> pallet =
        panel -> key(Container.Kind.LOAD, panel.load(), panel.pallet(), localPallets);
    boolean localCartons =
        startsAgain(all, pallet, ListedRows.Listed::carton, plan.places(Container.Kind.PALLET));
    for (ListedRows.Listed panel : all) {
      String palletKey = pallet.apply(panel);
      list.add(
          panel, palletKey, key(Container.Kind.PALLET, palletKey, panel.carton(), localCartons));
    }
    list.count();
    list.findings.sort(Comparator.comparingInt(finding -> finding.row().order()));
    return new Report(
        list.panels,
        list.of(Container.Kind.CARTON).size(),
        list.of(Container.Kind.PALLET).size(),
        list.findings);
  }

  private void add(ListedRows.Listed panel, String palletKey, String cartonKey) {
    ListedRows.Place row = panel.place();
    if (panel.pallet().isEmpty() || panel.carton().isEmpty()) {
      findings.add(new Finding(row, Message.of("list.no-container")));
      return;
    }
    Group inCarton = join(Container.Kind.CARTON, cartonKey, row, palletKey);
    join(Container.Kind.PALLET, palletKey, row, panel.load()).contents().add(cartonKey);
    if (!panel.load().isEmpty()) {
      join(Container.Kind.LOAD, panel.load(), row, "").contents().add(palletKey);
    }
    String cell = panel.cell();
    if (!cell.isEmpty()) {
      inCarton.contents().add(String.valueOf(++panels));
    }
    String serial = panel.serial();
    ListedRows.Place earlier = serial == null ? null : serials.putIfAbsent(serial, row);
    if (earlier != null) {
      findings.add(new Finding(row, Message.of("list.repeated", serial, earlier.name())));
    } else if (serial == null) {
      findings.add(
          new Finding(
              row,
              ROUNDED.matcher(cell).matches()
                  ? Message.of("sheet.exponent", Message.excerpt(cell))
                  : DIGITS.matcher(cell).matches()
                      ? Message.of("list.digits", Message.excerpt(cell))
                      : Message.of("list.malformed", Message.excerpt(cell), plan.spec().model())));
    }
  }

  /**
   * Cartons may be numbered 1, 2, 3 on each pallet, and pallets so in each load. That is decided
   * once for a list.
   */
  private static boolean startsAgain(
      List<ListedRows.Listed> all,
      Function<ListedRows.Listed, String> parent,
      Function<ListedRows.Listed, String> name,
      int places) {
    Set<String> containers = new HashSet<>();
    Set<Integer> numbers = new HashSet<>();
    for (ListedRows.Listed panel : all) {
      Matcher number = SMALL_NUMBER.matcher(name.apply(panel));
      if (number.matches()) {
        containers.add(number.group(1) + " " + parent.apply(panel));
        numbers.add(Integer.valueOf(number.group(1)));
      }
    }
    // Numbered through, each has its own number. Numbered anew, there are as many numbers as
    // places.
    return numbers.stream().allMatch(number -> number <= places)
        || 2 * numbers.size() < containers.size() + places;
  }

  private static String key(Container.Kind parentKind, String parent, String name, boolean local) {
    Matcher number = SMALL_NUMBER.matcher(name);
    return local && !parent.isEmpty() && number.matches()
        ? Integer.parseInt(number.group(1)) + " of " + parentKind.key() + " " + parent
        : name;
  }

  private Group join(Container.Kind kind, String key, ListedRows.Place row, String parent) {
    Group group =
        of(kind)
            .computeIfAbsent(
                key, name -> new Group(name, row, new LinkedHashSet<>(), new HashSet<>()));
    if (group.parents().add(parent) && group.parents().size() > 1) {
      findings.add(
          new Finding(
              row,
              Message.of(
                  "list.two-places",
                  kind.key(),
                  Message.excerpt(key),
                  Message.excerpt(parent),
                  group.row().name())));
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
