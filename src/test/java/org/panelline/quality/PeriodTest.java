package org.panelline.quality;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.ZoneId;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.panelline.base.Audience;
import org.panelline.process.HoldScope;

class PeriodTest {
  @ParameterizedTest
  @CsvSource({
    "Asia/Shanghai, 2027-01-11T14:00, 2027-01-11T15:00, 2027-01-11T06:00:00Z, 2027-01-11T07:01:00Z",
    "Europe/Berlin, 2027-10-31T02:00, 2027-10-31T02:59, 2027-10-31T00:00:00Z, 2027-10-31T02:00:00Z",
    "Europe/Berlin, 2027-03-28T02:30, 2027-03-28T04:00, 2027-03-28T01:00:00Z, 2027-03-28T02:01:00Z",
    "Europe/Berlin, 2027-01-11, 2027-01-11, 2027-01-10T23:00:00Z, 2027-01-11T23:00:00Z",
    "UTC, 2027-01-11T15:00, 2027-01-11 15:00, 2027-01-11T15:00:00Z, 2027-01-11T15:01:00Z",
    "UTC, 2027-01-11T06:00:00Z, 2027-01-11T07:00:00Z, 2027-01-11T06:00:00Z, 2027-01-11T07:00:00Z"
  })
  void aRecallErrsTowardMoreUnits(ZoneId zone, String from, String to, Instant first, Instant end) {
    assertThat(Period.covering(from, to, zone)).isEqualTo(new Period(first, end));
  }

  @Test
  void aHoldsStoredScopeIsShownInThePlantsZone() {
    ZoneId zone = ZoneId.of("Asia/Shanghai");
    String stored =
        new Selection.Recall(
                Selection.Recall.By.EQUIPMENT,
                "FINAL meter",
                Period.covering("2027-01-11T14:00", "2027-01-11T18:30", zone))
            .describe();
    assertThat(new Audience(Locale.ENGLISH, zone).say(HoldScope.inWords(stored)))
        .isEqualTo("FINAL meter from 2027-01-11 14:00:00 before 2027-01-11 18:31:00");
  }
}
