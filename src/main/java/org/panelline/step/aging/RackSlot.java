package org.panelline.step.aging;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Fault;
import org.panelline.base.LineClock;
import org.panelline.base.Message;
import org.panelline.instrument.power.Slot;
import org.panelline.instrument.power.SlotSample;
import org.panelline.station.PowerFacts;
import org.panelline.station.RailCheck;
import org.panelline.trace.Findings;

/** One slot of a rack and the run in it. Whoever calls these methods has claimed the slot. */
final class RackSlot {
  /** After this many failed samples in a row the guard is blind, and the panel is switched off. */
  private static final int BLIND = 3;

  final int number;
  private final Slot slot;
  private final PatternCycle patterns;
  private final Optional<AirSensor> air;
  private final LineClock clock;
  private final AtomicBoolean claimed = new AtomicBoolean();
  private volatile @Nullable AgingRun run;
  private volatile @Nullable Message trouble;
  private volatile @Nullable LeftPanel left;

  /** Set while it may be powered and cannot be sampled. */
  private volatile boolean unguarded;

  private int missed;

  /** Set until the slot's real state has been compared with the stored one. */
  private boolean unverified = true;

  RackSlot(int number, Slot slot, PatternCycle patterns, Optional<AirSensor> air, LineClock clock) {
    this.air = air;
    this.number = number;
    this.slot = slot;
    this.patterns = patterns;
    this.clock = clock;
  }

  boolean tryClaim() {
    return claimed.compareAndSet(false, true);
  }

  void claim() {
    while (!tryClaim()) {
      clock.sleep(Duration.ofMillis(10));
    }
  }

  void release() {
    claimed.set(false);
  }

  String name() {
    return slot.name();
  }

  Optional<AgingRun> run() {
    return Optional.ofNullable(run);
  }

  /** The run, unless it has ended and only waits to be recorded. */
  Optional<AgingRun> active() {
    return run().filter(current -> current.ending().isEmpty());
  }

  void hold(@Nullable AgingRun next) {
    run = next;
  }

  @Nullable Message trouble() {
    return trouble;
  }

  void report(@Nullable Message message) {
    trouble = message;
  }

  Optional<LeftPanel> left() {
    return Optional.ofNullable(left);
  }

  void leave(@Nullable LeftPanel panel) {
    left = panel;
  }

  boolean unguarded() {
    return unguarded;
  }

  boolean running() {
    return active().filter(current -> current.phase() == RunState.Phase.RUNNING).isPresent();
  }

  /** Samples and guards a running slot, and makes sure that any other is off. */
  void watch() {
    try {
      if (unverified) {
        adopt();
      }
      if (running()) {
        sample(active().orElseThrow());
      } else if (slot.mayBeLive()) {
        slot.powerDown();
        trouble = trouble != null && trouble.code().equals("slot.maybe-live") ? null : trouble;
      }
      missed = 0;
      unguarded = false;
    } catch (Fault fault) {
      trouble = fault.reason();
      unguarded = slot.mayBeLive();
      active().ifPresent(AgingRun::pause);
      // A bridge that cannot be reached cannot switch anything off either.
      if (running()
          && !unverified
          && fault.code().matches("i2c.no-ack|slot.unmeasured")
          && ++missed >= BLIND) {
        switchOffIfPossible();
      }
    }
  }

  /** After a restart: a panel found running stays on, and one found off is never assumed good. */
  private void adopt() {
    AgingRun current = active().orElse(null);
    if (current != null && current.phase() != RunState.Phase.RUNNING) {
      SampleVerdict found = look(current);
      if (found.sample().driven() && found.action() != SampleVerdict.Action.UNPLUGGED) {
        current.poweredUp(Optional.empty(), facts(current), false);
      }
    }
    unverified = false;
  }

  private void sample(AgingRun current) {
    long begun = clock.nanos();
    SampleVerdict guard = look(current);
    trouble = null;
    boolean fine =
        guard.action() == SampleVerdict.Action.COUNT
            || guard.action() == SampleVerdict.Action.PAUSE;
    // With no latch, a panel that nobody watched may have been changed, as in a power cut.
    if (fine && !slot.abilities().latches() && current.unwatched(BLIND)) {
      stop(current, RunState.Phase.WAITING);
      return;
    }
    switch (guard.action()) {
      case COUNT -> {
        if (patterns.trouble().isEmpty()) {
          current.good(guard.sample(), guard.readings(), begun);
        } else {
          current.bad(guard.sample());
        }
      }
      case PAUSE -> {
        current.bad(guard.sample());
        Findings why = new Findings();
        guard.readings().forEach(why::add);
        trouble =
            guard.airFault().orElseGet(() -> Message.of("aging.paused", why.verdict().cause()));
      }
      case TRIP -> {
        Findings findings = new Findings();
        guard.breaches().forEach(findings::add);
        current.bad(guard.sample());
        current.end(findings, false, null);
        slot.powerDown();
      }
      case UNPLUGGED -> stop(current, RunState.Phase.UNPLUGGED);
      // A board that is set up and off was switched off on purpose, for a reason that a crash lost.
      case UNPOWERED ->
          stop(current, slot.wasReset() ? RunState.Phase.WAITING : RunState.Phase.UNPLUGGED);
    }
  }

  /** The bus has no checksum, so anything but a good sample must be seen twice. */
  private SampleVerdict look(AgingRun current) {
    Supplier<SampleVerdict> once =
        () -> {
          PatternCycle.Seen<SlotSample> seen =
              patterns.settled(() -> slot.sample(current.spec(), true));
          return SampleVerdict.judge(
              seen.reading(),
              air.map(AirSensor::read).orElse(AirSensor.Air.UNMEASURED),
              current.spec(),
              new RailCheck.Conditions(seen.pattern(), current.warm()),
              slot.occupied(seen.reading().vdd()));
        };
    SampleVerdict first = once.get();
    if (first.action() == SampleVerdict.Action.COUNT) {
      return first;
    }
    SampleVerdict second = once.get();
    return second.action() == first.action() ? second : once.get();
  }

  private void stop(AgingRun current, RunState.Phase phase) {
    current.poweredDown(phase);
    trouble =
        phase == RunState.Phase.UNPLUGGED
            ? Message.of("aging.unplugged", slot.name(), current.serial())
            : null;
    slot.powerDown();
  }

  /** The run keeps its credit, and waits to be powered up again. */
  void switchOffIfPossible() {
    try {
      powerDown();
      if (running()) {
        active().orElseThrow().poweredDown(RunState.Phase.WAITING);
      }
    } catch (Fault fault) {
      trouble = fault.reason();
    }
  }

  void powerDown() {
    slot.powerDown();
    unguarded = false;
  }

  /** Powers up and takes the first sample. A slot whose sensors do not answer stays off. */
  void powerUp(AgingRun current, boolean scanned) {
    unverified = false;
    slot.probe(true);
    current.poweredUp(slot.powerUp(current.spec()).sequence(), facts(current), scanned);
    watch();
  }

  private PowerFacts facts(AgingRun current) {
    return PowerFacts.of(
        slot, current.spec(), true, air.filter(AirSensor::givesTemperature).isPresent());
  }

  Rack.View view() {
    AgingRun current = run;
    LeftPanel panel = left;
    if (current != null) {
      return new Rack.View(
          number,
          current.serial(),
          state(current),
          current.credited(),
          current.left(),
          Optional.ofNullable(trouble).or(patterns::trouble).orElse(null),
          unguarded);
    }
    return panel == null
        ? new Rack.View(number, null, "empty", Duration.ZERO, Duration.ZERO, trouble, unguarded)
        : new Rack.View(
            number,
            panel.serial(),
            panel.failed() ? "failed" : "stopped",
            Duration.ZERO,
            Duration.ZERO,
            unguarded ? trouble : panel.reason(),
            unguarded);
  }

  private static String state(AgingRun run) {
    if (run.ending().isPresent()) {
      return "ending";
    }
    return run.phase() == RunState.Phase.RUNNING && run.left().isZero()
        ? "ready"
        : run.phase().key();
  }
}
