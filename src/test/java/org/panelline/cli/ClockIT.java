package org.panelline.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.panelline.Api;
import org.panelline.Node;
import org.panelline.Program;
import org.panelline.SharedLine;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.files.WholeFiles;
import org.panelline.step.aging.AgingCurve;

/** The packaged line under faketime, which moves its wall clock and leaves the database's. */
@Tag("long")
class ClockIT {
  private static final String APART = "and the database&#39;s are 1440 min apart";
  private static final String BEHIND = "clock is behind history";

  /** As a plant has copied it from release 1. */
  private static final String OLD_SWEEP =
      """
      - route:
          id: sweep-racks
          routeConfigurationId: background
          from:
            uri: timer:sweep-racks?delay=0&period={{panelline.tick-ms}}
            steps:
              - split:
                  method: {ref: racks, method: due}
                  steps:
                    - bean: {ref: racks, method: startSweep}
      """;

  @TempDir Path folder;
  private Api api;
  private Iterator<String> toScrap;

  @Test
  void aClockThatMovesADayEachWayMissesNoSampleAndKeepsNoMessageBack() throws Exception {
    Optional<File> library = faketime();
    assumeTrue(library.isPresent(), "Skipped, as Debian's faketime is not installed");
    WholeFiles.write(folder.resolve("routes/sweep-racks.yaml"), OLD_SWEEP.getBytes(UTF_8));
    setClock("+0");
    try (SharedLine shared = new SharedLine(folder, 20, 3);
        Node node = new Node(folder, "data", environment(shared, library.get())).launch()) {
      EmulatedPanel panel = shared.mountRack().get(0);
      toScrap = shared.seed.passed("DONE", SharedLine.SPEC, 4).iterator();
      shared.mes.down(true);
      api = Api.admin(node.ready().address, shared.database, folder);
      api.scan("RACK", "SLOT/RACK/1").ok();
      assertThat(api.scan("RACK", panel.label()).code()).isEqualTo("aging.started");
      assertThat(api.get("/").text()).doesNotContain(APART, BEHIND);

      workWithTheClockAt("+1d", APART, BEHIND);
      workWithTheClockAt("+0", BEHIND, APART);
      workWithTheClockAt("-1d", APART, "no other warning");
      shared.mes.down(false);
      Program.await(
          "delivery",
          () -> shared.texts("select id from outbox where state <> 'ACKNOWLEDGED'").isEmpty());
      workWithTheClockAt("+0", BEHIND, APART);
      Program.await("the last message", () -> shared.mes.documents().size() >= 4);
      assertThat(credited()).isLessThanOrEqualTo(panel.onFor());

      node.program.close();
      List<AgingCurve.Point> curve =
          AgingCurve.unpack(
              HexFormat.of()
                  .parseHex(shared.texts("select encode(samples, 'hex') from aging_run").get(0)));
      assertThat(curve.subList(1, curve.size()))
          .as("a sample that follows a missed one earns nothing")
          .hasSizeGreaterThanOrEqualTo(4)
          .allMatch(AgingCurve.Point::credited);
      assertThat(shared.texts("select id from unsealed join history on id = history_id")).isEmpty();
      assertThat(panel.breaches()).isEmpty();
    }
  }

  /** Until the page has noticed the step, a message is queued, and a sample has earned credit. */
  private void workWithTheClockAt(String offset, String shown, String gone) throws Exception {
    setClock(offset);
    Program.await(
        "the warning at " + offset,
        () -> {
          String page = api.get("/").text();
          return page.contains(shown) && !page.contains(gone);
        });
    Duration before = credited();
    api.post(
            "decisions",
            Map.of("decision", "scrap", "serial", toScrap.next(), "reason", "other", "note", "x"))
        .ok();
    Program.await("credit at " + offset, () -> credited().compareTo(before) > 0);
  }

  private Duration credited() {
    return Duration.parse(api.get("stations/RACK").ok().at("/slots/0/credited").asText());
  }

  private void setClock(String offset) throws Exception {
    WholeFiles.write(folder.resolve("clock"), (offset + "\n").getBytes(UTF_8));
  }

  private Map<String, String> environment(SharedLine shared, File library) {
    Map<String, String> environment = new HashMap<>(shared.environment(shared.port()));
    environment.put("LD_PRELOAD", library.toString());
    environment.put("FAKETIME_TIMESTAMP_FILE", folder.resolve("clock").toString());
    environment.put("FAKETIME_CACHE_DURATION", "1");
    environment.put("FAKETIME_DONT_FAKE_MONOTONIC", "1");
    // With this workaround, each of Java's timed waits would end at once.
    environment.put("FAKETIME_FORCE_MONOTONIC_FIX", "0");
    environment.put("NO_FAKE_STAT", "1");
    return environment;
  }

  private static Optional<File> faketime() {
    return Stream.ofNullable(new File("/usr/lib").listFiles())
        .flatMap(Stream::of)
        .map(processor -> new File(processor, "faketime/libfaketimeMT.so.1"))
        .filter(File::exists)
        .findFirst();
  }
}
