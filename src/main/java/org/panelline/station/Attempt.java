package org.panelline.station;

import java.time.Duration;
import java.util.Comparator;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Fault;
import org.panelline.base.LineClock;
import org.panelline.base.Message;
import org.panelline.base.Problem;
import org.panelline.instrument.meter.LightMeter;
import org.panelline.instrument.pattern.PatternSource;
import org.panelline.instrument.power.PoweredPanel;
import org.panelline.instrument.power.Slot;
import org.panelline.panel.PanelSpec;
import org.panelline.panel.TestPattern;
import org.panelline.process.LitTime;
import org.panelline.process.UnitSnapshot;
import org.panelline.trace.Entry;
import org.panelline.trace.Findings;
import org.panelline.trace.Outcome;
import org.panelline.trace.Step;

/** One unit's try at one step, as the step sees it. */
public final class Attempt {
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private final DecodedScan scan;
  private final Step step;
  private final UnitSnapshot snapshot;
  private final LineClock clock;
  private final Findings findings = new Findings();
  private @Nullable PoweredPanel panel;

  /** The station's meter as it was when the unit was admitted. */
  String admittedWith = "";

  Attempt(DecodedScan scan, Step step, UnitSnapshot snapshot, LineClock clock) {
    this.clock = clock;
    this.scan = scan;
    this.step = step;
    this.snapshot = snapshot;
  }

  public DecodedScan scan() {
    return scan;
  }

  public Step step() {
    return step;
  }

  /** The unit as it was admitted. */
  public UnitSnapshot snapshot() {
    return snapshot;
  }

  public PanelSpec spec() {
    return snapshot.spec();
  }

  public Equipment equipment() {
    return scan.station().equipment();
  }

  public Findings findings() {
    return findings;
  }

  /**
   * Powers the panel with a picture ready. It goes off in order when the step returns or throws.
   */
  public PoweredPanel powerUp(TestPattern first) {
    powerDown();
    equipment().find(PatternSource.class).ifPresent(source -> source.show(first));
    Slot slot = equipment().slots().get(0);
    PoweredPanel powered = slot.powerUp(spec());
    panel = powered;
    powered.sequence().ifPresent(sequence -> findings.note("powerUp", sequence));
    PowerFacts.of(slot, spec(), false, false).noteIn(findings);
    return powered;
  }

  /** Switches the panel off and on again, or has its operator do that. */
  public PoweredPanel powerCycle(TestPattern first) {
    powerDown();
    if (!equipment().slots().get(0).abilities().switches()
        && !scan.attendant()
            .ask(
                Message.of("ask.power-cycle", spec().power().offBeforeOn().toSeconds() + 1),
                PATIENCE)) {
      throw new Fault("vcom.unproven");
    }
    return powerUp(first);
  }

  /** The meter, zeroed first if that is due. */
  public static LightMeter zeroed(LightMeter meter, Attendant attendant) {
    if (meter.needsZero()) {
      if (meter.zeroNeedsCap() && !attendant.ask(Message.of("ask.cap-probe"), PATIENCE)) {
        throw new Fault("meter.not-zeroed");
      }
      meter.zero();
      if (meter.zeroNeedsCap() && !attendant.ask(Message.of("ask.uncap-probe"), PATIENCE)) {
        throw new Fault("meter.not-zeroed");
      }
    }
    return meter;
  }

  /** The station's meter, ready to read. */
  public LightMeter meter() {
    return zeroed(equipment().get(LightMeter.class), scan.attendant());
  }

  /**
   * Waits, with the reason on the station's screen. False if the operator aborts, or the program is
   * stopping.
   */
  public boolean pause(Message reason, Duration time) {
    return scan.station().pause(reason, time, clock);
  }

  /** Takes the reason for the last pause off the screen. */
  public void resume() {
    scan.station().resume();
  }

  /**
   * Lets the step take its readings. It never throws, and leaves no panel on that can be switched
   * off.
   */
  void measure(Consumer<Attempt> work) {
    long start = clock.nanos();
    try (AutoCloseable ignored = this::powerDown) {
      work.accept(this);
    } catch (Exception e) {
      stop(Outcome.ERROR, e);
    }
    findings.note(Entry.TOOK, Duration.ofNanos(clock.nanos() - start).toMillis() / 1000.0);
    findings.note("instruments", equipment().describe());
    equipment()
        .find(LightMeter.class)
        .map(LightMeter::takeWarnings)
        .filter(warnings -> !warnings.isEmpty())
        .ifPresent(warnings -> findings.note("warnings", warnings));
  }

  void stop(Outcome outcome, Throwable failure) {
    if (Problem.behind(failure).isEmpty()) {
      Logger.getLogger(Attempt.class).error("A step failed for " + snapshot.unit().serial, failure);
    }
    // That the panel may still be powered matters more than why the step stopped.
    Stream.concat(Stream.of(failure.getSuppressed()), Stream.of(failure))
        .map(Problem::explain)
        .sorted(Comparator.comparing(reason -> !reason.code().equals("slot.maybe-live")))
        .limit(2)
        .forEach(reason -> findings.stop(outcome, reason));
  }

  private void powerDown() {
    PoweredPanel powered = panel;
    panel = null;
    if (powered != null) {
      findings.note(LitTime.FACT, LitTime.facts(powered.litFor(), powered.seenLit(), clock));
      powered.close();
    }
  }
}
