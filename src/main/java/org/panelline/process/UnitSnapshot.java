package org.panelline.process;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.panelline.base.Refusal;
import org.panelline.panel.PanelSpec;
import org.panelline.trace.Decision;
import org.panelline.trace.Entry;
import org.panelline.trace.Step;
import org.panelline.trace.Unit;

/** A unit with its spec and history, as read at one moment. */
public record UnitSnapshot(Unit unit, PanelSpec spec, List<Entry> history) {

  public Progress progress() {
    return Progress.of(Step.packagedFor(spec), history);
  }

  /** Its records since it was last voided or returned. */
  public List<Entry> life() {
    return since(entry -> entry.decided(Decision.VOID) || entry.decided(Decision.RETURN));
  }

  /** The records after the newest that passes the test, or all if none does. */
  public List<Entry> since(Predicate<Entry> test) {
    int start = history.size();
    while (start > 0 && !test.test(history.get(start - 1))) {
      start--;
    }
    return history.subList(start, history.size());
  }

  /** Whether it has failed as this model, and was then voided. */
  public boolean voidedAfterFailing(String model) {
    return history.stream()
        .filter(entry -> entry.decided(Decision.VOID))
        .map(Entry::facts)
        .anyMatch(facts -> facts.has("failure") && facts.path("model").asText().equals(model));
  }

  /** The newest in this life. */
  public Optional<Entry> last(Predicate<Entry> test) {
    return life().stream().filter(test).reduce((earlier, later) -> later);
  }

  /** The record that put it into a rack, if it is still in there. */
  public Optional<Entry> racked() {
    return last(entry -> entry.kind == Entry.Kind.RACKED || entry.kind == Entry.Kind.UNRACKED)
        .filter(entry -> entry.kind == Entry.Kind.RACKED);
  }

  /** Refuses a unit that is in a rack, in the words of {@code code}, or in an aging room. */
  public void requireUnracked(String code) {
    Entry racked = racked().orElse(null);
    if (racked != null) {
      throw racked.facts().has("slot")
          ? new Refusal(code, unit.serial, racked.station, racked.facts().path("slot").asInt())
          : new Refusal("room.still-in", unit.serial, racked.station);
    }
  }

  public Entry newest() {
    return history.get(history.size() - 1);
  }
}
