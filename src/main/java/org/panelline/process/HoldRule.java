package org.panelline.process;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.panelline.store.Sql;

/**
 * What a standing hold covers.
 *
 * @param names one, or the spellings of a piece of equipment, in capitals
 * @param since with {@code until}, the period in which a unit met the equipment
 */
public record HoldRule(
    Kind kind, List<String> names, @Nullable Instant since, @Nullable Instant until) {
  /** What the names are of. */
  public enum Kind {
    LOT,
    /** One of the {@link Tags}. With a star at its end, all that begin so. */
    TAG,
    SUPPLIER_CARTON,
    EQUIPMENT,
    JOB,
    CONTAINER
  }

  /** A record of the hold in the unit's history means that it is held already, or was freed. */
  private static final String UNCOVERED =
      """
      select h.id, u.serial from hold h, unit u
        left join container carton on carton.id = u.carton_id
        left join container pallet on pallet.id = carton.parent_id
      where h.standing and u.serial = any (?) and case h.rule
          when 'LOT' then upper(names[1]) in (
            select upper(u.lot) union all select lot from unit_lot where serial = u.serial)
          when 'TAG' then exists (
          select 1 from unit_lot where serial = u.serial and (lot = upper(names[1])
            or right(names[1], 1) = '*' and starts_with(lot, upper(left(names[1], -1)))))
        when 'SUPPLIER_CARTON' then upper(names[1]) = upper(u.supplier_carton)
          when 'JOB' then names[1] = u.job_id
          when 'CONTAINER' then names[1] in (carton.id, pallet.id, pallet.parent_id)
          when 'EQUIPMENT' then exists (
            select 1 from (select * from history where subject_id in (u.serial, u.carton_id) offset 0) e
            where e.equipment && names and e.at >= since and coalesce(e.began, e.at) < until)
        end
        and not exists (select 1 from history
          where subject_id = u.serial and kind = 'DECISION' and data ->> 'hold' = h.id)
      order by 1, 2
      """;

  /** A unit that a standing hold has yet to cover. */
  public record Match(String hold, String serial) {}

  public static HoldRule of(Kind kind, String name) {
    return new HoldRule(kind, List.of(name), null, null);
  }

  public static List<Match> uncovered(Sql sql, List<String> serials) {
    return sql.list(
        UNCOVERED,
        row -> new Match(row.getString(1), row.getString(2)),
        (Object) serials.toArray(String[]::new));
  }
}
