package org.panelline;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.panelline.base.Fault;
import org.panelline.base.LineClock;
import org.panelline.emulator.FastClock;
import org.panelline.emulator.device.Ca310Device;
import org.panelline.emulator.device.Ca410Device;
import org.panelline.emulator.device.EmulatedBoard;
import org.panelline.emulator.device.EmulatedBus;
import org.panelline.emulator.device.GeneratorDevice;
import org.panelline.emulator.device.I2cDriverDevice;
import org.panelline.emulator.device.Probe;
import org.panelline.emulator.device.TopconDevice;
import org.panelline.emulator.device.UsbIssDevice;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.emulator.panel.Lot;
import org.panelline.emulator.panel.Traits;
import org.panelline.emulator.wire.Cable;
import org.panelline.emulator.wire.DirectLink;
import org.panelline.files.YamlValue;
import org.panelline.instrument.Drivers;
import org.panelline.instrument.InstrumentSettings;
import org.panelline.instrument.bridge.I2cBridge;
import org.panelline.instrument.meter.LightMeter;
import org.panelline.instrument.pattern.PatternSource;
import org.panelline.instrument.power.BoardSettings;
import org.panelline.instrument.power.BoardSlot;
import org.panelline.instrument.power.PoweredPanel;
import org.panelline.instrument.power.Slot;
import org.panelline.instrument.vcom.VcomChip;
import org.panelline.panel.Catalog;
import org.panelline.panel.PanelSpec;
import org.panelline.panel.TestPattern;
import org.panelline.plant.InspectionSettings;
import org.panelline.step.vcom.LotPrior;
import org.panelline.step.vcom.VcomSettings;
import org.panelline.step.vcom.VcomTrim;
import org.panelline.trace.Findings;
import org.panelline.trace.Outcome;

/** One emulated fixture behind the real drivers, on a fast clock. */
public final class Bench {
  public static final Catalog CATALOG = Catalog.packaged();
  public static final PanelSpec CELL = CATALOG.get("P500QVN04.0");
  public static final VcomSettings VCOM = VcomSettings.read(YamlValue.empty());
  public static final InspectionSettings INSPECTION = InspectionSettings.read(YamlValue.empty());
  private static final YamlValue GENERATOR =
      YamlValue.parse("test", "{use: 'text:generator', " + GeneratorDevice.SETTINGS + "}");

  public final LineClock clock;
  public final EmulatedBus bus;
  public final EmulatedBoard board;
  public final Probe probe;
  public final Map<String, Cable> cables = new HashMap<>();
  public final Drivers drivers =
      new Drivers((address, framing) -> new DirectLink(cables.get(address)));
  public I2cBridge bridge;
  public LightMeter meter;
  public final PatternSource patterns;
  public Slot slot;
  public int storesCounted;
  private PoweredPanel again;

  public Bench() {
    this("i2cdriver", "ca310", new FastClock(Instant.EPOCH));
  }

  public Bench(String bridgeDriver, String meterDriver, LineClock clock) {
    this.clock = clock;
    bus = new EmulatedBus(clock, 1, List.of(), 1);
    board = bus.board(1);
    probe = new Probe(bus, 1);
    cables.put(
        "bridge",
        new Cable(
            bridgeDriver.equals("usb-iss") ? new UsbIssDevice(bus) : new I2cDriverDevice(bus),
            bus));
    cables.put(
        "meter",
        new Cable(
            switch (meterDriver) {
              case "ca410" -> new Ca410Device(probe);
              case "bm7a", "sr3ar" -> new TopconDevice(probe, meterDriver.equals("bm7a"));
              default -> new Ca310Device(probe);
            },
            bus));
    cables.put("generator", new Cable(new GeneratorDevice(bus), bus));
    patterns = drivers.patterns(InstrumentSettings.read("patterns", GENERATOR));
    use(
        drivers.bridge(InstrumentSettings.parse("bridge", bridgeDriver + ":bridge")),
        drivers.meter(InstrumentSettings.parse("meter", meterDriver + ":meter")));
  }

  /** Takes other drivers, such as ones on real ports. */
  public void use(I2cBridge newBridge, LightMeter newMeter) {
    bridge = newBridge;
    meter = newMeter;
    slot = new BoardSlot("A", bridge, BoardSettings.read(YamlValue.empty()), clock);
    meter.zero();
  }

  public static EmulatedPanel panel(
      PanelSpec spec, long number, LineClock clock, Consumer<Traits> change) {
    Traits traits = new Traits(spec, new Lot(60, 1.4), new Random(number * 7919 + 13));
    change.accept(traits);
    return new EmulatedPanel(String.format("TEST%08d-0000", number), spec, traits, clock);
  }

  public EmulatedPanel mount(PanelSpec spec, Consumer<Traits> change) {
    EmulatedPanel panel = panel(spec, 1, clock, change);
    board.mount(panel);
    return panel;
  }

  /** Runs a step as a station does: a fault is an error, and the power always goes down. */
  public Findings step(PanelSpec spec, TestPattern first, BiConsumer<PoweredPanel, Findings> work) {
    Findings findings = new Findings();
    try {
      patterns.show(first);
      try (PoweredPanel panel = slot.powerUp(spec)) {
        try {
          work.accept(panel, findings);
        } finally {
          afterCycle();
        }
      }
    } catch (Fault fault) {
      findings.stop(Outcome.ERROR, fault.reason());
    }
    return findings;
  }

  public Findings trim() {
    return step(
        board.panel().orElseThrow().spec(),
        TestPattern.FLICKER,
        (panel, findings) ->
            trimmer(panel, panel.writableVcom(), findings).byMeter(meter, new LotPrior()));
  }

  public VcomTrim trimmer(PoweredPanel panel, VcomChip chip, Findings findings) {
    return trimmer(
        chip,
        () -> {
          panel.close();
          again = slot.powerUp(board.panel().orElseThrow().spec());
          return again.vcom();
        },
        findings);
  }

  public VcomTrim trimmer(VcomChip chip, Findings findings) {
    return trimmer(chip, () -> chip, findings);
  }

  /** Ends a power cycle that a trim has begun. */
  public void afterCycle() {
    Optional.ofNullable(again).ifPresent(PoweredPanel::close);
    again = null;
  }

  private VcomTrim trimmer(VcomChip chip, Supplier<VcomChip> powerCycled, Findings findings) {
    return new VcomTrim(
        chip,
        powerCycled,
        VCOM,
        clock,
        new VcomTrim.Stores() {
          @Override
          public int count() {
            return storesCounted;
          }

          @Override
          public void add(int before, int code) {
            storesCounted++;
          }
        },
        findings);
  }

  public static double value(Findings findings, String name) {
    return findings.measurements().stream()
        .filter(m -> m.name().equals(name))
        .findFirst()
        .orElseThrow()
        .value();
  }
}
