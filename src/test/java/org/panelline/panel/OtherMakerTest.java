package org.panelline.panel;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.panelline.Bench;
import org.panelline.Problems;
import org.panelline.SpecFiles;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.files.Json;
import org.panelline.files.YamlValue;
import org.panelline.instrument.power.BoardSettings;
import org.panelline.instrument.power.BoardSlot;
import org.panelline.step.optics.FinalTest;
import org.panelline.step.optics.OpticsSettings;
import org.panelline.trace.Findings;
import org.panelline.trace.Measurement;
import org.panelline.trace.SpecChanges;
import org.panelline.trace.Stamp;

/** What other makers' datasheets give. */
class OtherMakerTest {
  private static final String SPEC =
      SpecFiles.spec("P650QVN01.0", "OTHER", null)
              .replace(
                  "  uniformity: {max: 1.33}",
                  "  uniformity-percent: {min: 75}\n  colour-gamut: {min: 68}")
          + "uniformity-points: 5\ndatasheet-revision: '1.2'\n";
  private final Stamp stamp = new Stamp(Stamp.OFFICE, "test", Instant.EPOCH, true);

  @ParameterizedTest
  @ValueSource(strings = {"{min: 0, max: 50}", "{min: 2, max: 4}", "{min: 100}"})
  void powerGoesDownWithTheDelaysAlsoAfterACrash(String window) {
    PanelSpec spec =
        read(
            SPEC.replace(
                "  off-before-on-ms:",
                "  down: {backlight-to-signal-ms: 200, backlight-to-supply-ms: 500,"
                    + " signal-to-vdd-ms: "
                    + window
                    + "}\n  off-before-on-ms:"));
    Bench bench = new Bench();
    EmulatedPanel panel = bench.mount(spec, traits -> {});
    bench.slot.powerUp(spec).close();
    bench.slot.powerUp(spec);
    BoardSlot restarted =
        new BoardSlot("A", bench.bridge, BoardSettings.read(YamlValue.empty()), bench.clock);
    restarted.expect(PowerSequence.Down.NONE.and(spec.power().downOrNone()));
    restarted.powerDown();
    assertThat(panel.pins()).isEqualTo(EmulatedPanel.Pins.OFF);
    assertThat(panel.breaches()).isEmpty();

    bench.slot.powerDown();
    bench.slot.powerUp(Bench.CATALOG.get("P650QVN01.0")).close();
    assertThat(panel.breaches()).as("without the delays").isNotEmpty();
  }

  @ParameterizedTest
  @CsvSource({"1.25, 72,", "1.4, 72, uniformity-percent", "1.25, 66, colour-gamut"})
  void fivePointsAndTheGamutAreJudged(double uniformity, double gamut, String cause) {
    PanelSpec spec = read(SPEC.replaceAll("(?m)^  green-[xy]: .*\n", ""));
    Bench bench = new Bench();
    bench.mount(
        spec,
        traits -> {
          traits.values.put(Metric.UNIFORMITY, uniformity);
          traits.gamut(gamut);
        });

    Findings findings =
        bench.step(
            spec,
            TestPattern.WHITE,
            (panel, found) ->
                new FinalTest(
                        bench.patterns,
                        bench.meter,
                        bench.probe::obey,
                        OpticsSettings.read(YamlValue.empty()),
                        bench.clock)
                    .optics(panel, spec, true, found));

    assertThat(findings.verdict().cause()).isEqualTo(cause);
    assertThat(findings.measurements())
        .extracting(Measurement::name)
        .filteredOn(name -> name.matches(".*-\\d"))
        .containsExactly(
            "white-luminance-1", "white-luminance-3", "white-luminance-9", "white-luminance-7");
    assertThat(Bench.value(findings, "uniformity-percent"))
        .isCloseTo(100 / uniformity, Offset.offset(1.0));
    assertThat(Bench.value(findings, "colour-gamut")).isCloseTo(gamut, Offset.offset(1.0));
  }

  @Test
  void theGamutOfSrgbIsItsKnownShareOfNtsc() {
    Map<Metric, Double> srgb =
        Map.of(
            Metric.RED_X,
            0.64,
            Metric.RED_Y,
            0.33,
            Metric.GREEN_X,
            0.3,
            Metric.GREEN_Y,
            0.6,
            Metric.BLUE_X,
            0.15,
            Metric.BLUE_Y,
            0.06);
    assertThat(Metric.gamut(srgb::get)).isCloseTo(70.8, Offset.offset(0.05));
  }

  @Test
  void eachLimitThatMovesIsRecordedAndALooserOneNeedsANewDeviation() {
    String looser = SPEC.replace("{min: 68}", "{min: 65, deviation: DEV-1}");
    String dropped = SPEC.replace("  colour-gamut: {min: 68}", "");

    assertThat(change(SPEC, SPEC)).isEmpty();
    assertThat(change(SPEC, SPEC.replace("'1.2'", "'1.3'"))).contains("[]");
    assertThat(change(looser, SPEC).orElseThrow()).contains("colour-gamut", "65", "68");
    assertThat(change(SPEC, looser).orElseThrow()).contains("DEV-1");
    assertThat(
            change(SPEC, dropped + "reference: {colour-gamut: {min: 68, deviation: DEV-2}}")
                .orElseThrow())
        .contains("DEV-2");
    Problems.assertRefused(
        "spec.moved", () -> change(SPEC, SPEC.replace("{min: 68}", "{min: 65}")));
    Problems.assertRefused(
        "spec.moved", () -> change(looser, looser.replace("min: 65", "min: 60")));
    Problems.assertRefused("spec.dropped", () -> change(SPEC, dropped));
  }

  private Optional<String> change(String before, String after) {
    return SpecChanges.since(Json.tree(Json.write(read(before))), read(after), stamp)
        .map(entry -> entry.facts().get("limits").toString());
  }

  private static PanelSpec read(String text) {
    return SpecReader.read(YamlValue.parse("other.yaml", text));
  }
}
