package org.panelline.step.vcom;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.panelline.Bench;
import org.panelline.BenchSession;
import org.panelline.base.SystemClock;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.emulator.panel.Lot;
import org.panelline.emulator.panel.Traits;
import org.panelline.emulator.wire.Cable;

/**
 * Readings and accuracy of the VCOM search, beside three plain methods. Run by {@code mvn test
 * -Dtest=SearchBenchmark}.
 */
class SearchBenchmark {
  private static final int PANELS = Integer.getInteger("panels", 2000);
  private static final long SEED = Long.getLong("seed", 20_270_111);

  @Test
  void readingsAndAccuracy() {
    System.out.println(
        "| panels | method | mean readings | after ten panels | most | good % | reported % |");
    Population.Score usual = row(Population.USUAL, "PanelLine", Population::fitted);
    row(Population.USUAL, "full sweep", SearchBenchmark::sweep);
    row(Population.USUAL, "Fibonacci search", SearchBenchmark::fibonacci);
    row(Population.USUAL, "stepping walk", SearchBenchmark::walk);
    List<Population.Score> others =
        Stream.of(Population.values())
            .skip(1)
            .map(population -> row(population, "PanelLine", Population::fitted))
            .toList();
    assertThat(usual.meanReadings()).isLessThanOrEqualTo(3.85);
    assertThat(usual.good()).isGreaterThanOrEqualTo(99.5);
    assertThat(others)
        .allSatisfy(
            score -> {
              assertThat(score.learned()).isLessThanOrEqualTo(4.5);
              assertThat(score.good()).isGreaterThanOrEqualTo(99.5);
              assertThat(score.mostReadings()).isLessThanOrEqualTo(25);
            });
  }

  /**
   * The packaged calibrator, on real ports and the real clock, with its records committed. The
   * meter answers in 60 ms and the bridge in 1 ms. What is left after those and the waits is our
   * own.
   */
  @Test
  void secondsPerPanelAndOurOverhead(@TempDir Path folder) throws Exception {
    Bench bench = new Bench("i2cdriver", "ca310", new SystemClock());
    Cable bridge = bench.cables.get("bridge");
    Cable meter = bench.cables.get("meter");
    bridge.latency(Duration.ofMillis(1));
    meter.latency(Duration.ofMillis(60));
    Random random = new Random(SEED);
    Lot lot = Lot.random(random);
    int count = 60;
    double total = 0;
    double waits = 0;
    try (BenchSession session = new BenchSession(folder, bench, true)) {
      for (int i = 0; i < count; i++) {
        EmulatedPanel panel =
            new EmulatedPanel(
                String.format("TEST%08d-0000", i),
                Bench.CELL,
                new Traits(Bench.CELL, lot, random),
                bench.clock);
        long instruments = bridge.roundTrips() + 60 * meter.roundTrips();
        JsonNode result = session.calibrate(panel);
        assertThat(result.get("outcome").asText()).isEqualTo("pass");
        total += session.lastNanos / 1e6;
        waits +=
            bridge.roundTrips()
                + 60 * meter.roundTrips()
                - instruments
                + 640
                + 150
                + 100 * adjustments(result)
                + 120 * (result.get("stored").asBoolean() ? 3 : 2);
      }
    }
    System.out.printf(
        "| %.2f s a panel, of which our own overhead is %.0f ms, or %.1f %% |%n",
        total / count / 1000, (total - waits) / count, 100 * (total - waits) / total);
    assertThat((total - waits) / total).isLessThan(0.05);
  }

  private static long adjustments(JsonNode result) {
    List<Integer> codes = new ArrayList<>(List.of(result.get("codeBefore").asInt()));
    result.get("curve").forEach(reading -> codes.add(reading.get("code").asInt()));
    if (result.get("stored").asBoolean()) {
      codes.add(result.get("code").asInt());
    }
    return IntStream.range(1, codes.size())
        .filter(i -> !codes.get(i).equals(codes.get(i - 1)))
        .count();
  }

  private static Population.Score row(
      Population population, String name, Population.Method method) {
    Population.Score s = population.score(PANELS, SEED, method);
    System.out.printf(
        "| %s | %s | %.2f | %.2f | %d | %.2f | %.2f |%n",
        population.description,
        name,
        s.meanReadings(),
        s.learned(),
        s.mostReadings(),
        s.good(),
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
