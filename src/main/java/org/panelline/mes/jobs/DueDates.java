package org.panelline.mes.jobs;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.plant.JobMapping;
import org.panelline.table.Saying;

/**
 * Reads one column's dates. "01/02/2027" is read only if another date there, or the mapping, shows
 * the order.
 */
final class DueDates {
  private static final String TIME = "(?:[T ].*|Z|[+-]\\d\\d:\\d\\d)?";
  private static final Pattern YEAR_FIRST =
      Pattern.compile(
          "(\\d{4})[-/.年년] ?(\\d\\d?)[-/.月월] ?(\\d\\d?)[日일.]?"
              + TIME
              + "|(\\d{4})(\\d\\d)(\\d\\d)(?:\\d{6})?");
  private static final Pattern YEAR_LAST =
      Pattern.compile("(\\d\\d?)([-/.]) ?(\\d\\d?)\\2 ?(\\d{4}|\\d\\d)" + TIME);
  private static final Pattern DAY_MONTH =
      Pattern.compile(
          "(?<day>\\d\\d?)[-. ]+(?<month>\\p{Alpha}{3,9})[-., ]+(?<year>\\d{4}|\\d\\d)" + TIME);
  private static final Pattern MONTH_DAY =
      Pattern.compile("(?<month>\\p{Alpha}{3,9})[-. ]+(?<day>\\d\\d?)[-, ]+(?<year>\\d{4})" + TIME);
  private static final LocalDate SPREADSHEET_DAY_ZERO = LocalDate.of(1899, 12, 30);

  /** What systems store for no date. */
  private static final Pattern NONE =
      Pattern.compile(
          "[0.:/ T-]*|(0001|1753|1899|1900|1970|9999)-?\\d\\d-?\\d\\d"
              + TIME
              + "|\\d\\d?[-/.]\\d\\d?[-/.](0001|1753|1899|1900|1970|9999)"
              + TIME
              + "|/Date\\((-\\d+|0|2534\\d{11})\\)/");

  private static final Pattern ODATA = Pattern.compile("/Date\\((\\d{1,14})([+-]\\d{4})?\\)/");
  private static final Pattern SINCE_1970 = Pattern.compile("([1-3]\\d{9})(\\d{3})?");

  /** Taiwan counts its years from 1912. */
  private static final Pattern MINGUO =
      Pattern.compile("(1[0-9]{2})([-/.年]\\d\\d?[-/.月]\\d\\d?日?)");

  private static final DueDates ANY =
      new DueDates(List.of(), JobMapping.DateOrder.DAY_FIRST, ZoneOffset.UTC);

  private final boolean dayFirstSeen;
  private final boolean monthFirstSeen;
  private final ZoneId zone;

  DueDates(Collection<String> all, JobMapping.@Nullable DateOrder order, ZoneId zone) {
    dayFirstSeen = order == null ? pastTwelve(all, 1) : order == JobMapping.DateOrder.DAY_FIRST;
    monthFirstSeen = order == null ? pastTwelve(all, 3) : order == JobMapping.DateOrder.MONTH_FIRST;
    this.zone = zone;
  }

  static boolean isNone(String text) {
    return NONE.matcher(text).matches() || Saying.NOTHING.is(text);
  }

  static boolean looksLikeOne(String text) {
    try {
      return text.length() <= 40 && ANY.read(text).isPresent();
    } catch (Refusal other) {
      return false;
    }
  }

  Optional<LocalDate> read(String text) {
    try {
      return isNone(text)
          ? Optional.empty()
          : Optional.of(counted(text).orElseGet(() -> date(text)));
    } catch (DateTimeException e) {
      throw new Refusal("jobs.bad-date", Message.excerpt(text));
    }
  }

  /**
   * A plain date comes as midnight in UTC. Any other time is in the sender's zone, or else in ours.
   */
  private Optional<LocalDate> counted(String text) {
    Matcher odata = ODATA.matcher(text);
    Matcher seconds = SINCE_1970.matcher(text);
    if (odata.matches()) {
      Instant time = Instant.ofEpochMilli(Long.parseLong(odata.group(1)));
      int offset = odata.group(2) == null ? 0 : Integer.parseInt(odata.group(2));
      // .NET writes an offset as hours and minutes, and OData as minutes.
      int minutes =
          Set.of(0, 30, 45).contains(Math.abs(offset) % 100)
              ? offset / 100 * 60 + offset % 100
              : offset;
      return Optional.of(
          LocalDate.ofInstant(
              time,
              time.getEpochSecond() % 86_400 == 0
                  ? ZoneOffset.UTC
                  : odata.group(2) == null ? zone : ZoneOffset.ofTotalSeconds(60 * minutes)));
    } else if (seconds.matches()) {
      long count = Long.parseLong(seconds.group(1));
      return Optional.of(
          LocalDate.ofInstant(
              Instant.ofEpochSecond(count), count % 86_400 == 0 ? ZoneOffset.UTC : zone));
    }
    return Optional.empty();
  }

  private LocalDate date(String text) {
    Matcher minguo = MINGUO.matcher(text);
    Matcher m =
        YEAR_FIRST.matcher(
            minguo.matches() ? (Integer.parseInt(minguo.group(1)) + 1911) + minguo.group(2) : text);
    if (m.matches()) {
      int first = m.group(1) == null ? 4 : 1;
      return date(m.group(first), Integer.parseInt(m.group(first + 1)), m.group(first + 2));
    }
    m = YEAR_LAST.matcher(text);
    if (m.matches()) {
      int a = Integer.parseInt(m.group(1));
      int b = Integer.parseInt(m.group(3));
      // Those who write dates with points put the day first.
      boolean dayFirst = dayFirstSeen || (!monthFirstSeen && m.group(2).equals("."));
      if (a != b && a <= 12 && b <= 12 && dayFirst == monthFirstSeen) {
        throw new Refusal("jobs.ambiguous-date", text);
      }
      return a > 12 || (b <= 12 && dayFirst)
          ? date(m.group(4), b, m.group(1))
          : date(m.group(4), a, m.group(3));
    }
    for (Pattern named : List.of(DAY_MONTH, MONTH_DAY)) {
      m = named.matcher(text);
      if (m.matches()) {
        String name = m.group("month").toUpperCase(Locale.ROOT);
        int month =
            Stream.of(Month.values())
                .filter(each -> each.name().startsWith(name))
                .mapToInt(Month::getValue)
                .findFirst()
                .orElse(0);
        return date(m.group("year"), month, m.group("day"));
      }
    }
    if (text.matches("[4-6]\\d{4}([.,]\\d+)?")) {
      return SPREADSHEET_DAY_ZERO.plusDays(Integer.parseInt(text.substring(0, 5)));
    }
    throw new DateTimeException(text);
  }

  private static LocalDate date(String year, int month, String day) {
    return LocalDate.of(
        Integer.parseInt(year) + (year.length() == 2 ? 2000 : 0), month, Integer.parseInt(day));
  }

  private static boolean pastTwelve(Collection<String> all, int group) {
    return all.stream()
        .map(YEAR_LAST::matcher)
        .anyMatch(m -> m.matches() && Integer.parseInt(m.group(group)) > 12);
  }
}
