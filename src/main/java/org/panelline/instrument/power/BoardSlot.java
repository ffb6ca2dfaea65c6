package org.panelline.instrument.power;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Fault;
import org.panelline.base.LineClock;
import org.panelline.base.Message;
import org.panelline.instrument.bridge.I2cBridge;
import org.panelline.instrument.bridge.I2cChannel;
import org.panelline.instrument.bridge.Transfer;
import org.panelline.panel.PanelSpec;
import org.panelline.panel.PowerSequence;

/**
 * A slot with our own board, which switches and measures it. PanelLine keeps the datasheet's order.
 */
public final class BoardSlot implements Slot {
  /** Added to each minimum delay, for the difference between our clock and the board's. */
  private static final Duration MARGIN = Duration.ofMillis(5);

  /** Two conversions of a current monitor. */
  private static final Duration CONVERSION = Duration.ofMillis(5);

  /** Byte times from the backlight's enable going off to its supply: over the datasheets' 1 ms. */
  private static final int SUPPLY_LAG = 36;

  private static final int POWER_DOWN_TRIES = 3;

  private final String name;
  private final I2cChannel channel;
  private final BoardSettings board;
  private final LineClock clock;
  private final Expander expander;
  private final Monitors monitors;
  private @Nullable Long offSince;
  private PowerSequence.Down down = PowerSequence.Down.NONE;
  private volatile boolean mayBeLive = true;

  public BoardSlot(String name, I2cChannel channel, BoardSettings board, LineClock clock) {
    this.name = name;
    this.channel = channel;
    this.board = board;
    this.clock = clock;
    this.expander = new Expander(channel, board.expander());
    this.monitors = new Monitors(channel, board);
  }

  /** The delays for a panel that is found on, until the slot is told its model. */
  public void expect(PowerSequence.Down delays) {
    down = delays;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public boolean mayBeLive() {
    return mayBeLive;
  }

  @Override
  public void probe(boolean temperatures) {
    expander.outputs();
    monitors.requireIdentity(board.vddMonitor());
    if (temperatures) {
      channel.run(monitors.temperatureReads());
    }
  }

  /** Checks that the backlight's monitor answers, unless the line file says that there is none. */
  public void probeBacklightMonitor() {
    try {
      board.backlightMonitor().ifPresent(monitors::requireIdentity);
    } catch (Fault fault) {
      throw new Fault("slot.no-backlight-monitor", fault.reason()).because(fault);
    }
  }

  @Override
  public boolean wasReset() {
    return expander.outputs().isEmpty();
  }

  private boolean live() {
    return expander.outputs().orElse(0) != 0;
  }

  @Override
  public PoweredPanel powerUp(PanelSpec spec) {
    powerDown();
    expect(spec.power().downOrNone());
    monitors.requireFit(spec);
    monitors.watchForBreaks();
    long off = requireNonNull(offSince);
    clock.sleep(CONVERSION);
    clock.sleepUntil(off + spec.power().offBeforeOn().plus(MARGIN).toNanos());
    if ((channel.readSurely(expander.readPins()) & Expander.UNBROKEN) != 0) {
      throw new Fault("slot.alert-unwired", name);
    }
    mayBeLive = true;
    offSince = null;
    try {
      return raise(spec, off);
    } catch (RuntimeException e) {
      powerDown();
      throw e;
    }
  }

  private PoweredPanel raise(PanelSpec spec, long off) {
    PowerSequence power = spec.power();
    int supply = spec.hasBacklight() ? Expander.BACKLIGHT_SUPPLY : 0;
    int vdd = supply | Expander.VDD;
    int signal = vdd | Expander.SIGNAL;
    long start = clock.nanos();
    Duration wait = board.vddRise().plus(power.vddToSignalMin());
    Duration max = power.vddToSignalMax();
    int byteTimes = (int) wait.dividedBy(I2cBridge.BYTE_TIME) + 4;
    boolean byBridge = max != null && byteTimes + 2 <= Transfer.MAX_WRITE;
    double vddToSignal;
    if (byBridge) {
      expander.set(
          IntStream.rangeClosed(0, byteTimes).map(i -> i < byteTimes ? vdd : signal).toArray());
      vddToSignal = millis(I2cBridge.BYTE_TIME.toNanos() * byteTimes - board.vddRise().toNanos());
    } else {
      expander.set(vdd);
      long vddOn = clock.nanos();
      clock.sleep(wait.plus(max == null ? MARGIN : Duration.ZERO));
      vddToSignal = millis(clock.nanos() - vddOn - board.vddRise().toNanos());
      requireInTime(start, max);
      expander.set(signal);
      requireInTime(start, max);
    }
    long signalOn = clock.nanos();
    Duration supplyWait = requireNonNullElse(power.supplyToBacklight(), Duration.ZERO);
    clock.sleep(Collections.max(List.of(power.signalToBacklight(), supplyWait)).plus(MARGIN));
    double signalToBacklight = millis(clock.nanos() - signalOn);
    int on = signal | Expander.BACKLIGHT;
    step(signal, on);
    clock.sleep(CONVERSION);
    monitors.forgetBreaks();
    return new PoweredPanel(
        this,
        spec,
        clock,
        signalOn,
        Optional.of(new Sequence(millis(start - off), vddToSignal, signalToBacklight, byBridge)),
        () -> step(on, on | Expander.WRITE_ENABLE));
  }

  private void requireInTime(long start, @Nullable Duration max) {
    long latest = clock.nanos() - start - board.vddRise().toNanos();
    if (max != null && latest > max.toNanos()) {
      throw new Fault("slot.signal-late", name, millis(latest), max.toMillis());
    }
  }

  /** Switches on more only if the board is still as we left it: it may have lost power since. */
  private void step(int from, int to) {
    if (expander.outputs().orElse(0) != from) {
      throw new Fault("slot.lost-power", name);
    }
    expander.set(to);
  }

  /**
   * Switches off write enable, backlight, signal, VDD and the backlight's supply, in that order.
   */
  @Override
  public void powerDown() {
    for (int attempt = 1; ; attempt++) {
      try {
        lower();
        return;
      } catch (Fault fault) {
        if (attempt == POWER_DOWN_TRIES) {
          throw new Fault(mayBeLive ? "slot.maybe-live" : "slot.unreachable", name, fault.reason())
              .because(fault);
        }
      }
    }
  }

  private void lower() {
    OptionalInt outputs = expander.outputs();
    if (outputs.isEmpty()) {
      expander.configure();
      offSince = null;
    } else if (outputs.getAsInt() != 0) {
      mayBeLive = true;
      offSince = null;
      int[] states = new int[SUPPLY_LAG];
      int state =
          down.equals(PowerSequence.Down.NONE)
              ? outputs.getAsInt()
              : lowerSlowly(outputs.getAsInt());
      int[] order = {Expander.WRITE_ENABLE, Expander.BACKLIGHT, Expander.SIGNAL, Expander.VDD};
      for (int i = 0; i < states.length - 1; i++) {
        state &= ~order[Math.min(i, order.length - 1)];
        states[i] = state;
      }
      expander.set(states);
      if (live()) {
        throw new Fault("i2c.unsteady", I2cChannel.hex(board.expander()));
      }
    }
    mayBeLive = false;
    if (offSince == null) {
      offSince = clock.nanos();
    }
  }

  /**
   * Switches off all but the backlight's supply with the datasheet's delays, and returns what is
   * then on.
   */
  private int lowerSlowly(int on) {
    int dark = on & ~(Expander.WRITE_ENABLE | Expander.BACKLIGHT);
    int quiet = dark & ~Expander.SIGNAL;
    int off = quiet & ~Expander.VDD;
    expander.set(on & ~Expander.WRITE_ENABLE, dark);
    long darkSince = clock.nanos();
    clock.sleep(down.backlightToSignal().plus(MARGIN));
    int byteTimes = (int) down.signalToVddMin().dividedBy(I2cBridge.BYTE_TIME) + 2;
    if (byteTimes + 2 <= Transfer.MAX_WRITE) {
      expander.set(
          IntStream.rangeClosed(0, byteTimes).map(i -> i < byteTimes ? quiet : off).toArray());
    } else {
      long start = clock.nanos();
      expander.set(quiet);
      clock.sleep(down.signalToVddMin().plusNanos(500_000));
      expander.set(off);
      Duration max = down.signalToVddMax();
      if (max != null && clock.nanos() - start > max.toNanos()) {
        Logger.getLogger(BoardSlot.class)
            .warn(
                Message.of("slot.vdd-late", name, millis(clock.nanos() - start), max.toMillis())
                    .text());
      }
    }
    clock.sleepUntil(darkSince + down.backlightToSupply().plus(MARGIN).toNanos());
    return off;
  }

  @Override
  public SlotSample sample(PanelSpec spec, boolean temperatures) {
    expect(spec.power().downOrNone());
    return monitors.sample(expander, spec, temperatures);
  }

  @Override
  public boolean occupied(Rail vdd) {
    return vdd.amps() >= board.presentAmps();
  }

  @Override
  public Optional<I2cChannel> channel() {
    return Optional.of(channel);
  }

  @Override
  public Abilities abilities() {
    return Abilities.ALL;
  }

  private static double millis(long nanos) {
    return Math.floor(nanos / 1e4) / 100;
  }
}
