package org.panelline.plant;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.IsoFields;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.panelline.base.Message;
import org.panelline.base.Refusal;

/** The form of the serials that the line issues for a product, such as D65{yy}{ww}{n:5}. */
public record SerialFormat(String written, int digits) {
  private static final Pattern PART =
      Pattern.compile("\\{(yyyy|yy|mm|ww|dd|n:[1-9])}|[0-9A-Z._/-]");
  private static final Pattern COUNT = Pattern.compile("\\{n:(\\d)}");
  private static final int LONGEST = 40;

  /** The days on which serials have the same date in them. {@code until} is the day after. */
  public record Span(LocalDate from, LocalDate until) {}

  static SerialFormat parse(String written) {
    List<MatchResult> counts = COUNT.matcher(written).results().toList();
    if (!PART.matcher(written).replaceAll("").isEmpty()
        || counts.size() != 1
        || written.length() > LONGEST) {
      throw new Refusal(
          "product.bad-serial", Message.excerpt(written), LONGEST, "D65{yy}{ww}{n:5}");
    }
    return new SerialFormat(written, Integer.parseInt(counts.get(0).group(1)));
  }

  /**
   * All of a day's serials but for their count. Beside a week, the year is that week's, as in ISO
   * 8601.
   */
  public String stem(LocalDate day) {
    int year = written.contains("{ww}") ? day.get(IsoFields.WEEK_BASED_YEAR) : day.getYear();
    return written
        .replace("{yyyy}", padded(year, 4))
        .replace("{yy}", padded(year % 100, 2))
        .replace("{mm}", padded(day.getMonthValue(), 2))
        .replace("{ww}", padded(day.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR), 2))
        .replace("{dd}", padded(day.getDayOfMonth(), 2));
  }

  public String serial(LocalDate day, long count) {
    return COUNT.matcher(stem(day)).replaceFirst(padded(count, digits));
  }

  /** The highest count. */
  public long room() {
    return (long) Math.pow(10, digits) - 1;
  }

  /** Absent if it has no date. */
  public Optional<Span> span(LocalDate day) {
    if (written.contains("{dd}")) {
      return Optional.of(new Span(day, day.plusDays(1)));
    } else if (written.contains("{ww}")) {
      return Optional.of(
          new Span(day.with(DayOfWeek.MONDAY), day.with(DayOfWeek.MONDAY).plusWeeks(1)));
    } else if (written.contains("{mm}")) {
      return Optional.of(new Span(day.withDayOfMonth(1), day.withDayOfMonth(1).plusMonths(1)));
    }
    return written.contains("yy}")
        ? Optional.of(new Span(day.withDayOfYear(1), day.withDayOfYear(1).plusYears(1)))
        : Optional.empty();
  }

  Pattern pattern() {
    return Pattern.compile(
        COUNT
            .matcher(written.replace(".", "\\."))
            .replaceFirst("[0-9]{$1}")
            .replaceAll("\\{yyyy}", "[0-9]{4}")
            .replaceAll("\\{[a-z]{2}}", "[0-9]{2}"));
  }

  private static String padded(long number, int width) {
    return String.format(Locale.ROOT, "%0" + width + "d", number);
  }
}
