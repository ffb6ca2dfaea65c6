package org.panelline.step.aging;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.panelline.Api;
import org.panelline.Bench;
import org.panelline.Program;
import org.panelline.Seed;
import org.panelline.ServedLine;
import org.panelline.base.LineClock;
import org.panelline.base.SystemClock;
import org.panelline.emulator.EmulatedLine;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.panel.PanelSpec;
import org.panelline.store.LocalPostgres;
import org.panelline.store.Sql;
import org.panelline.trace.HistoryKey;

/**
 * 2,000 slots on the real clock, with the database, in the packaged program. Run by {@code mvn test
 * -Dtest=RackBenchmark}.
 */
class RackBenchmark {
  private static final int SLOTS = 2000;
  private static final int MINUTES = Integer.getInteger("minutes", 5);
  private static final PanelSpec SPEC = Bench.CATALOG.get("P645HW03 V0");

  @Test
  void twoThousandSlotsMissNoSample(@TempDir Path folder) throws Exception {
    LineClock clock = new SystemClock();
    int racks = (SLOTS + 55) / 56;
    try (EmulatedLine line = new EmulatedLine(clock, Optional.of(folder.resolve("ports")))) {
      for (int rack = 0; rack < racks; rack++) {
        line.add("R" + rack, "rack", Math.min(56, SLOTS - 56 * rack));
        line.cable("R" + rack, "bridge").latency(Duration.ofMillis(4));
        line.cable("R" + rack, "patterns").latency(Duration.ofMillis(4));
      }
      List<EmulatedPanel> panels =
          IntStream.range(0, SLOTS)
              .mapToObj(n -> Bench.panel(SPEC, n, clock, traits -> {}))
              .toList();
      IntStream.range(0, SLOTS)
          .forEach(n -> line.bus("R" + n / 56).board(n % 56 + 1).mount(panels.get(n)));
      Path file = Files.writeString(folder.resolve("line.yaml"), line.lineFile(""));
      int port = Program.freePort();
      try (Program serve =
              new Program(
                  folder,
                  Map.of("PANELLINE_JAVA_OPTS", "-Xmx512m"),
                  "serve",
                  "--line",
                  file,
                  "--port",
                  port);
          LocalPostgres database = started(serve, folder)) {
        new Seed(database, HistoryKey.open(HistoryKey.file(folder.resolve("data/line"))))
            .job("J", SPEC, SLOTS, panels.stream().map(EmulatedPanel::serial).toList(), 1);
        Api api = Api.admin("http://127.0.0.1:" + port, database, folder.resolve("data/line"));
        ExecutorService operators = Executors.newFixedThreadPool(racks);
        IntStream.range(0, racks)
            .mapToObj(rack -> CompletableFuture.runAsync(() -> load(api, rack, panels), operators))
            .toList()
            .forEach(CompletableFuture::join);
        operators.shutdown();
        Duration cpu = serve.process.info().totalCpuDuration().orElseThrow();
        long trips = roundTrips(line, racks);
        Thread.sleep(Duration.ofMinutes(MINUTES).toMillis());
        double perSample = (roundTrips(line, racks) - trips) / (MINUTES * 6.0 * SLOTS);
        double cores =
            serve.process.info().totalCpuDuration().orElseThrow().minus(cpu).toMillis()
                / (MINUTES * 60_000.0);
        List<List<AgingCurve.Point>> curves =
            Sql.report(
                database::connect,
                sql ->
                    sql.list(
                        "select samples from aging_run",
                        row -> AgingCurve.unpack(row.getBytes(1))));
        judge(curves, perSample, cores);
      }
      assertThat(panels).allSatisfy(panel -> assertThat(panel.breaches()).isEmpty());
    }
  }

  private static void judge(List<List<AgingCurve.Point>> curves, double perSample, double cores) {
    Sampling sampling = Sampling.of(curves);
    System.out.printf(
        "racks: %d slots, %d samples stored, %d missed, longest interval %d s, %.2f round trips"
            + " a sample, %.2f cores%n",
        curves.size(),
        sampling.stored(),
        sampling.missed(),
        sampling.longestSeconds(),
        perSample,
        cores);
    assertThat(curves)
        .hasSize(SLOTS)
        .allSatisfy(curve -> assertThat(curve.size()).isGreaterThanOrEqualTo(MINUTES * 6 - 3));
    assertThat(sampling.missed()).isZero();
    assertThat(perSample).isLessThan(11.5);
  }

  private static LocalPostgres started(Program serve, Path folder) throws Exception {
    serve.awaitOutput("is running");
    return LocalPostgres.open(folder.resolve("data/line"));
  }

  private static void load(Api api, int rack, List<EmulatedPanel> panels) {
    for (int n = 56 * rack; n < Math.min(SLOTS, 56 * rack + 56); n++) {
      for (String text : List.of("SLOT/R" + rack + "/" + (n % 56 + 1), panels.get(n).label())) {
        ServedLine.expect("ok", api.scan("R" + rack, text).json());
      }
    }
  }

  private static long roundTrips(EmulatedLine line, int racks) {
    return IntStream.range(0, racks)
        .mapToLong(rack -> line.cable("R" + rack, "bridge").roundTrips())
        .sum();
  }
}
