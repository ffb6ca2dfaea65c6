package org.panelline.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;
import org.panelline.Api;
import org.panelline.Bench;
import org.panelline.Node;
import org.panelline.Program;
import org.panelline.Seed;
import org.panelline.ServedLine;
import org.panelline.SharedLine;
import org.panelline.Together;
import org.panelline.base.LineClock;
import org.panelline.base.SystemClock;
import org.panelline.emulator.EmulatedLine;
import org.panelline.emulator.EmulatedMes;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.step.aging.AgingCurve;
import org.panelline.step.aging.Sampling;
import org.panelline.store.LocalPostgres;
import org.panelline.store.Sql;
import org.panelline.trace.HistoryKey;

/**
 * The worst files by every way in at once, to a line with a 512 MB heap and a loaded rack. Run by
 * {@code mvn test -Dtest=WorstFilesRackBenchmark}.
 */
class WorstFilesRackBenchmark {
  private static final Duration PATIENCE = Duration.ofMinutes(10);
  private static final List<String> CAMERAS = List.of("A", "B", "C");
  private static final Map<String, String> POLLED =
      Map.of(
          "objects.json", "json.too-many",
          "elements.xml", "xml.too-many",
          "elements.xlsx", "sheet.unpacks-too-large");

  private final LineClock clock = new SystemClock();

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path folder;

  @Test
  void eachIsAnsweredAndTheRackMissesNoSample() throws Exception {
    List<Path> jobs = WorstFiles.jobs(folder);
    List<Path> pictures = WorstFiles.pictures(folder);
    try (EmulatedMes mes = new EmulatedMes(Optional.empty());
        EmulatedLine line = new EmulatedLine(clock, Optional.of(folder.resolve("ports")));
        Node node = new Node(folder, "data", Map.of("PANELLINE_JAVA_OPTS", "-Xmx512m"))) {
      writeLineFile(line, mes);
      Api api = node.start().admin();
      try (LocalPostgres database = LocalPostgres.open(node.data)) {
        List<EmulatedPanel> panels = loadRack(line, api, database, node.data);
        long start = System.nanoTime();
        List<CompletableFuture<List<Integer>>> posted =
            List.of(
                Together.start(() -> post(api, "jobs", jobs)),
                Together.start(() -> post(api, "stations/IN/pictures", pictures)));
        for (Path job : jobs) {
          Files.copy(job, folder.resolve("in").resolve(job.getFileName()));
          Files.createFile(folder.resolve("in").resolve(job.getFileName() + ".ok"));
        }
        awaitAnswers(jobs, photograph(pictures));
        poll(mes, database);
        assertThat(posted.stream().flatMap(statuses -> statuses.join().stream()))
            .isSubsetOf(200, 422);
        long seconds = (System.nanoTime() - start) / 1_000_000_000L;
        Program.await(
            "the samples to be stored",
            () -> curves(database).stream().allMatch(curve -> end(curve) >= seconds));
        judge(curves(database), jobs.size(), pictures.size(), seconds);
        assertThat(node.program.err()).doesNotContain("OutOfMemoryError", "stopped-reading");
        assertThat(panels).allSatisfy(panel -> assertThat(panel.breaches()).isEmpty());
      }
    }
  }

  private void writeLineFile(EmulatedLine line, EmulatedMes mes) throws IOException {
    line.add("RACK", "rack", SharedLine.SLOTS).add("IN", "identify");
    for (String camera : CAMERAS) {
      Files.createDirectory(folder.resolve(camera));
      line.add(camera, "identify").with("camera-folder: " + camera);
    }
    Files.createDirectory(folder.resolve("in"));
    Files.writeString(
        folder.resolve("line.yaml"),
        line.lineFile(mes.settings().replace("{", "{jobs-folder: in, done-suffix: .ok, ")));
  }

  private List<EmulatedPanel> loadRack(
      EmulatedLine line, Api api, LocalPostgres database, Path data) {
    List<EmulatedPanel> panels =
        IntStream.range(0, SharedLine.SLOTS)
            .mapToObj(n -> Bench.panel(SharedLine.SPEC, n, clock, traits -> {}))
            .toList();
    new Seed(database, HistoryKey.open(HistoryKey.file(data)))
        .job(
            "AGE",
            SharedLine.SPEC,
            panels.size(),
            panels.stream().map(EmulatedPanel::serial).toList(),
            1);
    for (int slot = 1; slot <= panels.size(); slot++) {
      line.bus("RACK").board(slot).mount(panels.get(slot - 1));
      for (String text : List.of("SLOT/RACK/" + slot, panels.get(slot - 1).label())) {
        ServedLine.expect("ok", api.scan("RACK", text).json());
      }
    }
    return panels;
  }

  /** Every camera takes the picture of 48 megapixels, and they share out the others. */
  private List<Path> photograph(List<Path> pictures) throws IOException {
    List<Path> taken = new ArrayList<>();
    for (Path picture : pictures) {
      for (String camera :
          picture.endsWith("blank-48.png")
              ? CAMERAS
              : List.of(CAMERAS.get(pictures.indexOf(picture) % CAMERAS.size()))) {
        taken.add(Files.copy(picture, folder.resolve(camera).resolve(picture.getFileName())));
      }
    }
    return taken;
  }

  /** No job is chosen at the stations, so even the picture with a label ends as refused. */
  private void awaitAnswers(List<Path> jobs, List<Path> pictures) throws Exception {
    for (Path job : jobs) {
      Path mark = folder.resolve("in").resolve(job.getFileName() + ".ok");
      Program.await(mark.toString(), PATIENCE, () -> !Files.exists(mark));
    }
    for (Path picture : pictures) {
      Path refused = picture.resolveSibling("refused").resolve(picture.getFileName());
      Program.await(refused.toString(), PATIENCE, () -> Files.exists(refused));
    }
  }

  private void poll(EmulatedMes mes, LocalPostgres database) throws Exception {
    for (Map.Entry<String, String> file : POLLED.entrySet()) {
      mes.offer(Files.readAllBytes(folder.resolve("jobs").resolve(file.getKey())));
      Program.await(
          "the poll to refuse " + file.getKey(),
          () ->
              Sql.report(
                      database::connect,
                      sql ->
                          sql.first(
                              "select 1 from job_refusal where source like 'The MES%' and code = ?",
                              row -> 1, file.getValue()))
                  .isPresent());
    }
  }

  private static List<Integer> post(Api api, String path, List<Path> files) {
    List<Integer> statuses = new ArrayList<>();
    for (Path file : files) {
      try {
        statuses.add(api.post(path, Files.readAllBytes(file)).status());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return statuses;
  }

  private static List<List<AgingCurve.Point>> curves(LocalPostgres database) {
    return Sql.report(
        database::connect,
        sql ->
            sql.list("select samples from aging_run", row -> AgingCurve.unpack(row.getBytes(1))));
  }

  private static int end(List<AgingCurve.Point> curve) {
    return curve.isEmpty() ? 0 : curve.get(curve.size() - 1).seconds();
  }

  private static void judge(
      List<List<AgingCurve.Point>> curves, int jobs, int pictures, long seconds) {
    Sampling sampling = Sampling.of(curves);
    System.out.printf(
        "worst files: %d job files and %d pictures in %d s; %d samples stored, %d missed, longest"
            + " interval %d s%n",
        jobs, pictures, seconds, sampling.stored(), sampling.missed(), sampling.longestSeconds());
    assertThat(curves).hasSize(SharedLine.SLOTS);
    assertThat(sampling.missed()).isZero();
  }
}
