package org.panelline.step.aging;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Keyed;
import org.panelline.base.LineClock;
import org.panelline.files.Json;
import org.panelline.instrument.power.Slot;
import org.panelline.instrument.power.SlotSample;
import org.panelline.panel.Limit;
import org.panelline.panel.Metric;
import org.panelline.panel.PanelSpec;
import org.panelline.station.PowerFacts;
import org.panelline.station.RailCheck;
import org.panelline.trace.Findings;
import org.panelline.trace.Measurement;

/**
 * The count of one panel's time in a slot. Only the time between two good samples in a row counts.
 *
 * <p>While power is on, the slot's latch shows that the same panel stays in it. While it is off,
 * nothing does. So a powered stretch counts only if the panel is scanned at one of its ends.
 */
final class AgingRun {
  /** The datasheet asks for more than the time, not for exactly that. */
  private static final long OVER = Duration.ofSeconds(1).toNanos();

  private static final int SAMPLES_PER_SAVE = 3;

  /** A panel that waits to be taken out keeps only every sixth sample. */
  private static final int THINNING = 6;

  private final RunState state;
  private final PanelSpec spec;
  private final AgingSettings settings;
  private final LineClock clock;
  private final ByteArrayOutputStream unsaved = new ByteArrayOutputStream();
  private final long startNanos;
  private long lastGoodNanos;
  private long seenNanos;
  private boolean counting;
  private int version;
  private int savedVersion;
  private int savedSamples;
  private @Nullable Ending ending;

  /** How a run ended, and when and by whom. */
  record Ending(Findings findings, String operator, boolean byGuard, Instant at, long nanos) {}

  AgingRun(RunState state, PanelSpec spec, AgingSettings settings, LineClock clock) {
    this.state = state;
    this.spec = spec;
    this.settings = settings;
    this.clock = clock;
    // Across a restart only the wall clock tells the gap. One that went backward tells nothing.
    Duration gap = Duration.between(state.lastGoodAt, clock.now());
    lastGoodNanos =
        clock.nanos() - (gap.isNegative() ? settings.restartAfter().plusSeconds(1) : gap).toNanos();
    startNanos =
        clock.nanos() - Math.max(0, Duration.between(state.startedAt, clock.now()).toNanos());
    seenNanos = lastGoodNanos;
    savedSamples = state.samples;
    if (!state.warmUpOnly) {
      state.requiredNanos = Math.max(state.requiredNanos, settings.requiredFor(spec).toNanos());
    }
  }

  PanelSpec spec() {
    return spec;
  }

  String serial() {
    return state.serial;
  }

  synchronized RunState.Phase phase() {
    return state.phase;
  }

  synchronized Optional<Ending> ending() {
    return Optional.ofNullable(ending);
  }

  synchronized Duration credited() {
    return Duration.ofNanos(state.creditedNanos);
  }

  synchronized boolean warm() {
    return state.warmNanos >= spec.warmUp().toNanos();
  }

  /** The time still needed, for the aging and for the final test's warm-up. */
  synchronized Duration left() {
    long aging = state.warmUpOnly ? 0 : state.requiredNanos + OVER - state.creditedNanos;
    return Duration.ofNanos(
        Math.max(0, Math.max(aging, spec.warmUp().toNanos() - state.warmNanos)));
  }

  /** Whether more than this many samples in a row were missed. */
  synchronized boolean unwatched(int samples) {
    return clock.nanos() - seenNanos
        > settings.samplePeriod().multipliedBy(samples).plus(settings.longestInterval()).toNanos();
  }

  synchronized void poweredUp(Optional<Slot.Sequence> sequence, PowerFacts facts, boolean scanned) {
    seenNanos = clock.nanos();
    state.power = facts;
    sequence.ifPresent(state.powerUps::add);
    state.confirmed = scanned;
    enter(RunState.Phase.RUNNING);
  }

  synchronized void poweredDown(RunState.Phase phase) {
    state.creditedNanos -= state.unconfirmedNanos;
    state.unconfirmedNanos = 0;
    state.warmNanos = 0;
    pause();
    enter(phase);
  }

  /** The panel was scanned in its slot with the latch still whole. */
  synchronized void confirm() {
    state.confirmed = true;
    state.unconfirmedNanos = 0;
  }

  /** A sample that could not be taken, or that earns nothing. */
  synchronized void pause() {
    state.pauses += counting ? 1 : 0;
    counting = false;
  }

  /** Counts a sample within limits, whose reading began at {@code begun}. */
  synchronized void good(SlotSample sample, List<Measurement> readings, long begun) {
    long interval = begun - lastGoodNanos;
    if (interval > settings.longestInterval().toNanos()) {
      pause();
    }
    if (counting) {
      state.creditedNanos += interval;
      state.unconfirmedNanos += state.confirmed ? 0 : interval;
      state.warmNanos += interval;
    } else if (interval > settings.restartAfter().toNanos() && state.creditedNanos > 0) {
      state.creditedNanos = 0;
      state.unconfirmedNanos = 0;
      state.warmNanos = 0;
      state.restarts++;
      version++;
    }
    keep(sample, counting);
    counting = true;
    lastGoodNanos = clock.nanos();
    state.lastGoodAt = clock.now();
    readings.forEach(reading -> widen(reading.name(), requireNonNull(reading.value())));
    // The record also gives the highest current on any pattern.
    widen(RailCheck.VDD_CURRENT, sample.vdd().amps());
  }

  private void widen(String name, double value) {
    double[] range = state.ranges.computeIfAbsent(name, key -> new double[] {value, value});
    range[0] = Math.min(range[0], value);
    range[1] = Math.max(range[1], value);
  }

  synchronized void bad(SlotSample sample) {
    pause();
    keep(sample, false);
  }

  /** Ends the run with these findings, and its summary. The guard names no operator. */
  synchronized void end(Findings findings, boolean finished, @Nullable String operator) {
    double minutes = Math.floor(state.creditedNanos / 6e7) / 1000;
    boolean judged = finished && !state.warmUpOnly;
    findings.add(
        Measurement.of(
            "aged",
            minutes,
            "min",
            judged ? Limit.atLeast(state.requiredNanos / 6e10) : Limit.NONE));
    // By name, or the order would depend on the pattern that was showing at the start.
    new TreeMap<>(state.ranges).forEach((name, range) -> summarise(name, range, findings));
    findings.note("slot", state.slot);
    findings.note("startedAt", state.startedAt);
    findings.note("samples", state.samples);
    findings.note("pauses", state.pauses);
    findings.note("restarts", state.restarts);
    if (state.power != null) {
      state.power.noteIn(findings);
    }
    findings.note("powerUps", List.copyOf(state.powerUps));
    ending =
        new Ending(
            findings,
            requireNonNullElse(operator, state.operator),
            operator == null,
            clock.now(),
            clock.nanos());
  }

  private void summarise(String name, double[] range, Findings findings) {
    Optional<Limit> drawn = RailCheck.limitOf(name, spec);
    Optional<Metric> metric = Keyed.find(Metric.class, name);
    if (drawn.isPresent()) {
      summariseDrawn(name, range, drawn.get(), findings);
    } else if (metric.isPresent()) {
      if (spec.limit(metric.get()).min() != null) {
        findings.add(Measurement.of(name + "-lowest", metric.get(), range[0], spec));
      }
      findings.add(Measurement.of(name + "-highest", metric.get(), range[1], spec));
    } else {
      findings.add(Measurement.of(name + "-highest", range[1], "", Limit.atMost(0)));
    }
  }

  /**
   * Each of these passed when it was read. A cold backlight, or a current whose power decided, may
   * lie outside its limit, and is then recorded without one.
   */
  private void summariseDrawn(String name, double[] range, Limit limit, Findings findings) {
    String power = RailCheck.powerOf(name);
    boolean watts = name.equals(power);
    String unit = watts ? "W" : "A";
    if (limit.min() != null) {
      findings.add(
          Measurement.of(
              name + "-lowest", range[0], unit, limit.admits(range[0]) ? limit : Limit.NONE));
    }
    boolean powerDecided =
        !watts && state.ranges.keySet().stream().anyMatch(other -> other.startsWith(power));
    boolean excused = range[1] < limit.low() || (range[1] > limit.high() && powerDecided);
    findings.add(Measurement.of(name + "-highest", range[1], unit, excused ? Limit.NONE : limit));
  }

  /** Whether the store knows the current phase. */
  synchronized boolean phaseSaved() {
    return version == savedVersion;
  }

  synchronized boolean worthSaving() {
    return !phaseSaved() || state.samples - savedSamples >= SAMPLES_PER_SAVE;
  }

  synchronized RunStore.Snapshot snapshot() {
    return new RunStore.Snapshot(
        state.serial,
        state.slot,
        state.warmUpOnly,
        Duration.ofNanos(state.warmNanos),
        Json.write(state),
        unsaved.toByteArray(),
        version,
        state.samples);
  }

  synchronized void saved(RunStore.Snapshot snapshot) {
    byte[] all = unsaved.toByteArray();
    unsaved.reset();
    unsaved.write(all, snapshot.newSamples().length, all.length - snapshot.newSamples().length);
    savedVersion = snapshot.version();
    savedSamples = snapshot.sampleCount();
  }

  private void enter(RunState.Phase phase) {
    state.phase = phase;
    version++;
  }

  private void keep(SlotSample sample, boolean credited) {
    seenNanos = clock.nanos();
    if (!credited || !left().isZero() || state.samples % THINNING == 0) {
      unsaved.writeBytes(
          AgingCurve.pack(Duration.ofNanos(clock.nanos() - startNanos), sample, credited));
    }
    state.samples++;
  }
}
