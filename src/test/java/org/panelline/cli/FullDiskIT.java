package org.panelline.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.panelline.Api;
import org.panelline.Bench;
import org.panelline.Program;
import org.panelline.ServedLine;
import org.panelline.SharedLine;
import org.panelline.emulator.PanelStock;
import org.panelline.emulator.panel.EmulatedPanel;

/** The data folder is a small file system in memory, which is then filled. */
@Tag("long")
class FullDiskIT {
  @Test
  void aFullDiskStopsVerdictsAndNotTheGuardAndNeedsNoRestart(@TempDir Path folder)
      throws Exception {
    Path disk = Files.createDirectories(folder.resolve("data"));
    assumeTrue(
        succeeds("mount -t tmpfs -o size=450m panelline-test \"$0\"", disk),
        "Skipped, as this user may not mount a tmpfs");
    try (ServedLine served = new ServedLine(folder, "aging: {sample-seconds: 1}")) {
      served.start();
      List<EmulatedPanel> panels =
          IntStream.range(1, 4)
              .mapToObj(number -> Bench.panel(SharedLine.SPEC, number, served.clock, traits -> {}))
              .toList();
      served.load(panels.get(0), 1);
      served.load(panels.get(1), 2);
      served.identify(panels.get(2));

      assertThat(succeeds("cat /dev/zero > \"$0/filler\"", disk)).isFalse();
      Program.await("the warning", () -> served.api.get("/").text().contains("MB free"));
      Set<String> taken = offerJobsUntilRefused(served);
      List<JsonNode> answers = new ArrayList<>();
      Program.await(
          "a scan without a verdict",
          () -> {
            answers.add(served.test("ON", panels.get(2)));
            return answers.get(answers.size() - 1).path("code").asText().equals("store.failed")
                || !served
                    .api
                    .post(
                        "holds",
                        Map.of(
                            "serials",
                            List.of(panels.get(1).serial()),
                            "reason",
                            "other",
                            "note",
                            "x".repeat(500)))
                    .code()
                    .equals("hold.placed");
          });
      panels.get(0).traits().warmingCelsius = 5000;
      Program.await("the guard", () -> panels.get(0).pins().equals(EmulatedPanel.Pins.OFF));
      assertThat(panels.get(1).pins().vdd()).isTrue();

      Files.delete(disk.resolve("filler"));
      Program.await(
          "the failure to be recorded",
          () ->
              served
                  .get("trace?id=" + panels.get(0).serial())
                  .path("state")
                  .asText()
                  .equals("failed"));
      boolean shown =
          answers.stream().anyMatch(answer -> answer.path("status").asText().equals("pass"));
      assertThat(served.get("trace?id=" + panels.get(2).serial()).get("steps"))
          .hasSize(shown ? 1 : 0);
      assertThat(served.get("jobs?limit=500").findValuesAsText("id")).containsAll(taken);
      served.load(Bench.panel(SharedLine.SPEC, 4, served.clock, traits -> {}), 3);
      ServedLine.expect("fail", served.scanSlot(1, panels.get(0)));
      Program.await(
          "the warnings to go", () -> !served.api.get("/").text().contains("class=\"trouble\""));
      assertThat(served.api.post("verifications", new byte[0]).ok().get("intact").asBoolean())
          .isTrue();
      panels.forEach(panel -> assertThat(panel.breaches()).isEmpty());
    } finally {
      succeeds("umount \"$0\"", disk);
    }
  }

  private static boolean succeeds(String script, Path folder) throws Exception {
    return new ProcessBuilder("sh", "-c", script, folder.toString()).start().waitFor() == 0;
  }

  /** The database has a little room left in its own files. Returns the jobs that it took. */
  private static Set<String> offerJobsUntilRefused(ServedLine served) throws Exception {
    AtomicInteger number = new AtomicInteger();
    Set<String> taken = new HashSet<>();
    Program.await(
        "a refusal",
        () -> {
          String job = "J-" + number.incrementAndGet();
          Api.Reply reply =
              served.api.post(
                  "jobs",
                  Map.of(
                      "id",
                      job,
                      "model",
                      "P650QVN01.0",
                      "quantity",
                      1,
                      "serials",
                      IntStream.range(0, 300).mapToObj(i -> PanelStock.serial(job, i)).toList()));
          return reply.status() == 200
              ? !taken.add(job)
              : reply.expect(503).text().contains("disk space");
        });
    return taken;
  }
}
