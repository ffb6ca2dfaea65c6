package org.panelline.emulator.device;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.panelline.emulator.panel.Optics;

/** A BM-7A, or an SR-3AR that was left in local mode and set to send its whole spectrum. */
public final class TopconDevice extends TextDevice {
  private static final double UNDER_RANGE = 0.01;
  private static final double OVER_RANGE = 12_000;

  private final Probe probe;
  private final boolean bm7a;
  private boolean remote;
  private boolean spectrum = true;

  public TopconDevice(Probe probe, boolean bm7a) {
    super("\r\n");
    this.probe = probe;
    this.bm7a = bm7a;
  }

  @Override
  String answer(String command) {
    remote |= command.equals("RM");
    if (bm7a) {
      return switch (command) {
        case "WHO" -> "OK\r\nBM-7A\r\nEND";
        case "SRL" -> "OK\r\nEMULATED\r\nEND";
        case "ST" -> measure();
        default -> "NO";
      };
    } else if (!remote || !command.matches("RM|D[01]|ST")) {
      return "NO";
    }
    spectrum = command.startsWith("D") ? command.equals("D0") : spectrum;
    return command.equals("ST") ? measure() : "OK";
  }

  private String measure() {
    Optics light = probe.light();
    double luminance = light.luminance();
    double sum = light.y() == 0 ? 0 : luminance / light.y();
    double uv = 12 * light.y() - 2 * light.x() + 3;
    List<String> lines = new ArrayList<>(List.of("OK"));
    lines.addAll(
        bm7a
            ? List.of(
                luminance < UNDER_RANGE ? "D1" : luminance > OVER_RANGE ? "D2" : "D0",
                "TF",
                "MA",
                "X3",
                "Y3",
                "Z3",
                "UC",
                "F4",
                "K0",
                "FG0",
                "GK0")
            : List.of("2", "100", "9.335E-01"));
    DoubleStream.of(luminance, sum * light.x(), luminance, sum * (1 - light.x() - light.y()))
        .forEach(value -> lines.add(String.format(Locale.ROOT, "%.3E", value)));
    DoubleStream.of(light.x(), light.y(), 4 * light.x() / uv, 9 * light.y() / uv)
        .forEach(value -> lines.add(String.format(Locale.ROOT, "%.4f", value)));
    lines.addAll(List.of("6500", "0.0032"));
    IntStream.rangeClosed(380, 780)
        .filter(nm -> spectrum && !bm7a)
        .forEach(nm -> lines.add(nm + " 1.000000E-03"));
    lines.add("END");
    return String.join("\r\n", lines);
  }
}
