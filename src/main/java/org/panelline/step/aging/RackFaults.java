package org.panelline.step.aging;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.panelline.base.Message;
import org.panelline.process.Answer;
import org.panelline.station.StationView;

/** What is wrong in a rack, with the slots that share a fault told together. */
final class RackFaults {
  private RackFaults() {}

  /** Slots that have lost their guard come first, and then failed panels. */
  static List<StationView.Said> of(List<Rack.View> slots) {
    Map<String, List<Rack.View>> alike =
        slots.stream()
            .filter(slot -> slot.trouble() != null)
            .sorted(
                Comparator.comparing((Rack.View slot) -> !slot.unguarded())
                    .thenComparing(slot -> !slot.state().equals("failed")))
            .collect(
                Collectors.groupingBy(RackFaults::kind, LinkedHashMap::new, Collectors.toList()));
    return alike.values().stream().map(RackFaults::told).toList();
  }

  private static String kind(Rack.View slot) {
    return slot.unguarded()
        ? "unguarded"
        : holdsEnded(slot) ? "slot " + slot.slot() : requireNonNull(slot.trouble()).code();
  }

  private static boolean holdsEnded(Rack.View slot) {
    return slot.state().matches("failed|stopped");
  }

  private static StationView.Said told(List<Rack.View> slots) {
    Rack.View first = slots.get(0);
    Message reason = requireNonNull(first.trouble());
    if (first.unguarded()) {
      Message cause =
          reason.code().equals("slot.maybe-live")
              ? reason.nested().getOrDefault(1, reason)
              : reason;
      return StationView.Said.error(
          Message.of("aging.unguarded", numbers(slots), slots.size(), cause));
    } else if (holdsEnded(first)) {
      return new StationView.Said(
          first.state().equals("failed") ? Answer.Status.FAIL : Answer.Status.ERROR,
          reason,
          first.serial(),
          null);
    }
    return StationView.Said.error(
        Message.of("aging.in-slots", numbers(slots), slots.size(), reason));
  }

  /** Such as "1–8, 12". */
  private static String numbers(List<Rack.View> slots) {
    SortedSet<Integer> all =
        slots.stream().map(Rack.View::slot).collect(Collectors.toCollection(TreeSet::new));
    StringBuilder text = new StringBuilder();
    for (int slot : all) {
      if (!all.contains(slot - 1)) {
        text.append(text.isEmpty() ? "" : ", ").append(slot);
      } else if (!all.contains(slot + 1)) {
        text.append('–').append(slot);
      }
    }
    return text.toString();
  }
}
