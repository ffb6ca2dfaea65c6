package org.panelline.step.vcom;

import org.jspecify.annotations.Nullable;

/**
 * One explanation of the readings: a minimum in one small cell, the best-fitting curve of one
 * family for it, and which readings were wild. It is fitted in logarithms, where both noise and
 * shapes scatter about evenly.
 */
final class Curve {
  private static final int MOST_ROUNDS = 10;
  private static final double HOPELESS = 60;

  final double cell;
  final Shape shape;
  private final double logPrior;

  /** A bit for each reading that this curve sets aside. */
  final long wild;

  final double[] values;

  /** The squared misfit of readings and shape, in units of their scatter. */
  double misfit;

  double logWeight;
  double weight;

  /** Of the parameters, given the readings. */
  private Matrix.@Nullable Factor precision;

  private Shape.@Nullable Instance instance;
  private double positionSigma = Double.NaN;
  private double reach;

  /** A reading as a logarithm, with its noise. */
  record Point(int code, double logFlicker, double variance) {
    static Point of(Reading reading) {
      double flicker = Math.max(0.05, reading.flicker());
      double noise = Reading.noise(flicker) / flicker;
      // The flattening is itself a guess, so high readings say less.
      double doubt = 0.2 * Math.min(1, flicker * flicker / 1e4);
      return new Point(reading.code(), Math.log(flicker), noise * noise + doubt * doubt);
    }
  }

  Curve(double cell, Shape shape, double logPrior, long wild, double[] start) {
    this.cell = cell;
    this.shape = shape;
    this.logPrior = logPrior;
    this.wild = wild;
    values = start.clone();
    logWeight = logPrior;
  }

  /** This curve as it was, with the reading that is about to be added set aside. */
  Curve ignoring(int reading, double logChance) {
    Curve copy = new Curve(cell, shape, logPrior + logChance, wild | (1L << reading), values);
    copy.misfit = misfit;
    copy.precision = precision;
    copy.logWeight = logWeight + logChance;
    return copy;
  }

  /** Fits by Gauss-Newton, and weighs the result by Laplace's approximation. */
  void fit(Point[] points) {
    double[] gradient = new double[Shape.SIZE];
    double[] offset = new double[Shape.SIZE];
    positionSigma = Double.NaN;
    for (int round = 0; ; round++) {
      Shape.Instance tried = new Shape.Instance(shape.bottom(), cell, values);
      Matrix normal = shape.precision().copy();
      for (int j = 0; j < Shape.SIZE; j++) {
        offset[j] = shape.centre()[j] - values[j];
      }
      double[] pull = normal.times(offset);
      double squares = Matrix.dot(pull, offset);
      double precisions = 1;
      for (int i = 0; i < points.length; i++) {
        if ((wild & (1L << i)) == 0) {
          double residual = points[i].logFlicker() - tried.at(points[i].code(), gradient);
          double sharpness = 1 / (points[i].variance() + shape.roughness() * shape.roughness());
          normal.addOuter(gradient, sharpness);
          for (int j = 0; j < Shape.SIZE; j++) {
            pull[j] += sharpness * residual * gradient[j];
          }
          squares += sharpness * residual * residual;
          precisions *= sharpness / (2 * Math.PI);
        }
      }
      Matrix.Factor factor = normal.factor();
      double[] step = factor.solve(pull);
      double gain = Matrix.dot(step, pull);
      if (gain < 0.1
          || round == MOST_ROUNDS
          || squares - gain > (round == 0 ? 4 : 1) * HOPELESS + 3 * points.length) {
        precision = factor;
        instance = tried;
        misfit = squares;
        logWeight =
            logPrior
                - (squares - Math.min(gain, 0.1)) / 2
                + (Math.log(precisions) + shape.logDeterminant() - factor.logDeterminant()) / 2;
        return;
      }
      double longest = 0;
      for (double part : step) {
        longest = Math.max(longest, Math.abs(part));
      }
      double stride = Math.min(1, 1 / longest) * (round < 4 ? 1 : 0.5);
      for (int j = 0; j < Shape.SIZE; j++) {
        values[j] += stride * step[j];
      }
    }
  }

  double position() {
    return cell + values[Shape.POSITION];
  }

  Matrix.Factor precision() {
    return precision != null ? precision : shape.precision().copy().factor();
  }

  Shape.Instance instance() {
    instance = instance != null ? instance : new Shape.Instance(shape.bottom(), cell, values);
    return instance;
  }

  /**
   * The chance that a code is within this distance of the minimum, or so near its floor that it
   * makes no difference.
   */
  double suits(int code, double distance) {
    if (Double.isNaN(positionSigma)) {
      positionSigma = Math.sqrt(precision().column(Shape.POSITION)[Shape.POSITION]);
      reach = instance().reach(0.015);
    }
    double room = (Math.max(distance, reach) - Math.abs(code - position())) / positionSigma;
    // Near enough to the normal distribution.
    return Math.abs(room) > 4
        ? (room > 0 ? 1 : 0)
        : 1 / (1 + Math.exp(-room * (1.5976 + 0.070566 * room * room)));
  }
}
