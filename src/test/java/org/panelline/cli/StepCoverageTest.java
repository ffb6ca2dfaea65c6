package org.panelline.cli;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.panelline.base.SystemClock;
import org.panelline.emulator.EmulatedLine;
import org.panelline.files.YamlValue;
import org.panelline.plant.LineFile;
import org.panelline.process.OpenJobs;
import org.panelline.trace.Step;

class StepCoverageTest {
  /** Beside each step that is named, "!" marks a problem and "?" a warning. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          identify power-on vcom rack final-test packing | {}                           |       |      |
          identify power-on rack final-test packing      | {}                           |       |      | vcom?
          identify power-on rack final-test packing      | {}                           | vcom  |      | vcom!
          identify power-on rack final-test packing      | {}                           | vcom  | vcom |
          identify power-on vcom rack packing            | {}                           |       |      | final-test!
          power-on vcom rack final-test packing          | {}                           |       |      | identify!
          identify power-on vcom packing                 | {P650QVN01.0: [power-on]}    |       |      | aging? final-test?
          identify power-on vcom packing                 | {P650QVN01.0: [], P500QVF01.0: [aging]} | | | aging! final-test?
          """)
  void aStepWithNoStationIsNamed(
      String kinds, String processes, String openJobNeeds, String elsewhere, String expected) {
    EmulatedLine stations = new EmulatedLine(new SystemClock(), Optional.empty());
    Stream.of(kinds.split(" ")).forEach(kind -> stations.add(kind.toUpperCase(Locale.ROOT), kind));
    LineFile line =
        LineFile.read(
            YamlValue.parse("line", stations.lineFile("processes: " + processes)),
            Optional.empty());
    List<OpenJobs.Needs> open =
        Stream.ofNullable(openJobNeeds)
            .map(
                step -> new OpenJobs.Needs("J", "P500QVN04.0", null, List.of(new Step(step, step))))
            .toList();

    assertThat(
            new StepCoverage(line, open, Stream.ofNullable(elsewhere).toList())
                .gaps().stream()
                    .map(gap -> gap.step() + (gap.certain() ? "!" : "?"))
                    .collect(joining(" ")))
        .isEqualTo(requireNonNullElse(expected, ""));
  }
}
