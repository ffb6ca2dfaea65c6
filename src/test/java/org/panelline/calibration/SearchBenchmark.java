package org.panelline.calibration;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Readings and accuracy of the VCOM search, beside three plain methods. Run by {@code mvn test
 * -Dtest=SearchBenchmark}.
 */
class SearchBenchmark {
  private static final int PANELS = Integer.getInteger("panels", 5000);
  private static final long SEED = Long.getLong("seed", 20_270_111);

  @Test
  void readingsAndAccuracy() {
    System.out.println(
        "| panels | method | mean readings | most | within 1 of best code % | within 1.0 of true"
            + " minimum % | within 2 or reported % | reported % |");
    Population.Score usual = row(Population.USUAL, "PanelLine", Population::fitted);
    row(Population.USUAL, "full sweep", SearchBenchmark::sweep);
    row(Population.USUAL, "Fibonacci search", SearchBenchmark::fibonacci);
    row(Population.USUAL, "stepping walk", SearchBenchmark::walk);
    List<Population.Score> others =
        Stream.of(Population.values())
            .skip(1)
            .map(population -> row(population, "PanelLine", Population::fitted))
            .toList();
    assertThat(usual.meanReadings()).isLessThanOrEqualTo(4.0);
    assertThat(usual.withinOne()).isGreaterThanOrEqualTo(99.5);
    assertThat(others)
        .allSatisfy(score -> assertThat(score.withinTwoOrReported()).isGreaterThanOrEqualTo(99));
  }

  private static Population.Score row(
      Population population, String name, Population.Method method) {
    Population.Score s = population.score(PANELS, SEED, method);
    System.out.printf(
        "| %s | %s | %.2f | %d | %.2f | %.2f | %.2f | %.2f |%n",
        population.description,
        name,
        s.meanReadings(),
        s.mostReadings(),
        s.withinOne(),
        s.withinOneOfTrue(),
        s.withinTwoOrReported(),
        s.reported());
    return s;
  }

  private static int sweep(Readings readings, int own, LotPrior lot) {
    IntStream.rangeClosed(0, 127).forEach(readings::take);
    return lowest(readings);
  }

  private static int fibonacci(Readings readings, int own, LotPrior lot) {
    Map<Integer, Double> seen = new HashMap<>();
    IntToDoubleFunction at =
        code ->
            code > 127
                ? 1000.0 + code
                : seen.computeIfAbsent(code, c -> readings.take(c).flicker());
    int low = -1;
    for (int small = 55, large = 89; small < large; ) {
      low += at.applyAsDouble(low + small) > at.applyAsDouble(low + large) ? small : 0;
      small = large - small;
      large -= small;
    }
    return lowest(readings);
  }

  /**
   * From the shipped code, in steps of 1 to 7 by how high the flicker is, until it has risen twice.
   */
  private static int walk(Readings readings, int own, LotPrior lot) {
    Reading best = readings.take(own);
    int direction = 1;
    for (int rises = 0; rises < 2; ) {
      int step = (int) Math.max(1, Math.min(7, best.flicker() / 2.5));
      int code = Math.max(0, Math.min(127, best.code() + direction * step));
      Reading next =
          readings.all().stream()
              .filter(r -> r.code() == code)
              .findFirst()
              .orElseGet(() -> readings.take(code));
      if (next.flicker() < best.flicker()) {
        best = next;
        rises = 0;
      } else {
        direction = -direction;
        rises++;
      }
    }
    return best.code();
  }

  private static int lowest(Readings readings) {
    return Collections.min(readings.all(), Comparator.comparingDouble(Reading::flicker)).code();
  }
}
