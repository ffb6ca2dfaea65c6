package org.panelline.quality;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.OutputStream;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Keyed;
import org.panelline.files.Json;
import org.panelline.plant.Customers;
import org.panelline.store.Sql;
import org.panelline.trace.Measurement;

/**
 * A selection as a table, in constant memory. Programs count on the first columns, so later ones
 * come on request.
 */
public enum Exports implements Keyed {
  /** A row for each unit. */
  UNITS(
      "serial,model,job,lot,supplier carton,state,held,carton,pallet,load,shipped,emulated",
      ",shipped at,shipment,product serial"),
  /** A row for each shipment that has some of the units, and for each load that left by itself. */
  CUSTOMERS("customer,name,shipment,load,reference,shipped at,units", ""),
  /** A row for each measurement, or for a result that has none. */
  READINGS(
      "serial,model,job,lot,record,step,outcome,cause,time,station,operator,spec,emulated,measurement,value,bound,unit,min,max",
      ",marginal,deviation,instruments"),
  /** A row for each unit of one hold, or of all holds. */
  HOLDS(
      "hold,scope,reason,note,placed by,serial,held at,released by,released at,release"
          + " reason,release note",
      "");

  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ssXXX", Locale.ROOT);
  private static final int TIME_CELL = 8;
  private static final int SPEC_CELL = 11;

  private final String columns;
  private final String laterColumns;

  Exports(String columns, String laterColumns) {
    this.columns = columns;
    this.laterColumns = laterColumns;
  }

  /** What to write, and how. */
  public record Request(
      Selection selection,
      boolean allColumns,
      Table.Format format,
      ZoneId zone,
      Customers customers) {}

  private record Result(
      List<Measurement> measurements, String spec, @Nullable JsonNode instruments) {}

  /** A result's row. Its cells lack the time and the spec. */
  private record Stored(List<@Nullable Object> cells, @Nullable Instant at, String data) {}

  /** A result's rows, which all begin with the same cells. */
  private record Lines(List<@Nullable Object> first, List<List<@Nullable Object>> rests) {}

  public void write(Sql sql, Request request, OutputStream out) throws IOException {
    List<String> header = List.of((columns + (request.allColumns ? laterColumns : "")).split(","));
    Table table = request.format.open(out, header);
    Rows rows = cells -> table.row(cells.subList(0, header.size()));
    switch (this) {
      case UNITS ->
          new UnitFinder(sql, request.selection).eachUnit(row -> rows.add(unit(row, request.zone)));
      case CUSTOMERS -> {
        for (UnitFinder.Recipient to :
            new UnitFinder(sql, request.selection).recipients(request.customers)) {
          rows.add(
              Arrays.asList(
                  to.customer(),
                  request.customers.get(to.customer()).name(),
                  to.shipment(),
                  to.load(),
                  to.reference(),
                  time(to.shippedAt(), request.zone),
                  to.units()));
        }
      }
      case READINGS -> {
        Overlap<Stored, Lines> parsing =
            new Overlap<>(
                stored -> readings(stored, request), lines -> table.rows(lines.first, lines.rests));
        new UnitFinder(sql, request.selection).eachResult(row -> parsing.add(stored(row)));
        parsing.finish();
      }
      case HOLDS -> {
        Map<String, HoldList.Hold> holds = new HashMap<>();
        HoldList.eachMember(
            sql,
            request.selection instanceof Selection.OnceHeld held ? held.hold() : "",
            row -> {
              HoldList.Member member = HoldList.member(row);
              rows.add(
                  member(
                      holds.computeIfAbsent(
                          member.hold(), id -> HoldList.find(sql, id).orElseThrow()),
                      member,
                      request.zone));
            });
      }
    }
    table.finish();
  }

  private interface Rows {
    void add(List<@Nullable Object> cells) throws IOException;
  }

  private static List<@Nullable Object> unit(ResultSet row, ZoneId zone) throws SQLException {
    UnitFinder.Found unit = UnitFinder.read(row);
    return Arrays.asList(
        unit.serial(),
        unit.model(),
        unit.job(),
        unit.lot(),
        unit.supplierCarton(),
        unit.state(),
        unit.held(),
        unit.carton(),
        unit.pallet(),
        unit.load(),
        unit.shipped(),
        unit.emulated(),
        time(Sql.instant(row, "shipped_at"), zone),
        row.getString("shipment_id"),
        row.getString("product_serial"));
  }

  private static List<@Nullable Object> member(
      HoldList.Hold hold, HoldList.Member member, ZoneId zone) {
    HoldList.Release freed = member.released();
    List<@Nullable Object> cells =
        new ArrayList<>(
            Arrays.asList(
                hold.id(),
                hold.scope(),
                hold.reason(),
                hold.note(),
                hold.placedBy(),
                member.serial(),
                time(member.heldAt(), zone)));
    cells.addAll(
        Arrays.asList(
            freed == null
                ? new Object[4]
                : new Object[] {freed.by(), time(freed.at(), zone), freed.reason(), freed.note()}));
    return cells;
  }

  private static Stored stored(ResultSet row) throws SQLException {
    return new Stored(
        Arrays.asList(
            row.getString("subject_id"),
            row.getString("model"),
            row.getString("job_id"),
            row.getString("lot"),
            row.getLong("id"),
            Traces.key(row.getString("step")),
            Traces.key(row.getString("outcome")),
            row.getString("cause"),
            null,
            row.getString("station"),
            row.getString("operator"),
            null,
            row.getBoolean("emulated")),
        Sql.instant(row, "at"),
        row.getString("data"));
  }

  private static Lines readings(Stored stored, Request request) {
    Result result = Json.read(stored.data, Result.class);
    String instruments =
        request.allColumns && result.instruments != null
            ? Trace.StepResult.listed(result.instruments)
            : null;
    stored.cells.set(TIME_CELL, time(stored.at, request.zone));
    stored.cells.set(SPEC_CELL, result.spec());
    List<List<@Nullable Object>> rests = new ArrayList<>();
    if (result.measurements().isEmpty()) {
      rests.add(Arrays.asList(null, null, null, null, null, null, null, null, instruments));
    }
    for (Measurement m : result.measurements()) {
      rests.add(
          Arrays.asList(
              m.name(),
              m.value(),
              m.bound() == null ? null : m.bound().key(),
              m.unit(),
              m.min(),
              m.max(),
              m.marginal(),
              m.deviation(),
              instruments));
    }
    rests.replaceAll(rest -> request.allColumns ? rest : rest.subList(0, 6));
    return new Lines(stored.cells, rests);
  }

  static @Nullable String time(@Nullable Instant at, ZoneId zone) {
    return at == null ? null : TIME.format(at.atZone(zone));
  }
}
