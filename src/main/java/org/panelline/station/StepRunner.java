package org.panelline.station;

import io.quarkus.narayana.jta.QuarkusTransaction;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.camel.Exchange;
import org.panelline.base.Fault;
import org.panelline.base.LineClock;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.plant.LineSetup;
import org.panelline.plant.StepKinds;
import org.panelline.process.Answer;
import org.panelline.process.UnitRecords;
import org.panelline.process.UnitSnapshot;
import org.panelline.trace.Findings;
import org.panelline.trace.Measurement;
import org.panelline.trace.Outcome;
import org.panelline.trace.Stamp;
import org.panelline.trace.Step;

/** What every step on a fixture shares: the checks before it, and the record after it. */
@Singleton
public class StepRunner {
  private final LineSetup setup;
  private final UnitRecords records;
  private final Permission permission;
  private final ReferenceGate gate;
  private final Map<String, DecodedScan> onFixtures = new ConcurrentHashMap<>();

  StepRunner(LineSetup setup, UnitRecords records, Permission permission, ReferenceGate gate) {
    this.gate = gate;
    this.permission = permission;
    this.setup = setup;
    this.records = records;
  }

  /**
   * Admits, measures and records in one call. What the exchange's earlier stages did for this step
   * counts.
   */
  public Answer run(DecodedScan scan, FixtureStep work, Exchange exchange) {
    return AttemptStages.find(exchange)
        .flatMap(stages -> stages.takeWhole(scan, work))
        .orElseGet(() -> run(scan, work));
  }

  public Answer run(DecodedScan scan, FixtureStep work) {
    try (AttemptStages stages = new AttemptStages(this, scan, work)) {
      return stages.takeWhole(scan, work).orElseThrow();
    }
  }

  /** Keeps a serial off every other fixture, and returns what lets it go. */
  Runnable reserve(String serial, DecodedScan scan) {
    DecodedScan holder = onFixtures.putIfAbsent(serial, scan);
    if (holder != null && !holder.station().equals(scan.station())) {
      throw new Refusal("unit.elsewhere", serial);
    }
    scan.station().testing(serial);
    return holder != null
        ? () -> {}
        : () -> {
          scan.station().testing(null);
          onFixtures.remove(serial);
        };
  }

  Attempt admit(DecodedScan scan, FixtureStep work) {
    try (LineClock.Hold ignored = setup.clock().hold()) {
      scan.station().equipment().requireCalibrated();
      UnitSnapshot unit = records.snapshot(scan.serial());
      Attempt attempt = new Attempt(scan, stepAt(scan.station(), work), unit, setup.clock());
      StepKinds.find(work.kind()).orElseThrow().requireFit(unit.spec());
      if (work.inTurn()) {
        unit.progress().requireNext(scan.serial(), attempt.step());
      }
      attempt.admittedWith = gate.require(scan.station());
      work.admit(attempt);
      records.requireJobWorkable(unit.unit());
      permission.require(
          unit.unit(), attempt.step().name(), setup.stamp(scan.station().id(), scan.operator()));
      return attempt;
    }
  }

  void measure(Attempt attempt, FixtureStep work) {
    try (LineClock.Hold ignored = setup.clock().hold()) {
      attempt.measure(work::takeReadings);
      gate.requireSameMeter(attempt.scan().station(), attempt.admittedWith, attempt.findings());
    }
  }

  /**
   * {@code added} are the readings of the plant's own stages. They can fail a unit, and never stand
   * in for the step's.
   */
  Answer record(Attempt attempt, FixtureStep work, List<Measurement> added) {
    DecodedScan scan = attempt.scan();
    Findings findings = attempt.findings();
    findings.require(work.requiredReadings(attempt));
    added.forEach(findings::addOthers);
    try (LineClock.Hold ignored = setup.clock().hold()) {
      Stamp stamp =
          new Stamp(
              scan.station().id(),
              scan.operator(),
              setup.clock().now(),
              attempt.equipment().emulated());
      UnitSnapshot after =
          QuarkusTransaction.requiringNew()
              .call(
                  () -> {
                    UnitSnapshot locked = records.lock(scan.serial());
                    if (work.inTurn() && !locked.progress().dueFor(attempt.step())) {
                      findings.stop(
                          Outcome.ABORTED,
                          Message.of("step.overtaken", scan.serial(), attempt.step().name()));
                    }
                    return records.cover(
                        records.result(locked, attempt.step(), findings, stamp), stamp);
                  });
      Answer answer = Answer.of(scan.serial(), findings.verdict());
      return work.inTurn() ? answer.onTo(after.progress()) : answer;
    }
  }

  /** The station's own step. A plant's route may also take a packaged step at another's station. */
  private Step stepAt(Station station, FixtureStep work) {
    return Stream.concat(Stream.ofNullable(station.settings().step()), Step.PACKAGED.stream())
        .filter(step -> step.kind().equals(work.kind()))
        .findFirst()
        .orElseThrow(
            () -> new Fault("route.other-step", station.settings().kind().key(), work.kind()));
  }
}
