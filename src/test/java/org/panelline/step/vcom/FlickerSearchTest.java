package org.panelline.step.vcom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.panelline.Sweep;
import org.panelline.emulator.panel.FlickerCurve;
import org.panelline.emulator.panel.Lot;

class FlickerSearchTest {
  /** {@code -Devery=1} forces a wild reading into all 600 searches. */
  private static final int EVERY = Integer.getInteger("every", 4 * Sweep.STEP);

  static Stream<Population> populations() {
    return Sweep.of(List.of(Population.values()));
  }

  @ParameterizedTest
  @MethodSource("populations")
  void everyKindOfCurveIsLearnedAndTrimmedWell(Population population) {
    Population.Score score = population.score(30, 3, Population::fitted);
    assertThat(score.good()).isGreaterThanOrEqualTo(96);
    assertThat(score.reported()).isZero();
    assertThat(score.mostReadings()).isLessThanOrEqualTo(25);
    assertThat(score.learned()).isLessThan(population == Population.USUAL ? 4.2 : 6);
  }

  @Test
  void aWrongPriorCostsReadingsAndNotAccuracy() {
    Random random = new Random(1);
    for (int i = 0; i < 40 / Sweep.STEP; i++) {
      LotPrior wrong = new LotPrior();
      IntStream.range(0, 20)
          .forEach(
              n ->
                  wrong.learn(
                      new LotPrior.Panel(
                          10,
                          10,
                          List.of(new Reading(10, 0.6), new Reading(8, 8), new Reading(13, 12)))));
      FlickerCurve curve = new Lot(90, 1).curve(random);
      assertThat(
              Population.fitted(
                  new Readings(7, code -> curve.read(code, random)), random.nextInt(128), wrong))
          .as("%s", curve)
          .isCloseTo(curve.bestCode(), within(1));
    }
  }

  /** A wild value that happens to fit the curve could pass unnoticed, so this is no proof. */
  @Test
  void oneWildReadingAnywhereLeavesTheResultWithinOneCode() {
    Random random = new Random(2);
    double[] wild = {0, 0.8, 3, 9, 30, 99};
    int moved = 0;
    for (int i = 0; i < 600; i += EVERY) {
      FlickerCurve curve = new Lot(60, 1.4).curve(random);
      int at = i / EVERY % 4;
      double value = wild[i / 100];
      AtomicInteger count = new AtomicInteger();
      Readings readings =
          new Readings(7, code -> count.getAndIncrement() == at ? value : curve.read(code, random));
      int code = Population.fitted(readings, Lot.shippedCode(curve, random), new LotPrior());
      assertThat(code).as("%s: %s", curve, readings.all()).isCloseTo(curve.bestCode(), within(2));
      moved += Math.abs(code - curve.bestCode()) > 1 ? 1 : 0;
    }
    System.out.println(
        "one wild reading: " + moved + " of " + 600 / EVERY + " ended two codes off");
    assertThat(moved).isZero();
  }

  @Test
  void oneWildReadingNeverPassesAPanelThatFlickers() {
    Random random = new Random(3);
    for (int i = 0; i < 60 / Sweep.STEP; i++) {
      FlickerCurve curve = new Lot(60, 1.4).curve(random).withFloor(random.nextDouble(11, 20));
      int at = i % 10;
      AtomicInteger count = new AtomicInteger();
      Readings readings =
          new Readings(
              7,
              code ->
                  count.getAndIncrement() == at ? random.nextDouble(10) : curve.read(code, random));
      assertThat(Population.fitted(readings, Lot.shippedCode(curve, random), new LotPrior()))
          .as("%s: %s", curve, readings.all())
          .isNegative();
    }
  }

  @Test
  void thePlainSearchNeedsOnlyOneMinimum() {
    for (int best = 2; best < 126; best += 3) {
      int optimum = best;
      Readings readings =
          new Readings(
              7, code -> 1 + 6 * Math.sqrt(Math.abs(code - optimum)) * (code > optimum ? 1.5 : 1));
      assertThat(new PlainSearch(readings, 64, 10).find())
          .isEqualTo(new Minimum.Found(best, 1, 0, 0, readings.all()));
    }
  }
}
