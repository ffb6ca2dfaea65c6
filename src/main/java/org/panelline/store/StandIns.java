package org.panelline.store;

import static java.util.stream.Collectors.joining;

import java.util.stream.Stream;

/** Empty tables and counters that hide the real ones from one transaction, and end with it. */
public final class StandIns {
  private StandIns() {}

  /** The transaction must be rolled back. */
  public static void raise(Sql sql) {
    // PostgreSQL looks for a name among the temporary tables first.
    sql.script(
        Stream.concat(
                Backup.TABLES.stream()
                    .map(
                        table ->
                            "create temporary table "
                                + table
                                + " (like "
                                + table
                                + " including all)"),
                Stream.of("carton", "pallet", "load")
                    .map(kind -> "create temporary sequence " + kind + "_number"))
            .collect(joining(";")));
  }
}
