package org.panelline.step.shipping;

import io.quarkus.narayana.jta.QuarkusTransaction;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Event;
import jakarta.inject.Named;
import java.util.Map;
import java.util.Optional;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.panelline.base.FreeText;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.job.Job;
import org.panelline.job.JobState;
import org.panelline.job.Jobs;
import org.panelline.plant.LineSetup;
import org.panelline.plant.MessageType;
import org.panelline.process.Answer;
import org.panelline.process.LineEvent;
import org.panelline.process.ReleaseCheck;
import org.panelline.process.StandingHolds;
import org.panelline.store.Sql;
import org.panelline.trace.Container;
import org.panelline.trace.Containers;
import org.panelline.trace.Entry;
import org.panelline.trace.History;
import org.panelline.trace.Sealer;
import org.panelline.trace.Stamp;

/** Records that a load has left. After that nothing can be taken out of it. */
@ApplicationScoped
@Named("shipping")
public class Shipping {
  private final LineSetup setup;
  private final Jobs jobs;
  private final Containers containers;
  private final History history;
  private final StandingHolds holds;
  private final Sealer sealer;
  private final DataSource database;
  private final Event<LineEvent> events;

  /** {@code reference} is the plant's own, such as a delivery note's number. */
  public record Request(String load, @Nullable String reference, String operator) {}

  Shipping(
      LineSetup setup,
      Jobs jobs,
      Containers containers,
      History history,
      StandingHolds holds,
      Sealer sealer,
      DataSource database,
      Event<LineEvent> events) {
    this.holds = holds;
    this.sealer = sealer;
    this.database = database;
    this.setup = setup;
    this.jobs = jobs;
    this.containers = containers;
    this.history = history;
    this.events = events;
  }

  /** The records are checked on a snapshot first, so that packing does not wait for that. */
  public Answer ship(Request request) {
    QuarkusTransaction.suspendingExisting()
        .run(
            () ->
                Sql.report(
                    database::getConnection,
                    sql -> {
                      new ReleaseCheck(sealer, setup.file().catalog())
                          .requireLoad(sql, request.load());
                      return true;
                    }));
    return QuarkusTransaction.joiningExisting().call(() -> record(request));
  }

  private Answer record(Request request) {
    Job job =
        jobs.lock(
            Sql.of(jobs.getEntityManager())
                .first(
                    "select job_id from container where id = ? and kind = 'LOAD'",
                    row -> row.getString(1),
                    request.load())
                .orElseThrow(
                    () -> new Refusal("ship.not-closed", Message.excerpt(request.load()))));
    Container load = containers.findById(request.load());
    if (!load.closed()) {
      throw new Refusal("ship.not-closed", load.id);
    }
    load.requireHere();
    if (job.state == JobState.HELD) {
      job.requireWorkable();
    }
    Stamp stamp = setup.stamp(Stamp.OFFICE, request.operator());
    holds.coverIn(load, stamp);
    Optional<Refusal> blocked = containers.holdIn(load);
    if (blocked.isPresent()) {
      // Not thrown, so that a hold which has just come to cover a unit stays on record.
      return Answer.of(blocked.get());
    }
    load.shippedAt = stamp.at();
    history.append(
        load,
        Entry.Kind.SHIPPED,
        stamp,
        request.reference() == null || request.reference().isBlank()
            ? Map.of()
            : Map.of("reference", FreeText.of("reference", request.reference(), 64)));
    events.fire(new LineEvent.Contained(MessageType.LOAD_SHIPPED, job, load, stamp));
    return Answer.ok(load.id, "ship.done", load.id);
  }
}
