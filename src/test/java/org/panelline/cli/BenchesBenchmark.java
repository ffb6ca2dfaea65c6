package org.panelline.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.panelline.Bench;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.emulator.panel.Lot;
import org.panelline.emulator.panel.Traits;

/**
 * Panels a minute on one bench and on four, with a meter that answers in 60 ms and a bridge in 1
 * ms. The operator takes no time.
 */
class BenchesBenchmark {
  private static final int EACH = Integer.getInteger("panels", 30);

  @Test
  void fourBenchesTrimNearlyFourTimesAsMany(@TempDir Path one, @TempDir Path four)
      throws Exception {
    double alone = perMinute(one, 1);
    double together = perMinute(four, 4);
    System.out.printf(
        "benches: %.1f panels a minute on one, %.1f on four, %.2f times%n",
        alone, together, together / alone);
    assertThat(together / alone).isGreaterThanOrEqualTo(3.6);
  }

  private static double perMinute(Path folder, int count) throws Exception {
    Random random = new Random(1);
    Lot lot = Lot.random(random);
    try (BenchesSession benches = new BenchesSession(folder, count, "")) {
      Queue<String> free = new ArrayDeque<>();
      for (int n = 1; n <= count; n++) {
        free.add("B" + n);
        benches.line.cable("B" + n, "bridge").latency(Duration.ofMillis(1));
        benches.line.cable("B" + n, "meter").latency(Duration.ofMillis(60));
      }
      benches.start("--model", Bench.CELL.model());
      long start = System.nanoTime();
      for (int mounted = 0, done = 0; done < EACH * count; Thread.sleep(5)) {
        for (; !free.isEmpty() && mounted < EACH * count; mounted++) {
          benches.mount(
              free.remove(),
              new EmulatedPanel(
                  String.format("TEST%08d-0000", mounted),
                  Bench.CELL,
                  new Traits(Bench.CELL, lot, random),
                  benches.clock));
        }
        if (benches.program.out().chars().filter(each -> each == '\n').count() > done) {
          JsonNode result = benches.result(++done);
          assertThat(result.get("outcome").asText()).as("%s", result).isEqualTo("pass");
          free.add(result.get("bench").asText());
        }
      }
      return EACH * count * 60e9 / (System.nanoTime() - start);
    }
  }
}
