package org.panelline.step.aging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.Optional;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.panelline.Bench;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.files.YamlValue;
import org.panelline.panel.Metric;
import org.panelline.panel.PanelSpec;
import org.panelline.panel.TestPattern;
import org.panelline.step.optics.FinalTest;
import org.panelline.step.optics.OpticsSettings;
import org.panelline.step.poweron.PowerOnCheck;
import org.panelline.trace.Findings;
import org.panelline.trace.Outcome;

/** A limit holds under the conditions that its datasheet gives. */
class DatasheetConditionsTest {
  private static final PanelSpec CCFL = Bench.CATALOG.get("P645HW03 V0");
  private final TestRack rack = new TestRack(1, "");

  @Test
  void agingJudgesThePatternThatIsShowing() {
    EmulatedPanel panel = rack.load(1, Bench.CELL, traits -> {});
    rack.runMinutes(1);
    panel.traits().values.put(Metric.VDD_CURRENT_WHITE, 1.07);
    rack.runMinutes(4);
    assertThat(panel.pins()).isEqualTo(EmulatedPanel.Pins.OFF);
    assertThat(verdict().message().text())
        .startsWith("vdd-current-white is 1.07 A; the limit is max 0.89");
  }

  @Test
  void aReadingWaitsForAChangeOfPatternToSettle() {
    Bench bench = new Bench();
    PatternCycle cycle =
        new PatternCycle(
            Optional.of(bench.patterns), rack.file.settings(AgingSettings.class), bench.clock);
    assertThat(cycle.settled(bench.clock::nanos).pattern()).as("nothing was shown yet").isEmpty();
    cycle.advance();
    assertThat(cycle.settled(bench.clock::nanos))
        .isEqualTo(new PatternCycle.Seen<>(500_000_000L, Optional.of(TestPattern.WHITE)));
    bench.clock.sleep(Duration.ofSeconds(30));
    assertThat(cycle.settled(cycle::advance).pattern()).as("it changed meanwhile").isEmpty();
    bench.clock.sleep(Duration.ofSeconds(30));
    bench.cables.get("generator").pull();
    cycle.advance();
    assertThat(cycle.settled(bench.clock::nanos).pattern()).as("a change failed").isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "P500QVF01.0,40,true",
    "P500QVF01.0,41,false",
    "P650QVN01.0,4,false",
    "P650QVN01.0,41,false"
  })
  void onlyTimeInNormalOperationCounts(String model, double celsius, boolean counts) {
    rack.bus.board(1).ambient(celsius);
    rack.load(1, Bench.CATALOG.get(model), traits -> {});
    rack.runMinutes(1);
    assertThat(rack.minutes(1) > 0).isEqualTo(counts);
  }

  @ParameterizedTest
  @CsvSource({"16,PASS", "15,FAIL"})
  void theLeastBacklightCurrentHoldsOnlyWhenWarm(double warmAmps, Outcome outcome) {
    EmulatedPanel panel =
        rack.load(1, CCFL, traits -> traits.values.put(Metric.BACKLIGHT_CURRENT, 14.0));
    rack.runMinutes(30);
    panel.traits().values.put(Metric.BACKLIGHT_CURRENT, warmAmps);
    rack.runMinutes(29);
    assertThat(rack.store.finished).isEmpty();
    rack.runMinutes(2);
    if (rack.store.finished.isEmpty()) {
      rack.scan(1);
    }
    assertThat(verdict().outcome()).isEqualTo(outcome);
  }

  @Test
  void thePowerOnCheckTakesAColdBacklight() {
    Bench bench = new Bench();
    bench.mount(CCFL, traits -> traits.values.put(Metric.BACKLIGHT_CURRENT, 14.0));
    assertThat(powerOn(bench, CCFL).outcome()).isEqualTo(Outcome.PASS);
  }

  @Test
  void theFinalTestJudgesThePatternThatIsShowing() {
    Bench bench = new Bench();
    bench.mount(Bench.CELL, traits -> traits.values.put(Metric.VDD_CURRENT_WHITE, 1.07));
    Findings found =
        bench.step(
            Bench.CELL,
            TestPattern.BLACK,
            (panel, findings) -> finalTest(bench).optics(panel, Bench.CELL, false, findings));
    assertThat(found.verdict().cause()).isEqualTo("vdd-current-white");
  }

  @Test
  void aWarmUpOnTheFixtureTakesAColdBacklightWhichMustThenDrawItsLeast() {
    Bench bench = new Bench();
    bench.mount(CCFL, traits -> traits.values.put(Metric.BACKLIGHT_CURRENT, 14.0));
    FinalTest test = finalTest(bench);
    Predicate<Duration> pause =
        left -> {
          bench.clock.sleep(Duration.ofSeconds(10));
          return true;
        };
    Findings found =
        bench.step(
            CCFL,
            TestPattern.BLACK,
            (panel, findings) -> {
              assertThat(test.warmUp(panel, CCFL, Duration.ofMinutes(1), pause, findings)).isTrue();
              test.optics(panel, CCFL, false, findings);
            });
    assertThat(found.verdict().cause()).isEqualTo("backlight-current");
  }

  @ParameterizedTest
  @CsvSource({
    "13.1,0.95,FAIL,vdd-power-white",
    "10.9,0.88,PASS,",
    "10.9,0.9,FAIL,vdd-current-white",
    "10.7,0.88,ERROR,vdd-voltage"
  })
  void awayFromTwelveVoltsThePowerDecides(
      double volts, double ampsAtTwelve, Outcome outcome, String cause) {
    Bench bench = new Bench();
    bench.mount(Bench.CELL, traits -> traits.values.put(Metric.VDD_CURRENT_WHITE, ampsAtTwelve));
    bench.board.supply(volts, 24);
    assertThat(powerOn(bench, Bench.CELL))
        .extracting(Findings.Verdict::outcome, Findings.Verdict::cause)
        .containsExactly(outcome, cause);
  }

  @Test
  void aGoodPanelAgesAtEitherEndOfItsSupplysRange() {
    rack.bus.board(1).supply(10.9, 21.7);
    rack.load(1, CCFL, traits -> traits.values.put(Metric.VDD_CURRENT_WHITE, 1.08));
    rack.runMinutes(30);
    rack.bus.board(1).supply(13.1, 26.3);
    rack.runMinutes(31);
    Findings findings = rack.scan(1).ended().orElseThrow();
    assertThat(findings.verdict().outcome()).isEqualTo(Outcome.PASS);
    assertThat(Bench.value(findings, "vdd-power-white-highest")).isCloseTo(12.96, within(0.01));
    assertThat(Bench.value(findings, "vdd-current-highest")).isGreaterThan(1.1);
  }

  private Findings.Verdict verdict() {
    return rack.store.finished.get(0).findings().verdict();
  }

  private static FinalTest finalTest(Bench bench) {
    return new FinalTest(
        bench.patterns,
        bench.meter,
        bench.probe::obey,
        OpticsSettings.read(YamlValue.empty()),
        bench.clock);
  }

  private static Findings.Verdict powerOn(Bench bench, PanelSpec spec) {
    PowerOnCheck check =
        new PowerOnCheck(bench.patterns, Optional.empty(), Bench.INSPECTION, bench.clock);
    return bench
        .step(spec, TestPattern.BLACK, (panel, findings) -> check.run(panel, spec, findings))
        .verdict();
  }
}
