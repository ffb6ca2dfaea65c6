package org.panelline.emulator.panel;

import java.util.Random;

/** Panels that were made together, and so have much the same flicker curve. */
public record Lot(double centre, double slope) {

  public static Lot random(Random random) {
    return new Lot(random.nextDouble(35, 92), random.nextDouble(0.9, 2));
  }

  public FlickerCurve curve(Random random) {
    return new FlickerCurve(
        centre + 5 * random.nextGaussian(),
        slope * random.nextDouble(0.85, 1.15),
        random.nextDouble(-0.1, 0.1),
        random.nextDouble(0.5, 2.5),
        0);
  }

  public static int shippedCode(FlickerCurve curve, Random random) {
    return (int)
        Math.max(0, Math.min(127, Math.round(curve.optimum() + 6 * random.nextGaussian())));
  }
}
