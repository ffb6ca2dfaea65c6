package org.panelline.step.vcom;

import static java.util.Objects.requireNonNull;

import io.quarkus.narayana.jta.QuarkusTransaction;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Refusal;
import org.panelline.instrument.meter.LightMeter;
import org.panelline.instrument.power.PoweredPanel;
import org.panelline.instrument.vcom.VcomChip;
import org.panelline.label.Label;
import org.panelline.panel.Limit;
import org.panelline.panel.PanelSpec;
import org.panelline.panel.TestPattern;
import org.panelline.plant.LineSetup;
import org.panelline.plant.Reference;
import org.panelline.process.Answer;
import org.panelline.process.Progress;
import org.panelline.process.Trim;
import org.panelline.process.UnitRecords;
import org.panelline.process.UnitSnapshot;
import org.panelline.station.Attempt;
import org.panelline.station.Attendant;
import org.panelline.station.DecodedScan;
import org.panelline.station.FixtureStep;
import org.panelline.station.RailCheck;
import org.panelline.station.RawScan;
import org.panelline.station.ReferenceReader;
import org.panelline.station.Stations;
import org.panelline.station.StepRunner;
import org.panelline.trace.CopiedTable;
import org.panelline.trace.Entry;
import org.panelline.trace.History;
import org.panelline.trace.Measurement;
import org.panelline.trace.Stamp;
import org.panelline.trace.Step;
import org.panelline.trace.Unit;
import org.panelline.trace.Units;

/** The VCOM step, on the line's fixture or on a bench. */
@Singleton
@Named("vcom")
public class VcomStation implements FixtureStep, ReferenceReader {
  private static final int LOTS_REMEMBERED = 100;

  private final LineSetup setup;
  private final StepRunner runner;
  private final UnitRecords records;
  private final Units units;
  private final History history;
  private final Stations stations;
  private final Map<List<String>, LotPrior> lots = new HashMap<>();

  /**
   * A panel on a bench. {@code model} may be empty, if the records or its label tell. With {@code
   * keys} it is adjusted by eye.
   */
  public record Mounted(
      RawScan scan, String model, String lot, @Nullable IntFunction<VcomTrim.Key> keys) {}

  VcomStation(
      LineSetup setup,
      StepRunner runner,
      UnitRecords records,
      Units units,
      History history,
      Stations stations) {
    this.setup = setup;
    this.runner = runner;
    this.records = records;
    this.units = units;
    this.history = history;
    this.stations = stations;
  }

  @Override
  public String kind() {
    return Step.VCOM.kind();
  }

  @Override
  public void takeReadings(Attempt attempt) {
    trim(attempt, setup.clock().nanos(), null);
  }

  @Override
  public void readReference(Attempt attempt, Reference reference) {
    LightMeter meter = attempt.meter();
    PoweredPanel panel = attempt.powerUp(TestPattern.FLICKER);
    List<Measurement> rails =
        RailCheck.guard(panel, attempt.spec(), RailCheck.Conditions.cold(TestPattern.FLICKER));
    rails.forEach(attempt.findings()::add);
    if (RailCheck.allPass(rails)) {
      setup.clock().sleep(setup.file().inspection().patternSettle());
      attempt.findings().add(Measurement.of(Trim.FLICKER, meter.flickerPercent(), "%", Limit.NONE));
      panel.check();
    }
  }

  private void trim(Attempt attempt, long scannedAt, @Nullable IntFunction<VcomTrim.Key> keys) {
    Optional<LightMeter> meter = keys == null ? Optional.of(attempt.meter()) : Optional.empty();
    LotPrior lot = lotOf(attempt.snapshot().unit());
    AtomicReference<PoweredPanel> panel =
        new AtomicReference<>(attempt.powerUp(TestPattern.FLICKER));
    PoweredPanel first = requireNonNull(panel.get());
    first.scannedAt(scannedAt);
    // This takes a moment, which the wait for the I2C window has to spare.
    lot.shapes();
    List<Measurement> rails =
        RailCheck.guard(first, attempt.spec(), RailCheck.Conditions.cold(TestPattern.FLICKER));
    if (!RailCheck.allPass(rails)) {
      rails.forEach(attempt.findings()::add);
      return;
    }
    VcomTrim trim =
        trimmer(
            attempt,
            first.writableVcom(),
            () -> {
              // Power-down forgets a break in the current.
              first.check();
              PoweredPanel again = attempt.powerCycle(TestPattern.FLICKER);
              panel.set(again);
              return again.vcom();
            });
    if (keys == null) {
      trim.byMeter(
          meter.orElseThrow(),
          lot,
          reading -> attempt.scan().station().plot(reading.code(), reading.flicker()));
    } else {
      trim.byEye(keys);
    }
    // A panel that was unplugged meanwhile may not be the one that was measured.
    requireNonNull(panel.get()).check();
  }

  @Override
  public List<String> requiredReadings(Attempt attempt) {
    return List.of(Trim.CODE, Trim.FLICKER);
  }

  /** Every stage in one call, as a route from release 1 makes it. */
  public Answer trim(DecodedScan scan, Exchange exchange) {
    return runner.run(scan, this, exchange);
  }

  /** Trims a panel for the batch calibrator. It may be in no job, or not yet due. */
  public Answer trimOnBench(Mounted mounted) {
    long scannedAt = setup.clock().nanos();
    DecodedScan scan = stations.read(mounted.scan());
    UnitSnapshot unit = QuarkusTransaction.requiringNew().call(() -> enrol(scan, mounted));
    return runner.run(
        scan, new OnBench(unit.progress().dueFor(Step.VCOM), scannedAt, mounted.keys()));
  }

  /** Zeroes a bench's meter before its first panel, while the probe can be dark. */
  public void zero(String station, Attendant attendant) {
    stations
        .get(station)
        .equipment()
        .find(LightMeter.class)
        .ifPresent(meter -> Attempt.zeroed(meter, attendant));
  }

  private UnitSnapshot enrol(DecodedScan scan, Mounted mounted) {
    String serial = scan.serial();
    units.lockName(serial);
    Unit unit = units.findById(serial);
    Label label = scan.require(Label.Kind.PANEL);
    PanelSpec spec =
        !mounted.model().isEmpty()
            ? setup.spec(mounted.model())
            : unit != null ? setup.spec(unit.model) : modelOf(label);
    VcomChip.procedureOf(spec);
    if (!setup.file().grammars().belongsTo(label, spec)
        || (unit != null && !unit.model.equals(spec.model()))) {
      throw new Refusal("bench.other-model", serial, spec.model());
    } else if (unit == null) {
      unit = Unit.of(serial, spec.model(), mounted.lot(), setup.file().emulated());
      units.persistAndFlush(unit);
      history
          .rows(setup.stamp(scan.station().id(), scan.operator()))
          .made(CopiedTable.UNIT, serial);
    }
    return records.snapshot(unit);
  }

  /** A label that fits a model with no VCOM chip too must not get that panel any I2C. */
  private PanelSpec modelOf(Label label) {
    List<PanelSpec> fitting =
        setup.file().catalog().all().stream()
            .filter(spec -> setup.file().grammars().belongsTo(label, spec))
            .toList();
    if (fitting.size() != 1) {
      throw new Refusal("bench.which-model", label.field("serial"));
    }
    return fitting.get(0);
  }

  private VcomTrim trimmer(Attempt attempt, VcomChip chip, Supplier<VcomChip> powerCycled) {
    DecodedScan scan = attempt.scan();
    AtomicInteger count = new AtomicInteger(attempt.snapshot().progress().vcomStores());
    VcomTrim.Stores stores =
        new VcomTrim.Stores() {
          @Override
          public int count() {
            return count.get();
          }

          @Override
          public void add(int before, int code) {
            Stamp stamp =
                new Stamp(
                    scan.station().id(),
                    scan.operator(),
                    setup.clock().now(),
                    attempt.equipment().emulated());
            records.event(
                scan.serial(),
                Entry.Kind.VCOM_STORE,
                stamp,
                Map.of("before", before, "code", code));
            count.incrementAndGet();
          }
        };
    return new VcomTrim(
        chip,
        powerCycled,
        setup.file().settings(VcomSettings.class),
        setup.clock(),
        stores,
        attempt.findings());
  }

  private synchronized LotPrior lotOf(Unit unit) {
    if (lots.size() > LOTS_REMEMBERED) {
      lots.clear();
    }
    return lots.computeIfAbsent(
        List.of(unit.model, unit.lot),
        key -> {
          LotPrior lot = new LotPrior();
          for (Entry pass :
              QuarkusTransaction.requiringNew()
                  .call(
                      () ->
                          history.latestPasses(
                              Step.VCOM, unit.model, unit.lot, LotPrior.REMEMBERED))) {
            lot.learn(VcomTrim.lesson(pass, VcomChip.procedureOf(setup.spec(unit.model)).chip()));
          }
          return lot;
        });
  }

  /** The calibrator's trim. With {@code keys} it is by eye. */
  private final class OnBench implements FixtureStep {
    private final boolean due;
    private final long scannedAt;
    private final @Nullable IntFunction<VcomTrim.Key> keys;

    OnBench(boolean due, long scannedAt, @Nullable IntFunction<VcomTrim.Key> keys) {
      this.due = due;
      this.scannedAt = scannedAt;
      this.keys = keys;
    }

    @Override
    public String kind() {
      return Step.VCOM.kind();
    }

    @Override
    public boolean inTurn() {
      return due;
    }

    /**
     * A unit in a job must still have its trim before it. A later one would undo what was tested
     * since.
     */
    @Override
    public void admit(Attempt attempt) {
      Unit unit = attempt.snapshot().unit();
      Progress progress = attempt.snapshot().progress();
      if (unit.jobId == null) {
        return;
      }
      progress.requireMovable(unit.serial);
      if (keys != null || setup.file().plant().isEmpty()) {
        throw new Refusal("bench.not-for-jobs", unit.serial, unit.jobId);
      } else if (!due
          && (!progress.steps().contains(Step.VCOM) || progress.reached().contains(Step.VCOM))) {
        throw new Refusal("bench.in-job", unit.serial, unit.jobId);
      }
      attempt.findings().note(Progress.BENCH_TRIM, true);
    }

    @Override
    public void takeReadings(Attempt attempt) {
      trim(attempt, scannedAt, keys);
    }

    @Override
    public List<String> requiredReadings(Attempt attempt) {
      return keys == null ? List.of(Trim.CODE, Trim.FLICKER) : List.of(Trim.CODE);
    }
  }
}
