package org.panelline.emulator.panel;

import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Flicker against VCOM code. The shape is an assumption, not a measurement.
 *
 * @param asymmetry how much steeper the upper flank is, and the lower one shallower
 * @param bottomWidth if above 0, the bottom is a parabola this many codes to each side
 */
public record FlickerCurve(
    double optimum, double slope, double asymmetry, double floor, double bottomWidth) {

  public double at(double code) {
    double distance = Math.abs(code - optimum);
    double k = slope * (code > optimum ? 1 + asymmetry : 1 - asymmetry);
    double raw =
        bottomWidth <= 0
            ? Math.hypot(k * distance, floor)
            : floor
                + k
                    * (distance < bottomWidth
                        ? distance * distance / (2 * bottomWidth)
                        : distance - bottomWidth / 2);
    return 120 * Math.tanh(raw / 120);
  }

  public double read(double code, Random random) {
    return noisy(at(code), random);
  }

  /** A reading: 2 % and 0.05 of noise, shown to one decimal. */
  public static double noisy(double flicker, Random random) {
    return Math.max(
        0, Math.round(10 * (flicker + random.nextGaussian() * (0.02 * flicker + 0.05))) / 10.0);
  }

  public int bestCode() {
    return IntStream.rangeClosed(0, 127)
        .boxed()
        .min(Comparator.comparingDouble(code -> at(code)))
        .orElseThrow();
  }

  public FlickerCurve movedTo(double code) {
    return new FlickerCurve(code, slope, asymmetry, floor, bottomWidth);
  }

  public FlickerCurve withFloor(double percent) {
    return new FlickerCurve(optimum, slope, asymmetry, percent, bottomWidth);
  }
}
