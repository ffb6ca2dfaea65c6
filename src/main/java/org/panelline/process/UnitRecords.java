package org.panelline.process;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Event;
import jakarta.transaction.Transactional;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.panelline.base.Fault;
import org.panelline.base.Refusal;
import org.panelline.job.Jobs;
import org.panelline.plant.LineSetup;
import org.panelline.trace.Decision;
import org.panelline.trace.Entry;
import org.panelline.trace.Findings;
import org.panelline.trace.History;
import org.panelline.trace.Outcome;
import org.panelline.trace.Stamp;
import org.panelline.trace.Step;
import org.panelline.trace.Unit;
import org.panelline.trace.Units;

/** Reads where a unit stands, and commits what happens to it. */
@ApplicationScoped
public class UnitRecords {
  private static final Set<Unit.State> LOST = Set.of(Unit.State.FAILED, Unit.State.SCRAPPED);

  private final LineSetup setup;
  private final Units units;
  private final History history;
  private final Jobs jobs;
  private final StandingHolds standing;
  private final Event<LineEvent> events;

  UnitRecords(
      LineSetup setup,
      Units units,
      History history,
      Jobs jobs,
      StandingHolds standing,
      Event<LineEvent> events) {
    this.standing = standing;
    this.jobs = jobs;
    this.setup = setup;
    this.units = units;
    this.history = history;
    this.events = events;
  }

  @Transactional
  public UnitSnapshot snapshot(String serial) {
    return snapshot(
        units.findByIdOptional(serial).orElseThrow(() -> new Refusal("unit.unknown", serial)));
  }

  /** Refuses a unit whose job the MES has held or ended. */
  @Transactional
  public void requireJobWorkable(Unit unit) {
    if (unit.jobId != null) {
      jobs.findById(unit.jobId).requireWorkable();
    }
  }

  /** The unit stays locked until the caller's transaction ends. */
  @Transactional(Transactional.TxType.MANDATORY)
  public UnitSnapshot lock(String serial) {
    return snapshot(units.lock(serial));
  }

  /** Locks the unit's job, and then the unit. Identify cannot move it in between. */
  @Transactional(Transactional.TxType.MANDATORY)
  public UnitSnapshot lockWithJob(String serial) {
    Optional<String> job = units.findJobOf(serial);
    job.ifPresent(jobs::lock);
    UnitSnapshot locked = lock(serial);
    if (!Objects.equals(locked.unit().jobId, job.orElse(null))) {
      throw new Fault("unit.moved", serial);
    }
    return locked;
  }

  /** Records a result of a locked unit, and returns the unit with it. */
  @Transactional(Transactional.TxType.MANDATORY)
  public UnitSnapshot result(UnitSnapshot locked, Step step, Findings findings, Stamp stamp) {
    Entry entry = history.appendResult(locked.unit().serial, step, locked.spec(), findings, stamp);
    return added(locked, entry, stamp);
  }

  @Transactional
  public void event(String serial, Entry.Kind kind, Stamp stamp, Map<String, ?> facts) {
    history.append(Entry.Subject.UNIT, serial, kind, stamp, facts);
  }

  /** Records an event that changes where a locked unit stands. */
  @Transactional(Transactional.TxType.MANDATORY)
  public UnitSnapshot move(
      UnitSnapshot locked, Entry.Kind kind, Stamp stamp, Map<String, ?> facts) {
    return added(
        locked,
        history.append(Entry.Subject.UNIT, locked.unit().serial, kind, stamp, facts),
        stamp);
  }

  /** Puts a locked unit under each standing hold that it has come to match. */
  @Transactional(Transactional.TxType.MANDATORY)
  public UnitSnapshot cover(UnitSnapshot locked, Stamp stamp) {
    return standing.cover(List.of(locked.unit().serial), stamp) ? snapshot(locked.unit()) : locked;
  }

  /** For a unit that the caller has locked. */
  @Transactional(Transactional.TxType.MANDATORY)
  public UnitSnapshot snapshot(Unit unit) {
    return new UnitSnapshot(unit, setup.spec(unit.model), history.ofUnit(unit.serial));
  }

  private UnitSnapshot added(UnitSnapshot before, Entry entry, Stamp stamp) {
    UnitSnapshot after =
        new UnitSnapshot(
            before.unit(),
            before.spec(),
            Stream.concat(before.history().stream(), Stream.of(entry)).toList());
    Unit unit = after.unit();
    Progress was = before.progress();
    Progress is = after.progress();
    is.copyTo(unit);
    // One emulated result marks the unit for good.
    unit.emulated |= entry.emulated;
    boolean countMoved = !Objects.equals(was.producedFor(), is.producedFor());
    units.tag(entry);
    boolean returned = entry.decided(Decision.RETURN);
    if (unit.jobId != null
        && (entry.outcome == Outcome.PASS
            || entry.outcome == Outcome.FAIL
            || entry.kind == Entry.Kind.IDENTIFIED
            || entry.kind == Entry.Kind.PACKED)) {
      events.fire(new LineEvent.StepEnded(unit, entry, stamp));
    }
    if (countMoved && was.producedFor() != null && !returned) {
      events.fire(
          new LineEvent.ResultReversed(
              unit,
              was.producedFor(),
              entry.kind == Entry.Kind.IDENTIFIED ? "moved" : unit.state.key(),
              -1,
              stamp));
    } else if (returned || (entry.decided(Decision.VOID) && was.judgedAt() != null)) {
      events.fire(
          new LineEvent.ResultReversed(
              unit, requireNonNull(unit.jobId), unit.state.key(), 0, stamp));
    }
    if (unit.jobId != null
        && (entry.outcome == Outcome.FAIL
            || (LOST.contains(is.state()) && was.state() != is.state())
            || (countMoved && is.producedFor() != null))) {
      events.fire(new LineEvent.UnitFinished(after, stamp));
    }
    return after;
  }
}
