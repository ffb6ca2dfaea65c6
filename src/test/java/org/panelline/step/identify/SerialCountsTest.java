package org.panelline.step.identify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.panelline.Problems.assertRefused;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.panelline.files.YamlValue;
import org.panelline.plant.LineFile;
import org.panelline.plant.SerialFormat;
import org.panelline.trace.Restores;

class SerialCountsTest {
  private static final Instant BACKUP = Instant.parse("2027-01-12T06:00:00Z");
  private static final LocalDate DAY = LocalDate.of(2027, 1, 13);

  @Test
  void aRestoreClearsWhatTheLineCanHaveIssuedAndALaterOneClearsThat() {
    long first = jump("D{yy}{ww}{n:5}", DAY, Duration.ofDays(1), 900);
    assertThat(first).isBetween(7000L, 9000L);
    assertThat(jump("D{yy}{ww}{n:5}", DAY, Duration.ofHours(25), 900))
        .isGreaterThan(first + 900 / 24);
    assertThat(jump("D{n:5}", DAY, Duration.ofDays(1), 900))
        .as("twice its busiest day")
        .isBetween(1800L, 2200L);
    assertThat(jump("D{yy}{ww}{n:5}", DAY.plusWeeks(1), Duration.ofDays(1), 900))
        .as("a week that began after the restore")
        .isZero();
    assertThat(jump("D{n:6}", DAY, Duration.ZERO, 0))
        .as("on a clock that is behind the backup")
        .isGreaterThan(30 * 1300);
  }

  @Test
  void aWeeksSerialsHaveThatWeeksYear() {
    assertThat(format("D{yy}{ww}{n:3}").serial(LocalDate.of(2027, 1, 1), 7)).isEqualTo("D2653007");
    assertThat(format("{yyyy}.{mm}{dd}-{n:2}X").serial(LocalDate.of(2027, 1, 1), 7))
        .isEqualTo("2027.0101-07X");
    Stream.of("D{yy}", "{n:3}{n:3}", "d{n:3}", "{week}{n:3}")
        .forEach(form -> assertRefused("product.bad-serial", () -> format(form)));
  }

  private static long jump(String form, LocalDate day, Duration age, long busiest) {
    return SerialCounts.jump(
        format(form),
        day,
        ZoneOffset.UTC,
        new Restores.Gap("", BACKUP, BACKUP.plus(age), 0, List.of()),
        () -> busiest);
  }

  private static SerialFormat format(String form) {
    return LineFile.read(
            YamlValue.parse("line", "products: {A: {model: P500QVN04.0, serial: '" + form + "'}}"),
            Optional.empty())
        .products()
        .get("A")
        .serial();
  }
}
