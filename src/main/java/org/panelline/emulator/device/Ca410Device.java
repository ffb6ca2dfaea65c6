package org.panelline.emulator.device;

import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import org.panelline.emulator.panel.Optics;

/** A CA-410. It reports flicker only once both flicker settings have been sent. */
public final class Ca410Device extends TextDevice {
  private final Probe probe;
  private final Set<String> flickerSettings = new HashSet<>();
  private boolean zeroed;

  public Ca410Device(Probe probe) {
    super("\r");
    this.probe = probe;
  }

  @Override
  String answer(String command) {
    return switch (command) {
      case "IDO,0,1" -> "OK00,CA-410,00800,CA-VP427A       ,Ver.1.80.0002,EMULATED,";
      case "STR,23" -> "OK00," + (!zeroed ? 0 : (probe.warnings() & 2) != 0 ? 1 : 2);
      case "ZRC" -> {
        zeroed = true;
        probe.warn(0);
        yield "OK00";
      }
      case "MMS,0", "FMS,0" -> {
        flickerSettings.add(command);
        yield "OK00";
      }
      case "MES,1" -> zeroed ? measure() : "ER10";
      default ->
          command.matches("SCS,4,\\d+\\.\\d\\d|FSC,[0-3]|MDS,0|MCH,\\d\\d?|LUS,1")
              ? "OK00"
              : "ER10";
    };
  }

  private String measure() {
    Optics light = probe.light();
    boolean dark = light.luminance() < 0.001;
    String flicker =
        flickerSettings.size() < 2 || light.luminance() < 5
            ? "-99999999"
            : String.format(Locale.ROOT, "%.7f", probe.flicker());
    return String.format(
        Locale.ROOT,
        "OK%02d,P1,0,%.7f,%.7f,%.6f,-0.01,%s",
        probe.warnings() | (dark ? 4 : 0),
        dark ? -0.0312 : light.x(),
        light.y(),
        light.luminance(),
        flicker);
  }
}
