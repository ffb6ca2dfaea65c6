package org.panelline.step.vcom;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.panelline.base.Fault;
import org.panelline.base.Message;

/** Takes the readings of one search, and keeps every one. */
public final class Readings {
  private final IntToDoubleFunction meter;
  private final List<Reading> taken = new ArrayList<>();

  public Readings(IntToDoubleFunction meter) {
    this.meter = meter;
  }

  public Reading take(int code) {
    double flicker = meter.applyAsDouble(code);
    if (!(flicker >= 0) || Double.isInfinite(flicker)) {
      throw new Fault("meter.impossible", Message.of("meter.any"), flicker);
    }
    Reading reading = new Reading(code, flicker);
    taken.add(reading);
    return reading;
  }

  public List<Reading> all() {
    return List.copyOf(taken);
  }

  /** The readings at a code, lowest first. */
  double[] at(int code) {
    return taken.stream()
        .filter(r -> r.code() == code)
        .mapToDouble(Reading::flicker)
        .sorted()
        .toArray();
  }

  /** The mean of those readings at a code that another one there agrees with; NaN if none does. */
  double agreedAt(int code) {
    double[] values = at(code);
    return IntStream.range(0, values.length)
        .filter(
            i ->
                IntStream.range(0, values.length)
                    .anyMatch(j -> j != i && Reading.agree(values[i], values[j])))
        .mapToDouble(i -> values[i])
        .average()
        .orElse(Double.NaN);
  }
}
