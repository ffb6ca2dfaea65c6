package org.panelline.process;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.panelline.panel.PanelSpec;
import org.panelline.trace.Entry;
import org.panelline.trace.Step;
import org.panelline.trace.Unit;

/** A unit with its spec and history, as read at one moment. */
public record UnitSnapshot(Unit unit, PanelSpec spec, List<Entry> history) {

  public Progress progress() {
    return Progress.of(Step.packagedFor(spec), history);
  }

  public Optional<Entry> last(Predicate<Entry> test) {
    return history.stream().filter(test).reduce((earlier, later) -> later);
  }

  /** The record that put it into a rack, if it is still in there. */
  public Optional<Entry> racked() {
    return last(entry -> entry.kind == Entry.Kind.RACKED || entry.kind == Entry.Kind.UNRACKED)
        .filter(entry -> entry.kind == Entry.Kind.RACKED);
  }

  public Entry newest() {
    return history.get(history.size() - 1);
  }
}
