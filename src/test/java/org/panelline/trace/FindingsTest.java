package org.panelline.trace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.panelline.Problems.assertSays;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.panelline.Bench;
import org.panelline.base.Message;
import org.panelline.panel.Limit;
import org.panelline.panel.Metric;

class FindingsTest {
  private final Findings findings = new Findings();

  @Test
  void oneFailedMeasurementFailsTheStep() {
    findings.add(Measurement.of("a", 1, "", Limit.atMost(2)));
    findings.add(Measurement.of("b", 3, "", Limit.atMost(2)));
    findings.add(Measurement.of("c", 2, "", Limit.atMost(2)));
    assertThat(findings.verdict())
        .extracting(Findings.Verdict::outcome, Findings.Verdict::cause)
        .containsExactly(Outcome.FAIL, "b");
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY})
  void aReadingThatIsNoNumberIsNeverAPass(double value) {
    findings.add(Measurement.of("a", value, "", Limit.atLeast(1)));
    assertThat(findings.verdict().outcome()).isEqualTo(Outcome.ERROR);
  }

  @Test
  void aStepThatJudgedNothingDoesNotPass() {
    findings.add(Measurement.of("a", 1, "", Limit.NONE));
    assertSays("result.nothing-measured", findings.verdict().message());
  }

  @Test
  void aBadSupplyIsTheStationsErrorWhateverThePanelDrew() {
    findings.add(Measurement.of(Metric.VDD_CURRENT_WHITE, 5, Bench.CELL));
    findings.add(Measurement.of(Metric.VDD_VOLTAGE, 15, Bench.CELL));
    assertThat(findings.verdict().outcome()).isEqualTo(Outcome.ERROR);
  }

  @Test
  void aFaultAfterGoodReadingsIsNoPass() {
    findings.add(Measurement.of("a", 1, "", Limit.atMost(2)));
    findings.stop(Outcome.ERROR, Message.of("slot.lost-power", "A"));
    assertThat(findings.verdict().outcome()).isEqualTo(Outcome.ERROR);
  }

  @ParameterizedTest
  @CsvSource({
    "9,AT_LEAST,5,,PASS",
    "4,AT_LEAST,5,,ERROR",
    "4,AT_LEAST,,5,ERROR",
    "9,AT_LEAST,,5,FAIL",
    "4,AT_MOST,,5,PASS",
    "4,AT_MOST,5,,FAIL"
  })
  void aBoundDecidesOnlyWhatItProves(
      double value, Measurement.Bound bound, Double min, Double max, Outcome outcome) {
    assertThat(
            Measurement.of("a", value, "", Limit.between(min, max))
                .boundedIf(true, bound)
                .outcome())
        .isEqualTo(outcome);
  }
}
