package org.panelline.process;

import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.panelline.base.Refusal;
import org.panelline.panel.Catalog;
import org.panelline.store.Sql;
import org.panelline.trace.Containers;
import org.panelline.trace.Sealer;
import org.panelline.trace.Step;
import org.panelline.trace.Weighings;

/**
 * What a certificate and a shipment ask, at their own moment, of a unit or a load: that its records
 * are as they were written, that its rows agree with them, and that no weighing or step has failed
 * since packing.
 */
public record ReleaseCheck(Sealer sealer, Catalog catalog) {
  private static final String AROUND =
      """
      with recursive tree (id) as (
        select carton_id from unit where serial = ?
        union select parent_id from container join tree using (id))
      select id from tree where id is not null
      """;

  /** {@code sql} reads one snapshot. */
  public void requireLoad(Sql sql, String load) {
    String[] containers = Containers.tree(sql, load);
    require(sql, load, containers, Containers.serialsIn(sql, containers).toArray(String[]::new));
  }

  /** The shipment's own records, without those of its pallets. {@code sql} reads one snapshot. */
  public void requireShipment(Sql sql, String id) {
    sealer
        .check(sql, Set.of(id))
        .or(() -> new CopyCheck(sql).ofShipment(id))
        .ifPresent(
            flaw -> {
              throw new Refusal("copy.blocks", id, flaw.reason());
            });
  }

  /** {@code sql} reads one snapshot. */
  public void requireUnit(Sql sql, String serial) {
    require(sql, serial, texts(sql, AROUND, serial), new String[] {serial});
  }

  private void require(Sql sql, String id, String[] containers, String[] serials) {
    String[] jobs =
        texts(
            sql,
            "select distinct job_id from unit where serial = any (?) and job_id is not null",
            serials);
    sealer
        .check(
            sql,
            Stream.of(jobs, containers, serials).flatMap(Stream::of).collect(Collectors.toSet()))
        .or(() -> new CopyCheck(sql).of(jobs, containers, serials))
        .ifPresent(
            flaw -> {
              throw new Refusal("copy.blocks", id, flaw.reason());
            });
    Weighings.requireNoFailure(sql, catalog, containers);
    sql.first(
            "select serial, next_step from unit where serial = any (?) and carton_id = any (?) and"
                + " next_step is not null limit 1",
            row ->
                new Refusal("unit.failed-packed", row.getString(1), Step.named(row.getString(2))),
            serials,
            containers)
        .ifPresent(
            refusal -> {
              throw refusal;
            });
  }

  private static String[] texts(Sql sql, String query, Object value) {
    return sql.list(query, row -> row.getString(1), value).toArray(String[]::new);
  }
}
