package org.panelline.step.aging;

import com.fasterxml.jackson.core.type.TypeReference;
import io.quarkus.narayana.jta.QuarkusTransaction;
import jakarta.persistence.EntityManager;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jboss.logging.Logger;
import org.panelline.base.Message;
import org.panelline.files.Digests;
import org.panelline.files.Json;
import org.panelline.plant.LineSetup;
import org.panelline.process.LitTime;
import org.panelline.process.UnitRecords;
import org.panelline.process.UnitSnapshot;
import org.panelline.station.Station;
import org.panelline.station.StationState;
import org.panelline.station.lease.Leases;
import org.panelline.store.Sql;
import org.panelline.trace.Entry;
import org.panelline.trace.Findings;
import org.panelline.trace.Outcome;
import org.panelline.trace.RunMarks;
import org.panelline.trace.Sealer;
import org.panelline.trace.Stamp;
import org.panelline.trace.Step;

/** One rack's runs in the database. */
final class StoredRuns implements RunStore {
  private static final String SLOT = "slot ";

  private final Station station;
  private final LineSetup setup;
  private final UnitRecords records;
  private final Leases leases;
  private final Sealer sealer;
  private final EntityManager entities;

  StoredRuns(
      Station station,
      LineSetup setup,
      UnitRecords records,
      Leases leases,
      Sealer sealer,
      EntityManager entities) {
    this.sealer = sealer;
    this.leases = leases;
    this.station = station;
    this.setup = setup;
    this.records = records;
    this.entities = entities;
  }

  /** A run that was altered in the database is dropped, as its time cannot be trusted. */
  @Override
  public List<RunState> open() {
    return QuarkusTransaction.requiringNew()
        .call(
            () -> {
              Sql sql = Sql.of(entities);
              for (String serial : sealer.alteredRuns(sql, station.id())) {
                Message reason = Message.of("copy.run", serial);
                Logger.getLogger(StoredRuns.class).warn(reason.text());
                sql.update("delete from aging_run where serial = ?", serial);
                records.event(
                    serial,
                    Entry.Kind.UNRACKED,
                    setup.stamp(station.id(), "PanelLine"),
                    Map.of("message", reason.text()));
              }
              return sql.list(
                  "select state from aging_run where rack = ?",
                  row -> Json.read(row.getString(1), RunState.class),
                  station.id());
            });
  }

  @Override
  public void start(Snapshot run, String operator) {
    asOwner(
        () -> {
          UnitSnapshot snapshot = records.lock(run.serial());
          snapshot
              .progress()
              .requireNext(run.serial(), run.warmUpOnly() ? Step.FINAL_TEST : Step.AGING);
          records.requireJobWorkable(snapshot.unit());
          snapshot.requireUnracked("aging.in-other-slot");
          Sql.of(entities)
              .update(
                  "insert into aging_run values (?, ?, ?, ?, '', ?, ?)",
                  run.serial(),
                  station.id(),
                  run.slot(),
                  run.state(),
                  sealer.key().publicKey(),
                  mark(run));
          records.event(
              run.serial(),
              Entry.Kind.RACKED,
              stamp(operator, setup.clock().now()),
              Map.of(
                  "slot",
                  run.slot(),
                  "instruments",
                  station.equipment().describe(),
                  "for",
                  run.warmUpOnly() ? "warm-up" : "aging"));
        });
  }

  @Override
  public void save(List<Snapshot> runs) {
    asOwner(
        () ->
            Sql.of(entities)
                .batch(
                    "update aging_run set state = ?, samples = samples || ?, key = ?, mark = ?"
                        + " where serial = ?",
                    runs.stream()
                        .map(
                            run ->
                                new Object[] {
                                  run.state(),
                                  run.newSamples(),
                                  sealer.key().publicKey(),
                                  mark(run),
                                  run.serial()
                                })
                        .toList()));
  }

  @Override
  public void finish(
      Snapshot run, Findings findings, String operator, Instant at, long nanos, boolean stays) {
    asOwner(
        () -> {
          Optional<byte[]> samples =
              Sql.of(entities)
                  .first(
                      "delete from aging_run where serial = ? returning samples || ?",
                      row -> row.getBytes(1),
                      run.serial(),
                      run.newSamples());
          if (samples.isEmpty()) {
            // An earlier try was committed, though we never heard so.
            return;
          }
          Stamp stamp = stamp(operator, at);
          Outcome outcome = findings.verdict().outcome();
          Instant since = Json.read(run.state(), new TypeReference<RunState>() {}).startedAt;
          findings.note("instruments", station.equipment().describe());
          findings.note("curve", Digests.hex(samples.get()));
          Duration warm = outcome == Outcome.PASS ? run.warm() : Duration.ZERO;
          // A warm-up repeats no verdict, but a panel that breaks during one has failed its
          // aging.
          if (!run.warmUpOnly() || outcome == Outcome.FAIL) {
            Entry result =
                records.result(records.lock(run.serial()), Step.AGING, findings, stamp).newest();
            Sql.of(entities)
                .update("insert into aging_curve values (?, ?)", result.id, samples.get());
          }
          records.event(
              run.serial(),
              Entry.Kind.UNRACKED,
              stamp,
              Map.of(
                  "slot",
                  run.slot(),
                  "instruments",
                  station.equipment().describe(),
                  "since",
                  since,
                  LitTime.FACT,
                  LitTime.facts(warm, nanos, setup.clock())));
          records.cover(records.lock(run.serial()), stamp);
          if (stays) {
            state()
                .put(
                    SLOT + run.slot(),
                    Json.write(new LeftPanel(run.slot(), run.serial(), findings.verdict())));
          }
        });
  }

  @Override
  public List<LeftPanel> left() {
    return QuarkusTransaction.requiringNew()
        .call(
            () ->
                state().all().entrySet().stream()
                    .filter(kept -> kept.getKey().startsWith(SLOT))
                    .map(kept -> Json.read(kept.getValue(), LeftPanel.class))
                    .toList());
  }

  @Override
  public void takeOut(int slot) {
    asOwner(() -> state().remove(SLOT + slot));
  }

  private StationState state() {
    return new StationState(Sql.of(entities), station.id());
  }

  private byte[] mark(Snapshot run) {
    return RunMarks.of(sealer.key(), run.serial(), station.id(), run.slot(), run.state());
  }

  private Stamp stamp(String operator, Instant at) {
    return new Stamp(station.id(), operator, at, station.equipment().emulated());
  }

  /** A process that has lost the rack must not overwrite what its successor has stored. */
  private void asOwner(Runnable work) {
    QuarkusTransaction.requiringNew()
        .run(
            () -> {
              leases.require(Sql.of(entities), station.id());
              work.run();
            });
  }
}
