package org.panelline.cli.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.panelline.emulator.EmulatedLine;
import org.panelline.emulator.EmulatedMes;
import org.panelline.files.Build;
import org.panelline.files.Json;
import org.panelline.instrument.power.Multiplexers;
import org.panelline.plant.LineFile;
import org.panelline.step.visual.VisualKind;
import org.panelline.trace.Step;

/** The plain demo's line: the packaged steps, and then a look at each panel. */
final class OurLine implements DemoLine {
  private static final String LOOK =
      "steps: {look: {kind: visual, patterns: [black, white, grey], defects: {bright-dot: {max: 1},"
          + " dark-dot: {max: 3}, mura: {max: 0}, scratch: {max: 0}}}}";

  private static final String QUALITY =
      """
      references: {GOLDEN-1: {model: P650QVN01.0, warm-up-minutes: 0, values: {white-luminance: {value: 500, tolerance: 3%},
        white-x: {value: 0.313, tolerance: 0.003}}}}
      shifts: {early: '06:00-14:00', late: '14:00-22:00', night: '22:00-06:00'}\
      """;

  private final LineFile file = LineFile.defaults();

  @Override
  public LineFile file() {
    return file;
  }

  @Override
  public byte[] jobs() {
    return Build.resource("demo/jobs.csv").getBytes(UTF_8);
  }

  @Override
  public Path build(EmulatedLine line, EmulatedMes mes, int racks, Path folder) throws IOException {
    line.add("IDENTIFY", "identify").add("POWER-ON", "power-on").add("VCOM", "vcom");
    for (int i = 1; i <= racks; i++) {
      line.add("RACK-" + i, "rack", Multiplexers.MAX_SLOTS);
    }
    line.add("FINAL-1", "final-test")
        .with("reference-hours: 8")
        .add("FINAL-2", "final-test")
        .with("reference-hours: 8")
        .add("LOOK", VisualKind.KEY, 1, Map.of("bridge", "", "patterns", ""))
        .add("PACKING", "packing")
        .withScaleAndPrinter("PACKING");
    Map<String, List<String>> processes = new LinkedHashMap<>();
    file.catalog()
        .all()
        .forEach(
            spec ->
                processes.put(
                    spec.model(),
                    Stream.concat(
                            Step.packagedFor(spec).stream().map(Step::name), Stream.of("look"))
                        .toList()));
    return Files.writeString(
        folder.resolve("line.yaml"),
        line.lineFile(
            String.join(
                "\n",
                "name: Demo line",
                "gs1-prefix: '9521234'",
                mes.settings(),
                LOOK,
                QUALITY,
                "processes: " + Json.write(processes))));
  }
}
