package org.panelline.step.vcom;

/**
 * A family of flicker curves, and how its parameters are thought to scatter. At a distance d from
 * the minimum, flicker is floor + slope·(√(width² + d^2power) − width), and flattens toward a
 * ceiling. That holds a sharp V, a hyperbola, a rounded bottom and a parabola.
 *
 * @param centre of each parameter. All but the position are logarithms
 * @param roughness how far a reading may lie off any such curve, as a share
 * @param loose whether it is so wide that it could also fit a few readings of a shaking probe
 */
record Shape(
    Bottom bottom,
    double[] centre,
    Matrix precision,
    double logDeterminant,
    double roughness,
    boolean loose) {
  static final int SLOPE = 0;

  /** How much steeper the upper flank is, and the lower one shallower. */
  static final int TILT = 1;

  static final int FLOOR = 2;
  static final int WIDTH = 3;
  static final int POWER = 4;
  static final int CEILING = 5;

  /** From the middle of the cell that a {@link Curve} stands for. */
  static final int POSITION = 6;

  static final int SIZE = 7;

  /** The distance at which the power makes no difference. */
  private static final double PIVOT = 4;

  /** The codes over which a flat bottom turns into its flank. */
  private static final double KNEE = 0.4;

  /** What a curve's width means. */
  enum Bottom {
    /** It goes with floor ÷ slope, as a hyperbola's does. */
    TIED,
    /** It is a number of codes, over which the bottom is rounded. */
    ROUND,
    /** It is a number of codes, over which the bottom is flat. Straight flanks rise from there. */
    FLAT
  }

  static Shape of(
      Bottom bottom, double[] centre, Matrix covariance, double roughness, boolean loose) {
    Matrix.Factor factor = covariance.copy().factor();
    return new Shape(
        bottom, centre.clone(), factor.inverse(), -factor.logDeterminant(), roughness, loose);
  }

  /** One curve of the family. */
  static final class Instance {
    private final Bottom bottom;
    private final double position;
    private final double above;
    private final double below;
    private final double floor;
    private final double width;
    private final double power;
    private final double ceiling;

    Instance(Bottom bottom, double cell, double[] values) {
      this.bottom = bottom;
      position = cell + values[POSITION];
      above = Math.exp(values[SLOPE] + values[TILT]);
      below = Math.exp(values[SLOPE] - values[TILT]);
      floor = Math.exp(values[FLOOR]);
      width = Math.exp(values[WIDTH]);
      power = Math.exp(values[POWER]);
      ceiling = Math.exp(values[CEILING]);
    }

    /**
     * The logarithm of the flicker at a code. {@code gradient} gets its derivative by each
     * parameter.
     */
    double at(double code, double[] gradient) {
      boolean tied = bottom == Bottom.TIED;
      double side = code > position ? 1 : -1;
      double distance = Math.max(1e-3, Math.abs(code - position));
      double slope = side > 0 ? above : below;
      double round = tied ? width * floor / slope : width;
      double logDistance = Math.log(distance / PIVOT);
      double bent = PIVOT * Math.exp(power * logDistance);
      boolean flat = bottom == Bottom.FLAT;
      double slant =
          Math.sqrt(
              flat ? (bent - round) * (bent - round) + KNEE * KNEE : round * round + bent * bent);
      double flank = slope * (flat ? (slant + bent - round) / 2 : slant - round);
      double raw = floor + flank;
      double flattening = raw * raw / (ceiling * ceiling);
      double scale = 1 / (raw * (1 + flattening));
      double byWidth = -flank * round / slant * scale;
      double byDistance = (flat ? flank : slope * bent) * bent / slant * power * scale;
      gradient[SLOPE] = flank * scale - (tied ? byWidth : 0);
      gradient[TILT] = side * gradient[SLOPE];
      gradient[FLOOR] = floor * scale + (tied ? byWidth : 0);
      gradient[WIDTH] = byWidth;
      gradient[POWER] = byDistance * logDistance;
      gradient[CEILING] = flattening / (1 + flattening);
      gradient[POSITION] = -side * byDistance / distance;
      return 0.5 * Math.log(raw * raw / (1 + flattening));
    }

    /**
     * How far from the minimum the flicker has risen by this share of its floor, on the steeper
     * side. A flat bottom may slope unseen, and so gets none.
     */
    double reach(double share) {
      if (bottom == Bottom.FLAT) {
        return 0;
      }
      double slope = Math.max(above, below);
      double round = bottom == Bottom.TIED ? width * floor / slope : width;
      double rise = share * floor / slope;
      return PIVOT * Math.pow(Math.sqrt(rise * (rise + 2 * round)) / PIVOT, 1 / power);
    }
  }
}
