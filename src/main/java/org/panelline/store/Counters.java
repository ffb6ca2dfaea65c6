package org.panelline.store;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * The database's sequences across a restore. Those whose numbers go on labels jump past all that
 * can have been given out since the backup. The jump grows with the backup's age faster than a line
 * can work, so restoring the same backup again later clears the first restore's numbers too.
 */
public final class Counters {
  /** The sequence of anything that is labelled is named so. A hold's number is on no label. */
  private static final String LABELLED = "(?!hold_).*_number";

  private static final long SECONDS_A_DAY = Duration.ofDays(1).toSeconds();
  private static final long SMALL_THINGS_A_DAY = SECONDS_A_DAY / 2;
  private static final long PALLETS_A_DAY = SECONDS_A_DAY / 10;
  private static final long TIMES_THE_BUSIEST_DAY = 4;
  private static final long LEAST_JUMP = 100;
  private static final Duration CLOCK_ERROR = Duration.ofHours(1);
  private static final long CONTAINER_NUMBERS = 100_000_000;

  /** Taken as the backup's age when the clock says that it has yet to be made. */
  public static final Duration UNKNOWN_AGE = Duration.ofDays(30);

  private final Sql sql;
  private final Map<String, Long> saved;

  /**
   * Where a counter was in the backup, and where it is now. It is {@code cut} if there were too few
   * numbers left for the whole jump.
   */
  public record Jump(String counter, long from, long to, boolean cut) {}

  Counters(Sql sql, Map<String, Long> saved) {
    this.sql = sql;
    this.saved = saved;
  }

  /** Those that have been used. Read after the rows, none is behind them. */
  static Map<String, Long> read(Sql sql) {
    Map<String, Long> values = new TreeMap<>();
    sql.each(
        "select sequencename, last_value from pg_sequences where schemaname = current_schema and"
            + " last_value is not null",
        row -> values.put(row.getString(1), row.getLong(2)));
    return values;
  }

  /** A saved counter that is behind the loaded rows, and so would give out a number in use. */
  Optional<String> behind() {
    Map<String, String> highest = new TreeMap<>();
    sql.each(
        """
        select s.relname, format('select max(%I) from %s', a.attname, a.attrelid::regclass)
        from pg_depend d join pg_class s on s.oid = d.objid and s.relkind = 'S'
        join pg_attribute a on a.attrelid = d.refobjid and a.attnum = d.refobjsubid
        where a.attrelid in (select to_regclass(name) from unnest(?::text[]) name)
        """,
        row -> highest.put(row.getString(1), row.getString(2)),
        (Object) Backup.TABLES.toArray(String[]::new));
    String numbers = "select max(substring(id from '^.-(\\d{1,18})$')::bigint) from ";
    highest.put("hold_number", numbers + "hold");
    if (!Backup.columns(sql, "shipment").isEmpty()) {
      highest.put("shipment_number", numbers + "shipment");
    }
    for (String kind : List.of("carton", "pallet", "load")) {
      highest.put(kind + "_number", numbers + "container where lower(kind) = '" + kind + "'");
    }
    return highest.entrySet().stream()
        .filter(counter -> saved.getOrDefault(counter.getKey(), 0L) < number(counter.getValue()))
        .map(Map.Entry::getKey)
        .findFirst();
  }

  /** No counter goes back. A rollback does not undo this, so it comes after all checks. */
  List<Jump> advance(Instant backedUp, Instant now) {
    Duration age = now.isBefore(backedUp) ? UNKNOWN_AGE : Duration.between(backedUp, now);
    List<Jump> jumps = new ArrayList<>();
    for (String name :
        sql.list(
            "select sequencename from pg_sequences where schemaname = current_schema order by 1",
            row -> row.getString(1))) {
      long from = saved.getOrDefault(name, 0L);
      if (name.matches(LABELLED)) {
        long room = room(name);
        long wanted =
            LEAST_JUMP + perDay(name, room) * age.plus(CLOCK_ERROR).toSeconds() / SECONDS_A_DAY;
        // A line with no numbers left could not pack at all.
        long jump = Math.max(1, Math.min(wanted, (room - from) / 2));
        jumps.add(new Jump(name, from, raise(name, from + jump), jump < wanted));
      } else if (from > 0) {
        raise(name, from);
      }
    }
    return jumps;
  }

  /** No plant uses up its numbers within a year, as GS1 lets none come again sooner. */
  private long perDay(String name, long room) {
    long fastest =
        name.matches("(pallet|load|shipment)_number") ? PALLETS_A_DAY : SMALL_THINGS_A_DAY;
    long busiest =
        number(
            "select max(count) from (select count(*) from container where lower(kind) || '_number'"
                + " = ? and closed_at is not null group by (closed_at at time zone 'UTC')::date)"
                + " days",
            name);
    return Math.max(Math.min(fastest, room / 365), TIMES_THE_BUSIEST_DAY * busiest);
  }

  /**
   * How many numbers there are. A pallet's must fit the SSCC, where zeros fill what the company
   * prefix leaves.
   */
  private long room(String name) {
    return sql.first(
            "select length(substring(left(sscc, 17) from '0*' || substring(id from 3)::bigint ||"
                + " '$')) from container where ? = 'pallet_number' and id ~ '^P-\\d{8}$' and sscc"
                + " is not null order by id desc limit 1",
            row -> row.getInt(1), name)
        .filter(digits -> digits > 0)
        .map(digits -> Math.min(CONTAINER_NUMBERS, (long) Math.pow(10, digits)))
        .orElse(CONTAINER_NUMBERS);
  }

  private long raise(String name, long value) {
    return number(
        "select setval(quote_ident(sequencename), greatest(last_value, ?)) from pg_sequences where"
            + " schemaname = current_schema and sequencename = ?",
        value,
        name);
  }

  private long number(String query, Object... values) {
    return sql.first(query, row -> row.getLong(1), values).orElse(0L);
  }
}
