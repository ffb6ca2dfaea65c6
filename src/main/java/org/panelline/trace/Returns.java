package org.panelline.trace;

import java.util.List;
import org.panelline.store.Sql;

/**
 * The units that were shipped and have come back. Only history still ties them to their first
 * carton and job.
 */
public final class Returns {
  /**
   * SQL for a table of each return's {@code serial}, {@code carton}, {@code job} and {@code facts}.
   */
  public static final String TABLE =
      "(select subject_id serial, data ->> 'carton' carton, data ->> 'job' job, data facts from"
          + " history where kind = 'DECISION' and data ->> 'decision' = 'return')";

  private Returns() {}

  public static List<String> ofJob(Sql sql, String job) {
    return sql.list(
        "select serial from " + TABLE + " returned where job = ?", row -> row.getString(1), job);
  }
}
