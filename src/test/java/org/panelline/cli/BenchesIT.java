package org.panelline.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.panelline.Bench;
import org.panelline.Program;
import org.panelline.SpecFiles;
import org.panelline.base.Message;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.files.WholeFiles;
import org.panelline.panel.PanelSpec;
import org.panelline.plant.LineFile;

/** The calibrator on a line file's benches. */
@Tag("long")
class BenchesIT {
  @TempDir Path folder;

  @Test
  void eachBenchGoesOnWhateverAnotherWaitsFor() throws Exception {
    WholeFiles.write(
        folder.resolve("panels/other.yaml"),
        SpecFiles.spec("P500QVN04.0", "OTHER", null)
            .replace("chip: auo", "chip: stvm100")
            .getBytes(UTF_8));
    WholeFiles.write(
        folder.resolve("labels/other.yaml"),
        "{kind: panel, models: [OTHER], exclusive: true, pattern: 'ST-(?<serial>\\d{4})'}"
            .getBytes(UTF_8));
    try (BenchesSession benches = new BenchesSession(folder, 3, "")) {
      PanelSpec spec = LineFile.read(benches.file).catalog().get("OTHER");
      List<EmulatedPanel> panels =
          IntStream.range(0, 3)
              .mapToObj(
                  n ->
                      new EmulatedPanel(
                          "ST-000" + n,
                          "000" + n,
                          spec,
                          Bench.panel(spec, n, benches.clock, traits -> traits.storedCode = 45)
                              .traits(),
                          benches.clock))
              .toList();
      benches.line.cable("B3", "bridge").pull();
      benches.start("--wire-log", "wire.log");
      benches.program.type(panels.get(0).label());
      assertThat(benches.result(1).get("cause").asText()).isEqualTo("bench.first");
      benches.mount("B1", panels.get(0));
      benches.awaitPrompt("B1");
      benches.mount("B3", panels.get(2));
      assertThat(benches.result(2).get("outcome").asText()).isEqualTo("error");
      benches.mount("B2", panels.get(1));
      benches.awaitPrompt("B2");
      benches.line.attendant("B2").ask(Message.of("ask.power-cycle", 2), Duration.ofMinutes(1));
      benches.program.type("bench/b2");
      assertThat(benches.result(3).toString()).contains("\"bench\":\"B2\"", "\"outcome\":\"pass\"");
      benches.program.type("B1");
      assertThat(benches.result(4).get("cause").asText())
          .as("it was confirmed, and never switched off")
          .isEqualTo("vcom.unproven");
      assertThat(benches.program.finish().err()).contains("pass 1, fail 0, error 3");
      assertThat(panels).extracting(EmulatedPanel::stores).containsExactly(1, 1, 0);
      assertThat(panels).allSatisfy(panel -> assertThat(panel.breaches()).isEmpty());
      assertThat(folder.resolve("wire.log")).content().contains("B1-bridge\t>", "B2-meter\t<");
      assertThat(Program.run(folder, "trace", "0001").out()).contains("fixture");
    }
  }
}
