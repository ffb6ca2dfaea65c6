package org.panelline.instrument.power;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Fault;
import org.panelline.base.LineClock;
import org.panelline.instrument.bridge.I2cChannel;
import org.panelline.instrument.modbus.ModbusPart;
import org.panelline.instrument.modbus.Quantity;
import org.panelline.panel.PanelSpec;

/**
 * A slot whose fixture keeps the power order itself. A relay may switch that fixture, and meters
 * may measure it. With no relay, a person has switched it on before the scan.
 */
public final class FixtureSlot implements Slot {
  private static final int POWER_DOWN_TRIES = 3;

  private final String name;
  private final int number;
  private final Wiring wiring;
  private final FixtureSettings settings;
  private final LineClock clock;
  private @Nullable Long offSince;
  private volatile boolean mayBeLive;
  private boolean switchedOn;

  /** What a station's slots share. */
  public record Wiring(
      Optional<ModbusPart> relays,
      Optional<ModbusPart> vdd,
      Optional<ModbusPart> backlight,
      Optional<ModbusPart> surface,
      Optional<I2cChannel> bus) {}

  /** {@code number} counts from 0. */
  public FixtureSlot(
      String name, int number, Wiring wiring, FixtureSettings settings, LineClock clock) {
    this.name = name;
    this.number = number;
    this.wiring = wiring;
    this.settings = settings;
    this.clock = clock;
    mayBeLive = wiring.relays.isPresent();
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Abilities abilities() {
    return new Abilities(
        wiring.relays.isPresent(),
        false,
        wiring.vdd.isPresent(),
        false,
        false,
        wiring.surface.isPresent(),
        false);
  }

  @Override
  public boolean mayBeLive() {
    return mayBeLive;
  }

  @Override
  public void probe(boolean temperatures) {
    Stream.of(wiring.relays, wiring.vdd, wiring.backlight, wiring.surface)
        .flatMap(Optional::stream)
        .forEach(part -> part.read(number));
  }

  /**
   * A relay that this program has not seen on may have been opened for a reason that a crash lost.
   */
  @Override
  public boolean wasReset() {
    return switchedOn;
  }

  @Override
  public PoweredPanel powerUp(PanelSpec spec) {
    if (spec.hasBacklight() && wiring.vdd.isPresent() && wiring.backlight.isEmpty()) {
      throw new Fault("slot.no-backlight-meter", spec.model());
    }
    wiring.relays.ifPresent(relays -> switchOn(relays, spec));
    return new PoweredPanel(this, spec, clock, clock.nanos(), Optional.empty(), () -> {});
  }

  private void switchOn(ModbusPart relays, PanelSpec spec) {
    powerDown();
    clock.sleepUntil(
        requireNonNull(offSince) + settings.stop().plus(spec.power().offBeforeOn()).toNanos());
    if (wiring.vdd.filter(meter -> occupied(rail(meter))).isPresent()) {
      throw new Fault("slot.not-switched", name);
    }
    mayBeLive = true;
    offSince = null;
    try {
      switchedOn = true;
      relays.set(number, true);
      clock.sleep(settings.start());
      if (!relays.closed(number)) {
        throw new Fault("slot.lost-power", name);
      }
    } catch (RuntimeException e) {
      powerDown();
      throw e;
    }
  }

  @Override
  public void powerDown() {
    wiring.relays.ifPresent(this::switchOff);
  }

  private void switchOff(ModbusPart relays) {
    for (int attempt = 1; ; attempt++) {
      try {
        if (mayBeLive || relays.closed(number)) {
          mayBeLive = true;
          offSince = null;
          relays.set(number, false);
          if (relays.closed(number)) {
            throw new Fault("slot.not-switched", name);
          }
        }
        mayBeLive = false;
        switchedOn = false;
        offSince = requireNonNullElse(offSince, clock.nanos());
        return;
      } catch (Fault fault) {
        // Each time-out holds up the bus, so only a relay that is known to be closed is tried again
        // at once.
        if (attempt == POWER_DOWN_TRIES || !switchedOn) {
          throw new Fault(mayBeLive ? "slot.maybe-live" : "slot.unreachable", name, fault.reason())
              .because(fault);
        }
      }
    }
  }

  @Override
  public SlotSample sample(PanelSpec spec, boolean temperatures) {
    boolean driven = wiring.relays.map(relays -> relays.closed(number)).orElse(true);
    switchedOn |= driven;
    try {
      return new SlotSample(
          driven,
          true,
          rail(wiring.vdd.orElseThrow()),
          spec.hasBacklight()
              ? rail(
                  wiring.backlight.orElseThrow(
                      () -> new Fault("slot.no-backlight-meter", spec.model())))
              : null,
          SlotSample.NO_STATUS,
          wiring
              .surface
              .filter(sensor -> temperatures)
              .map(sensor -> sensor.read(number).get(Quantity.CELSIUS))
              .orElse(Double.NaN),
          Double.NaN);
    } catch (Fault fault) {
      throw new Fault("slot.unmeasured", name, fault.reason()).because(fault);
    }
  }

  @Override
  public boolean occupied(Rail vdd) {
    return vdd.amps() >= settings.presentAmps();
  }

  @Override
  public Optional<I2cChannel> channel() {
    return wiring.bus;
  }

  private Rail rail(ModbusPart meter) {
    Map<Quantity, Double> values = meter.read(number);
    return new Rail(
        requireNonNull(values.get(Quantity.VOLTS)),
        requireNonNull(values.get(Quantity.AMPS)),
        false);
  }
}
