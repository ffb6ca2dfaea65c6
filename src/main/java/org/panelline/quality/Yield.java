package org.panelline.quality;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.store.Sql;
import org.panelline.trace.Step;

/**
 * The units that were first judged in a period: they failed a step, or passed them all. A station's
 * error judges nothing.
 *
 * @param good those that have passed everything by now, with or without a retest
 * @param open those that failed, and are neither scrapped nor good yet
 * @param inWork the units that joined their jobs in the period, and are not judged yet
 * @param causes each failed unit's first failure, the commonest first
 */
public record Yield(
    long judged,
    long firstPass,
    long good,
    long open,
    long inWork,
    @Nullable Double firstPassYield,
    @Nullable Double finalYield,
    long stationErrors,
    boolean emulated,
    List<Cause> causes,
    List<Day> days) {
  private static final String BY_STEP =
      """
      select count(*), count(*) filter (where failed) from (select bool_or(failed) failed from (
        select subject_id, outcome = 'FAIL' failed from history where kind = 'STEP' and outcome in ('PASS', 'FAIL') and %s
        union all select serial, false from job join unit u on job_id = job.id,
          lateral (select kind, at from history where subject_id = serial and kind in ('RACKED', 'UNRACKED', 'STEP') order by id desc limit 1) last
        where completed_at is null and u.state = 'IN_WORK' and next_step = ? and kind = 'RACKED' and %s
      ) taken group by subject_id) units having count(*) > 0
      """;

  /** {@code cumulative} is the share of this cause and all commoner ones. */
  public record Cause(String cause, long units, double cumulative) {}

  /** A day in the plant's time zone. */
  public record Day(LocalDate day, long judged, long firstPass, long inWork) {}

  /**
   * Of the units that took a step in the period, or are still aging in it, how many never failed it
   * then.
   */
  public record OfStep(String step, long units, long failed, double share) {}

  private record Group(
      Instant quarter, @Nullable String cause, String state, boolean emulated, long units) {
    boolean good() {
      return state.equals("PASSED") || state.equals("PACKED");
    }
  }

  /**
   * A failure is judged at once, and a pass only after the last step. So a yield means little while
   * over a tenth more units are in work.
   */
  public static boolean telling(long judged, long inWork) {
    return judged > 0 && 10 * inWork <= judged;
  }

  @JsonIgnore
  public boolean isTelling() {
    return telling(judged, inWork);
  }

  /** In the order of {@code known}, and then the steps that the line file has dropped. */
  public static List<OfStep> bySteps(Sql sql, Period period, String model, List<Step> known) {
    List<OfStep> steps = new ArrayList<>();
    Where racked =
        new Where()
            .and("at >= ? and at < ?", period.from(), period.to())
            .given("u.model = ?", model);
    for (String step : Series.steps(sql, known)) {
      Where results =
          new Where()
              .and("step = ? and at >= ? and at < ?", step, period.from(), period.to())
              .given("model = ?", model);
      sql.first(
              BY_STEP.formatted(results.text(), racked.text()),
              row ->
                  new OfStep(
                      Step.named(step),
                      row.getLong(1),
                      row.getLong(2),
                      1 - (double) row.getLong(2) / row.getLong(1)),
              Stream.of(results.values(), new Object[] {step}, racked.values())
                  .flatMap(Stream::of)
                  .toArray())
          .ifPresent(steps::add);
    }
    return steps;
  }

  /** An empty {@code model} means all. */
  public static Yield of(Sql sql, Period period, String model, ZoneId zone) {
    Where where =
        new Where()
            .and("judged_at >= ? and judged_at < ?", period.from(), period.to())
            .given("model = ?", model);
    // Every zone's midnight falls on a quarter of an hour.
    List<Group> groups =
        sql.list(
            "select date_bin('15 min', judged_at, 'epoch') quarter, first_failure, case when state"
                + " = 'PACKED' and next_step is not null then 'FAILED' else state end,"
                + " bool_or(emulated), count(*) from unit where "
                + where.text()
                + " group by 1, 2, 3",
            row ->
                new Group(
                    requireNonNull(Sql.instant(row, "quarter")),
                    row.getString(2),
                    row.getString(3),
                    row.getBoolean(4),
                    row.getLong(5)),
            where.values());
    long judged = sum(groups, group -> true);
    long firstPass = sum(groups, group -> group.cause == null);
    long good = sum(groups, Group::good);
    List<Cause> causes = new ArrayList<>();
    long counted = 0;
    for (Map.Entry<String, Long> cause :
        groups.stream()
            .filter(group -> group.cause != null)
            .collect(
                Collectors.groupingBy(
                    group -> requireNonNull(group.cause),
                    TreeMap::new,
                    Collectors.summingLong(Group::units)))
            .entrySet()
            .stream()
            .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
            .toList()) {
      counted += cause.getValue();
      causes.add(
          new Cause(cause.getKey(), cause.getValue(), (double) counted / (judged - firstPass)));
    }
    Where errors =
        new Where().and("at >= ? and at < ?", period.from(), period.to()).given("model = ?", model);
    Map<LocalDate, Long> inWork = inWork(sql, period, model, zone);
    Map<LocalDate, List<Group>> days =
        groups.stream()
            .collect(
                Collectors.groupingBy(
                    group -> LocalDate.ofInstant(group.quarter, zone),
                    TreeMap::new,
                    Collectors.toList()));
    inWork.keySet().forEach(day -> days.putIfAbsent(day, List.of()));
    return new Yield(
        judged,
        firstPass,
        good,
        sum(groups, group -> !group.good() && !group.state.equals("SCRAPPED")),
        inWork.values().stream().mapToLong(Long::longValue).sum(),
        judged == 0 ? null : (double) firstPass / judged,
        judged == 0 ? null : (double) good / judged,
        sql.first(
                "select count(*) from history where outcome = 'ERROR' and " + errors.text(),
                row -> row.getLong(1),
                errors.values())
            .orElse(0L),
        groups.stream().anyMatch(Group::emulated),
        causes,
        days.entrySet().stream()
            .map(
                day ->
                    new Day(
                        day.getKey(),
                        sum(day.getValue(), group -> true),
                        sum(day.getValue(), group -> group.cause == null),
                        inWork.getOrDefault(day.getKey(), 0L)))
            .toList());
  }

  /**
   * By the day on which each joined its job. "offset 0" keeps the planner to the open jobs' units,
   * or it would read every unit that a cancelled job ever left in work.
   */
  private static Map<LocalDate, Long> inWork(Sql sql, Period period, String model, ZoneId zone) {
    Where where =
        new Where()
            .and("since.at >= ? and since.at < ?", period.from(), period.to())
            .given("u.model = ?", model);
    return sql
        .list(
            "select since.at from job, lateral (select serial, model, state, judged_at from unit"
                + " where job_id = job.id offset 0) u, lateral (select max(at) at from history"
                + " where subject_id = serial and kind = 'IDENTIFIED') since where completed_at is"
                + " null and job.state in ('RELEASED', 'HELD') and u.state = 'IN_WORK' and"
                + " judged_at is null and "
                + where.text(),
            row -> LocalDate.ofInstant(requireNonNull(Sql.instant(row, "at")), zone),
            where.values())
        .stream()
        .collect(Collectors.groupingBy(day -> day, Collectors.counting()));
  }

  private static long sum(List<Group> groups, Predicate<Group> test) {
    return groups.stream().filter(test).mapToLong(Group::units).sum();
  }
}
