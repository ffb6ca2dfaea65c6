package org.panelline.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.panelline.quality.JobSummary;
import org.panelline.quality.Yield;

class LinePagesTest {
  @ParameterizedTest
  @CsvSource({"0, 0, false, false", "2, 0, true, false", "2, 0, false, true", "3, 1, true, true"})
  void failuresAloneAreNoYieldWhileOtherUnitsAge(
      long judged, long passed, boolean aging, boolean shown) {
    JobSummary job =
        new JobSummary(
            "J",
            "M",
            9,
            "sea",
            "open",
            false,
            true,
            0,
            9,
            judged,
            Map.of(),
            aging ? Map.of("aging", 6L) : Map.of(),
            0,
            0,
            0,
            0,
            0,
            0,
            0,
            0);
    Yield today = new Yield(judged, passed, passed, 0, null, null, 0, true, List.of(), List.of());
    assertThat(new LinePages.Figures(List.of(job), 0, List.of(), today, 0).hasYield())
        .isEqualTo(shown);
  }
}
