package org.panelline.cli.demo;

import static java.util.Objects.requireNonNull;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.panelline.base.Fault;
import org.panelline.job.JobOrder;
import org.panelline.store.Database;
import org.panelline.store.Sql;

/** What an earlier demo left in the data folder. */
final class DemoRecords {
  private DemoRecords() {}

  /**
   * Whether it holds one of these jobs already, or an unfinished one. A rehearsal always starts
   * {@code afresh}.
   */
  static boolean inTheWay(Database database, List<JobOrder> orders, boolean afresh) {
    String[] ids = orders.stream().map(JobOrder::id).toArray(String[]::new);
    return (afresh
            || first(
                    database,
                    "select 1 from job where completed_at is null or id = any (?) or id like"
                        + " 'REHEARSAL-%'",
                    row -> 1,
                    (Object) ids)
                .isPresent())
        && first(database, "select 1 from unit where not emulated", row -> 1).isEmpty();
  }

  static void empty(Database database) {
    try (Connection connection = database.connect();
        Statement sql = connection.createStatement()) {
      sql.execute("drop schema public cascade; create schema public");
    } catch (SQLException e) {
      throw new Fault("store.failed", e.getMessage()).because(e);
    }
  }

  static Optional<Instant> latest(Database database) {
    return first(
        database,
        "select at from history union all select (state::json ->> 'lastGoodAt')::timestamptz from"
            + " aging_run order by 1 desc limit 1",
        row -> requireNonNull(Sql.instant(row, "at")));
  }

  static int racksInUse(Database database) {
    return first(
            database,
            "select max(substring(rack from '\\d{1,6}$')::int) from aging_run",
            row -> row.getInt(1))
        .orElse(0);
  }

  private static <T> Optional<T> first(
      Database database, String query, Sql.Row<T> reader, Object... values) {
    return Sql.report(
        database::connect,
        sql -> sql.hasTables() ? sql.first(query, reader, values) : Optional.empty());
  }

  static boolean hasPast(Database database) {
    return first(database, "select 1 from job where id like 'PAST-%' limit 1", row -> 1)
        .isPresent();
  }
}
