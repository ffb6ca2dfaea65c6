package org.panelline.station;

import static java.util.Objects.requireNonNull;

import io.quarkus.arc.All;
import io.quarkus.narayana.jta.QuarkusTransaction;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import org.panelline.base.LineClock;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.label.Grammars;
import org.panelline.label.Label;
import org.panelline.plant.LineSetup;
import org.panelline.plant.Reference;
import org.panelline.process.Answer;
import org.panelline.process.UnitSnapshot;
import org.panelline.trace.Findings;
import org.panelline.trace.History;
import org.panelline.trace.Measurement;
import org.panelline.trace.Outcome;
import org.panelline.trace.ReferenceCheck;
import org.panelline.trace.Stamp;
import org.panelline.trace.Step;
import org.panelline.trace.Unit;
import org.panelline.trace.Units;

/**
 * Reads a reference panel with the station's own step, and judges the readings against its known
 * values.
 */
@Singleton
@Named("references")
public class ReferenceRunner {
  private final LineSetup setup;
  private final List<ReferenceReader> readers;
  private final StepRunner runner;
  private final ReferenceGate gate;
  private final History history;
  private final Units units;

  ReferenceRunner(
      LineSetup setup,
      @All List<ReferenceReader> readers,
      StepRunner runner,
      ReferenceGate gate,
      History history,
      Units units) {
    this.setup = setup;
    this.readers = readers;
    this.runner = runner;
    this.gate = gate;
    this.history = history;
    this.units = units;
  }

  public Answer check(DecodedScan scan) {
    Label label = scan.require(Label.Kind.REFERENCE);
    Reference reference = requireNonNull(setup.file().references().get(label.field("id")));
    Station station = scan.station();
    Step step = station.settings().step();
    ReferenceReader reader =
        readers.stream()
            .filter(
                each ->
                    step != null
                        && each.kind().equals(step.kind())
                        && !reference.valuesAt(step).isEmpty())
            .findFirst()
            .orElseThrow(() -> new Refusal("reference.not-here", reference.id()));
    if (!scan.all(Label.Kind.PANEL).isEmpty()) {
      throw new Refusal("label.several", Label.Kind.PANEL.key());
    }
    return station.alone(
        scan,
        () -> {
          Runnable release = runner.reserve(reference.id(), scan);
          try (LineClock.Hold ignored = setup.clock().hold()) {
            admit(station, reference, label);
            Unit standIn =
                Unit.of(reference.id(), reference.spec().model(), "", setup.file().emulated());
            Attempt attempt =
                new Attempt(
                    scan,
                    requireNonNull(step),
                    new UnitSnapshot(standIn, reference.spec(), List.of()),
                    setup.clock());
            attempt.measure(taken -> reader.readReference(taken, reference));
            return record(attempt, reference);
          } finally {
            release.run();
          }
        });
  }

  private void admit(Station station, Reference reference, Label label) {
    station.equipment().requireCalibrated();
    LocalDate due = reference.calibrationDue();
    if (due != null && LocalDate.ofInstant(setup.clock().now(), setup.file().zone()).isAfter(due)) {
      throw new Refusal("reference.overdue", reference.id(), due);
    }
    // Another model's power sequence could destroy it.
    Grammars grammars = setup.file().grammars();
    if (grammars
        .readSymbol(label.text())
        .filter(
            read -> read.kind() == Label.Kind.PANEL && !grammars.belongsTo(read, reference.spec()))
        .isPresent()) {
      throw new Refusal("reference.other-model", reference.id(), reference.spec().model());
    }
    Unit unit = QuarkusTransaction.requiringNew().call(() -> units.findById(reference.id()));
    if (unit != null
        && !unit.model.equals(reference.spec().model())
        && unit.state != Unit.State.VOIDED) {
      throw new Refusal("reference.other-model", reference.id(), reference.spec().model());
    } else if (unit != null
        && unit.jobId != null
        && unit.state != Unit.State.VOIDED
        && unit.state != Unit.State.SCRAPPED) {
      throw new Refusal("reference.is-unit", reference.id(), unit.jobId);
    }
  }

  private Answer record(Attempt attempt, Reference reference) {
    Station station = attempt.scan().station();
    Findings findings = judged(attempt.findings(), reference.valuesAt(attempt.step()));
    findings.note("instruments", attempt.equipment().describe());
    findings.note(
        "warmUpMinutes",
        Step.VCOM.equals(attempt.step()) ? 0 : reference.warmUp().toSeconds() / 60.0);
    Optional.ofNullable(reference.calibrationDue())
        .ifPresent(due -> findings.note("calibrationDue", due.toString()));
    Findings.Verdict plain = findings.verdict();
    Findings.Verdict verdict =
        new Findings.Verdict(
            plain.outcome(),
            plain.cause(),
            switch (plain.outcome()) {
              case PASS -> Message.of("reference.passed", reference.id(), station.id());
              case FAIL ->
                  Message.of("reference.failed", reference.id(), station.id(), offValue(findings));
              default -> plain.message();
            });
    Stamp stamp =
        new Stamp(
            station.id(),
            attempt.scan().operator(),
            setup.clock().now(),
            attempt.equipment().emulated());
    QuarkusTransaction.requiringNew()
        .run(
            () ->
                history.append(
                    List.of(
                        ReferenceCheck.entry(
                            reference.id(),
                            ReferenceGate.meterOf(station),
                            verdict,
                            findings,
                            stamp))));
    gate.show(station);
    return new Answer(
            Answer.Status.valueOf(verdict.outcome().name()),
            verdict.message().code(),
            verdict.message(),
            station.id(),
            null)
        .followedBy(findings.unsaid().stream().toList());
  }

  /**
   * The model's limits do not count here. Whatever kept the step from ending well is the station's
   * error.
   */
  private static Findings judged(Findings read, List<Reference.Known> values) {
    Findings findings = new Findings();
    for (Reference.Known known : values) {
      read.measurements().stream()
          .filter(m -> m.name().equals(known.name()))
          .findFirst()
          .ifPresentOrElse(
              m -> findings.add(m.against(known.limit())),
              () ->
                  findings.stop(
                      read.verdict().outcome() == Outcome.ABORTED ? Outcome.ABORTED : Outcome.ERROR,
                      read.verdict().message()));
    }
    if (findings.measurements().size() == values.size()) {
      read.stopped().ifPresent(stop -> findings.stop(Outcome.ERROR, stop.message()));
    }
    return findings;
  }

  private static Message offValue(Findings findings) {
    Measurement off =
        findings.measurements().stream()
            .filter(m -> m.outcome() == Outcome.FAIL)
            .findFirst()
            .orElseThrow();
    return Message.of("reference.reads", off.name(), off.inWords(), off.limit().describe());
  }
}
