package org.panelline.step.vcom;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.panelline.emulator.panel.FlickerCurve;
import org.panelline.emulator.panel.Lot;

/**
 * Seeded panels for the search. A lot is 100 panels, and the search starts each lot knowing
 * nothing.
 */
enum Population {
  USUAL("The assumed population", (lot, c, random) -> c::at),
  SLOPES(
      "Slopes of 0.4 to 5, unrelated to the lot",
      (lot, c, random) ->
          new FlickerCurve(
                  c.optimum(),
                  0.4 * Math.pow(12.5, random.nextDouble()),
                  c.asymmetry(),
                  c.floor(),
                  0)
              ::at),
  PARABOLIC(
      "A parabolic bottom, 3 to 8 codes each side",
      (lot, c, random) ->
          new FlickerCurve(
                  c.optimum(), c.slope(), c.asymmetry(), c.floor(), random.nextDouble(3, 8))
              ::at),
  ASYMMETRIC(
      "30 % asymmetry, either way",
      (lot, c, random) ->
          new FlickerCurve(c.optimum(), c.slope(), random.nextBoolean() ? 0.3 : -0.3, c.floor(), 0)
              ::at),
  WILD("2 % wild readings", (lot, c, random) -> c::at),
  LOT_CHANGE("An unannounced change of lot every 10 panels", (lot, c, random) -> c::at),
  SHARP("A sharp V on a floor", (lot, c, random) -> byFlank(c, flank -> c.floor() + flank)),
  PARABOLA(
      "A parabola throughout",
      (lot, c, random) -> byFlank(c, flank -> c.floor() + flank * flank / (6 + 10 * lot))),
  DEAD_ZONE(
      "A flat bottom of 1 to 3 codes each side",
      (lot, c, random) ->
          byFlank(
              c,
              flank -> c.floor() + Math.max(0, flank - (1 + 2 * lot) * c.slope()) + 0.02 * flank)),
  LOPSIDED(
      "One flank 1.5 to 3 times as steep, throughout a lot",
      (lot, c, random) ->
          new FlickerCurve(
                  c.optimum(), c.slope(), 0.2 + 0.3 * lot + c.asymmetry() / 2, c.floor(), 0)
              ::at),
  // The search was tuned on none of the next eight.
  QUARTIC(
      "A quartic bottom",
      (lot, c, random) ->
          byFlank(
              c,
              flank ->
                  c.floor()
                      + Math.pow(Math.pow(flank, 4) + Math.pow(2 + 3 * lot, 4), 0.25)
                      - 2
                      - 3 * lot
                      + 0.1 * flank)),
  LORENTZIAN(
      "A Lorentzian dip",
      (lot, c, random) ->
          byFlank(c, flank -> c.floor() + (30 + 30 * lot) * flank * flank / (flank * flank + 200))),
  LOGARITHMIC(
      "Logarithmic flanks",
      (lot, c, random) -> byFlank(c, flank -> c.floor() + (6 + 10 * lot) * Math.log1p(flank / 6))),
  KINKED(
      "Flanks that grow twice as steep, 3 to 8 % up",
      (lot, c, random) ->
          byFlank(c, flank -> Math.hypot(c.floor(), flank + Math.max(0, flank - 3 - 5 * lot)))),
  CUSP(
      "A cusp, with a power of 0.6 to 0.8",
      (lot, c, random) -> byFlank(c, flank -> c.floor() + 1.5 * Math.pow(flank, 0.6 + 0.2 * lot))),
  WELL(
      "A Gaussian well, 20 to 40 % deep",
      (lot, c, random) ->
          byFlank(c, flank -> c.floor() + (20 + 20 * lot) * (1 - Math.exp(-flank * flank / 250)))),
  SATURATING(
      "A V that levels off exponentially at 25 to 50 %",
      (lot, c, random) ->
          byFlank(
              c, flank -> Math.hypot(c.floor(), (25 + 25 * lot) * (1 - Math.exp(-flank / 20))))),
  HIGH_FLOOR("A floor of 3 to 7 %", (lot, c, random) -> c.withFloor(2.5 + 2 * lot + c.floor())::at),
  NINE_BITS("The assumed population, on a chip of 9 bits", (lot, c, random) -> c::at),
  TEN_BITS("The assumed population, on a chip of 10 bits", (lot, c, random) -> c::at);

  /** The first panels of a lot, which the search learns from. */
  private static final int FIRST = 10;

  final String description;
  private final Family family;

  Population(String description, Family family) {
    this.description = description;
    this.family = family;
  }

  /**
   * Makes a panel's curve from one of the assumed population. {@code lot} is from 0 to 1, and the
   * same for a lot's panels.
   */
  interface Family {
    DoubleUnaryOperator curve(double lot, FlickerCurve assumed, Random random);
  }

  /** A way to find the code. It returns -1 for a panel that it reports as not calibrated. */
  interface Method {
    int find(Readings readings, int own, LotPrior lot);
  }

  /**
   * {@code learned} is the mean after a lot's first ten panels. {@code good} is the percentage
   * within one code of the best, or 1/128 of the range, or 3 % of its flicker.
   */
  record Score(
      double meanReadings, double learned, int mostReadings, double good, double reported) {}

  static int fitted(Readings readings, int own, LotPrior lot) {
    if (FlickerSearch.find(readings, own, lot, 10) instanceof Minimum.Found found
        && found.flicker() <= 10) {
      lot.learn(new LotPrior.Panel(own, found.code(), found.trusted()));
      return found.code();
    }
    return -1;
  }

  int bits() {
    return this == NINE_BITS ? 9 : this == TEN_BITS ? 10 : 7;
  }

  Score score(int panels, long seed, Method method) {
    List<int[]> results =
        IntStream.range(0, (panels + 99) / 100)
            .parallel()
            .mapToObj(
                lot ->
                    lot(
                        new Random(new SplittableRandom(seed + lot).nextLong()),
                        Math.min(100, panels - 100 * lot),
                        method))
            .flatMap(List::stream)
            .toList();
    return new Score(
        results.stream().mapToInt(r -> r[1]).average().orElseThrow(),
        results.stream().filter(r -> r[0] >= FIRST).mapToInt(r -> r[1]).average().orElseThrow(),
        results.stream().mapToInt(r -> r[1]).max().orElseThrow(),
        results.stream().filter(r -> r[2] >= 0).mapToInt(r -> 100 * r[2]).average().orElseThrow(),
        100.0 * results.stream().filter(r -> r[2] < 0).count() / panels);
  }

  /**
   * For each panel: its number, its readings, and 1 if its code is good, 0 if not, or -1 if it got
   * none.
   */
  private List<int[]> lot(Random random, int panels, Method method) {
    Random noise = new Random(random.nextLong());
    LotPrior prior = new LotPrior();
    double character = random.nextDouble();
    int stride = Readings.stride(bits());
    List<int[]> results = new ArrayList<>();
    Lot lot = null;
    for (int i = 0; i < panels; i++) {
      lot = i % (this == LOT_CHANGE ? 10 : 100) == 0 ? Lot.random(random) : lot;
      FlickerCurve assumed = lot.curve(random);
      DoubleUnaryOperator curve = family.curve(character, assumed, random);
      double offset = (double) random.nextInt(stride) / stride;
      Readings readings =
          new Readings(
              bits(),
              code ->
                  this == WILD && noise.nextDouble() < 0.02
                      ? wild(curve.applyAsDouble(code + offset), noise)
                      : FlickerCurve.noisy(curve.applyAsDouble(code + offset), noise));
      int code = method.find(readings, Lot.shippedCode(assumed, random), prior);
      double best =
          IntStream.range(0, 128 * stride)
              .mapToObj(each -> (double) each / stride)
              .min(Comparator.comparingDouble(curve::applyAsDouble))
              .orElseThrow();
      boolean good =
          Math.abs(code + offset - best) <= 1
              || (stride == 1 && curve.applyAsDouble(code) <= 1.03 * curve.applyAsDouble(best));
      results.add(new int[] {i, readings.all().size(), code < 0 ? -1 : good ? 1 : 0});
    }
    return results;
  }

  /** The flicker as a function of slope times distance. It flattens toward 120 %. */
  private static DoubleUnaryOperator byFlank(FlickerCurve c, DoubleUnaryOperator flicker) {
    return code ->
        120
            * Math.tanh(
                flicker.applyAsDouble(
                        Math.abs(code - c.optimum())
                            * c.slope()
                            * (1 + Math.signum(code - c.optimum()) * c.asymmetry()))
                    / 120);
  }

  /** Anywhere from 0 to 60 %, or the true value times 0.2 to 5. */
  private static double wild(double truth, Random random) {
    return Math.round(
            10
                * (random.nextBoolean()
                    ? random.nextDouble(60)
                    : truth * 0.2 * Math.pow(25, random.nextDouble())))
        / 10.0;
  }
}
