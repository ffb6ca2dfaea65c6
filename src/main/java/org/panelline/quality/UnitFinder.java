package org.panelline.quality;

import static java.util.Objects.requireNonNull;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.panelline.plant.Customers;
import org.panelline.store.Page;
import org.panelline.store.Sql;
import org.panelline.trace.Returns;
import org.panelline.trace.Shipments;

/** Finds units, with where each is now. */
public final class UnitFinder {
  private static final String PLACED =
      " left join container carton on carton.id = u.carton_id left join container"
          + " pallet on pallet.id = carton.parent_id left join container load on load.id ="
          + " pallet.parent_id";
  private static final String UNITS =
      "select u.*, pallet.id pallet, load.id load, load.shipped_at is not null shipped,"
          + " load.shipped_at, pallet.shipment_id from unit u"
          + PLACED;

  /**
   * The units that met some equipment. A stay in a rack counts if any of it lies in the period,
   * also one that has not ended. A scale's records are about cartons, and count for the units that
   * are in them or have left them since. "offset 0" keeps the planner to the index of stays.
   */
  private static final String MET =
      """
      with used as (
        select id, subject, subject_id from (
          select id, subject, subject_id, equipment from history where at >= ? and at < ?
          union all (select id, subject, subject_id, equipment from history where began < ? and at >= ? offset 0)
          union all select id, subject, subject_id, equipment from history join aging_run on serial = subject_id
            where kind = 'RACKED' and at < ?) records
        where equipment <> '{}' and equipment && ?::text[])
      select subject_id from used where subject = 'UNIT'
      union all select serial from unit where carton_id = any (array (
        select subject_id from used where subject = 'CONTAINER'))
      union all select out.subject_id from history out join used on used.subject = 'CONTAINER'
        and used.subject_id = out.data ->> 'carton' and out.id > used.id
      where out.kind = 'UNPACKED' and out.subject = 'UNIT'
      union all select serial from <returns> returned join used on used.subject = 'CONTAINER' and used.subject_id = carton
      """
          .replace("<returns>", Returns.TABLE);

  /**
   * The loads that left under the reference {@code text}, and the pallets of the shipment that it
   * names.
   */
  private static final String SHIPPED_AS =
      "select subject_id from history h, wanted where subject = 'CONTAINER' and kind in ('SHIPPED',"
          + " 'CHANGED') and upper(data ->> 'reference') = text and upper("
          + Shipments.referenceOf("h.subject_id")
          + ") = text union all select c.id from wanted, shipment s join container c on shipment_id"
          + " = s.id where s.id = text or upper(reference) = text";

  /** As the index unit_triples has them. */
  private static final String NAMES =
      "upper(serial || chr(10) || coalesce(lot, '') || chr(10) || coalesce(job_id, '') || chr(10)"
          + " || coalesce(supplier_carton, ''))";

  private static final String NAMED =
      """
      with wanted (text) as (select ?::text),
        box as (select id from container, wanted where id = text or sscc = text or pre_printed = text
          union all <shipped>),
        inside as (select id from box union all select id from container where parent_id in (select id from box)),
        cartons as (select id from inside union all select id from container where parent_id in (select id from inside))
      select serial from unit, wanted where strpos(upper(serial), text) > 0 and triples(<names>) @> triples(text)
      union all select serial from unit, wanted where upper(lot) = text
      union all select serial from job, unit, wanted where upper(job.id) = text and job_id = job.id
      union all select serial from unit, wanted where upper(supplier_carton) = text and supplier_carton is not null
      union all select serial from unit_lot, wanted where lot = text
      union all select serial from held_unit, wanted where hold_id = text
      union all select serial from unit_lot, wanted where lot in ('PART=' || text, 'PRODUCT-SERIAL=' || text)
      union all select serial from unit where carton_id in (select id from cartons)
      union all select serial from <returns> returned, wanted
        where carton in (select id from cartons) or upper(job) = text
      """
          .replace("<names>", NAMES)
          .replace("<shipped>", SHIPPED_AS)
          .replace("<returns>", Returns.TABLE);

  private static final String PARTLY =
      """
      with wanted (text) as (select ?::text)
      select serial from unit, wanted where strpos(<names>, text) > 0 and triples(<names>) @> triples(text)
      union all select serial from container, unit, wanted
      where kind = 'CARTON' and strpos(upper(id), text) > 0 and triples(upper(id)) @> triples(text) and carton_id = id
      union all select serial from unit_lot, wanted where strpos(lot, text) > 0 and triples(lot) @> triples(text)
      """
          .replace("<names>", NAMES);

  /**
   * Whether a text is the whole name of something. Job J-1 must not bring J-10's units too. For a
   * name that many units share, "exists" would make the planner read the table in the hope of an
   * early hit, and "min" keeps it to the index.
   */
  private static final String IS_NAME =
      """
      with wanted (text) as (select ?::text)
      select 1 from wanted where exists (select 1 from job where upper(id) = text)
        or text = (select min(upper(lot)) from unit where upper(lot) >= text)
        or exists (select 1 from unnest(array[text, 'PART=' || text, 'PRODUCT-SERIAL=' || text]) tag
          where tag = (select min(lot) from unit_lot where lot >= tag))
        or text = (select min(upper(supplier_carton)) from unit where upper(supplier_carton) >= text and supplier_carton is not null)
        or exists (select 1 from container where id = text or sscc = text or pre_printed = text) or exists (select 1 from hold where id = text)
        or exists (<shipped>)
      """
          .replace("<shipped>", SHIPPED_AS);

  /** What people do at a station or in the office, beside a step. */
  private static final String WORK =
      "h.kind in ('IDENTIFIED', 'RACKED', 'UNRACKED', 'FITTED', 'DECISION', 'PACKED', 'UNPACKED',"
          + " 'WEIGHED', 'CLOSED')";

  private static final int MOST_KEPT = 100_000;

  private final Sql sql;
  private final Selection selection;
  private @Nullable Where met;

  /** A unit, and where it is. */
  public record Found(
      String serial,
      String model,
      @Nullable String job,
      String lot,
      @Nullable String supplierCarton,
      String state,
      boolean held,
      @Nullable String carton,
      @Nullable String pallet,
      @Nullable String load,
      boolean shipped,
      boolean emulated) {}

  /** How many of the units are on one pallet. {@code pallet} is absent for those on none. */
  public record Place(
      @Nullable String pallet, @Nullable String load, boolean shipped, long units, long held) {}

  /**
   * How many of the units left in one shipment, or in one load that was shipped by itself. A unit
   * that has come back is with no customer.
   */
  public record Recipient(
      @Nullable String customer,
      @Nullable String shipment,
      @Nullable String load,
      @Nullable String reference,
      Instant shippedAt,
      long units) {}

  public UnitFinder(Sql sql, Selection selection) {
    this.sql = sql;
    this.selection = selection;
  }

  public Page<Found> page(Page.Request page) {
    Where where = units().and("u.serial > ?", page.afterText());
    return page.page(
        sql.list(
            UNITS + " where " + where.text() + " order by u.serial limit ?",
            UnitFinder::read,
            where.values(page.rows())),
        Found::serial);
  }

  public List<Place> places() {
    Where where = units();
    return sql.list(
        "select pallet.id, load.id, load.shipped_at is not null, sum(units), sum(held)"
            + byCarton(where)
            + " group by 1, 2, 3 order by 1 nulls first",
        row ->
            new Place(
                row.getString(1),
                row.getString(2),
                row.getBoolean(3),
                row.getLong(4),
                row.getLong(5)),
        where.values());
  }

  public List<Recipient> recipients(Customers customers) {
    Where where = units();
    return sql.list(
        "select coalesce(s.customer, job.customer), s.id, case when s.id is null then load end, "
            + "coalesce(s.reference, "
            + Shipments.referenceOf("load")
            + "), gone.shipped_at, sum(units) from (select load.id load, load.job_id,"
            + " load.shipped_at, pallet.shipment_id, sum(units) units"
            + byCarton(where)
            + " where load.shipped_at is not null group by 1, 2, 3, 4) gone join job on job.id ="
            + " job_id left join shipment s on s.id = shipment_id group by 1, 2, 3, 4, 5 order by"
            + " 1, 5, 2, 3",
        row ->
            new Recipient(
                row.getString(1) == null ? null : customers.get(row.getString(1)).id(),
                row.getString(2),
                row.getString(3),
                row.getString(4),
                requireNonNull(Sql.instant(row, "shipped_at")),
                row.getLong(6)),
        where.values());
  }

  /** Counted first, so that each carton's place is looked up once. */
  private static String byCarton(Where units) {
    return " from (select carton_id, count(*) units, count(*) filter (where held) held from unit u"
        + " where "
        + units.text()
        + " group by 1) u"
        + PLACED;
  }

  public long count() {
    Where where = units();
    return sql.first(
            "select count(*) from unit u where " + where.text(),
            row -> row.getLong(1),
            where.values())
        .orElseThrow();
  }

  public List<String> serials(int most) {
    Where where = units();
    return sql.list(
        "select serial from unit u where " + where.text() + " limit ?",
        row -> row.getString(1),
        where.values(most));
  }

  void eachUnit(Sql.Visitor visitor) {
    Where where = units();
    sql.each(UNITS + " where " + where.text() + " order by u.serial", visitor, where.values());
  }

  /**
   * Each step's result that fits, and all those of a unit that fits by other work. In the order of
   * history.
   */
  void eachResult(Sql.Visitor visitor) {
    Where where =
        selection instanceof Selection.Search search
            ? ofUnit(search).and("", ofResult(search).or(byOtherWork(search)), "")
            : units();
    sql.each(
        "select h.*, u.model, u.job_id, u.lot from history h join unit u on u.serial = h.subject_id"
            + " where h.kind = 'STEP' and "
            + where.text()
            + " order by h.id",
        visitor,
        where.values());
  }

  static Found read(ResultSet row) throws SQLException {
    return new Found(
        row.getString("serial"),
        row.getString("model"),
        row.getString("job_id"),
        row.getString("lot"),
        row.getString("supplier_carton"),
        Traces.key(row.getString("state")),
        row.getBoolean("held"),
        row.getString("carton_id"),
        row.getString("pallet"),
        row.getString("load"),
        row.getBoolean("shipped"),
        row.getBoolean("emulated"));
  }

  private Where units() {
    if (selection instanceof Selection.Search search) {
      Where results = ofResult(search);
      return results.open()
          ? ofUnit(search)
          : ofUnit(search)
              .and(
                  "",
                  new Where()
                      .and(
                          "exists (select 1 from history h where h.subject_id = u.serial and h.kind"
                              + " = 'STEP' and ",
                          results,
                          ")")
                      .or(byOtherWork(search)),
                  "");
    } else if (selection instanceof Selection.OnceHeld held) {
      return new Where()
          .and(
              "u.serial in (select subject_id from history where kind = 'DECISION' and data ->>"
                  + " 'hold' = upper(?))",
              held.hold());
    }
    Selection.Recall recall = (Selection.Recall) selection;
    return switch (recall.by()) {
      case SUPPLIER_CARTON -> new Where().and("upper(u.supplier_carton) = upper(?)", recall.name());
      // By the row's address, or each unit of the lot would be looked up again by its serial.
      case LOT ->
          new Where()
              .and(
                  "u.ctid = any (array (select ctid from unit where upper(lot) = upper(?) union all"
                      + " select unit.ctid from unit_lot l join unit using (serial) where l.lot ="
                      + " upper(?)))",
                  recall.name(),
                  recall.name());
      case PART, LABEL ->
          new Where()
              .and(
                  "u.serial in (select serial from unit_lot where lot like upper(?))",
                  recall.tag().replaceAll("[\\\\%_]", "\\\\$0").replaceFirst("\\*$", "%"));
      case EQUIPMENT -> {
        met = met == null ? met(recall) : met;
        yield new Where().and("", met, "");
      }
    };
  }

  /**
   * Finding them is the slow part of a recall, so it is done once unless they are too many to keep.
   */
  private Where met(Selection.Recall recall) {
    String[] names = recall.equipmentNames().toArray(String[]::new);
    Instant to = recall.period().to();
    Object[] values = {recall.period().from(), to, to, to, to, names};
    List<String> serials = sql.list(MET + " limit " + MOST_KEPT, row -> row.getString(1), values);
    return serials.size() < MOST_KEPT
        ? new Where().and("u.serial = any (?)", (Object) serials.toArray(String[]::new))
        : new Where().and("u.serial in (" + MET + ")", values);
  }

  /** A text of under three letters has no triples, so every name is read. */
  private Where ofUnit(Selection.Search search) {
    Where where = new Where().given("u.model = ?", search.model());
    String upper = search.text().toUpperCase(Locale.ROOT);
    if (upper.isEmpty()) {
      return where;
    }
    String found = sql.first(IS_NAME, row -> 1, upper).isPresent() ? NAMED : PARTLY;
    // As an array, or the planner would walk all units in order, in the hope of filling a page
    // early.
    return where.and(
        "u.serial = any (array ("
            + (upper.length() < 3
                ? found.replaceAll(" and triples\\(.*?\\) @> triples\\(text\\)", "")
                : found)
            + "))",
        upper);
  }

  private static Optional<Where> byOtherWork(Selection.Search search) {
    return search.outcome() != null || (search.station() + search.operator()).isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Where()
                .and(
                    "exists (select 1 from history h where h.subject_id in (u.serial, u.carton_id)"
                        + " and "
                        + WORK
                        + " and ",
                    ofResult(search),
                    ")"));
  }

  private static Where ofResult(Selection.Search search) {
    Where where =
        new Where()
            .given("h.station = upper(?)", search.station())
            .given("lower(h.operator) = lower(?)", search.operator())
            .given("h.outcome = ?", search.outcome() == null ? "" : search.outcome().name());
    return search.period().equals(Period.ALWAYS)
        ? where
        : where.and("h.at >= ? and h.at < ?", search.period().from(), search.period().to());
  }
}
