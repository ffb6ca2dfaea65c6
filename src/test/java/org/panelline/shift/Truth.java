package org.panelline.shift;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.panelline.trace.Unit;

/**
 * What is true of one shift, in plain objects. It follows what the line has accepted, and objects
 * to each acceptance that breaks a rule.
 */
final class Truth {
  final List<Order> jobs = new ArrayList<>();
  final List<Panel> panels = new ArrayList<>();
  final Map<String, Box> boxes = new LinkedHashMap<>();
  final List<Hold> holds = new ArrayList<>();

  /** Each returned unit as it left, which its job and its containers still count. */
  final List<Panel> returned = new ArrayList<>();

  static final class Order {
    String id;
    String lot;
    String freight;
    int quantity;
    String state = "released";
    boolean remainderAllowed;
    boolean completed;

    boolean released() {
      return state.equals("released");
    }

    boolean ended() {
      return state.matches("cancelled|closed");
    }
  }

  static final class Panel {
    String serial;
    Order job;
    Unit.State state;
    Box carton;
    String supplierCarton;
    int retests;
    boolean hasFailed;
    int passed;
    boolean failedHiPot;
    Long inRoomSince;
    String tcon;
    final Set<String> lots = new HashSet<>();
    final Set<Hold> holds = new HashSet<>();
    final Set<Hold> freedFrom = new HashSet<>();

    boolean mayMove(Unit.State from) {
      return state == from && holds.isEmpty() && job.released();
    }

    boolean within(Box box) {
      return carton != null && carton.within(box);
    }
  }

  static final class Box {
    String id;
    Order job;
    Box parent;
    boolean closed;
    boolean failedWeighing;
    boolean shipped;

    /** A pallet's shipment, and whether a load has lost or got a pallet that left early. */
    String shipment;

    boolean split;

    boolean is(char kind) {
      return id.charAt(0) == kind;
    }

    boolean within(Box box) {
      return equals(box) || (parent != null && parent.within(box));
    }
  }

  static final class Hold {
    String id;
    Predicate<Panel> rule;
  }

  Box box(String id, Order job) {
    Box box = boxes.computeIfAbsent(id, key -> new Box());
    box.id = id;
    box.job = job;
    return box;
  }

  List<Panel> in(Box box) {
    return counted(panel -> panel.within(box));
  }

  List<Panel> panels(Predicate<Panel> which) {
    return panels.stream().filter(which).toList();
  }

  private List<Panel> counted(Predicate<Panel> which) {
    return Stream.concat(panels.stream(), returned.stream()).filter(which).toList();
  }

  List<Box> boxes(Predicate<Box> which) {
    return boxes.values().stream().filter(box -> !in(box).isEmpty()).filter(which).toList();
  }

  List<Box> openPallets(Order job) {
    return boxes(box -> box.is('P') && box.job == job && !box.closed);
  }

  int packed(Order job) {
    return counted(panel -> panel.job == job && panel.carton != null).size();
  }

  int good(Order job) {
    return counted(
            panel ->
                panel.job == job
                    && panel.state != Unit.State.FAILED
                    && panel.state != Unit.State.SCRAPPED)
        .size();
  }

  boolean letsGo(Order job) {
    return job.completed || job.ended() || (job.released() && good(job) > job.quantity);
  }

  int produced(Order job) {
    return counted(
            panel ->
                panel.job == job
                    && (panel.state == Unit.State.PASSED || panel.state == Unit.State.PACKED))
        .size();
  }

  /** Nothing in it is held, and no carton's newest weighing has failed. */
  boolean mayLeave(Box box) {
    return in(box).stream()
        .allMatch(panel -> panel.holds.isEmpty() && !panel.carton.failedWeighing);
  }

  /** A hold covers whatever has come to match it. */
  void applyHolds() {
    for (Hold hold : holds) {
      panels(panel -> panel.job != null && hold.rule.test(panel) && !panel.freedFrom.contains(hold))
          .forEach(panel -> panel.holds.add(hold));
    }
  }

  /**
   * Learns which pallets have gone into which loads, and what has closed, if the rules allow it.
   */
  void follow(String id, Order job, String parent, boolean closed, boolean remainder) {
    Box box = box(id, job);
    if (box.is('P')) {
      box.parent = parent == null ? null : box(parent, job);
      assertThat(closed).as("%s is in a load", id).isEqualTo(parent != null);
      if (box.shipped) {
        box.parent.split |= !box.parent.shipped && !box.parent.closed;
        box.parent.shipped = true;
      }
    }
    assertThat(parent).as("what holds %s", id).isEqualTo(box.parent == null ? null : box.parent.id);
    if (closed) {
      int full = box.is('C') ? 2 : box.is('P') || job.freight.equals("air") ? 4 : 8;
      assertThat(remainder).as("%s is a remainder", id).isEqualTo(in(box).size() != full);
      assertThat(box.closed || !remainder || job.remainderAllowed || box.split)
          .as("%s closed short with leave", id)
          .isTrue();
    }
    assertThat(closed || !box.shipped).as("%s stays closed once shipped", id).isTrue();
    box.closed = closed;
  }
}
