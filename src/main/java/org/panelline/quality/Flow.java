package org.panelline.quality;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.plant.LineFile;
import org.panelline.plant.Shifts;
import org.panelline.store.Sql;
import org.panelline.trace.Entry;
import org.panelline.trace.Step;

/**
 * How units moved in one shift. Rates count from the shift's first record, to its end or to now.
 *
 * @param bottleneck the step with the longest queue on average, if that was half a unit or more
 */
public record Flow(
    Shifts.Worked shift, List<AtStep> steps, @Nullable String bottleneck, boolean emulated) {
  private static final String PACKING = "packing";

  /** A shorter time gives no rate worth showing. */
  private static final Duration SHORTEST = Duration.ofMinutes(5);

  /**
   * The records of the units that took a step in the shift or within a day of it, or are in work.
   * An aged unit's work ends at the least time that it needed.
   */
  private static final String RECORDS =
      """
      select subject_id, kind, step, outcome, at, began, h.emulated,
        case when began is not null then 60 * (select max(min) from json_to_recordset(data -> 'measurements') m (min float8, unit text)
          where unit = 'min') when kind = 'STEP' and at >= ? then (data ->> '<took>')::float8 end seconds,
        case when u.state in ('IN_WORK', 'PASSED') and not held and completed_at is null and job.state = 'RELEASED'
          then coalesce(next_step, 'PACKING') end due
      from (select subject_id serial from history where kind = 'STEP' and step = any (?) and at >= ? and at < ?
        union select serial from job join unit on job_id = id where completed_at is null and job.state = 'RELEASED') units
        join unit u using (serial) join job on job.id = job_id,
        lateral (select * from history where subject_id = serial and subject = 'UNIT'
          and (kind in ('IDENTIFIED', 'RACKED', 'UNRACKED', 'PACKED', 'UNPACKED', 'DECISION') or outcome in ('PASS', 'FAIL')) offset 0) h
      order by subject_id, h.id
      """
          .replace("<took>", Entry.TOOK);

  /**
   * One step in the shift. Times are medians, and absent where none is known.
   *
   * @param units how often it was finished, retests included
   * @param inside the units that were in it at the shift's end, or are now, as in a rack
   * @param queue the units that waited for it at the shift's end, or wait now
   */
  public record AtStep(
      String step,
      int units,
      int failed,
      int inside,
      @Nullable Double perHour,
      int queue,
      double meanQueue,
      @Nullable Double waitSeconds,
      @Nullable Double workSeconds) {
    /** A rack fails a panel at once and passes it after an hour, so those inside count too. */
    public @Nullable Double share() {
      return units + inside == 0 ? null : 1 - (double) failed / (units + inside);
    }
  }

  /**
   * A unit's way through one step. It has no {@code start} while it waits, and no {@code end} until
   * it is done.
   */
  private record Pass(
      String step,
      Instant ready,
      @Nullable Instant start,
      @Nullable Instant end,
      @Nullable Double seconds,
      boolean failed) {}

  /** Follows each unit through its records. */
  private static final class Walk {
    final List<Pass> passes = new ArrayList<>();
    final List<Instant> times = new ArrayList<>();
    boolean emulated;
    private String serial = "";
    private Instant ready = Instant.EPOCH;
    private @Nullable Instant racked;
    private @Nullable String due;

    void take(ResultSet row) throws SQLException {
      Instant at = requireNonNull(Sql.instant(row, "at"));
      if (!serial.equals(row.getString("subject_id"))) {
        finishUnit();
        serial = row.getString("subject_id");
        due = row.getString("due");
        ready = at;
      }
      times.add(at);
      emulated |= row.getBoolean("emulated");
      switch (row.getString("kind")) {
        case "STEP" -> result(row, at);
        case "RACKED" -> racked = at;
        case "PACKED" -> passes.add(new Pass(PACKING, ready, at, at, null, false));
        case "DECISION" -> ready = at;
        default -> {
          ready = at;
          racked = null;
        }
      }
    }

    /** A unit that stays in its rack when it has aged is waiting for its next step. */
    private void result(ResultSet row, Instant at) throws SQLException {
      Double seconds = row.getObject("seconds", Double.class);
      Duration work = Duration.ofMillis(seconds == null ? 0 : Math.round(1000 * seconds));
      Instant start = requireNonNullElse(Sql.instant(row, "began"), at.minus(work));
      passes.add(
          new Pass(
              Step.named(row.getString("step")),
              ready,
              start,
              at,
              seconds,
              row.getString("outcome").equals("FAIL")));
      ready = seconds == null ? at : Collections.min(List.of(at, start.plus(work)));
      racked = null;
    }

    void finishUnit() {
      if (due != null) {
        passes.add(new Pass(Step.named(due), ready, racked, null, null, false));
      }
      racked = null;
    }
  }

  public static Flow of(Sql sql, LineFile line, Instant now, int back) {
    Shifts.Worked shift = line.shifts().at(now, back);
    Set<String> known = Series.steps(sql, line.processes().steps());
    Walk walk = new Walk();
    sql.each(
        RECORDS,
        walk::take,
        shift.from(),
        known.toArray(String[]::new),
        shift.from(),
        shift.to().plus(Duration.ofDays(1)));
    walk.finishUnit();
    Instant end = Collections.min(List.of(now, shift.to()));
    Instant begin =
        walk.times.stream()
            .filter(at -> !at.isBefore(shift.from()) && at.isBefore(end))
            .min(Comparator.naturalOrder())
            .orElse(shift.from());
    Map<String, List<Pass>> bySteps =
        walk.passes.stream().collect(Collectors.groupingBy(Pass::step));
    List<AtStep> steps =
        Stream.concat(known.stream().map(Step::named), Stream.of(PACKING))
            .map(step -> atStep(step, bySteps.getOrDefault(step, List.of()), begin, end))
            .filter(step -> step.units + step.inside > 0 || step.meanQueue > 0 || step.queue > 0)
            .toList();
    return new Flow(
        shift,
        steps,
        steps.stream()
            .filter(step -> step.meanQueue >= 0.5)
            .max(Comparator.comparingDouble(AtStep::meanQueue))
            .map(AtStep::step)
            .orElse(null),
        walk.emulated);
  }

  private static AtStep atStep(String step, List<Pass> passes, Instant begin, Instant end) {
    double span = Math.max(1, seconds(begin, end));
    List<Pass> done =
        passes.stream()
            .filter(pass -> pass.end != null && !pass.end.isBefore(begin) && !pass.end.isAfter(end))
            .toList();
    double waited =
        passes.stream()
            .mapToDouble(
                pass ->
                    seconds(
                        Collections.max(List.of(begin, pass.ready)),
                        Collections.min(List.of(end, requireNonNullElse(pass.start, end)))))
            .sum();
    return new AtStep(
        step,
        done.size(),
        (int) done.stream().filter(Pass::failed).count(),
        (int)
            passes.stream()
                .filter(
                    pass ->
                        pass.start != null
                            && !pass.start.isAfter(end)
                            && (pass.end == null || pass.end.isAfter(end)))
                .count(),
        span < SHORTEST.toSeconds() ? null : 3600 * done.size() / span,
        (int)
            passes.stream()
                .filter(
                    pass ->
                        !pass.ready.isAfter(end) && (pass.start == null || pass.start.isAfter(end)))
                .count(),
        waited / span,
        median(done.stream().map(pass -> seconds(pass.ready, requireNonNull(pass.start)))),
        median(done.stream().flatMap(pass -> Stream.ofNullable(pass.seconds))));
  }

  /** None if the clock was set back in between. */
  private static double seconds(Instant from, Instant to) {
    return Math.max(0, Duration.between(from, to).toMillis() / 1000.0);
  }

  private static @Nullable Double median(Stream<Double> values) {
    List<Double> sorted = values.sorted().toList();
    return sorted.isEmpty() ? null : sorted.get(sorted.size() / 2);
  }
}
