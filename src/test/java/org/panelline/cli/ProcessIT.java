package org.panelline.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.panelline.Bench;
import org.panelline.Program;
import org.panelline.ServedLine;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.files.WholeFiles;

@Tag("long")
class ProcessIT {
  private static final String BEFORE = "processes: {P500QVN04.0: [vcom, power-on]}";

  @Test
  void anOpenJobKeepsItsStepsWhenTheLineFileChangesAndTheNextJobTakesTheNew(@TempDir Path folder)
      throws Exception {
    String example = Files.readString(Path.of("docs/routes.md")).split("```(yaml)?", -1)[1];
    WholeFiles.write(
        folder.resolve("routes/3-vcom.yaml"),
        example.replace("/var/lib/sensor", folder.toString()).getBytes(UTF_8));
    Path humidity = Files.writeString(folder.resolve("humidity"), "41.5\n");
    try (ServedLine served = new ServedLine(folder, BEFORE)) {
      List<EmulatedPanel> panels =
          IntStream.range(0, 3)
              .mapToObj(number -> Bench.panel(Bench.CELL, number, served.clock, traits -> {}))
              .toList();
      served.start();
      served.identify(panels.get(0));
      ServedLine.expect("pass", served.test("VCOM", panels.get(0)));
      assertThat(
              served
                  .get("trace?id=" + panels.get(0).serial())
                  .at("/steps/0/measurements")
                  .findValuesAsText("name"))
          .contains("flicker", "humidity");
      EmulatedPanel damp = Bench.panel(Bench.CELL, 3, served.clock, traits -> {});
      served.identify(damp);
      Files.delete(humidity);
      ServedLine.expect("error", served.test("VCOM", damp));
      Files.writeString(humidity, "88\n");
      ServedLine.expect("fail", served.test("VCOM", damp));
      served.program.close();

      Files.writeString(
          served.lineFile,
          Files.readString(served.lineFile)
              .replace(BEFORE, "processes: {P500QVN04.0: [power-on]}"));
      served.start();
      served.identify(panels.get(1));
      served.api.post("jobs", "job,model,quantity\nNEXT,P500QVN04.0,1\n").ok();
      served.scan("IN", "JOB/NEXT");
      ServedLine.expect("ok", served.scan("IN", panels.get(2).label()));

      assertThat(
              panels.stream()
                  .map(panel -> served.get("trace?id=" + panel.serial()))
                  .map(
                      unit ->
                          unit.at("/process/steps").findValuesAsText("name")
                              + " "
                              + unit.get("nextStep").asText()))
          .containsExactly(
              "[vcom, power-on] power-on", "[vcom, power-on] vcom", "[power-on] power-on");
      assertThat(served.scan("PACK", panels.get(1).label()).get("code").asText())
          .isEqualTo("pack.step-missing");
      ServedLine.expect("pass", served.test("ON", panels.get(2)));
      ServedLine.expect("ok", served.scan("PACK", panels.get(2).label()));

      Path withoutVcom =
          Files.writeString(
              folder.resolve("other.yaml"),
              "processes: {P500QVN04.0: []}\n"
                  + "stations: [{id: IN, kind: identify}, {id: PACK, kind: packing}]");
      Program.Result doctor = Program.run(folder, "doctor", "--line", withoutVcom);
      assertThat(doctor.exit()).isEqualTo(Exit.SYSTEM);
      assertThat(doctor.out())
          .containsPattern("PROBLEM +vcom: No station takes it, so no unit of job P500QVN can");
    }
  }
}
