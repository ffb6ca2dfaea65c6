package org.panelline.instrument.power;

import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.panelline.files.YamlValue;

/**
 * The parts on a slot's board, which are alike for all slots behind one bridge.
 *
 * @param backlightMonitor absent on boards that take only open cells
 * @param multiplexerReset an expander before the multiplexers, whose P0 drives their RESET line
 * @param vddRise how long the VDD switch takes to reach 90 %
 * @param presentAmps the least VDD current that shows a panel is there
 */
public record BoardSettings(
    int expander,
    int vddMonitor,
    OptionalInt backlightMonitor,
    int surfaceSensor,
    int ambientSensor,
    OptionalInt multiplexerReset,
    double vddShuntOhms,
    double backlightShuntOhms,
    Duration vddRise,
    double presentAmps) {

  public static BoardSettings read(YamlValue yaml) {
    yaml.only(
        "expander",
        "vdd-monitor",
        "backlight-monitor",
        "surface-sensor",
        "ambient-sensor",
        "multiplexer-reset",
        "vdd-shunt-milliohms",
        "backlight-shunt-milliohms",
        "vdd-rise-ms",
        "present-amps");
    BoardSettings board =
        new BoardSettings(
            yaml.get("expander").integer(0x20, 0x27, 0x20),
            yaml.get("vdd-monitor").integer(0x40, 0x4F, 0x40),
            address(yaml.get("backlight-monitor"), 0x40, 0x4F, OptionalInt.of(0x41)),
            yaml.get("surface-sensor").integer(0x48, 0x4F, 0x48),
            yaml.get("ambient-sensor").integer(0x48, 0x4F, 0x4F),
            address(yaml.get("multiplexer-reset"), 0x20, 0x27, OptionalInt.empty()),
            yaml.get("vdd-shunt-milliohms").number(0.1, 1000, 10) / 1000,
            yaml.get("backlight-shunt-milliohms").number(0.1, 1000, 2) / 1000,
            Duration.ofNanos(Math.round(yaml.get("vdd-rise-ms").number(0.4, 30, 2) * 1e6)),
            yaml.get("present-amps").number(0.001, 1, 0.05));
    if (Set.copyOf(board.addresses()).size() < board.addresses().size()) {
      throw yaml.refuse("slot.address-twice");
    }
    return board;
  }

  /** Of all its parts. */
  public List<Integer> addresses() {
    return Stream.of(
            IntStream.of(expander, vddMonitor, surfaceSensor, ambientSensor),
            backlightMonitor.stream(),
            multiplexerReset.stream())
        .flatMap(IntStream::boxed)
        .toList();
  }

  private static OptionalInt address(YamlValue yaml, int min, int max, OptionalInt otherwise) {
    if (!yaml.present()) {
      return otherwise;
    }
    return yaml.text().equals("none")
        ? OptionalInt.empty()
        : OptionalInt.of(yaml.integer(min, max));
  }
}
