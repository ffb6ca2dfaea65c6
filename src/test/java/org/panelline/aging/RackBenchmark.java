package org.panelline.aging;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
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
import org.panelline.Bench;
import org.panelline.Program;
import org.panelline.ServedLine;
import org.panelline.base.Json;
import org.panelline.base.LineClock;
import org.panelline.base.SystemClock;
import org.panelline.emulator.EmulatedLine;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.line.StationSettings;
import org.panelline.panel.PanelSpec;
import org.panelline.store.Database;
import org.panelline.store.LocalPostgres;
import org.panelline.store.Sql;

/**
 * 1,000 slots on the real clock, with the database, in the packaged program. Run by {@code mvn test
 * -Dtest=RackBenchmark}.
 */
class RackBenchmark {
  private static final int SLOTS = 1000;
  private static final int MINUTES = Integer.getInteger("minutes", 5);
  private static final PanelSpec SPEC = Bench.CATALOG.get("P645HW03 V0");

  @Test
  void aThousandSlotsMissNoSample(@TempDir Path folder) throws Exception {
    LineClock clock = new SystemClock();
    int racks = (SLOTS + 55) / 56;
    try (EmulatedLine line = new EmulatedLine(clock, Optional.of(folder.resolve("ports")))) {
      for (int rack = 0; rack < racks; rack++) {
        line.add("R" + rack, StationSettings.Kind.RACK, Math.min(56, SLOTS - 56 * rack));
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
        readyToAge(database, panels);
        ExecutorService operators = Executors.newFixedThreadPool(racks);
        IntStream.range(0, racks)
            .mapToObj(rack -> CompletableFuture.runAsync(() -> load(port, rack, panels), operators))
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
        long uncredited =
            curves.stream()
                .flatMap(curve -> curve.stream().skip(1))
                .filter(point -> !point.credited())
                .count();
        int longest =
            curves.stream()
                .flatMapToInt(
                    c ->
                        IntStream.range(1, c.size())
                            .map(i -> c.get(i).seconds() - c.get(i - 1).seconds()))
                .max()
                .orElseThrow();
        System.out.printf(
            "racks: %d slots, %d samples stored, %d missed, longest interval %d s, %.2f round trips"
                + " a sample, %.2f cores%n",
            curves.size(),
            curves.stream().mapToInt(List::size).sum(),
            uncredited,
            longest,
            perSample,
            cores);
        assertThat(curves)
            .hasSize(SLOTS)
            .allSatisfy(curve -> assertThat(curve.size()).isGreaterThanOrEqualTo(MINUTES * 6 - 3));
        assertThat(uncredited).isZero();
        assertThat(perSample).isLessThan(2.05);
      }
      assertThat(panels).allSatisfy(panel -> assertThat(panel.breaches()).isEmpty());
    }
  }

  private static LocalPostgres started(Program serve, Path folder) throws Exception {
    serve.awaitOutput("is running");
    return LocalPostgres.open(folder.resolve("data/line"));
  }

  /** The steps before aging are not what is measured, so their records are written directly. */
  private static void readyToAge(Database database, List<EmulatedPanel> panels)
      throws SQLException {
    try (Connection connection = database.connect();
        Statement statement = connection.createStatement()) {
      statement.execute(
          "insert into job (id, model, quantity, freight, format, emulated, received_at, packed)"
              + " values ('J', 'P645HW03 V0', 1000, 'SEA', 'TABLE', true, now(), 0)");
      new Sql(connection)
          .batch(
              "insert into unit (serial, model, job_id, lot, emulated, state, held) values (?,"
                  + " 'P645HW03 V0', 'J', 'J', true, 'IN_WORK', false)",
              panels.stream().map(panel -> new Object[] {panel.serial()}).toList());
      for (String entry : List.of("'IDENTIFIED', null, null", "'STEP', 'POWER_ON', 'PASS'")) {
        statement.execute(
            "insert into history (subject, subject_id, kind, step, outcome, at, station, operator,"
                + " software, emulated, data) select 'UNIT', serial, "
                + entry
                + ", now(), 'B', 'benchmark', '0', true, '{}' from unit");
      }
    }
  }

  private static void load(int port, int rack, List<EmulatedPanel> panels) {
    HttpClient http = HttpClient.newHttpClient();
    for (int n = 56 * rack; n < Math.min(SLOTS, 56 * rack + 56); n++) {
      for (String text : List.of("SLOT/R" + rack + "/" + (n % 56 + 1), panels.get(n).label())) {
        HttpRequest scan =
            HttpRequest.newBuilder(
                    URI.create("http://127.0.0.1:" + port + "/api/v1/stations/R" + rack + "/scans"))
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(Json.write(Map.of("text", text))))
                .build();
        ServedLine.expect(
            "ok",
            Program.parse(
                http.sendAsync(scan, HttpResponse.BodyHandlers.ofString()).join().body()));
      }
    }
  }

  private static long roundTrips(EmulatedLine line, int racks) {
    return IntStream.range(0, racks)
        .mapToLong(rack -> line.cable("R" + rack, "bridge").roundTrips())
        .sum();
  }
}
