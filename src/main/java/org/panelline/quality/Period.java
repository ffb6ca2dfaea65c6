package org.panelline.quality;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.zone.ZoneOffsetTransition;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.base.Refusal;

/**
 * From an instant up to, and without, another. People give it as days or times in the plant's zone.
 */
public record Period(Instant from, Instant to) {
  public static final Period ALWAYS =
      new Period(Instant.EPOCH, Instant.parse("9999-01-01T00:00:00Z"));

  private static final String WITH_OFFSET = ".*(Z|[+-]\\d\\d:\\d\\d)";

  /** A day in {@code to} counts whole. What is not given comes from {@code otherwise}. */
  public static Period of(
      @Nullable String from, @Nullable String to, ZoneId zone, Period otherwise) {
    Period period =
        new Period(
            from == null || from.isBlank() ? otherwise.from : instant(from.strip(), zone, 0),
            to == null || to.isBlank() ? otherwise.to : instant(to.strip(), zone, 1));
    if (!period.from.isBefore(period.to)) {
      throw new Refusal("search.backwards");
    }
    return period;
  }

  /**
   * As {@link #of}, for a recall, which errs toward more units: a minute in {@code to} counts
   * whole.
   */
  public static Period covering(@Nullable String from, @Nullable String to, ZoneId zone) {
    Period start = of(from, null, zone, ALWAYS);
    Period end = of(null, to, zone, ALWAYS);
    Instant first =
        local(from)
            .map(time -> zone.getRules().getTransition(time))
            .filter(ZoneOffsetTransition::isGap)
            .map(ZoneOffsetTransition::getInstant)
            .orElse(start.from);
    Instant last =
        local(to)
            .map(time -> time.atZone(zone).withLaterOffsetAtOverlap().toInstant())
            .orElse(end.to);
    boolean minute = to != null && to.strip().matches(".{10}[T ]\\d\\d:\\d\\d(Z|[+-].*)?");
    return of(null, null, zone, new Period(first, last.plusSeconds(minute ? 60 : 0)));
  }

  /** A time with no offset, which the change of the clocks may skip or repeat. */
  private static Optional<LocalDateTime> local(@Nullable String text) {
    return Optional.ofNullable(text)
        .map(String::strip)
        .filter(time -> time.length() > 10 && !time.matches(WITH_OFFSET))
        .map(time -> LocalDateTime.parse(time.replaceFirst(" ", "T")));
  }

  public static Period lastDays(int days, Instant now, ZoneId zone) {
    return new Period(
        LocalDate.ofInstant(now, zone).minusDays(days - 1L).atStartOfDay(zone).toInstant(),
        ALWAYS.to);
  }

  private static Instant instant(String text, ZoneId zone, int plusDays) {
    try {
      if (!text.matches("\\d{4}-.*")) {
        throw new DateTimeException(text);
      }
      if (text.length() == 10) {
        return LocalDate.parse(text).plusDays(plusDays).atStartOfDay(zone).toInstant();
      }
      String time = text.replaceFirst(" ", "T");
      return time.matches(WITH_OFFSET)
          ? OffsetDateTime.parse(time).toInstant()
          : LocalDateTime.parse(time).atZone(zone).toInstant();
    } catch (DateTimeException e) {
      throw new Refusal("search.bad-time", Message.excerpt(text));
    }
  }
}
