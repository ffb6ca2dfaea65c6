package org.panelline.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.panelline.Problems.assertRefused;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.panelline.Bench;
import org.panelline.panel.Limit;
import org.panelline.trace.Entry;
import org.panelline.trace.Findings;
import org.panelline.trace.Measurement;
import org.panelline.trace.Stamp;
import org.panelline.trace.Step;
import org.panelline.trace.Unit;

class ProgressTest {
  private static final Stamp STAMP = new Stamp("S", "operator", Instant.EPOCH, true);

  private final List<Entry> history = new ArrayList<>();

  @ParameterizedTest
  @CsvSource({
    "power-on vcom aging final-test, final-test",
    "power-on aging final-test, aging",
    "vcom power-on aging, vcom",
    "power-on vcom, ",
    "'', "
  })
  void aUnitThatChangesJobsKeepsOnlyTheStepsThatBothBeginWith(String process, String next) {
    event(Entry.Kind.IDENTIFIED, Map.of("job", "of release 1"));
    Stream.of(Step.POWER_ON, Step.VCOM, Step.AGING).forEach(step -> result(step, 1));
    join(process);

    assertThat(progress().next()).isEqualTo(next == null ? null : new Step(next, next));
    assertThat(progress().state()).isEqualTo(next == null ? Unit.State.PASSED : Unit.State.IN_WORK);
  }

  @Test
  void aPassBeforeItsTurnDoesNotCount() {
    join("power-on final-test");
    result(Step.FINAL_TEST, 1);
    result(Step.AGING, 1);
    result(Step.POWER_ON, 1);
    assertThat(progress().next()).isEqualTo(Step.FINAL_TEST);
  }

  @Test
  void aFailureCountsEvenInAStepThatTheProcessLeavesOut() {
    join("power-on final-test");
    result(Step.POWER_ON, 1);
    result(Step.AGING, -1);
    assertThat(assertRefused("unit.failed", () -> progress().requireNext("U", Step.FINAL_TEST)))
        .contains("aging");
  }

  @Test
  void aBenchTrimCountsOnceInItsTurnAndOnlyWhereTheJoiningSaysSo() {
    result(Step.VCOM, 1);
    join("power-on vcom aging");
    result(Step.POWER_ON, 1);
    assertThat(progress().next()).isEqualTo(Step.VCOM);

    history.clear();
    result(Step.VCOM, 1);
    event(Entry.Kind.IDENTIFIED, Map.of(Progress.BENCH_TRIM, true));
    assertThat(progress().next()).isEqualTo(Step.POWER_ON);
    result(Step.POWER_ON, 1);
    assertThat(progress().next()).isEqualTo(Step.AGING);
    event(Entry.Kind.DECISION, Map.of("decision", "retest", Progress.BACK_TO, "vcom"));
    assertThat(progress().next()).isEqualTo(Step.VCOM);
  }

  @ParameterizedTest
  @CsvSource({"retest, aging", "repair, vcom"})
  void aRepairUndoesABenchTrimThatHasNotCountedYet(String decision, String next) {
    event(Entry.Kind.IDENTIFIED, Map.of(Progress.BENCH_TRIM, true));
    result(Step.POWER_ON, -1);
    event(Entry.Kind.DECISION, Map.of("decision", decision));
    result(Step.POWER_ON, 1);
    assertThat(progress().next().name()).isEqualTo(next);
  }

  @Test
  void aStepThatSendsAUnitBackDoesNotUndoAFailureByHand() {
    join("vcom final-test");
    result(Step.VCOM, 1);
    event(Entry.Kind.DECISION, Map.of("decision", "fail", "reason", "cosmetic"));
    Findings drifted = new Findings();
    drifted.add(Measurement.of("reading", -1, "", Limit.atLeast(0)));
    drifted.note(Progress.BACK_TO, "vcom");
    history.add(Entry.result("U", Step.FINAL_TEST, Bench.CELL, drifted, STAMP));
    assertThat(progress().state()).isEqualTo(Unit.State.FAILED);
  }

  private void event(Entry.Kind kind, Map<String, ?> facts) {
    history.add(Entry.of(Entry.Subject.UNIT, "U", kind, STAMP, facts));
  }

  private void join(String names) {
    List<Step> steps =
        Stream.of(names.split(" "))
            .filter(name -> !name.isEmpty())
            .map(name -> new Step(name, name))
            .toList();
    event(Entry.Kind.IDENTIFIED, Map.of(JobProcess.FACT, JobProcess.of(steps, Bench.CELL)));
  }

  private void result(Step step, double value) {
    Findings findings = new Findings();
    findings.add(Measurement.of("reading", value, "", Limit.atLeast(0)));
    history.add(Entry.result("U", step, Bench.CELL, findings, STAMP));
  }

  private Progress progress() {
    return Progress.of(Step.PACKAGED, history);
  }
}
