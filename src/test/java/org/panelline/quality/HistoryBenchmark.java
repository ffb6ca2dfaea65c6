package org.panelline.quality;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.panelline.Api;
import org.panelline.Node;
import org.panelline.Program;
import org.panelline.store.LocalPostgres;
import org.postgresql.PGConnection;

/** Work on a whole history, small and large: the exports, verify and backup. */
class HistoryBenchmark {
  /** Seconds for each unit of the smaller history, which is measured first. */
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
    return MadeHistory.SIZES;
  }

  @ParameterizedTest
  @MethodSource("sizes")
  void everything(int units) throws Exception {
    Path data = MadeHistory.of(units);
    Files.writeString(folder.resolve("line.yaml"), MadeHistory.LINE);
    try (Node node = new Node(folder, data.toString(), MadeHistory.HEAP).start()) {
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
                MadeHistory.HEAP,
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

  private void linear(int units, String what, long since, String result) {
    double seconds = (System.nanoTime() - since) / 1e9;
    took.put(what, seconds);
    say(units, what, String.format(Locale.ROOT, "%.1f s. %s", seconds, result));
    Double smaller = SMALLER.putIfAbsent(what, seconds / units);
    if (smaller != null) {
      targets
          .assertThat(seconds / units / smaller)
          .as("time for each unit of " + what)
          .isLessThanOrEqualTo(1.5);
    }
  }

  private static void say(int units, String what, Object figure) {
    System.out.printf("history of %,d: %s: %s%n", units, what, figure);
  }
}
