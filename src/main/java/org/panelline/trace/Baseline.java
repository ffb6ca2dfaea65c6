package org.panelline.trace;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.panelline.base.Headway;
import org.panelline.base.Message;
import org.panelline.files.Json;
import org.panelline.store.NamedLock;
import org.panelline.store.Sql;

/**
 * Puts into history, once, the rows whose facts release 1 kept only in their tables. It goes in
 * batches, and history itself tells how far it has come, so a start that was killed loses nothing.
 * A last record closes it for good: a row that is added by hand later is never vouched for.
 */
public final class Baseline {
  private static final String END = "baseline";

  /** A unit's history tells all of it, but for a bench's facts and the lots of its former jobs. */
  private static final String UNTOLD_UNITS =
      """
      (job_id is null or exists (
        select 1 from unit_lot l where l.serial = t.serial and not exists (
          select 1 from history h where h.subject_id = t.serial and h.kind = 'IDENTIFIED'
            and upper(h.data ->> 'labelLot') = l.lot)))
      """;

  private Baseline() {}

  /** Each transaction takes {@code batch} rows. */
  public static void append(Sql.Source database, HistoryKey key, Stamp stamp, int batch) {
    if (Sql.direct(database, Baseline::ended)) {
      return;
    }
    Headway.stage(Message.of("headway.baseline"), 0);
    for (CopiedTable rows : CopiedTable.values()) {
      for (Optional<String> after = Optional.of(""); after.isPresent(); ) {
        String from = after.get();
        after =
            Sql.transaction(
                database, sql -> write(sql, key, () -> next(sql, rows, from, stamp, batch)));
      }
    }
    Sql.transaction(
        database,
        sql ->
            write(
                sql,
                key,
                () -> {
                  RunMarks.markAll(sql, key);
                  return List.of(
                      Entry.of(Entry.Subject.LINE, END, Entry.Kind.BASELINE, stamp, Map.of()));
                }));
  }

  /**
   * Under a lock, as several programs may start at once. Returns the last subject, if there was
   * one.
   */
  private static Optional<String> write(Sql sql, HistoryKey key, Supplier<List<Entry>> due) {
    NamedLock.BASELINE.take(sql);
    List<Entry> entries = ended(sql) ? List.of() : due.get();
    HistoryRows.insert(sql, key, entries);
    Headway.rows(entries.size());
    return entries.stream().reduce((earlier, later) -> later).map(last -> last.subjectId);
  }

  private static List<Entry> next(Sql sql, CopiedTable rows, String after, Stamp stamp, int batch) {
    return sql.list(
        "select "
            + rows.id()
            + ", "
            + rows.columns()
            + " from "
            + rows.table()
            + " t where "
            + (rows == CopiedTable.UNIT ? UNTOLD_UNITS : "true")
            + " and "
            + rows.id()
            + " > ? and not exists (select 1 from history h where h.subject_id = "
            + rows.id()
            + " and h.subject = ? and h.kind = 'BASELINE') order by 1 limit ? for share",
        row ->
            Entry.of(
                rows.subject(),
                row.getString(1),
                Entry.Kind.BASELINE,
                stamp,
                Map.of(Entry.ROW, Json.readMap(row.getString(2)))),
        after,
        rows.subject().name(),
        batch);
  }

  /** From then on, history accounts for every row. */
  public static boolean ended(Sql sql) {
    return sql.first(
            "select 1 from history where subject_id = ? and subject = 'LINE'", row -> 1, END)
        .isPresent();
  }
}
