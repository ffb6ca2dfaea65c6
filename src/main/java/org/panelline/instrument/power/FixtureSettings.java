package org.panelline.instrument.power;

import java.time.Duration;
import org.panelline.files.YamlValue;

/**
 * A fixture that keeps the power order itself.
 *
 * @param start how long after it is switched on the panel shows a picture, and its meters that
 *     current
 * @param stop how long it takes to power the panel down
 * @param presentAmps the least VDD current that shows a panel is there
 */
public record FixtureSettings(Duration start, Duration stop, double presentAmps) {
  public static FixtureSettings read(YamlValue yaml) {
    yaml.only("start-ms", "stop-ms", "present-amps");
    return new FixtureSettings(
        Duration.ofMillis(yaml.get("start-ms").integer(0, 10_000, 3000)),
        Duration.ofMillis(yaml.get("stop-ms").integer(0, 10_000, 1000)),
        yaml.get("present-amps").number(0.001, 1, 0.05));
  }
}
