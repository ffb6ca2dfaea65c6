package org.panelline.quality;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.panelline.Api;
import org.panelline.Node;
import org.panelline.Program;
import org.panelline.Timings;
import org.panelline.step.vcom.VcomTrim;
import org.panelline.store.LocalPostgres;
import org.panelline.store.Sql;
import org.postgresql.PGConnection;

/** The packaged program in a 512 MB heap, on a small history and a large one. */
class HistoryBenchmark {
  private static final Map<String, String> HEAP = Map.of("PANELLINE_JAVA_OPTS", "-Xmx512m");
  private static final List<Integer> SIZES =
      Stream.of(System.getProperty("units", "100000,1000000").split(","))
          .map(Integer::valueOf)
          .toList();

  /** The figures of the smaller history, which is measured first. */
  private static final Map<String, Double> SMALLER = new HashMap<>();

  /** The rows of readings.csv, with no care for how a spreadsheet reads them. */
  private static final String READINGS =
      """
      copy (select subject_id, u.model, job_id, lot, h.id, lower(step), lower(outcome), cause, at, station, operator, spec, h.emulated, m.*
      from history h join unit u on serial = subject_id, json_to_record(data) r (spec text, measurements json)
        left join json_to_recordset(measurements) m (name text, value float8, bound text, unit text, min float8, max float8) on true
      where kind = 'STEP' order by h.id) to stdout csv
      """;

  private final Map<String, Double> took = new HashMap<>();
  private final SoftAssertions targets = new SoftAssertions();
  @TempDir Path folder;

  @AfterEach
  void everyTargetWasMet() {
    targets.assertAll();
  }

  static List<Integer> sizes() {
    return SIZES;
  }

  @ParameterizedTest
  @MethodSource("sizes")
  void reading(int units) throws Exception {
    Path data = MadeHistory.of(units);
    try (Node node = node(data)) {
      Timings starts = new Timings();
      for (int start = 0; start < 3; start++) {
        node.close();
        long began = System.nanoTime();
        node.start();
        starts.since(began);
      }
      within(units, "start of serve", starts, 10_000);
      Api api = node.admin();
      List<String> serials;
      Instant end;
      try (LocalPostgres database = LocalPostgres.open(data)) {
        serials =
            Sql.direct(
                database::connect,
                sql ->
                    sql.list(
                        "select serial from unit where job_id like 'PAST-%' and state = 'PACKED'"
                            + " order by md5(serial) limit 15000",
                        row -> row.getString(1)));
        end =
            Sql.direct(
                    database::connect,
                    sql ->
                        sql.first(
                            "select max(judged_at) at from unit where job_id like 'PAST-%'",
                            row -> Sql.instant(row, "at")))
                .orElseThrow();
      }
      Iterator<String> serial = serials.iterator();
      Runnable trace =
          () ->
              assertThat(api.get("trace?id=" + serial.next()).expect(200).text())
                  .contains("power-on");
      Timings.of(10_000, trace);
      Timings traces = Timings.of(5000, trace);
      within(units, "a unit's history", traces, 20);
      grows("a unit's history", traces.percentile(0.99), 1.5);
      MadeHistory.readIntoMemory(data);
      recall(api, units, "lot=LOT-3");
      recall(
          api,
          units,
          "equipment=FINAL-1+meter&from="
              + end.minus(Duration.ofHours(24 * 20 + 182))
              + "&to="
              + end.minus(Duration.ofDays(20)));
      String month =
          "?model="
              + MadeHistory.SPEC.model()
              + "&from="
              + end.minus(Duration.ofDays(30))
              + "&to="
              + end;
      within(
          units,
          "a month's yield, of " + api.get("yield" + month).ok().get("judged"),
          Timings.of(10, () -> api.get("yield" + month).ok()),
          1000);
      String series = "series" + month + "&measurement=vcom/" + VcomTrim.FLICKER;
      within(
          units,
          "a month's control chart, of " + api.get(series).ok().get("count"),
          Timings.of(10, () -> api.get(series).ok()),
          1000);
      say(
          units,
          "both, as the page",
          Timings.of(10, () -> api.get("/quality" + month).expect(200)));
      pagesThatMustNotGrow(api, units, serials.get(0), month, series);
    }
  }

  private void pagesThatMustNotGrow(
      Api api, int units, String serial, String month, String series) {
    // A dossier counts the records after its own, so it is of the same age in each history.
    String shipment;
    try (LocalPostgres database = LocalPostgres.open(MadeHistory.FOLDER.resolve("" + units))) {
      shipment =
          Sql.direct(
                  database::connect,
                  sql ->
                      sql.first(
                          "select id from shipment where state = 'SHIPPED' order by id desc offset"
                              + " 49",
                          row -> row.getString(1)))
              .orElseThrow();
    }
    for (Map.Entry<String, String> page :
        new TreeMap<>(
                Map.ofEntries(
                    entry("a search for part of a serial", "units?q=" + serial.substring(3, 10)),
                    entry("a search for a part", "/search?q=MB" + serial),
                    entry("the line's page", "/"),
                    entry("the shipments' page", "/shipments"),
                    entry("a shipment's page", "/shipments/S-00000100"),
                    entry("a shipment's packing list", "shipments/S-00000100/packing-list.pdf"),
                    entry("a unit's page, with its curve", "/trace?id=" + serial),
                    entry("a month's yield of each step", "yield/steps" + month),
                    entry("a month's control chart by lot", series + "&by=lot"),
                    entry("a month's defects", "defects" + month),
                    entry("a month's changes of the spec", "spec-changes" + month),
                    entry("the flow of a shift", "flow?back=4"),
                    entry("results that did not count", "uncounted-results"),
                    entry("who has a lot", "recipients?lot=LOT-3"),
                    entry("a shipment's dossier", "dossiers?id=" + shipment)))
            .entrySet()) {
      Runnable request = () -> api.get(page.getValue()).expect(200);
      // A quick page is asked for over some seconds, so that one disturbance is not its median.
      int turns = (int) (3000 / Timings.of(3, request).percentile(0.5));
      Timings times = Timings.of(Math.max(15, turns), request);
      // The larger history has more pallets that wait, for one, and a longer answer may take
      // longer.
      double size = api.get(page.getValue()).text().length();
      double longer = size / SMALLER.computeIfAbsent("size of " + page.getKey(), key -> size);
      // The two are measured minutes apart, and a shared machine only ever adds time.
      double quick = times.percentile(0.1);
      say(
          units,
          page.getKey(),
          String.format(Locale.ROOT, "%s. A tenth within %.1f ms, %.0f long", times, quick, size));
      grows(page.getKey(), quick, 1.5 * Math.max(1, longer));
    }
  }

  @ParameterizedTest
  @MethodSource("sizes")
  void everything(int size) throws Exception {
    Path data = MadeHistory.of(size);
    int units = MadeHistory.unitsIn(data);
    try (Node node = node(data).start()) {
      Api api = node.admin();
      for (String export : List.of("readings.csv", "units.xlsx")) {
        long start = System.nanoTime();
        HttpResponse<InputStream> response =
            api.http()
                .send(
                    HttpRequest.newBuilder(URI.create(api.root() + "/api/v1/exports/" + export))
                        .header("Authorization", api.headers().get("Authorization"))
                        .build(),
                    HttpResponse.BodyHandlers.ofInputStream());
        long bytes = response.body().transferTo(OutputStream.nullOutputStream());
        assertThat(bytes).isGreaterThan(10L * units);
        linear(units, "export of " + export, start, (bytes >> 20) + " MB");
      }
      for (List<String> command : List.of(List.of("verify"), List.of("backup", "all.zip"))) {
        long start = System.nanoTime();
        try (Program program =
            new Program(
                folder,
                HEAP,
                Stream.concat(command.stream(), Stream.of("--data", data)).toArray())) {
          assertThat(program.process.waitFor()).as(program.err()).isZero();
          linear(units, command.get(0), start, program.out().strip());
        }
      }
      long start = System.nanoTime();
      try (LocalPostgres database = LocalPostgres.open(data);
          Connection connection = database.connect()) {
        connection
            .unwrap(PGConnection.class)
            .getCopyAPI()
            .copyOut(READINGS, OutputStream.nullOutputStream());
      }
      linear(units, "COPY", start, "");
      targets
          .assertThat(took.get("export of readings.csv") / took.get("COPY"))
          .as("the export against COPY")
          .isLessThanOrEqualTo(2);
      targets
          .assertThat(took.get("verify") / took.get("backup"))
          .as("verify against backup")
          .isLessThanOrEqualTo(2);
      say(units, "backup's size", (Files.size(folder.resolve("all.zip")) >> 20) + " MB");
    }
  }

  private void recall(Api api, int units, String query) {
    int found =
        api.get("places?" + query)
            .ok()
            .valueStream()
            .mapToInt(place -> place.get("units").asInt())
            .sum();
    assertThat(found).isGreaterThan(9000);
    within(
        units,
        "recall of " + found + " by " + query.split("=")[0] + ", as the page",
        Timings.of(10, () -> api.get("/recall?" + query).expect(200)),
        1000);
    say(
        units,
        "the same, each unit with its pallet as CSV",
        Timings.of(
            10,
            () ->
                assertThat(api.get("exports/units.csv?" + query).text()).hasLineCount(found + 1)));
  }

  private Node node(Path data) throws IOException {
    Files.writeString(
        folder.resolve("line.yaml"),
"""
emulated: true
steps:
  boards: {kind: parts, parts: {main-board: 'MB.*', power-board: 'PB.*'}}
  look: {kind: visual, defects: {dark-dot: {max: 2}, mura: {max: 2}, scratch: {max: 2}}}
stations: [{id: IN, kind: identify}]
""");
    return new Node(folder, data.toString(), HEAP);
  }

  private void within(int units, String what, Timings timings, double millis) {
    say(units, what, timings);
    targets.assertThat(timings.percentile(0.99)).as(what).isLessThanOrEqualTo(millis);
  }

  private void linear(int units, String what, long since, String result) {
    double seconds = (System.nanoTime() - since) / 1e9;
    took.put(what, seconds);
    say(units, what, String.format(Locale.ROOT, "%.1f s. %s", seconds, result));
    grows("time for each unit of " + what, seconds / units, 1.5);
  }

  private void grows(String what, double figure, double mostTimes) {
    Double smaller = SMALLER.putIfAbsent(what, figure);
    if (smaller != null) {
      targets.assertThat(figure / smaller).as("growth of " + what).isLessThanOrEqualTo(mostTimes);
    }
  }

  private static void say(int units, String what, Object figure) {
    System.out.printf("history of %,d: %s: %s%n", units, what, figure);
  }
}
