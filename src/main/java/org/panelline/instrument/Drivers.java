package org.panelline.instrument;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.panelline.instrument.bridge.I2cBridge;
import org.panelline.instrument.bridge.I2cDriver;
import org.panelline.instrument.bridge.UsbIss;
import org.panelline.instrument.label.LabelPrinter;
import org.panelline.instrument.label.WiredScanner;
import org.panelline.instrument.link.Link;
import org.panelline.instrument.meter.Ca310;
import org.panelline.instrument.meter.Ca410;
import org.panelline.instrument.meter.LightMeter;
import org.panelline.instrument.meter.TopconMeter;
import org.panelline.instrument.modbus.ModbusBus;
import org.panelline.instrument.modbus.ModbusPart;
import org.panelline.instrument.modbus.Placement;
import org.panelline.instrument.pattern.PatternPage;
import org.panelline.instrument.pattern.PatternSource;
import org.panelline.instrument.pattern.TextPatternGenerator;
import org.panelline.instrument.power.ScpiSupply;
import org.panelline.instrument.power.SupplyMeter;
import org.panelline.instrument.scale.Scale;
import org.panelline.instrument.scale.SicsScale;

/** Makes the driver that a setting names. No driver touches its port until it is used. */
public final class Drivers {
  private final Link.Opener opener;
  private final Map<String, ModbusBus> buses = new HashMap<>();

  public Drivers(Link.Opener opener) {
    this.opener = opener;
  }

  static List<String> namesFor(String role) {
    return switch (role) {
      case "bridge" -> List.of("i2cdriver", "usb-iss", "usbiss");
      case "meter" -> List.of("ca310", "ca210", "ca410", TopconMeter.BM7A, TopconMeter.SR3AR);
      case ModbusPart.RELAYS,
          ModbusPart.VDD,
          ModbusPart.BACKLIGHT,
          ModbusPart.SURFACE,
          ModbusPart.AIR ->
          List.of(ModbusBus.RTU, ModbusBus.TCP);
      case "patterns" -> List.of("text", PatternPage.DRIVER);
      case "supply" -> List.of("scpi");
      case "scale" -> List.of("sics");
      case "printer" -> List.of("zpl");
      case "scanner" -> List.of("line");
      default -> throw new IllegalArgumentException(role);
    };
  }

  public I2cBridge bridge(InstrumentSettings settings) {
    return settings.driver().equals("i2cdriver")
        ? new I2cDriver(settings, opener)
        : new UsbIss(settings, opener);
  }

  public LightMeter meter(InstrumentSettings settings) {
    return switch (settings.driver()) {
      case "ca410" -> new Ca410(settings, opener);
      case TopconMeter.BM7A, TopconMeter.SR3AR -> new TopconMeter(settings, opener);
      default -> new Ca310(settings, opener);
    };
  }

  /** Parts at one address share their bus. */
  public ModbusPart modbus(InstrumentSettings settings, int slots) {
    ModbusBus bus =
        buses.computeIfAbsent(settings.address(), address -> new ModbusBus(settings, opener));
    bus.requireAlike(settings);
    return new ModbusPart(settings, Placement.read(settings, slots), bus);
  }

  public PatternSource patterns(InstrumentSettings settings) {
    return settings.driver().equals(PatternPage.DRIVER)
        ? new PatternPage(settings)
        : new TextPatternGenerator(settings, opener);
  }

  public SupplyMeter supply(InstrumentSettings settings) {
    return new ScpiSupply(settings, opener);
  }

  public Scale scale(InstrumentSettings settings) {
    return new SicsScale(settings, opener);
  }

  public LabelPrinter printer(InstrumentSettings settings) {
    return new LabelPrinter(settings, opener);
  }

  public WiredScanner scanner(InstrumentSettings settings) {
    return new WiredScanner(settings, opener);
  }
}
