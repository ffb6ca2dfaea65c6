package org.panelline.step.identify;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.function.LongSupplier;
import org.panelline.plant.SerialFormat;
import org.panelline.store.Counters;
import org.panelline.trace.Restores;

/**
 * How far a product's count jumps after a restore, to clear the serials that the restore forgot.
 */
final class SerialCounts {
  private static final Duration CLOCK_ERROR = Duration.ofHours(1);
  private static final double FASTEST_A_DAY = Duration.ofDays(1).toSeconds() / 2.0;
  private static final long TIMES_THE_BUSIEST_DAY = 2;
  private static final long LEAST_JUMP = 100;

  private SerialCounts() {}

  /**
   * It assumes that the line makes at most twice its {@code busiest} day, or else uses at most half
   * of a span's counts. A later restore of the same backup jumps further, so it clears the first
   * one's serials too.
   */
  static long jump(
      SerialFormat format, LocalDate day, ZoneId zone, Restores.Gap gap, LongSupplier busiest) {
    Instant from = gap.from().minus(CLOCK_ERROR);
    Instant until =
        gap.until().plus(gap.until().equals(gap.from()) ? Counters.UNKNOWN_AGE : CLOCK_ERROR);
    long days = 365;
    SerialFormat.Span span = format.span(day).orElse(null);
    if (span != null) {
      from = Collections.max(List.of(from, span.from().atStartOfDay(zone).toInstant()));
      until = Collections.min(List.of(until, span.until().atStartOfDay(zone).toInstant()));
      days = ChronoUnit.DAYS.between(span.from(), span.until());
    }
    if (!from.isBefore(until)) {
      return 0;
    }
    double aDay =
        Math.max(
            Math.min(FASTEST_A_DAY, format.room() / (2.0 * days)),
            (double) TIMES_THE_BUSIEST_DAY * busiest.getAsLong());
    return Math.min(LEAST_JUMP, format.room() / 10)
        + (long)
            Math.ceil(
                aDay * Duration.between(from, until).toSeconds() / Duration.ofDays(1).toSeconds());
  }
}
