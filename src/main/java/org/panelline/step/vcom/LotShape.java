package org.panelline.step.vcom;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What a lot's panels tell of one family of curves. The lot has its own centre for each parameter,
 * and its panels scatter about that. Both are estimated from every reading of those panels.
 *
 * @param logChance of the family and the readings together
 */
record LotShape(Shape shape, double logChance) {
  /** A {@link Curve}'s minimum lies about this far from the middle of its cell. */
  static final double CELL_SIGMA = 0.25;

  private static final double[] CENTRE = {Math.log(1.4), 0, Math.log(1.4), 0, 0, Math.log(145), 0};
  private static final double[] USUAL_SCATTER = {0.09, 0.06, 0.45, 0.15, 0.015, 0.03, CELL_SIGMA};

  /**
   * The hyperbola that is assumed, any curve whose bottom is as wide as its floor is high, and any
   * with a round or flat bottom of its own.
   */
  static final List<Family> FAMILIES =
      List.of(
          new Family(
              0.94, Shape.Bottom.TIED, 0, new double[] {0.28, 0.01, 0.25, 0.01, 0.005, 0.03, 0}, 0),
          new Family(
              0.03,
              Shape.Bottom.TIED,
              -0.3,
              new double[] {0.8, 0.25, 0.9, 1.2, 0.25, 0.6, 0},
              0.01),
          new Family(
              0.03,
              Shape.Bottom.ROUND,
              1.2,
              new double[] {0.8, 0.25, 0.9, 1.2, 0.25, 0.6, 0},
              0.01),
          new Family(
              0.01, Shape.Bottom.FLAT, 0.7, new double[] {0.8, 0.25, 0.9, 0.7, 0.1, 0.6, 0}, 0.01));

  private static final int ROUNDS = 20;

  /** How many panels the usual scatter counts as. */
  private static final double USUAL_PANELS = 2.5;

  /** A reading this many standard deviations off its curve counts half. */
  private static final double OUTLYING = 3.5;

  /** {@code lots} is how far the lots' centres lie apart. */
  record Family(double share, Shape.Bottom bottom, double width, double[] lots, double roughness) {
    double[] centre() {
      double[] centre = CENTRE.clone();
      centre[Shape.WIDTH] = width;
      return centre;
    }

    /** Before any panel has been seen. */
    Shape unlearned() {
      return Shape.of(
          bottom,
          centre(),
          Matrix.diagonal(
              IntStream.range(0, Shape.SIZE)
                  .mapToDouble(j -> lots[j] * lots[j] + USUAL_SCATTER[j] * USUAL_SCATTER[j])
                  .toArray()),
          2 * roughness,
          roughness > 0);
    }
  }

  static LotShape learn(Family family, List<LotPrior.Panel> panels) {
    Estimate estimate = new Estimate(family, panels);
    for (int round = 1; round < ROUNDS; round++) {
      estimate.improve(round > 2);
    }
    return estimate.improve(true);
  }

  /** Fits each panel, and moves the centre and the scatter toward what the fits show. */
  private static final class Estimate {
    private final Family family;
    private final List<LotPrior.Panel> panels;
    private final double[] centre;
    private final double[] scatter = new double[Shape.SIZE];
    private final List<Curve> fits = new ArrayList<>();

    Estimate(Family family, List<LotPrior.Panel> panels) {
      this.family = family;
      this.panels = panels;
      centre = family.centre();
      Arrays.setAll(
          scatter, j -> USUAL_SCATTER[j] * USUAL_SCATTER[j] + family.lots[j] * family.lots[j] / 4);
      scatter[Shape.POSITION] = 0.6;
    }

    LotShape improve(boolean robust) {
      Shape shape =
          Shape.of(family.bottom, centre, Matrix.diagonal(scatter), family.roughness, false);
      double[] first = family.centre();
      Matrix information =
          Matrix.diagonal(
              IntStream.range(0, Shape.SIZE)
                  .mapToDouble(j -> 1 / Math.max(1e-8, family.lots[j] * family.lots[j]))
                  .toArray());
      double[] away =
          IntStream.range(0, Shape.SIZE).mapToDouble(j -> first[j] - centre[j]).toArray();
      double[] pull = information.times(away);
      double logChance =
          Math.log(family.share)
              - Matrix.dot(pull, away) / 2
              + information.copy().factor().logDeterminant() / 2;
      double[] seen = new double[Shape.SIZE];
      for (int i = 0; i < panels.size(); i++) {
        logChance += refit(i, shape, robust);
        Matrix doubt = fits.get(i).precision().inverse();
        for (int j = 0; j < Shape.POSITION; j++) {
          pull[j] += (fits.get(i).values[j] - centre[j]) / scatter[j];
          seen[j] += 1 - doubt.get(j, j) / scatter[j];
          for (int k = 0; k <= j; k++) {
            information.add(
                j, k, (j == k ? 1 / scatter[j] : 0) - doubt.get(j, k) / (scatter[j] * scatter[k]));
          }
        }
      }
      Matrix.Factor factor = information.factor();
      double[] step = factor.solve(pull);
      Matrix next = factor.inverse();
      for (int j = 0; j < Shape.POSITION; j++) {
        double squares = USUAL_PANELS * USUAL_SCATTER[j] * USUAL_SCATTER[j];
        for (Curve fit : fits) {
          squares += Math.pow(fit.values[j] - centre[j], 2);
        }
        scatter[j] =
            Math.max(
                squares / (seen[j] + USUAL_PANELS - Math.min(1, seen[j])),
                0.7 * USUAL_SCATTER[j] * USUAL_SCATTER[j]);
        centre[j] += Math.max(-0.7, Math.min(0.7, step[j]));
        next.add(j, j, scatter[j]);
      }
      next.add(Shape.POSITION, Shape.POSITION, CELL_SIGMA * CELL_SIGMA);
      return new LotShape(
          Shape.of(family.bottom, centre, next, family.roughness, false),
          logChance - factor.logDeterminant() / 2);
    }

    /** Returns the logarithm of the chance of that panel's readings. */
    private double refit(int index, Shape shape, boolean robust) {
      LotPrior.Panel panel = panels.get(index);
      boolean again = index < fits.size();
      double[] unused = new double[Shape.SIZE];
      Curve.Point[] points =
          panel.trusted().stream()
              .map(Curve.Point::of)
              .map(
                  point -> {
                    double off =
                        again && robust
                            ? point.logFlicker()
                                - fits.get(index).instance().at(point.code(), unused)
                            : 0;
                    return new Curve.Point(
                        point.code(),
                        point.logFlicker(),
                        point.variance() + off * off / (OUTLYING * OUTLYING));
                  })
              .toArray(Curve.Point[]::new);
      Curve fit = new Curve(panel.best(), shape, 0, 0, again ? fits.get(index).values : centre);
      fit.fit(points);
      if (again) {
        fits.set(index, fit);
      } else {
        fits.add(fit);
      }
      return fit.logWeight;
    }
  }
}
