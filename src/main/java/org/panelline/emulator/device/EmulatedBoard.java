package org.panelline.emulator.device;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.emulator.panel.Traits;
import org.panelline.instrument.modbus.ModbusPart;
import org.panelline.instrument.modbus.Quantity;
import org.panelline.instrument.power.BoardSettings;
import org.panelline.panel.ChipSpec;
import org.panelline.panel.Metric;
import org.panelline.panel.PanelSpec;
import org.panelline.panel.VcomProcedure;

/**
 * A panel's place. It has our board, with a PCA9554, two INA226 and two LM75B, or else a fixture
 * that keeps the power order itself.
 */
public final class EmulatedBoard {
  private static final Duration INA226_TIMEOUT = Duration.ofMillis(28);

  private static final ChipSpec AUO = ChipSpec.packaged("auo");
  private static final ChipSpec STVM100 = ChipSpec.packaged("stvm100");

  private final EmulatedBus bus;
  private final Map<Integer, I2cPart> parts = new HashMap<>();
  private final Set<Integer> dead = new HashSet<>();
  private volatile @Nullable EmulatedPanel panel;
  private volatile Map<Metric, Double> supplies = Map.of();
  private volatile double ambientCelsius = 25;
  private volatile double humidity = 45;

  /** Absent where the place has our board. */
  private @Nullable Boolean fixtureOn;

  private @Nullable I2cPart chip;
  private int chipAddress;
  private int output = 0xFF;
  private int direction = 0xFF;
  private int alertMask;
  private int alertLimit;
  private boolean latched;

  EmulatedBoard(EmulatedBus bus) {
    this.bus = bus;
    add(0x20, 1, this::readExpander, this::writeExpander);
    add(0x40, 2, this::readVddMonitor, this::writeVddMonitor).timingOutAfter(INA226_TIMEOUT);
    add(
            0x41,
            2,
            register ->
                monitor(
                    register,
                    backlightAmps(),
                    0.002,
                    pins().backlightSupply() ? volts(Metric.BACKLIGHT_VOLTAGE) : 0),
            (register, value) -> {})
        .timingOutAfter(INA226_TIMEOUT);
    add(0x48, 2, register -> thermometer(surfaceCelsius()), (register, value) -> {});
    add(0x4F, 2, register -> thermometer(ambientCelsius), (register, value) -> {});
  }

  /** Straps the parts as a plant's board has them. */
  public void strap(BoardSettings board) {
    Map<Integer, I2cPart> usual = Map.copyOf(parts);
    parts.clear();
    Map.of(
            0x20,
            board.expander(),
            0x40,
            board.vddMonitor(),
            0x41,
            board.backlightMonitor().orElse(0),
            0x48,
            board.surfaceSensor(),
            0x4F,
            board.ambientSensor())
        .forEach((from, to) -> parts.put(to, requireNonNull(usual.get(from))));
  }

  /** Switches the place's own fixture, which takes the place of our board. It holds WP high. */
  public void switchFixture(boolean on) {
    synchronized (bus) {
      parts.clear();
      fixtureOn = on;
      panel().ifPresent(mounted -> mounted.switchFixture(pins(), bus.clock().nanos()));
    }
  }

  public void humidity(double percent) {
    humidity = percent;
  }

  /** What a meter or sensor of this role reads here. */
  double measured(String role, Quantity quantity) {
    boolean backlight = role.equals(ModbusPart.BACKLIGHT);
    return switch (quantity) {
      case SWITCH -> pins().vdd() ? 1 : 0;
      case POWERED -> 1;
      case VOLTS -> !backlight ? vddVolts() : pins().vdd() ? volts(Metric.BACKLIGHT_VOLTAGE) : 0;
      case AMPS -> backlight ? backlightAmps() : vddAmps();
      case CELSIUS -> role.equals(ModbusPart.AIR) ? ambientCelsius : surfaceCelsius();
      case HUMIDITY -> humidity;
    };
  }

  public Optional<EmulatedPanel> panel() {
    return Optional.ofNullable(panel);
  }

  /** Connects a panel, or none, in place of the one that was here. */
  public void mount(@Nullable EmulatedPanel next) {
    synchronized (bus) {
      panel()
          .ifPresent(old -> old.force(EmulatedPanel.Pins.OFF, bus.clock().nanos(), bus.busNanos()));
      panel = null;
      latch();
      panel = next;
      VcomProcedure vcom = next == null ? null : next.spec().vcom();
      ChipSpec kind = vcom == null ? AUO : vcom.chip();
      chipAddress = kind.address();
      chip =
          next == null
              ? null
              : kind.equals(STVM100) ? new Stvm100(next, bus) : new DescribedChip(next, kind, bus);
      panel().ifPresent(mounted -> mounted.force(pins(), bus.clock().nanos(), bus.busNanos()));
    }
  }

  /** Sets the supplies, which otherwise suit the panel that is here. */
  public void supply(double vdd, double backlight) {
    supplies = Map.of(Metric.VDD_VOLTAGE, vdd, Metric.BACKLIGHT_VOLTAGE, backlight);
  }

  public void ambient(double celsius) {
    ambientCelsius = celsius;
  }

  /** Makes the part at an address stop answering, or answer again. */
  public void breakPart(int address, boolean broken) {
    synchronized (bus) {
      if (broken) {
        dead.add(address);
      } else {
        dead.remove(address);
      }
    }
  }

  /** Pins that the expander does not drive are pulled low. */
  public EmulatedPanel.Pins pins() {
    synchronized (bus) {
      if (fixtureOn != null) {
        return new EmulatedPanel.Pins(fixtureOn, fixtureOn, fixtureOn, fixtureOn, fixtureOn);
      }
      int on = output & ~direction;
      return new EmulatedPanel.Pins(
          (on & 0x80) != 0, (on & 1) != 0, (on & 2) != 0, (on & 4) != 0, (on & 8) != 0);
    }
  }

  double vddVolts() {
    return pins().vdd() ? volts(Metric.VDD_VOLTAGE) : 0;
  }

  double vddAmps() {
    EmulatedPanel mounted = panel;
    if (mounted == null || !pins().vdd()) {
      return 0;
    }
    Traits traits = mounted.traits();
    return load(Metric.VDD_VOLTAGE)
        * Metric.currentFor(bus.pattern())
            .map(traits::value)
            .orElseGet(
                () ->
                    (traits.value(Metric.VDD_CURRENT_BLACK)
                            + traits.value(Metric.VDD_CURRENT_WHITE))
                        / 2);
  }

  Optional<I2cPart> part(int address) {
    return Optional.ofNullable(chip != null && address == chipAddress ? chip : parts.get(address));
  }

  void reset() {
    fixtureOn = fixtureOn == null ? null : Boolean.FALSE;
    output = 0xFF;
    direction = 0xFF;
    alertMask = 0;
    alertLimit = 0;
    latched = false;
    panel()
        .ifPresent(
            mounted -> mounted.force(EmulatedPanel.Pins.OFF, bus.clock().nanos(), bus.busNanos()));
  }

  private RegisterPart add(
      int address, int width, IntUnaryOperator reader, BiConsumer<Integer, Integer> writer) {
    RegisterPart part = new RegisterPart(width, reader, writer, () -> !dead.contains(address));
    parts.put(address, part);
    return part;
  }

  private int readExpander(int register) {
    if (register != 0) {
      return register == 1 ? output : register == 3 ? direction : 0;
    }
    latch();
    int status =
        panel()
            .filter(mounted -> mounted.spec().hasBacklight())
            .map(
                mounted -> {
                  int code = mounted.traits().backlightStatus;
                  return mounted.spec().backlight() == PanelSpec.Backlight.DET
                      ? (code == 0 ? 0x20 : 0x30)
                      : ((code & 2) << 3) | ((code & 1) << 5);
                })
            .orElse(0x30);
    return (output & ~direction) | ((status | (latched ? 0 : 0x40)) & direction);
  }

  private void writeExpander(int register, int value) {
    latch();
    output = register == 1 ? value : output;
    direction = register == 3 ? value : direction;
    panel().ifPresent(mounted -> mounted.drive(pins(), bus.now(), bus.busNanos()));
    latch();
  }

  private int readVddMonitor(int register) {
    if (register != 6) {
      return register == 7 ? alertLimit : monitor(register, vddAmps(), 0.010, vddVolts());
    }
    int flags = alertMask | (latched ? 0x10 : 0);
    latched = false;
    return flags;
  }

  private void writeVddMonitor(int register, int value) {
    alertMask = register == 6 ? value : alertMask;
    alertLimit = register == 7 ? value : alertLimit;
  }

  /** The monitor converts all the time, so it is asked whenever the current may have changed. */
  private void latch() {
    latched |= alertMask == 0x4001 && vddAmps() * 0.010 / 2.5e-6 < alertLimit;
  }

  private double backlightAmps() {
    return panel()
        .filter(
            mounted ->
                mounted.spec().hasBacklight() && pins().backlight() && pins().backlightSupply())
        .map(
            mounted ->
                load(Metric.BACKLIGHT_VOLTAGE) * mounted.traits().value(Metric.BACKLIGHT_CURRENT))
        .orElse(0.0);
  }

  private double volts(Metric supply) {
    return supplies.getOrDefault(supply, ratedVolts(supply));
  }

  private double ratedVolts(Metric supply) {
    double usual = supply == Metric.VDD_VOLTAGE ? 12 : 24;
    return panel()
        .map(mounted -> Traits.typical(mounted.spec().limit(supply), usual))
        .orElse(usual);
  }

  /**
   * A panel's converters take the same power at any voltage, so a low supply draws more current.
   */
  private double load(Metric supply) {
    return ratedVolts(supply) / Math.max(1, volts(supply));
  }

  private double surfaceCelsius() {
    return ambientCelsius
        + panel()
            .map(
                mounted ->
                    mounted.traits().warmingCelsius
                        * (1 - Math.exp(-mounted.onFor().toSeconds() / 600.0)))
            .orElse(0.0);
  }

  private static int monitor(int register, double amps, double ohms, double volts) {
    return switch (register) {
      case 1 -> (int) Math.min(Short.MAX_VALUE, Math.round(amps * ohms / 2.5e-6));
      case 2 -> (int) Math.round(volts / 1.25e-3);
      case 0xFE -> 0x5449;
      default -> 0;
    };
  }

  private static int thermometer(double celsius) {
    return ((int) Math.round(celsius / 0.125) << 5) & 0xFFFF;
  }
}
