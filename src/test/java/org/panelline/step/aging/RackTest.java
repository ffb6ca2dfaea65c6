package org.panelline.step.aging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.panelline.Problems.assertRefused;
import static org.panelline.Problems.assertSays;

import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.panelline.Bench;
import org.panelline.emulator.device.EmulatedBoard;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.emulator.panel.Traits;
import org.panelline.panel.Metric;
import org.panelline.panel.PanelSpec;
import org.panelline.panel.TestPattern;
import org.panelline.trace.Findings;
import org.panelline.trace.Outcome;

class RackTest {
  private static final PanelSpec CCFL = Bench.CATALOG.get("P645HW03 V0");
  private static final PanelSpec LED = Bench.CATALOG.get("T650HVN04.1");

  private final TestRack rack = new TestRack(9, "");

  @Test
  void thePulseStandsStillOnlyWhileASweepIsOwed() {
    rack.load(1, LED, traits -> {});
    rack.runMinutes(1);
    rack.rack.sweep();
    assertThat(rack.rack.pulse()).isLessThan(rack.rack.pulse());
    rack.clock.sleep(Duration.ofSeconds(10));
    long owed = rack.rack.pulse();
    assertThat(rack.rack.pulse()).isEqualTo(owed);
    rack.rack.sweep();
    assertThat(rack.rack.pulse()).isGreaterThan(owed);
  }

  @Test
  void agingTakesMoreThanAnHourAndKeepsItsCurve() {
    EmulatedPanel panel = rack.load(9, LED, traits -> {});
    rack.runMinutes(59.9);
    assertRefused("aging.not-done", () -> rack.scan(9));
    rack.runMinutes(0.5);
    assertThat(rack.scan(9).ended().orElseThrow().verdict().outcome()).isEqualTo(Outcome.PASS);
    TestRack.Finished run = rack.store.finished.get(0);
    assertThat(run.minutes())
        .isGreaterThan(60)
        .isLessThanOrEqualTo(panel.litTime().toSeconds() / 60.0);
    assertThat(run.curve()).hasSizeBetween(360, 366);
    assertThat(run.curve().get(355).surfaceCelsius()).isCloseTo(39, within(0.2));
    assertThat(run.curve().get(355).backlightAmps())
        .isCloseTo(panel.traits().value(Metric.BACKLIGHT_CURRENT), within(0.002));
    assertThat(run.findings().details().get("powerUps").toString()).contains("timedByBridge=true");
    assertThat(panel.pins()).isEqualTo(EmulatedPanel.Pins.OFF);
    assertThat(panel.breaches()).isEmpty();
  }

  @Test
  void powerLossDoesNotCountTowardAging() {
    rack.load(1, LED, traits -> {});
    rack.runMinutes(20);
    rack.bus.cutPower();
    rack.runMinutes(5);
    rack.bus.restorePower();
    rack.runMinutes(10);
    assertThat(rack.minutes(1)).isBetween(29.0, 30.0);
  }

  @Test
  void aLongGapRestartsTheCount() {
    rack.load(1, LED, traits -> {});
    rack.runMinutes(20);
    rack.bus.board(1).ambient(50.5);
    rack.bus.board(1).panel().orElseThrow().traits().warmingCelsius = 5;
    rack.runMinutes(11);
    assertThat(rack.rack.view(1).trouble().text()).contains("ambient-temperature");
    assertThat(rack.minutes(1)).isBetween(19.5, 20.0);
    rack.bus.board(1).ambient(25);
    rack.runMinutes(2);
    assertThat(rack.minutes(1)).isBetween(1.5, 2.0);
  }

  @ParameterizedTest
  @CsvSource({"-0.125,false", "0,true", "50,true", "50.125,false"})
  void onlyTimeInsideTheAmbientWindowCounts(double celsius, boolean counts) {
    rack.bus.board(1).ambient(celsius);
    rack.load(1, LED, traits -> traits.warmingCelsius = 5);
    rack.runMinutes(2);
    assertThat(rack.minutes(1) > 0).isEqualTo(counts);
    assertThat(rack.rack.view(1).state()).isEqualTo("running");
  }

  @Test
  void aRestartKeepsARunningPanelOnAndDoesNotCountTheUnobservedTime() {
    EmulatedPanel panel = rack.load(1, CCFL, traits -> {});
    rack.runMinutes(20);
    rack.clock.sleep(Duration.ofMinutes(3));
    rack.restart();
    rack.runMinutes(10);
    assertThat(panel.onFor()).isGreaterThanOrEqualTo(Duration.ofMinutes(33));
    assertThat(rack.minutes(1)).isBetween(29.0, 30.0);
  }

  @Test
  void aClockStepChangesNothing() {
    rack.load(1, LED, traits -> {});
    for (int hours : new int[] {1, -2, 24}) {
      rack.clock.stepWallClock(Duration.ofHours(hours));
      rack.runMinutes(5);
    }
    assertThat(rack.minutes(1)).isBetween(14.8, 15.0);
  }

  @Test
  void aSwapBetweenTwoSamplesIsNoticed() {
    EmulatedPanel panel = rack.load(1, LED, traits -> {});
    rack.runMinutes(5);
    EmulatedPanel other = Bench.panel(LED, 77, rack.clock, traits -> {});
    rack.bus.board(1).mount(other);
    rack.runMinutes(3);
    assertThat(rack.rack.view(1).state()).isEqualTo("unplugged");
    assertThat(other.pins()).isEqualTo(EmulatedPanel.Pins.OFF);
    assertRefused("aging.slot-taken", () -> rack.scan(1));
    rack.bus.board(1).mount(panel);
    rack.scan(1);
    rack.runMinutes(1);
    assertThat(rack.minutes(1)).isBetween(5.5, 6.0);
  }

  @Test
  void timeEarnedByAPanelSwappedInDuringAPowerCutIsTakenBack() {
    EmulatedPanel panel = rack.load(1, LED, traits -> {});
    rack.runMinutes(5);
    rack.bus.cutPower();
    rack.bus.board(1).mount(Bench.panel(LED, 77, rack.clock, traits -> {}));
    rack.bus.restorePower();
    rack.runMinutes(65);
    assertThat(rack.rack.view(1).state()).isEqualTo("ready");
    rack.bus.board(1).mount(panel);
    assertThat(rack.scan(1).ended()).isEmpty();
    assertThat(rack.minutes(1)).isLessThanOrEqualTo(5);
  }

  static Stream<Arguments> dangers() {
    return Stream.of(
        danger(
            "vdd-current",
            Outcome.FAIL,
            board ->
                traits(board)
                    .values
                    .replaceAll((metric, value) -> metric.key().startsWith("vdd") ? 1.94 : value)),
        danger(
            "backlight-current",
            Outcome.FAIL,
            board -> traits(board).values.put(Metric.BACKLIGHT_CURRENT, 50.0)),
        danger("backlight-fault", Outcome.FAIL, board -> traits(board).backlightStatus = 1),
        danger("surface-temperature", Outcome.FAIL, board -> traits(board).warmingCelsius = 200),
        danger("vdd-voltage", Outcome.ERROR, board -> board.supply(13.21, 24)),
        danger("backlight-voltage", Outcome.ERROR, board -> board.supply(12, 25.21)));
  }

  @ParameterizedTest
  @MethodSource("dangers")
  void theGuardSwitchesOffOneSlotWhileTheDatabaseIsDown(
      String cause, Outcome outcome, Consumer<EmulatedBoard> danger) {
    EmulatedPanel bad = rack.load(1, LED, traits -> {});
    EmulatedPanel neighbour = rack.load(2, CCFL, traits -> {});
    rack.runMinutes(5);
    rack.store.down = true;
    danger.accept(rack.bus.board(1));
    rack.run(Duration.ofSeconds(10));
    assertThat(bad.pins()).isEqualTo(EmulatedPanel.Pins.OFF);
    assertThat(rack.rack.view(1).state()).as("no verdict before its commit").isEqualTo("ending");
    rack.runMinutes(1);
    rack.store.down = false;
    rack.runMinutes(1);
    assertThat(rack.store.finished)
        .singleElement()
        .satisfies(
            run -> {
              assertThat(run.outcome()).isEqualTo(outcome);
              assertThat(run.findings().verdict().cause()).startsWith(cause);
            });
    assertThat(neighbour.onFor()).isGreaterThan(Duration.ofMinutes(7));
    assertThat(rack.minutes(2)).isGreaterThan(7);
    assertThat(bad.breaches()).isEmpty();
  }

  @Test
  void aTripThatACrashLostIsNotPoweredUpAgain() {
    EmulatedPanel panel = rack.load(1, LED, traits -> traits.warmingCelsius = 60);
    rack.runMinutes(2);
    rack.store.down = true;
    rack.runMinutes(12);
    rack.store.down = false;
    rack.restart();
    rack.runMinutes(2);
    assertThat(rack.rack.view(1).state()).isEqualTo("unplugged");
    assertThat(panel.pins()).isEqualTo(EmulatedPanel.Pins.OFF);
  }

  static Stream<Arguments> surfaces() {
    return Bench.CATALOG.all().stream()
        .flatMap(
            spec ->
                Stream.of(
                    Arguments.of(spec.model(), 65, "ready"),
                    Arguments.of(spec.model(), 65.2, "failed")));
  }

  @ParameterizedTest
  @MethodSource("surfaces")
  void aSurfaceJustInsideItsLimitAgesAndOneJustOutsideFails(
      String model, double celsius, String state) {
    rack.load(1, Bench.CATALOG.get(model), traits -> traits.warmingCelsius = celsius - 25);
    rack.runMinutes(70);
    assertThat(rack.rack.view(1).state()).isEqualTo(state);
    assertThat(rack.store.finished)
        .allSatisfy(run -> assertThat(run.outcome()).isEqualTo(Outcome.FAIL));
  }

  @ParameterizedTest
  @CsvSource({"1,1", "2,at least 2", "3,at least 4"})
  void openLampsAreCounted(int pins, String reading) {
    rack.load(1, CCFL, traits -> traits.backlightStatus = pins);
    assertThat(rack.store.finished.get(0).findings().verdict().message().text())
        .startsWith("open-lamps is " + reading + ";");
  }

  @Test
  void anEmptySlotEarnsNothing() {
    Findings.Verdict verdict =
        rack.rack.scan(3, "TEST00000003", LED, false, "test").ended().orElseThrow().verdict();
    assertThat(verdict.outcome()).isEqualTo(Outcome.ERROR);
    assertSays("slot.empty", verdict.message());
    assertThat(rack.bus.board(3).pins()).isEqualTo(EmulatedPanel.Pins.OFF);
  }

  @Test
  void noPatternStandsForFiveMinutesEvenWhenTheGeneratorDies() {
    EmulatedPanel panel = rack.load(1, LED, traits -> {});
    Set<TestPattern> seen = new HashSet<>();
    for (int i = 0; i < 20; i++) {
      rack.run(Duration.ofSeconds(10));
      seen.add(rack.bus.pattern());
    }
    assertThat(seen).hasSize(6);
    rack.line.cable("R", "patterns").pull();
    rack.runMinutes(4);
    assertThat(panel.pins()).isEqualTo(EmulatedPanel.Pins.OFF);
    assertThat(rack.minutes(1)).isLessThan(4);
    rack.line.cable("R", "patterns").mend();
    rack.runMinutes(1);
    assertThat(rack.rack.view(1).state()).isEqualTo("running");
  }

  @Test
  void aSlotWhoseThermometerDiesIsSwitchedOff() {
    EmulatedPanel panel = rack.load(1, LED, traits -> {});
    rack.bus.board(1).breakPart(0x48, true);
    rack.runMinutes(1);
    assertThat(panel.pins()).isEqualTo(EmulatedPanel.Pins.OFF);
    assertThat(rack.rack.view(1).trouble().text()).contains("0x48");
  }

  @Test
  void startsAreStaggeredAfterAPowerCut() {
    TestRack slow = new TestRack(4, "aging: {stagger-ms: 3000}");
    List<EmulatedPanel> panels =
        IntStream.rangeClosed(1, 4).mapToObj(slot -> slow.load(slot, LED, traits -> {})).toList();
    slow.bus.cutPower();
    slow.bus.restorePower();
    slow.runMinutes(2);
    for (int i = 1; i < 4; i++) {
      assertThat(panels.get(i - 1).onFor().minus(panels.get(i).onFor()))
          .isGreaterThanOrEqualTo(Duration.ofSeconds(3));
    }
    assertThat(panels.get(3).onFor()).isPositive();
  }

  @Test
  void theRequiredTimeCanBeRaisedButNotLowered() {
    TestRack longer = new TestRack(1, "aging: {required-minutes: 90}");
    longer.load(1, LED, traits -> {});
    longer.runMinutes(89);
    assertThat(longer.rack.view(1).state()).isEqualTo("running");
    longer.runMinutes(2);
    assertThat(longer.rack.view(1).state()).isEqualTo("ready");
    assertRefused("aging.too-short", () -> new TestRack(1, "aging: {required-minutes: 59}"));
  }

  @Test
  void aSweepTakesElevenRoundTripsASlot() {
    TestRack full = new TestRack(56, "");
    IntStream.rangeClosed(1, 56).forEach(slot -> full.load(slot, CCFL, traits -> {}));
    full.runMinutes(1);
    long before = full.line.cable("R", "bridge").roundTrips();
    full.run(Duration.ofSeconds(10));
    assertThat(full.line.cable("R", "bridge").roundTrips() - before)
        .as("and three to close each multiplexer")
        .isEqualTo(11 * 56 + 3 * 7);
    assertThat(full.bus.breaches()).isEmpty();
  }

  @Test
  void abortAndShutdownPowerDownInOrder() {
    EmulatedPanel aborted = rack.load(1, CCFL, traits -> {});
    EmulatedPanel other = rack.load(2, LED, traits -> {});
    rack.runMinutes(3);
    assertThat(rack.rack.abort(1, "test").verdict().outcome()).isEqualTo(Outcome.ABORTED);
    rack.rack.shutDown();
    rack.rack.save();
    assertThat(List.of(aborted.pins(), other.pins())).containsOnly(EmulatedPanel.Pins.OFF);
    rack.restart();
    rack.runMinutes(2);
    assertThat(rack.minutes(2)).isBetween(4.5, 5.1);
    assertThat(List.of(aborted.breaches(), other.breaches())).containsOnly(List.of());
  }

  private static Arguments danger(String cause, Outcome outcome, Consumer<EmulatedBoard> danger) {
    return Arguments.of(cause, outcome, danger);
  }

  private static Traits traits(EmulatedBoard board) {
    return board.panel().orElseThrow().traits();
  }
}
