package org.panelline.trace;

import java.util.Map;
import java.util.Optional;
import org.panelline.base.Refusal;
import org.panelline.panel.Catalog;
import org.panelline.store.Sql;

/** A carton's failed weighing stands until it passes one, or a supervisor releases it. */
public final class Weighings {
  /** The fact that marks a weight which was only warned of. */
  public static final String WARNING = "warning";

  private Weighings() {}

  /** A carton whose newest verdict is a failure. */
  public record Failed(String carton, String weight, String limit) {}

  public static void requireNoFailure(Sql sql, Catalog catalog, String... containers) {
    failedAmong(sql, catalog, containers)
        .ifPresent(
            failed -> {
              throw new Refusal("pack.weight-stands", failed.carton, failed.weight, failed.limit);
            });
  }

  public static Optional<Failed> failedAmong(Sql sql, Catalog catalog, String... containers) {
    return sql
        .list(
            """
            select c.id, data ->> 'kg', data ->> 'limit', (select case when product is null then model else '' end from job where id = job_id)
            from container c, lateral (
              select kind, data from history
              where subject_id = c.id and subject = 'CONTAINER' and kind in ('WEIGHED', 'DECISION')
              order by id + 0 desc limit 1) newest
            where c.id = any (?) and newest.kind = 'WEIGHED' and data ->> 'outcome' <> 'pass'
              and data -> ? is null
            order by 1
            """,
            row ->
                Map.entry(
                    row.getString(4),
                    new Failed(row.getString(1), row.getString(2), row.getString(3))),
            containers,
            WARNING)
        .stream()
        // Release 1 did not mark its warnings.
        .filter(
            failed ->
                !KeptSpecs.latest(sql, catalog, failed.getKey())
                    .at("/packing/weightOnlyWarns")
                    .asBoolean())
        .map(Map.Entry::getValue)
        .findFirst();
  }
}
