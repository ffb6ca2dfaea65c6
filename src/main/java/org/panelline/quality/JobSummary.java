package org.panelline.quality;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.panelline.process.JobProcess;
import org.panelline.store.Page;
import org.panelline.store.Sql;
import org.panelline.trace.Step;

/**
 * How a job stands.
 *
 * @param judged units that have passed every step or failed one; station errors judge nothing
 * @param failures each failed unit's first failure, as step and cause
 * @param results the messages for the MES, but for those that were {@code givenUp}
 */
public record JobSummary(
    String id,
    String model,
    int quantity,
    String freight,
    String state,
    boolean completed,
    boolean emulated,
    int packed,
    long units,
    long judged,
    Map<String, Long> failures,
    Map<String, Long> waiting,
    long cartons,
    long pallets,
    long loads,
    long remainderCartons,
    long results,
    long acknowledged,
    long rejected,
    long givenUp) {

  /** The open jobs, and then the latest completed ones. */
  public static List<JobSummary> latest(Sql sql, int count) {
    return sql.list(
        """
        select * from (select * from job where completed_at is null
          union all (select * from job where completed_at is not null order by completed_at desc fetch first (?) rows with ties)) job
        order by completed_at is not null or state in ('CANCELLED', 'CLOSED'), completed_at desc nulls last, started desc, received_at, id
        limit ?
        """,
        row -> read(sql, row),
        count,
        count);
  }

  public static long open(Sql sql) {
    return sql.first(
            "select count(*) from job where completed_at is null and state in ('RELEASED', 'HELD')",
            row -> row.getLong(1))
        .orElseThrow();
  }

  /** All jobs, by ID. */
  public static Page<JobSummary> all(Sql sql, Page.Request page) {
    return page.page(
        sql.list(
            "select * from job where id > ? order by id limit ?",
            row -> read(sql, row),
            page.afterText(),
            page.rows()),
        JobSummary::id);
  }

  public static Optional<JobSummary> of(Sql sql, String id) {
    return sql.first("select * from job where id = ?", row -> read(sql, row), id);
  }

  public long messages() {
    return results + givenUp;
  }

  public long firstPass() {
    return judged - failures.values().stream().mapToLong(Long::longValue).sum();
  }

  /**
   * Such as "96.3 %", or a dash while only early failures are in and the other units are in work.
   */
  public String firstPassYield() {
    return judged == 0 || (firstPass() == 0 && !waiting.isEmpty())
        ? "–"
        : String.format(Locale.ROOT, "%.1f %%", 100.0 * firstPass() / judged);
  }

  private static JobSummary read(Sql sql, ResultSet job) throws SQLException {
    String id = job.getString("id");
    Map<String, Long> failures =
        counts(sql, "first_failure", "unit", "first_failure is not null", id);
    Map<String, Long> states =
        counts(
            sql,
            "case when first_failure is null then state else 'ONCE_FAILED' end",
            "unit",
            "true",
            id);
    Map<String, Long> closed = counts(sql, "kind", "container", "closed_at is not null", id);
    Map<String, Long> toMes = counts(sql, "state", "outbox", "receiver = 'mes'", id);
    // Where connectors take the results, the MES itself is sent none.
    Map<String, Long> messages =
        toMes.isEmpty() ? counts(sql, "state", "outbox", "true", id) : toMes;
    Map<String, Long> next =
        counts(sql, "coalesce(next_step, 'PACKING')", "unit", "state in ('IN_WORK', 'PASSED')", id);
    Map<String, Long> waiting = new LinkedHashMap<>();
    String frozen = job.getString("process");
    Stream.concat(
            (frozen == null ? Step.PACKAGED : JobProcess.parse(frozen).steps())
                .stream().map(step -> Step.stored(step.name())),
            Stream.of("PACKING"))
        .filter(next::containsKey)
        .forEach(step -> waiting.put(Traces.key(step), sum(next, step)));
    return new JobSummary(
        id,
        job.getString("model"),
        job.getInt("quantity"),
        Traces.key(job.getString("freight")),
        Traces.key(job.getString("state")),
        Sql.instant(job, "completed_at") != null,
        job.getBoolean("emulated"),
        job.getInt("packed"),
        sum(states, ".*"),
        sum(states, "PASSED|PACKED|ONCE_FAILED"),
        failures,
        waiting,
        sum(closed, "CARTON"),
        sum(closed, "PALLET"),
        sum(closed, "LOAD"),
        sum(counts(sql, "kind", "container", "remainder", id), "CARTON"),
        sum(messages, "(?!DISMISSED).*"),
        sum(messages, "ACKNOWLEDGED"),
        sum(messages, "REJECTED"),
        sum(messages, "DISMISSED"));
  }

  private static Map<String, Long> counts(
      Sql sql, String key, String table, String condition, String job) {
    Map<String, Long> counts = new LinkedHashMap<>();
    sql.list(
            "select "
                + key
                + ", count(*) from "
                + table
                + " where job_id = ? and "
                + condition
                + " group by 1 order by 2 desc, 1",
            row -> Map.entry(row.getString(1), row.getLong(2)),
            job)
        .forEach(count -> counts.put(count.getKey(), count.getValue()));
    return counts;
  }

  private static long sum(Map<String, Long> counts, String keys) {
    return counts.entrySet().stream()
        .filter(count -> count.getKey().matches(keys))
        .mapToLong(Map.Entry::getValue)
        .sum();
  }
}
