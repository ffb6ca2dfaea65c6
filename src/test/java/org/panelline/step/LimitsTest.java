package org.panelline.step;

import static org.assertj.core.api.Assertions.assertThat;
import static org.panelline.Problems.assertRefused;
import static org.panelline.Problems.assertSays;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.panelline.Bench;
import org.panelline.emulator.FastClock;
import org.panelline.emulator.device.ScpiDevice;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.emulator.wire.Cable;
import org.panelline.files.YamlValue;
import org.panelline.instrument.InstrumentSettings;
import org.panelline.instrument.power.SupplyMeter;
import org.panelline.panel.Metric;
import org.panelline.panel.PanelSpec;
import org.panelline.panel.TestPattern;
import org.panelline.process.LitTime;
import org.panelline.step.optics.FinalTest;
import org.panelline.step.optics.OpticsSettings;
import org.panelline.step.optics.Warmth;
import org.panelline.step.poweron.PowerOnCheck;
import org.panelline.trace.Findings;
import org.panelline.trace.Measurement;
import org.panelline.trace.Outcome;

class LimitsTest {
  private static final OpticsSettings OPTICS = OpticsSettings.read(YamlValue.empty());

  static Stream<Arguments> everyLimit() {
    return Bench.CATALOG.all().stream()
        .flatMap(
            spec ->
                spec.limits().entrySet().stream()
                    .filter(
                        entry ->
                            !entry.getKey().ofAir() && entry.getKey() != Metric.SURFACE_TEMPERATURE)
                    .flatMap(
                        entry ->
                            Stream.of("min", "max")
                                .filter(
                                    end ->
                                        (end.equals("min")
                                                ? entry.getValue().min()
                                                : entry.getValue().max())
                                            != null)
                                .map(end -> Arguments.of(spec.model(), entry.getKey(), end))));
  }

  /** The air and the surface are the racks' limits, and their tests try those. */
  @ParameterizedTest
  @MethodSource("everyLimit")
  void justInsidePassesAndJustOutsideDoesNot(String model, Metric metric, String end) {
    PanelSpec spec = Bench.CATALOG.get(model);
    double limit = end.equals("min") ? spec.limit(metric).min() : spec.limit(metric).max();
    double outward = (end.equals("min") ? -1 : 1) * Math.max(0.002 * limit, 0.0002);
    assertThat(inspect(spec, metric, limit - outward).outcome()).isEqualTo(Outcome.PASS);
    assertThat(inspect(spec, metric, limit + outward))
        .extracting(Findings.Verdict::outcome, Findings.Verdict::cause)
        .containsExactly(metric.setByStation() ? Outcome.ERROR : Outcome.FAIL, metric.key());
  }

  @Test
  void aBlackBelowTheMetersRangeGivesContrastAsAtLeast() {
    for (String meter : List.of("ca310", "ca410")) {
      Bench bench = new Bench("i2cdriver", meter, new FastClock(Instant.EPOCH));
      bench.mount(
          Bench.CELL,
          traits ->
              traits.values.putAll(Map.of(Metric.CONTRAST, 1e7, Metric.WHITE_LUMINANCE, 400.0)));
      Findings findings = optics(bench, Bench.CELL, false);
      assertThat(findings.verdict().outcome()).isEqualTo(Outcome.PASS);
      assertThat(findings.measurements())
          .filteredOn(m -> m.name().equals("contrast"))
          .extracting(Measurement::reading)
          .containsExactly("at least 8000");
    }
  }

  @Test
  void anOpenCellsColourIsJudgedOnlyByThePlantsLimits() {
    Bench bench = new Bench();
    bench.mount(Bench.CELL, traits -> traits.values.put(Metric.WHITE_X, 0.4));
    assertThat(optics(bench, Bench.CELL, false).verdict().outcome()).isEqualTo(Outcome.PASS);
    assertThat(optics(bench, cellWith("white-x: {min: 0.27, max: 0.33}"), false).verdict().cause())
        .isEqualTo("white-x");
    assertSays(
        "result.marginal",
        optics(bench, cellWith("white-x: {max: 0.41, margin: 0.02}"), false).verdict().message());
  }

  @Test
  void anOperatorWhoDeclinesAPointAbortsTheTest() {
    Bench bench = new Bench();
    PanelSpec spec = Bench.CATALOG.get("P650QVN01.0");
    bench.mount(spec, traits -> {});
    List<String> asked = new ArrayList<>();
    FinalTest test =
        new FinalTest(
            bench.patterns,
            bench.meter,
            (ask, patience) -> asked.add(ask.values().get(0)) && asked.size() < 4,
            OPTICS,
            bench.clock);
    assertThat(
            bench
                .step(
                    spec,
                    TestPattern.WHITE,
                    (panel, findings) -> test.optics(panel, spec, true, findings))
                .verdict()
                .outcome())
        .isEqualTo(Outcome.ABORTED);
    assertThat(asked).containsExactly("1", "2", "3", "6");
  }

  @ParameterizedTest
  @CsvSource({
    "1,0.7,PASS,",
    "1,0.9,FAIL,vdd-current-white",
    "2,0.7,ERROR,supply.wrong-output",
    "3,0.7,ERROR,supply.error"
  })
  void aScpiSupplyCanMeasureTheCurrent(int channel, double amps, Outcome outcome, String cause) {
    Bench bench = new Bench();
    bench.cables.put("psu", new Cable(new ScpiDevice(bench.board), bench.bus));
    SupplyMeter supply =
        bench.drivers.supply(
            InstrumentSettings.read(
                "supply", YamlValue.parse("line", "{use: 'scpi:psu', channel: " + channel + "}")));
    bench.mount(Bench.CELL, traits -> traits.values.put(Metric.VDD_CURRENT_WHITE, amps));
    assertThat(powerOn(bench, Bench.CELL, Optional.of(supply)).verdict())
        .extracting(Findings.Verdict::outcome, Findings.Verdict::cause)
        .containsExactly(outcome, cause);
  }

  @Test
  void aShortIsReportedAsAtLeastTheMonitorsRange() {
    Bench bench = new Bench();
    bench.mount(Bench.CELL, traits -> traits.values.put(Metric.VDD_CURRENT_BLACK, 30.0));
    bench.board.supply(6, 24);
    Findings.Verdict verdict = powerOn(bench, Bench.CELL, Optional.empty()).verdict();
    assertThat(verdict.outcome()).isEqualTo(Outcome.FAIL);
    assertThat(verdict.message().text()).contains("at least 8.19");
  }

  @Test
  void aFixtureWithoutAPanelNeverPasses() {
    assertSays(
        "slot.empty", powerOn(new Bench(), Bench.CELL, Optional.empty()).verdict().message());
  }

  @ParameterizedTest
  @CsvSource({"P500QVF01.0,45", "P645HW03 V0,60"})
  void theFinalTestNeedsAWarmPanel(String model, int minutes) {
    PanelSpec spec = Bench.CATALOG.get(model);
    Duration warm = Duration.ofMinutes(minutes);
    Consumer<List<LitTime.Stretch>> require =
        lit -> Warmth.of(lit, spec, OPTICS).require("S", spec, OPTICS);
    require.accept(List.of(new LitTime.Stretch(warm, Duration.ofMinutes(5))));
    assertRefused(
        "final.not-warm",
        () -> require.accept(List.of(new LitTime.Stretch(warm.minusSeconds(1), Duration.ZERO))));
    assertRefused(
        "final.cooled",
        () -> require.accept(List.of(new LitTime.Stretch(warm, Duration.ofSeconds(301)))));
    assertRefused(
        "final.cooled",
        () -> require.accept(List.of(new LitTime.Stretch(warm, Duration.ofHours(-1)))));
  }

  /**
   * Each stretch is its minutes lit, and how many minutes ago it ended. The warm-up is 45, and 5
   * may be dark.
   */
  @ParameterizedTest
  @CsvSource({
    "'', 45",
    "'20 1', 25",
    "'20 1, 30 23', 0",
    "'20 3, 30 26', 25",
    "'1 2, 1 5, 1 8, 60 11', 43",
    "'20 1, 30 10', 25"
  })
  void timeLitAddsUpUntilTheTimeDarkIsTooLong(String stretches, int minutesLeft) {
    List<LitTime.Stretch> lit =
        Stream.of(stretches.split(", "))
            .filter(text -> !text.isEmpty())
            .map(text -> text.split(" "))
            .map(
                pair ->
                    new LitTime.Stretch(
                        Duration.ofMinutes(Long.parseLong(pair[0])),
                        Duration.ofMinutes(Long.parseLong(pair[1]))))
            .toList();
    assertThat(Warmth.of(lit, Bench.CATALOG.get("P500QVF01.0"), OPTICS).left())
        .hasMinutes(minutesLeft);
  }

  private static PanelSpec cellWith(String limit) {
    return Bench.CATALOG
        .withLimits(YamlValue.parse("line", "P500QVN04.0: {" + limit + "}"))
        .get("P500QVN04.0");
  }

  private static Findings.Verdict inspect(PanelSpec spec, Metric metric, double value) {
    Bench bench = new Bench();
    EmulatedPanel panel = bench.mount(spec, traits -> traits.values.put(metric, value));
    bench.board.supply(
        metric == Metric.VDD_VOLTAGE ? value : 12, metric == Metric.BACKLIGHT_VOLTAGE ? value : 24);
    Findings.Verdict verdict = powerOn(bench, spec, Optional.empty()).verdict();
    verdict = verdict.outcome() == Outcome.PASS ? optics(bench, spec, true).verdict() : verdict;
    assertThat(panel.breaches()).isEmpty();
    return verdict;
  }

  private static Findings powerOn(Bench bench, PanelSpec spec, Optional<SupplyMeter> supply) {
    return bench.step(
        spec,
        TestPattern.BLACK,
        (panel, findings) ->
            new PowerOnCheck(bench.patterns, supply, Bench.INSPECTION, bench.clock)
                .run(panel, spec, findings));
  }

  private static Findings optics(Bench bench, PanelSpec spec, boolean allPoints) {
    FinalTest test =
        new FinalTest(bench.patterns, bench.meter, bench.probe::obey, OPTICS, bench.clock);
    return bench.step(
        spec,
        TestPattern.WHITE,
        (panel, findings) -> test.optics(panel, spec, allPoints, findings));
  }
}
