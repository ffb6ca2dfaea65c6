package org.panelline.step.aging;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Fault;
import org.panelline.base.LineClock;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.instrument.modbus.ModbusPart;
import org.panelline.instrument.pattern.PatternSource;
import org.panelline.instrument.power.Slot;
import org.panelline.panel.Catalog;
import org.panelline.panel.PanelSpec;
import org.panelline.panel.TestPattern;
import org.panelline.trace.Findings;
import org.panelline.trace.Outcome;

/**
 * A rack of slots. {@link #sweep()} samples and guards, and never waits for the database; {@link
 * #save()} stores what it found. Operators load and unload single slots meanwhile.
 */
public final class Rack {
  public static final List<TestPattern> PATTERNS = PatternCycle.PATTERNS;

  private final String id;
  private final List<RackSlot> slots = new ArrayList<>();
  private final PatternCycle patterns;
  private final AgingSettings settings;
  private final LineClock clock;
  private final RunStore store;
  private final LineClock.Alarm alarm;
  private final AtomicBoolean sweeping = new AtomicBoolean();
  private final AtomicLong nextStart;
  private final Object saving = new Object();
  private final AtomicLong pulse = new AtomicLong();
  private volatile boolean sweepFailed;
  private volatile long nextSweep;
  private volatile boolean stopped;

  /**
   * A slot as a page shows it. {@code state} is a phase, or empty, ready or ending. It is failed or
   * stopped while a panel that the guard switched off is in it.
   */
  public record View(
      int slot,
      @Nullable String serial,
      String state,
      Duration credited,
      Duration left,
      @Nullable Message trouble,
      boolean unguarded) {}

  /** What a scan did. {@code ended} holds the findings if it ended the run. */
  public record ScanResult(Duration left, Optional<Findings> ended) {}

  public Rack(
      String id,
      List<Slot> hardware,
      Optional<PatternSource> source,
      Optional<ModbusPart> airSensor,
      AgingSettings settings,
      Catalog catalog,
      LineClock clock,
      RunStore store) {
    this.id = id;
    this.settings = settings;
    this.clock = clock;
    this.store = store;
    patterns = new PatternCycle(source, settings, clock);
    Optional<AirSensor> air = airSensor.map(part -> new AirSensor(part, clock));
    hardware.forEach(slot -> slots.add(new RackSlot(slots.size() + 1, slot, patterns, air, clock)));
    for (RunState state : store.open()) {
      slot(state.slot).hold(new AgingRun(state, catalog.get(state.model), settings, clock));
    }
    store.left().stream()
        .filter(left -> left.slot() <= slots.size())
        .forEach(left -> slot(left.slot()).leave(left));
    nextSweep = clock.nanos();
    nextStart = new AtomicLong(nextSweep);
    alarm = clock.alarm();
    alarm.set(nextSweep);
  }

  public String id() {
    return id;
  }

  public boolean due() {
    return !stopped && !sweeping.get() && clock.nanos() - nextSweep >= 0;
  }

  /**
   * A count that goes up while the guard works, or has nothing to do. A slow sweep moves it at each
   * slot, but sweeps that keep failing part of the way through do not. On a fast clock, a sweep may
   * wait for as long as anyone else holds the time.
   */
  long pulse() {
    boolean resting = !sweepFailed && (sweeping.get() ? clock.fast() : !due());
    return resting ? pulse.incrementAndGet() : pulse.get();
  }

  public void sweep() {
    try (LineClock.Hold ignored = clock.hold()) {
      if (!due() || !sweeping.compareAndSet(false, true)) {
        return;
      }
      long period = settings.samplePeriod().toNanos();
      long begun = clock.nanos();
      long scheduled = nextSweep;
      nextSweep = scheduled + ((begun - scheduled) / period + 1) * period;
      alarm.set(nextSweep);
      boolean whole = false;
      try {
        forEachFree(RackSlot::watch);
        if (slots.stream().anyMatch(slot -> slot.active().isPresent()) && patterns.advance()) {
          forEachFree(slot -> resume(slot, begun + period / 2));
        } else if (patterns.stoodTooLong()) {
          forEachFree(RackSlot::switchOffIfPossible);
        }
        whole = true;
        pulse.incrementAndGet();
      } finally {
        sweepFailed = !whole;
        sweeping.set(false);
      }
    }
  }

  /** The store must know that power was lost before it returns, or a crash would hide the loss. */
  private void resume(RackSlot slot, long deadline) {
    AgingRun run = slot.active().orElse(null);
    if (run != null
        && run.phase() == RunState.Phase.WAITING
        && run.phaseSaved()
        && deadline - clock.nanos() > 0
        && !stopped) {
      try {
        stagger();
        slot.powerUp(run, false);
      } catch (Fault fault) {
        slot.report(fault.reason());
      }
    }
  }

  /**
   * Stores progress, and records the runs that have ended. What fails is kept for the next call.
   */
  public void save() {
    synchronized (saving) {
      Map<AgingRun, RunStore.Snapshot> changed = new LinkedHashMap<>();
      slots.forEach(
          slot ->
              slot.active()
                  .filter(AgingRun::worthSaving)
                  .ifPresent(run -> changed.put(run, run.snapshot())));
      if (!changed.isEmpty()) {
        store.save(List.copyOf(changed.values()));
        changed.forEach(AgingRun::saved);
      }
      slots.forEach(this::recordEnding);
    }
  }

  private void recordEnding(RackSlot slot) {
    synchronized (saving) {
      AgingRun run = slot.run().orElse(null);
      AgingRun.Ending ending = run == null ? null : run.ending().orElse(null);
      if (run == null || ending == null) {
        return;
      }
      store.finish(
          run.snapshot(),
          ending.findings(),
          ending.operator(),
          ending.at(),
          ending.nanos(),
          ending.byGuard());
      if (ending.byGuard()) {
        Findings.Verdict verdict = ending.findings().verdict();
        slot.leave(new LeftPanel(slot.number, run.serial(), verdict));
        Logger.getLogger(Rack.class)
            .infof(
                "station=%s serial=%s slot %d ended as %s: %s",
                id, run.serial(), slot.number, verdict.outcome().key(), verdict.message().text());
      } else if (!slot.unguarded()) {
        slot.report(null);
      }
      slot.hold(null);
    }
  }

  Optional<LeftPanel> left(int number) {
    return slot(number).left();
  }

  /** The slot's panel was taken out, or the slot was found empty. */
  void clear(int number) {
    using(
        number,
        slot -> {
          clear(slot);
          return true;
        });
  }

  private void clear(RackSlot slot) {
    if (slot.left().isPresent()) {
      store.takeOut(slot.number);
      slot.leave(null);
    }
    if (slot.run().isEmpty() && !slot.unguarded()) {
      slot.report(null);
    }
  }

  /** A panel was scanned at a slot: starts it, starts it again after an unplug, or takes it out. */
  public ScanResult scan(
      int number, String serial, PanelSpec spec, boolean warmUpOnly, String operator) {
    return using(
        number,
        slot -> {
          AgingRun run = slot.run().orElse(null);
          if (run == null) {
            return load(slot, serial, spec, warmUpOnly, operator);
          }
          if (!run.serial().equals(serial)) {
            throw new Refusal("aging.slot-taken", slot.name(), run.serial());
          }
          slot.watch();
          if (run.ending().isEmpty() && !slot.running()) {
            requirePatterns();
            save();
            stagger();
            slot.powerUp(run, true);
          } else if (run.ending().isEmpty()) {
            unload(slot, run, operator);
          }
          return takenOut(slot, run);
        });
  }

  /** Powers a slot down and ends its run without a verdict. */
  public Findings abort(int number, String operator) {
    return using(
        number,
        slot -> {
          AgingRun run = slot.run().orElseThrow(() -> new Refusal("aging.slot-empty", slot.name()));
          slot.powerDown();
          if (run.ending().isEmpty()) {
            run.poweredDown(RunState.Phase.UNPLUGGED);
            end(run, Outcome.ABORTED, Message.of("step.aborted"), operator);
          }
          return takenOut(slot, run).ended().orElseThrow();
        });
  }

  private ScanResult load(
      RackSlot slot, String serial, PanelSpec spec, boolean warmUpOnly, String operator) {
    requirePatterns();
    RunState state = new RunState();
    state.serial = serial;
    state.model = spec.model();
    state.operator = operator;
    state.slot = slot.number;
    state.warmUpOnly = warmUpOnly;
    state.startedAt = clock.now();
    state.lastGoodAt = state.startedAt;
    AgingRun run = new AgingRun(state, spec, settings, clock);
    store.start(run.snapshot(), operator);
    slot.hold(run);
    slot.report(null);
    try {
      slots.stream()
          .filter(
              each ->
                  each.left()
                      .filter(left -> left.slot() == slot.number || left.serial().equals(serial))
                      .isPresent())
          .forEach(this::clear);
      stagger();
      slot.powerUp(run, true);
      if (run.phase() == RunState.Phase.UNPLUGGED) {
        throw new Fault("slot.empty", slot.name());
      }
    } catch (Fault fault) {
      end(run, Outcome.ERROR, fault.reason(), operator);
    }
    return outcome(slot, run);
  }

  private void unload(RackSlot slot, AgingRun run, String operator) {
    Message trouble = slot.trouble();
    if (trouble != null && !trouble.code().matches("aging.(paused|no-air|no-power)")) {
      throw new Fault("aging.unverified", slot.name(), trouble);
    }
    run.confirm();
    if (!run.left().isZero()) {
      throw new Refusal("aging.not-done", run.serial(), (run.left().toSeconds() + 59) / 60);
    }
    slot.powerDown();
    run.end(new Findings(), true, operator);
  }

  private static void end(AgingRun run, Outcome outcome, Message reason, String operator) {
    Findings findings = new Findings();
    findings.stop(outcome, reason);
    run.end(findings, false, operator);
  }

  /** Whoever is told a verdict here has the panel in hand, even if the guard gave it just now. */
  private ScanResult takenOut(RackSlot slot, AgingRun run) {
    ScanResult result = outcome(slot, run);
    clear(slot);
    return result;
  }

  private ScanResult outcome(RackSlot slot, AgingRun run) {
    recordEnding(slot);
    return new ScanResult(run.left(), run.ending().map(AgingRun.Ending::findings));
  }

  /** Powers every slot down in order. The runs keep their credit, and go on at the next start. */
  public void shutDown() {
    stopped = true;
    alarm.clear();
    // A scan that waits for the database holds its slot, and must not keep the others on.
    forEachFree(
        slot -> {
          slot.watch();
          slot.switchOffIfPossible();
        });
    for (RackSlot slot : slots) {
      slot.claim();
      // A last look, so that a break in the current is not forgotten with the latch.
      slot.watch();
      slot.switchOffIfPossible();
      slot.release();
      Message trouble = slot.trouble();
      if (trouble != null && trouble.code().equals("slot.maybe-live")) {
        Logger.getLogger(Rack.class).error(trouble.text());
      }
    }
  }

  public List<View> view() {
    return slots.stream().map(slot -> view(slot.number)).toList();
  }

  public View view(int number) {
    return slot(number).view();
  }

  private void requirePatterns() {
    if (!patterns.advance()) {
      throw new Fault("aging.no-patterns", id, patterns.trouble().orElse(null));
    }
  }

  private void stagger() {
    long gap = settings.stagger().toNanos();
    long now = clock.nanos();
    clock.sleepUntil(nextStart.updateAndGet(next -> (next - now > 0 ? next : now) + gap) - gap);
  }

  private RackSlot slot(int number) {
    if (number < 1 || number > slots.size()) {
      throw new Refusal("aging.no-slot", id, number, slots.size());
    }
    return slots.get(number - 1);
  }

  private <T> T using(int number, Function<RackSlot, T> work) {
    RackSlot slot = slot(number);
    try (LineClock.Hold ignored = clock.hold()) {
      slot.claim();
      try {
        if (stopped) {
          throw new Refusal("station.stopping");
        }
        return work.apply(slot);
      } finally {
        slot.release();
      }
    }
  }

  private void forEachFree(Consumer<RackSlot> work) {
    for (RackSlot slot : slots) {
      if (slot.tryClaim()) {
        try {
          work.accept(slot);
          pulse.addAndGet(sweepFailed ? 0 : 1);
        } finally {
          slot.release();
        }
      }
    }
  }
}
