package org.panelline.station;

import static java.util.Objects.requireNonNullElse;

import io.quarkus.narayana.jta.QuarkusTransaction;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.panelline.base.Message;
import org.panelline.job.Job;
import org.panelline.job.Jobs;
import org.panelline.plant.AskSettings;
import org.panelline.plant.LineSetup;
import org.panelline.process.UnitRecords;
import org.panelline.process.UnitSnapshot;
import org.panelline.trace.Entry;
import org.panelline.trace.Stamp;
import org.panelline.trace.Unit;

/**
 * Puts the question before a step, for the beans that admit a unit. Callers hold no lock meanwhile.
 */
@Singleton
public class Permission {
  private final LineSetup setup;
  private final UnitRecords records;
  private final Jobs jobs;
  private final Veto veto;

  Permission(LineSetup setup, UnitRecords records, Jobs jobs, Veto veto) {
    this.setup = setup;
    this.records = records;
    this.jobs = jobs;
    this.veto = veto;
  }

  public boolean needed(String step) {
    AskSettings ask = setup.file().mes().ask();
    return ask != null && ask.before(step);
  }

  /**
   * {@code ownChecks} throws what the line itself has against the step, which the MES then need not
   * hear of.
   */
  public void require(DecodedScan scan, String step, Consumer<UnitSnapshot> ownChecks) {
    if (needed(step)) {
      UnitSnapshot unit = records.snapshot(scan.serial());
      ownChecks.accept(unit);
      require(unit.unit(), step, setup.stamp(scan.station().id(), scan.operator()));
    }
  }

  /** A panel on a bench is in no job, so the MES does not know it. */
  public void require(Unit unit, String step, Stamp stamp) {
    String id = unit.jobId;
    if (id != null && needed(step)) {
      Job job = QuarkusTransaction.requiringNew().call(() -> jobs.findById(id));
      job.requireWorkable();
      ask(unit.serial, job, step, stamp)
          .ifPresent(silence -> record(unit.serial, step, silence, stamp));
    }
  }

  /** For a unit that is not on record yet. The caller must {@link #record} a silence. */
  public Optional<Message> ask(String serial, Job job, String step, Stamp stamp) {
    return veto.ask(
        new Veto.Question(
            serial,
            job.id,
            job.model,
            requireNonNullElse(job.material, job.model),
            step,
            stamp.station(),
            stamp.operator()));
  }

  public void record(String serial, String step, Message silence, Stamp stamp) {
    records.event(
        serial, Entry.Kind.UNANSWERED, stamp, Map.of("step", step, "note", silence.text()));
  }
}
