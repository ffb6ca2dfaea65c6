package org.panelline.process;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.event.Event;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.panelline.base.Refusal;
import org.panelline.job.Job;
import org.panelline.job.Jobs;
import org.panelline.trace.Entry;
import org.panelline.trace.Stamp;
import org.panelline.trace.Unit;
import org.panelline.trace.Units;

/** Takes a unit out of a job that it joined by mistake. Its serial can then begin again. */
@Singleton
class Voiding {
  private final Jobs jobs;
  private final Units units;
  private final UnitRecords records;
  private final Event<LineEvent> events;

  Voiding(Jobs jobs, Units units, UnitRecords records, Event<LineEvent> events) {
    this.jobs = jobs;
    this.units = units;
    this.records = records;
    this.events = events;
  }

  /** Locks the unit's job, and then the unit. Identify cannot move it in between. */
  UnitSnapshot lock(String serial) {
    Optional<Job> job = units.findJobOf(serial).map(jobs::lock);
    UnitSnapshot locked = records.lock(serial);
    if (!Objects.equals(locked.unit().jobId, job.map(found -> found.id).orElse(null))) {
      throw new Refusal("decision.moved", serial);
    }
    return locked;
  }

  /** The record keeps what the unit's row can no longer be derived from. */
  void record(UnitSnapshot locked, Map<String, String> decision, Stamp stamp) {
    Unit unit = locked.unit();
    Progress was = locked.progress();
    Job job = jobs.findById(requireNonNull(unit.jobId));
    Map<String, String> facts = new HashMap<>(decision);
    facts.putAll(Map.of("job", job.id, "model", unit.model, "lot", unit.lot));
    Optional.ofNullable(was.firstFailure()).ifPresent(cause -> facts.put("failure", cause));
    records.move(locked, Entry.Kind.DECISION, stamp, facts);
    unit.jobId = null;
    job.joined = null;
    if (was.judgedAt() != null && was.producedFor() == null) {
      events.fire(new LineEvent.ResultReversed(unit, job.id, unit.state.key(), 0, stamp));
    }
  }
}
