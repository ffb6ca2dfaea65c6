package org.panelline.step.aging;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Fault;
import org.panelline.base.LineClock;
import org.panelline.base.Message;
import org.panelline.instrument.modbus.ModbusPart;
import org.panelline.instrument.modbus.Quantity;
import org.panelline.panel.Metric;
import org.panelline.panel.PanelSpec;
import org.panelline.trace.Measurement;
import org.panelline.trace.Outcome;

/** The one sensor of a rack's or a room's air. A reading serves all that ask within a moment. */
final class AirSensor {
  private static final Duration FRESH = Duration.ofSeconds(2);

  private final ModbusPart part;
  private final LineClock clock;
  private @Nullable Air last;
  private long readAt;

  /** With a {@code fault}, nothing is known of the air, or the sockets have no power. */
  record Air(Map<Quantity, Double> values, Optional<Message> fault) {
    static final Air UNMEASURED = new Air(Map.of(), Optional.empty());

    Optional<Double> celsius() {
      return Optional.ofNullable(values.get(Quantity.CELSIUS));
    }

    /**
     * Humidity and the wet bulb against a model's limits. {@code celsius} is NaN if nothing
     * measures it.
     */
    List<Measurement> moisture(double celsius, PanelSpec spec) {
      Double humidity = values.get(Quantity.HUMIDITY);
      return humidity == null
          ? List.of()
          : Double.isNaN(celsius)
              ? List.of(Measurement.of(Metric.HUMIDITY, humidity, spec))
              : List.of(
                  Measurement.of(Metric.HUMIDITY, humidity, spec),
                  Measurement.of(
                      Metric.WET_BULB,
                      Math.rint(10 * wetBulb(celsius, Math.max(0, humidity))) / 10,
                      spec));
    }

    /** Why time in this air does not count for a model, if it does not. */
    Optional<Message> obstacle(PanelSpec spec) {
      return fault.or(
          () ->
              Stream.concat(
                      celsius().stream()
                          .map(
                              celsius -> Measurement.of(Metric.AMBIENT_TEMPERATURE, celsius, spec)),
                      moisture(celsius().orElse(Double.NaN), spec).stream())
                  .filter(reading -> reading.outcome() != Outcome.PASS)
                  .findFirst()
                  .map(reading -> Message.of("aging.paused", reading.name())));
    }
  }

  AirSensor(ModbusPart part, LineClock clock) {
    this.part = part;
    this.clock = clock;
  }

  /** Stull's formula (2011), for -20 to 50 °C at sea level. It is within 1 °C. */
  static double wetBulb(double celsius, double percent) {
    return celsius * Math.atan(0.151977 * Math.sqrt(percent + 8.313659))
        + Math.atan(celsius + percent)
        - Math.atan(percent - 1.676331)
        + 0.00391838 * Math.pow(percent, 1.5) * Math.atan(0.023101 * percent)
        - 4.686035;
  }

  boolean givesTemperature() {
    return part.gives(Quantity.CELSIUS);
  }

  synchronized Air read() {
    if (last == null || clock.nanos() - readAt >= FRESH.toNanos()) {
      try {
        Map<Quantity, Double> values = part.read(0);
        last =
            new Air(
                values,
                values.getOrDefault(Quantity.POWERED, 1.0) == 0
                    ? Optional.of(Message.of("aging.no-power"))
                    : Optional.empty());
      } catch (Fault fault) {
        last = new Air(Map.of(), Optional.of(Message.of("aging.no-air", fault.reason())));
      }
      readAt = clock.nanos();
    }
    return last;
  }
}
