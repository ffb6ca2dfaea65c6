package org.panelline.emulator;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.panelline.files.Json;
import org.panelline.panel.Catalog;
import org.panelline.panel.Freight;
import org.panelline.panel.PanelSpec;
import org.panelline.step.packing.PackingPlan;
import org.panelline.store.Sql;
import org.panelline.trace.Container;
import org.panelline.trace.CopiedTable;
import org.panelline.trace.Entry;
import org.panelline.trace.HistoryKey;
import org.panelline.trace.HistoryRows;
import org.panelline.trace.RowRecorder;
import org.panelline.trace.Stamp;
import org.panelline.trace.Step;
import org.panelline.trace.Tags;
import org.panelline.trace.Unit;

/**
 * Writes made-up history: finished jobs, for the demo's charts and for benchmarks. Every record is
 * marked as emulated, and its operator is "generated".
 */
public final class PastJobs {
  private final Sql.Source database;
  private final HistoryKey key;
  private final boolean inFull;

  /**
   * A job of one full load by air.
   *
   * @param pace the time from one panel's start to the next
   * @param vcomCentre the mean best code of its lot
   * @param secondMeterGain what the second final test's meter makes of a luminance
   */
  public record Order(
      String id,
      PanelSpec spec,
      String lot,
      Instant start,
      Duration pace,
      double vcomCentre,
      double secondMeterGain) {}

  public PastJobs(Sql.Source database, HistoryKey key) {
    this(database, key, false);
  }

  /**
   * @param inFull whether each unit has parts, an aging curve and a visual check, and four loads in
   *     five have left in a shipment
   */
  public PastJobs(Sql.Source database, HistoryKey key, boolean inFull) {
    this.database = database;
    this.key = key;
    this.inFull = inFull;
  }

  /** Three weeks before today, in which one lot's VCOM drifts and one meter comes to read high. */
  public void weeks(Catalog catalog, Instant now) {
    Random random = new Random(1);
    for (int ago = 21; ago > 0; ago--) {
      Instant morning = now.minus(Duration.ofDays(ago)).minus(Duration.ofHours(6));
      String day =
          LocalDate.ofInstant(morning, ZoneOffset.UTC)
              .format(DateTimeFormatter.ofPattern("uuMMdd", Locale.ROOT));
      write(
          new Order(
              "PAST-" + day + "A",
              catalog.get("P500QVN04.0"),
              "L" + day + "A",
              morning,
              Duration.ofSeconds(100),
              ago == 3 ? 82 : 63 + 2 * random.nextGaussian(),
              1));
      write(
          new Order(
              "PAST-" + day + "B",
              catalog.get("P650QVN01.0"),
              "L" + day + "B",
              morning.plus(Duration.ofHours(4)),
              Duration.ofSeconds(100),
              63,
              ago <= 7 ? 1.08 : 1));
    }
  }

  /** Returns how many units it took. */
  public int write(Order order) {
    PackingPlan plan = new PackingPlan(order.spec(), Freight.AIR);
    int quantity = plan.panels(Container.Kind.LOAD);
    Random random =
        new Random(UUID.nameUUIDFromBytes(order.id().getBytes(UTF_8)).getLeastSignificantBits());
    List<PastUnit> all = new ArrayList<>();
    List<PastUnit> good = new ArrayList<>();
    while (good.size() < quantity) {
      PastUnit made =
          new PastUnit(
              PanelStock.serial(order.id(), all.size()),
              order,
              order.start().plus(order.pace().multipliedBy(all.size())),
              order.lot() + "-" + (1 + all.size() / 20),
              random,
              inFull);
      all.add(made);
      if (made.unit.state == Unit.State.PASSED) {
        good.add(made);
      }
    }
    return Sql.transaction(
        database,
        sql -> {
          Stamp end =
              new Stamp("PACKING", "generated", good.get(quantity - 1).end().plusSeconds(60), true);
          sql.update(
              """
              insert into job (id, model, quantity, freight, lot, format, state, started, emulated, received_at, completed_at, packed)
              values (?, ?, ?, 'AIR', ?, 'TABLE', 'RELEASED', true, true, ?, ?, ?)
              """,
              order.id(),
              order.spec().model(),
              quantity,
              order.lot(),
              order.start(),
              end.at(),
              quantity);
          List<Entry> entries = new ArrayList<>();
          pack(sql, order, plan, Container.Kind.LOAD, null, good, entries);
          entries.add(
              Entry.of(
                  Entry.Subject.JOB,
                  order.id(),
                  Entry.Kind.COMPLETED,
                  end,
                  Map.of("packed", quantity)));
          all.forEach(made -> entries.addAll(made.entries));
          entries.sort(Comparator.comparing(entry -> entry.at));
          insert(sql, all);
          HistoryRows.insert(sql, key, entries);
          RowRecorder rows = new RowRecorder(sql, key, end);
          if (inFull) {
            keepDetails(sql, order, all);
            if (random.nextInt(5) > 0) {
              ship(order, rows);
            }
          }
          rows.made(CopiedTable.JOB, order.id());
          sql.list("select id from container where job_id = ?", row -> row.getString(1), order.id())
              .forEach(id -> rows.made(CopiedTable.CONTAINER, id));
          return all.size();
        });
  }

  private static void insert(Sql sql, List<PastUnit> units) {
    sql.batch(
        "insert into unit (serial, model, job_id, lot, supplier_carton, carton_id, emulated, state,"
            + " next_step, first_failure, judged_at, held) values (?, ?, ?, ?, ?, ?, true, ?, ?, ?,"
            + " ?, false)",
        units.stream()
            .map(made -> made.unit)
            .map(
                unit ->
                    new Object[] {
                      unit.serial,
                      unit.model,
                      unit.jobId,
                      unit.lot,
                      unit.supplierCarton,
                      unit.cartonId,
                      unit.state.name(),
                      unit.nextStep == null ? null : Step.stored(unit.nextStep),
                      unit.firstFailure,
                      unit.judgedAt
                    })
            .toList());
  }

  private static void keepDetails(Sql sql, Order order, List<PastUnit> units) {
    sql.update(
        "update job set process = ? where id = ?",
        Json.write(PastUnit.fullProcess(order.spec())),
        order.id());
    sql.batch(
        "insert into aging_curve values (?, ?)",
        units.stream()
            .flatMap(made -> made.curves.entrySet().stream())
            .map(curve -> new Object[] {curve.getKey().id, curve.getValue()})
            .toList());
    sql.batch(
        "insert into unit_lot values (?, ?)",
        units.stream()
            .flatMap(made -> made.entries.stream())
            .flatMap(
                entry -> Tags.in(entry).stream().map(tag -> new Object[] {tag, entry.subjectId}))
            .toList());
  }

  private static void ship(Order order, RowRecorder rows) {
    Sql sql = rows.sql();
    Instant at = rows.stamp().at();
    String shipment =
        sql.first(
                "insert into shipment values ('S-' || to_char(nextval('shipment_number'),"
                    + " 'FM00000000'), 'generated', null, 'SHIPPED', ?, ?) returning id",
                row -> row.getString(1),
                at,
                at)
            .orElseThrow();
    rows.made(CopiedTable.SHIPMENT, shipment);
    sql.update(
        "update container set shipment_id = ?, aboard_at = ? where job_id = ? and kind = 'PALLET'",
        shipment,
        at,
        order.id());
    HistoryRows.insert(
        sql,
        rows.key(),
        sql.list(
            "update container set shipped_at = ? where job_id = ? and kind = 'LOAD' returning id",
            row ->
                Entry.of(
                    Entry.Subject.CONTAINER,
                    row.getString(1),
                    Entry.Kind.SHIPPED,
                    rows.stamp(),
                    Map.of("shipment", shipment, "customer", "generated")),
            at,
            order.id()));
  }

  private static void pack(
      Sql sql,
      Order order,
      PackingPlan plan,
      Container.Kind kind,
      @Nullable String parent,
      List<PastUnit> units,
      List<Entry> entries) {
    Stamp closed =
        new Stamp("PACKING", "generated", units.get(units.size() - 1).end().plusSeconds(45), true);
    int places = plan.places(kind);
    String id =
        sql.first(
                "insert into container (id, kind, job_id, station, parent_id, places, filled,"
                    + " panels, closed_at, remainder) values (? || to_char(nextval(?::regclass),"
                    + " 'FM00000000'), ?, ?, 'PACKING', ?, ?, ?, ?, ?, false) returning id",
                row -> row.getString(1),
                kind.name().charAt(0) + "-",
                kind.key() + "_number",
                kind.name(),
                order.id(),
                parent,
                places,
                places,
                units.size(),
                closed.at())
            .orElseThrow();
    int each = units.size() / places;
    for (int place = 0; place < places; place++) {
      if (kind == Container.Kind.CARTON) {
        units.get(place).unit.cartonId = id;
        units.get(place).event(Entry.Kind.PACKED, "PACKING", Map.of("carton", id));
      } else {
        pack(
            sql,
            order,
            plan,
            kind == Container.Kind.LOAD ? Container.Kind.PALLET : Container.Kind.CARTON,
            id,
            units.subList(place * each, (place + 1) * each),
            entries);
      }
    }
    entries.add(
        Entry.of(
            Entry.Subject.CONTAINER,
            id,
            Entry.Kind.CLOSED,
            closed,
            Map.of("panels", units.size(), "remainder", false)));
  }
}
