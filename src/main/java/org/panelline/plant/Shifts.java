package org.panelline.plant;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.panelline.base.Message;
import org.panelline.files.YamlValue;

/** The plant's shifts, by the time of day. Without any, a day is one shift. */
public record Shifts(List<Daily> all, ZoneId zone) {
  private static final Pattern TIMES =
      Pattern.compile(
          "([01]?\\d|2[0-3]):([0-5]\\d)\\h*[-–]\\h*([01]?\\d|2[0-3]|24(?=:00)):([0-5]\\d)");
  private static final int DAY = 24 * 60;

  /** In minutes from midnight. One that ends on the next day has an {@code end} past 24 hours. */
  public record Daily(String name, int start, int end) {}

  /** A shift on one day. Its name is empty for a whole day. */
  public record Worked(String name, Instant from, Instant to) {}

  static Shifts read(YamlValue yaml, ZoneId zone) {
    List<Daily> all = new ArrayList<>();
    yaml.entries()
        .forEach(
            (name, value) -> {
              Matcher times = TIMES.matcher(value.text());
              if (!times.matches()) {
                throw value.refuse(
                    "line.bad-shift", Message.excerpt(name), Message.excerpt(value.text()));
              }
              int start = minutes(times, 1);
              Daily shift =
                  new Daily(name, start, minutes(times, 3) + (minutes(times, 3) > start ? 0 : DAY));
              for (Daily other : all) {
                if (IntStream.of(-DAY, 0, DAY)
                    .anyMatch(
                        day -> shift.start < other.end + day && other.start + day < shift.end)) {
                  throw value.refuse(
                      "line.shifts-overlap", Message.excerpt(name), Message.excerpt(other.name));
                }
              }
              all.add(shift);
            });
    all.sort(Comparator.comparingInt(Daily::start));
    return new Shifts(all.isEmpty() ? List.of(new Daily("", 0, DAY)) : List.copyOf(all), zone);
  }

  /** The shift that began last by this time, or the one that is {@code back} shifts before it. */
  public Worked at(Instant time, int back) {
    return Stream.iterate(LocalDate.ofInstant(time, zone), day -> day.minusDays(1))
        .flatMap(
            day ->
                IntStream.rangeClosed(1, all.size())
                    .mapToObj(i -> all.get(all.size() - i))
                    .map(
                        shift ->
                            new Worked(
                                shift.name, instant(day, shift.start), instant(day, shift.end))))
        .filter(shift -> !shift.from.isAfter(time))
        .skip(back)
        .findFirst()
        .orElseThrow();
  }

  private Instant instant(LocalDate day, int minutes) {
    return day.atStartOfDay().plusMinutes(minutes).atZone(zone).toInstant();
  }

  private static int minutes(Matcher times, int group) {
    return 60 * Integer.parseInt(times.group(group)) + Integer.parseInt(times.group(group + 1));
  }
}
