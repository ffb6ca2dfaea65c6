package org.panelline.step.vcom;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.panelline.base.Fault;
import org.panelline.base.Message;

/**
 * Takes the readings of one search, and keeps every one. A search has at most 128 steps: on a finer
 * chip, its codes are every second, fourth or eighth of the chip's.
 */
public final class Readings {
  static final int STEPS = 128;
  private final IntToDoubleFunction meter;
  private final int bits;
  private final List<Reading> taken = new ArrayList<>();

  /** For a chip of this many bits. {@code meter} is given the search's code. */
  public Readings(int bits, IntToDoubleFunction meter) {
    this.bits = bits;
    this.meter = meter;
  }

  /** How many of a chip's codes make one step. */
  public static int stride(int bits) {
    return Math.max(1, (1 << bits) / STEPS);
  }

  int last() {
    return (1 << bits) / stride(bits) - 1;
  }

  boolean skipsCodes() {
    return stride(bits) > 1;
  }

  /** The flicker at a code: its only reading, or those that agree. NaN if there are none. */
  double level(int code) {
    double[] values = at(code);
    return values.length == 1 ? values[0] : agreedAt(code);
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
