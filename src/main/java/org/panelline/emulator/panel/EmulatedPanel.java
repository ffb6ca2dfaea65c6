package org.panelline.emulator.panel;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntConsumer;
import org.panelline.base.LineClock;
import org.panelline.panel.PanelSpec;
import org.panelline.panel.PowerSequence;
import org.panelline.panel.VcomProcedure;

/**
 * A strict panel. It reports any breach of power order, I2C window, bus speed or write protection.
 */
public final class EmulatedPanel {
  private static final long NEVER = Long.MIN_VALUE / 2;

  /** The rise time that the emulated VDD switch has. */
  private static final long RISE_NANOS = 2_000_000;

  private final String label;
  private final String serial;
  private final PanelSpec spec;
  private final Traits traits;
  private final LineClock clock;
  private final List<String> breaches = new ArrayList<>();
  private Pins pins = Pins.OFF;
  private long vddOn = NEVER;
  private long vddOnBusNanos;
  private long vddOff = NEVER;
  private long signalOn = NEVER;
  private long supplyOn = NEVER;
  private long backlightOff = NEVER;
  private long signalOff = NEVER;
  private long signalOffBusNanos;
  private long litSince;
  private long litNanos;
  private long lastI2c = NEVER;
  private int code;
  private int stores;
  private boolean changed;
  private IntConsumer onStore = stored -> {};

  /** The levels at the panel's connectors. */
  public record Pins(
      boolean backlightSupply,
      boolean vdd,
      boolean signal,
      boolean backlight,
      boolean writeEnable) {
    public static final Pins OFF = new Pins(false, false, false, false, false);

    boolean lit() {
      return vdd && signal && backlight;
    }
  }

  /** With a label of AUO's form. */
  public EmulatedPanel(String label, PanelSpec spec, Traits traits, LineClock clock) {
    this(label, label.substring(0, 12), spec, traits, clock);
  }

  public EmulatedPanel(
      String label, String serial, PanelSpec spec, Traits traits, LineClock clock) {
    this.label = label;
    this.serial = serial;
    this.spec = spec;
    this.traits = traits;
    this.clock = clock;
  }

  public String label() {
    return label;
  }

  public String serial() {
    return serial;
  }

  public PanelSpec spec() {
    return spec;
  }

  /** Its traits as they are now. */
  public synchronized Traits traits() {
    if (!changed && litTime().compareTo(traits.changesAfter) >= 0) {
      changed = true;
      traits.change.accept(traits);
    }
    return traits;
  }

  public synchronized List<String> breaches() {
    return List.copyOf(breaches);
  }

  public synchronized int stores() {
    return stores;
  }

  public synchronized void onStore(IntConsumer listener) {
    onStore = listener;
  }

  public synchronized Pins pins() {
    return pins;
  }

  /** All the time that it has truly been on, with a picture. */
  public synchronized Duration litTime() {
    return Duration.ofNanos(litNanos + (pins.lit() ? clock.nanos() - litSince : 0));
  }

  /** The time since it was last switched on; zero when off. */
  public synchronized Duration onFor() {
    return Duration.ofNanos(pins.lit() ? clock.nanos() - litSince : 0);
  }

  /**
   * The line changes the pins. {@code now} is when the command reached the bridge, and {@code
   * busNanos} the bridge's own count of time on the bus.
   */
  public synchronized void drive(Pins next, long now, long busNanos) {
    checkUp(next, now, busNanos);
    checkDown(next, now);
    checkDelaysDown(next, now, busNanos);
    force(next, now, busNanos);
  }

  /** The pins change through no command of the line: a power cut, or a hand on the cable. */
  public synchronized void force(Pins next, long now, long busNanos) {
    if (next.vdd() && !pins.vdd()) {
      vddOn = now;
      vddOnBusNanos = busNanos;
      code = traits.storedCode;
    }
    if (pins.signal() && !next.signal()) {
      signalOff = now;
      signalOffBusNanos = busNanos;
    }
    backlightOff = pins.backlight() && !next.backlight() ? now : backlightOff;
    vddOff = pins.vdd() && !next.vdd() ? now : vddOff;
    signalOn = next.signal() && !pins.signal() ? now : signalOn;
    supplyOn = next.backlightSupply() && !pins.backlightSupply() ? now : supplyOn;
    if (pins.lit() != next.lit()) {
      litNanos += pins.lit() ? now - litSince : 0;
      litSince = now;
    }
    pins = next;
  }

  private void checkUp(Pins next, long now, long busNanos) {
    PowerSequence power = spec.power();
    if (next.vdd() && !pins.vdd()) {
      require(now - vddOff >= power.offBeforeOn().toNanos(), "VDD came back too soon");
    }
    if (next.signal() && !pins.signal()) {
      long delay = Math.max(now - vddOn, busNanos - vddOnBusNanos) - RISE_NANOS;
      require(
          pins.vdd() && delay >= power.vddToSignalMin().toNanos(),
          "the signal came too early after VDD");
      require(
          power.vddToSignalMax() == null || delay <= power.vddToSignalMax().toNanos(),
          "the signal came too late after VDD");
    }
    if (next.backlight() && !pins.backlight()) {
      require(
          pins.signal() && now - signalOn >= power.signalToBacklight().toNanos(),
          "the backlight came too early after the signal");
      require(
          power.supplyToBacklight() == null
              || (pins.backlightSupply() && now - supplyOn >= power.supplyToBacklight().toNanos()),
          "the backlight came too early after its supply");
    }
    require(!next.writeEnable() || spec.vcom() != null, "WP was raised on a model without VCOM");
  }

  private void checkDown(Pins next, long now) {
    require(next.vdd() || !(next.signal() || next.writeEnable()), "a signal was on without VDD");
    require(next.signal() || !next.backlight(), "the backlight was on without a signal");
    require(
        next.backlightSupply() || !next.backlight() || !spec.hasBacklight(),
        "the backlight was on without its supply");
    if (pins.vdd() && !next.vdd() && spec.vcom() != null) {
      require(
          now - lastI2c >= spec.vcom().beforePowerOff().toNanos(),
          "VDD went off too soon after I2C");
    }
  }

  private void checkDelaysDown(Pins next, long now, long busNanos) {
    PowerSequence.Down down = spec.power().downOrNone();
    long dark = pins.backlight() ? 0 : now - backlightOff;
    require(
        !pins.signal() || next.signal() || dark >= down.backlightToSignal().toNanos(),
        "the signal went too soon after the backlight");
    require(
        !pins.backlightSupply()
            || next.backlightSupply()
            || dark >= down.backlightToSupply().toNanos(),
        "the supply went too soon after the backlight");
    if (pins.vdd() && !next.vdd() && (pins.signal() || signalOff >= vddOn)) {
      long quiet = pins.signal() ? 0 : Math.max(now - signalOff, busNanos - signalOffBusNanos);
      require(quiet >= down.signalToVddMin().toNanos(), "VDD went too soon after the signal");
      require(
          down.signalToVddMax() == null || quiet <= down.signalToVddMax().toNanos(),
          "VDD went too late after the signal");
    }
  }

  /** The VCOM chip's address was sent. Returns whether it answers. */
  public synchronized boolean addressed(long now, int khz) {
    VcomProcedure vcom = spec.vcom();
    if (vcom == null) {
      return require(false, "I2C was sent to a model without a VCOM procedure");
    }
    require(khz <= vcom.chip().maxClockKhz(), "the I2C clock was too fast");
    require(
        pins.vdd() && now - vddOn >= vcom.afterPowerOn().toNanos(), "I2C came outside its window");
    lastI2c = now;
    return pins.vdd();
  }

  public synchronized void adjust(int next) {
    code = next;
  }

  public synchronized void reload() {
    code = traits.storedCode;
  }

  /** Writes the code in force to the memory. */
  public synchronized void store() {
    stores++;
    if (require(pins.writeEnable(), "a store was sent while WP was low") && !traits.wornMemory) {
      traits.storedCode = code;
      onStore.accept(code);
    }
  }

  public synchronized void undocumented(List<Integer> bytes) {
    require(false, "undocumented bytes were written: " + bytes);
  }

  /** A reading of its flicker under the flicker pattern. */
  public synchronized double flicker(Random random) {
    return traits().curve.read(code / Traits.codesPerStep(spec), random);
  }

  /**
   * Its own fixture switches it, and keeps the order. That leaves only the time off, and the I2C
   * window, to the line.
   */
  public synchronized void switchFixture(Pins next, long now) {
    require(
        pins.vdd() || !next.vdd() || now - vddOff >= spec.power().offBeforeOn().toNanos(),
        "VDD came back too soon");
    checkDown(next, now);
    force(next, now, 0);
  }

  /** The VCOM code in force. */
  public synchronized int code() {
    return code;
  }

  private boolean require(boolean kept, String breach) {
    if (!kept) {
      breaches.add(serial() + ": " + breach);
    }
    return kept;
  }
}
