package org.panelline.step.vcom;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Every flicker curve that could explain the readings so far, each with its probability. */
final class CurveFit {
  private static final double CELL = 2 * LotShape.CELL_SIGMA;

  /** Minima beyond the range are considered too, so that one there is not mistaken for its end. */
  private static final int BEYOND = 8;

  /** One reading in a hundred, landing anywhere within a factor of 150. */
  private static final double LOG_WILD = Math.log(0.01 / 5);

  private static final double NEGLIGIBLE = 17;

  private final List<Curve.Point> points = new ArrayList<>();
  private final int last;
  private List<Curve> curves = new ArrayList<>();

  /** {@code last} is the highest code. */
  CurveFit(LotPrior lot, int own, int last) {
    this.last = last;
    DoubleUnaryOperator prior = lot.position(own);
    for (LotShape each : lot.shapes()) {
      for (int i = 0; i < (last + 2 * BEYOND) / CELL; i++) {
        double cell = -BEYOND + (i + 0.5) * CELL;
        curves.add(
            new Curve(
                cell,
                each.shape(),
                Math.log(prior.applyAsDouble(cell)) + each.logChance(),
                0,
                each.shape().centre()));
      }
    }
  }

  void add(Reading reading) {
    int index = points.size();
    points.add(Curve.Point.of(reading));
    Curve.Point[] all = points.toArray(Curve.Point[]::new);
    List<Curve> next = new ArrayList<>(2 * curves.size());
    for (Curve curve : curves) {
      if (Long.bitCount(curve.wild) < 2) {
        next.add(curve.ignoring(index, LOG_WILD));
      }
      curve.fit(all);
      next.add(curve);
    }
    double best =
        next.stream()
            .mapToDouble(curve -> curve.logWeight)
            .filter(Double::isFinite)
            .max()
            .orElse(0);
    curves = next.stream().filter(curve -> curve.logWeight >= best - NEGLIGIBLE).toList();
    double total = curves.stream().mapToDouble(curve -> Math.exp(curve.logWeight - best)).sum();
    curves.forEach(curve -> curve.weight = Math.exp(curve.logWeight - best) / total);
  }

  /** The chance that a code is within this distance of the minimum, or as good. */
  double suits(int code, double distance) {
    return mean(curve -> curve.suits(code, distance));
  }

  /** The chance that every reading at a code was wild. */
  double unmeasured(int code) {
    long there =
        IntStream.range(0, points.size())
            .filter(i -> points.get(i).code() == code)
            .mapToLong(i -> 1L << i)
            .sum();
    return mean(curve -> (there & ~curve.wild) == 0 ? 1 : 0);
  }

  /** The number of a reading without which this code might well not suit, if there is one. */
  OptionalInt leanedOn(int code, double distance, IntToDoubleFunction enough) {
    double[] all = new double[points.size()];
    double[] near = new double[points.size()];
    for (Curve curve : curves) {
      if (Long.bitCount(curve.wild) == 1) {
        int index = Long.numberOfTrailingZeros(curve.wild);
        all[index] += curve.weight;
        near[index] += curve.weight * curve.suits(code, distance);
      }
    }
    return IntStream.range(0, all.length)
        .filter(i -> near[i] < enough.applyAsDouble(points.get(i).code()) * all[i])
        .findFirst();
  }

  /** The code most likely to be at the minimum or beside it. */
  int likeliest() {
    double[] score = new double[last + 1];
    for (Curve curve : curves) {
      double position = Math.max(0, Math.min(last, curve.position()));
      for (int code = Math.max(0, (int) position - 1);
          code <= Math.min(last, (int) position + 2);
          code++) {
        score[code] += curve.weight * Math.max(0, 1 - (code - position) * (code - position) / 4);
      }
    }
    return IntStream.range(0, score.length)
        .boxed()
        .max(Comparator.comparingDouble(code -> score[code]))
        .orElseThrow();
  }

  /**
   * For each code, how much a reading there would tell of the minimum's position: the variance that
   * it explains. {@code without} is a reading that is taken to be wild.
   */
  IntToDoubleFunction telling(int around, OptionalInt without) {
    List<Curve> near =
        curves.stream()
            .filter(
                curve ->
                    Math.abs(curve.position() - around) < 6
                        && (without.isEmpty() || curve.wild == 1L << without.getAsInt()))
            .sorted(Comparator.comparingDouble(curve -> -curve.weight))
            .limit(24)
            .toList();
    double total = near.stream().mapToDouble(curve -> curve.weight).sum();
    double middle =
        near.stream().mapToDouble(curve -> curve.weight * curve.position()).sum() / total;
    return code -> {
      double[] gradient = new double[Shape.SIZE];
      double mean = 0;
      double squares = 0;
      double covariance = 0;
      for (Curve curve : near) {
        double expected = curve.instance().at(code, gradient);
        double[] spread = curve.precision().solve(gradient);
        double share = curve.weight / total;
        mean += share * expected;
        squares += share * (expected * expected + Matrix.dot(spread, gradient));
        covariance += share * ((curve.position() - middle) * expected + spread[Shape.POSITION]);
      }
      return covariance
          * covariance
          / (squares
              - mean * mean
              + Curve.Point.of(new Reading(code, Math.exp(mean))).variance()
              + 1e-3);
    };
  }

  /** The flicker that the best curve has at a code. */
  double expected(int code) {
    return Math.exp(best().instance().at(code, new double[Shape.SIZE]));
  }

  /** Whether the best curve keeps a reading. */
  boolean trusts(int reading) {
    return (best().wild & (1L << reading)) == 0;
  }

  /** The chance that the panel has none of the shapes that are expected. */
  double strange() {
    return mean(curve -> curve.shape.loose() ? 1 : 0);
  }

  /** The chance that no code has less flicker than this. */
  double staysAbove(double flicker) {
    return mean(curve -> curve.values[Shape.FLOOR] > Math.log(flicker) ? 1 : 0);
  }

  /** Whether even the best curve fails to explain the readings. */
  boolean poor() {
    return curves.isEmpty()
        || Long.bitCount(best().wild) > 1
        || best().misfit > 14 + 2.5 * points.size();
  }

  /** Percent of flicker per code. */
  double slope() {
    return Math.exp(mean(curve -> curve.values[Shape.SLOPE]));
  }

  double floor() {
    return Math.exp(mean(curve -> curve.values[Shape.FLOOR]));
  }

  private Curve best() {
    return Collections.max(curves, Comparator.comparingDouble(curve -> curve.weight));
  }

  private double mean(ToDoubleFunction<Curve> value) {
    double sum = 0;
    for (Curve curve : curves) {
      sum += curve.weight * value.applyAsDouble(curve);
    }
    return sum;
  }
}
