package org.panelline.plant;

import static org.assertj.core.api.Assertions.assertThat;
import static org.panelline.Problems.assertRefused;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.panelline.files.YamlValue;

/** Shifts, reference panels and notices in the line file. */
class QualitySettingsTest {
  private static final String STATION =
      "stations: [{id: V, kind: vcom, bridge: 'i2cdriver:a', patterns: page, meter: 'ca410:b',"
          + " reference-hours: 8}]";

  @ParameterizedTest
  @CsvSource({
    "2027-01-11T04:59:00Z, 0, night, 2027-01-10T21:00:00Z, PT8H",
    "2027-01-11T05:00:00Z, 0, early, 2027-01-11T05:00:00Z, PT8H",
    "2027-01-11T15:00:00Z, 0, early, 2027-01-11T05:00:00Z, PT8H",
    "2027-01-11T05:00:00Z, 2, early, 2027-01-10T05:00:00Z, PT8H",
    "2027-03-28T02:00:00Z, 0, night, 2027-03-27T21:00:00Z, PT7H",
    "2027-10-31T02:00:00Z, 0, night, 2027-10-30T20:00:00Z, PT9H"
  })
  void aShiftFollowsThePlantsClock(
      Instant time, int back, String name, Instant from, Duration length) {
    assertThat(
            read("time-zone: Europe/Berlin\nshifts: {night: '22:00 – 6:00', early: 06:00-14:00}")
                .shifts()
                .at(time, back))
        .isEqualTo(new Shifts.Worked(name, from, from.plus(length)));
  }

  @Test
  void withoutShiftsADayIsOne() {
    assertThat(
            read("time-zone: Asia/Shanghai")
                .shifts()
                .at(Instant.parse("2027-01-11T17:00:00Z"), 0)
                .from())
        .isEqualTo("2027-01-11T16:00:00Z");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "line.bad-shift | shifts: {early: '6 to 2'}",
        "line.bad-shift | shifts: {early: '06:00-24:30'}",
        "line.shifts-overlap | shifts: {night: '22:00-06:30', early: '06:00-14:00'}",
        "reference.bad-id | references: {'my panel': {model: P650QVN01.0}}",
        "reference.bad-tolerance | references: {REF: {model: P650QVN01.0, values: {white-x: {value:"
            + " 0.3, tolerance: 3}}}}",
        "reference.bad-tolerance | references: {REF: {model: P650QVN01.0, values: {white-x: {value:"
            + " 0.3, tolerance: 0%}}}}",
        "reference.none | " + STATION,
        "notice.bad-server | notify: {mail: {server: mail.example, from: a@b.example, to:"
            + " a@b.example}}",
        "notice.bad-server | notify: {mail: {server: 'smtp://u:p@mail.example', from: a@b.example,"
            + " to: a@b.example}}",
        "notice.bad-address | notify: {mail: {server: 'smtp://mail.example', from: a@b.example, to:"
            + " quality}}"
      })
  void aMistakeIsNamed(String code, String text) {
    assertRefused(code, () -> read(text));
  }

  @Test
  void theyAreReadAsPeopleWriteThem() {
    LineFile line =
        read(
            """
            references: {cell-1: {model: P500QVN04.0, values: {flicker: {value: 4, tolerance: ± 25 %}}}}
            notify: {mail: {server: 'smtp://mail.example', from: line@b.example, to: 'a@b.example; QA <qa@b.example>'}}
            """
                + STATION);
    assertThat(line.references().get("CELL-1").values())
        .containsExactly(new Reference.Known("flicker", 4, 1));
    assertThat(line.notices().mail().to()).containsExactly("a@b.example", "QA <qa@b.example>");
  }

  private static LineFile read(String text) {
    return LineFile.read(YamlValue.parse("line", text), Optional.empty());
  }
}
