package org.panelline.quality;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.files.Json;
import org.panelline.label.Grammars;
import org.panelline.process.JobProcess;
import org.panelline.step.aging.AgingCurve;
import org.panelline.store.Schema;
import org.panelline.store.Sql;
import org.panelline.trace.Containers;
import org.panelline.trace.Entry;
import org.panelline.trace.Measurement;
import org.panelline.trace.ProductSerials;
import org.panelline.trace.Returns;
import org.panelline.trace.Shipment;
import org.panelline.trace.Shipments;
import org.panelline.trace.Step;
import org.panelline.trace.Tags;

/**
 * Finds the history of a serial, carton, pallet, load or job. It also reads a database that is yet
 * to be migrated, so it takes newer columns from the row as JSON.
 */
public final class Traces {

  private final Sql sql;

  public Traces(Sql sql) {
    this.sql = sql;
  }

  /**
   * Takes an ID, or a whole label that holds one, in any letter case. A part's serial gives the
   * unit that it went into last.
   */
  public Optional<Trace> find(String text, Grammars grammars) {
    if (!sql.hasTables() || text.indexOf('\0') >= 0) {
      return Optional.empty();
    }
    String upper = text.strip().toUpperCase(Locale.ROOT);
    Optional<String> labelled =
        grammars
            .readSymbol(upper)
            .flatMap(label -> label.optional("serial").or(() -> label.optional("id")));
    return Stream.concat(Stream.of(text.strip(), upper), labelled.stream())
        .distinct()
        .flatMap(
            id ->
                unit(id)
                    .or(() -> container(id))
                    .or(
                        () ->
                            texts("select id from container where sscc = ?", id).stream()
                                .findFirst()
                                .flatMap(this::container))
                    .or(() -> job(id))
                    .or(() -> bySecondName(id))
                    .or(() -> Tags.unitsWithPart(sql, id).stream().findFirst().flatMap(this::unit))
                    .stream())
        .findFirst();
  }

  private Optional<Trace> bySecondName(String name) {
    return Schema.version(sql) < Schema.WITH_SHIPMENTS
        ? Optional.empty()
        : ProductSerials.givenTo(sql, name)
            .flatMap(this::unit)
            .or(() -> Containers.named(sql, name).flatMap(this::container))
            .or(() -> ofShipment(name));
  }

  /** Its jobs and models are listed with commas. */
  private Optional<Trace> ofShipment(String id) {
    List<String> pallets = texts("select id from container where shipment_id = ? order by id", id);
    String[] tree =
        pallets.stream()
            .flatMap(pallet -> Stream.of(Containers.tree(sql, pallet)))
            .toArray(String[]::new);
    return sql.first(
        """
        select *, to_jsonb(s) whole from shipment s, lateral (select coalesce(string_agg(distinct job_id, ', '), '') jobs,
            coalesce(string_agg(distinct model, ', '), '') models, bool_or(emulated) emulated
          from container join job on job.id = job_id where shipment_id = s.id) of where id = ?
        """,
        row ->
            new Trace.OfGroup(
                id,
                "shipment",
                details(row, "customer", "reference"),
                row.getString("jobs"),
                row.getString("models"),
                key(row.getString("state")),
                null,
                null,
                shipment(pallets.stream().findFirst().orElse(null)),
                pallets,
                Containers.serialsIn(sql, tree),
                texts(
                    "select serial from unit where carton_id = any (?) and held order by serial",
                    tree),
                row.getBoolean("emulated"),
                events(Entry.Subject.SHIPMENT, id),
                List.of()),
        id);
  }

  /** Those of the columns that the row {@code whole} has filled, by their names as terms. */
  private static Map<String, String> details(ResultSet row, String... columns) throws SQLException {
    JsonNode whole = Json.tree(row.getString("whole"));
    Map<String, String> details = new LinkedHashMap<>();
    Stream.of(columns)
        .filter(whole::hasNonNull)
        .forEach(
            column ->
                details.put(
                    column.replace("_id", "").replace('_', '-'), whole.path(column).asText()));
    return details;
  }

  /** The samples of an aging result. */
  public List<AgingCurve.Point> curve(long entry) {
    return sql.first(
            "select samples from aging_curve where history_id = ?",
            row -> AgingCurve.unpack(row.getBytes(1)),
            entry)
        .orElse(List.of());
  }

  Optional<Trace> unit(String serial) {
    return sql.first(
        """
        select u.*, to_jsonb(u) ->> 'product_serial' second_serial, carton.parent_id pallet, pallet.parent_id load from unit u
        left join container carton on carton.id = u.carton_id
        left join container pallet on pallet.id = carton.parent_id where serial = ?\
        """,
        row ->
            new Trace.OfUnit(
                serial,
                row.getString("second_serial"),
                row.getString("model"),
                row.getString("job_id"),
                row.getString("lot"),
                row.getString("supplier_carton"),
                key(row.getString("state")),
                process(serial),
                Optional.ofNullable(row.getString("next_step")).map(Traces::key).orElse(null),
                row.getBoolean("held"),
                row.getString("carton_id"),
                row.getString("pallet"),
                row.getString("load"),
                shipment(row.getString("load")),
                row.getBoolean("emulated"),
                HoldList.on(sql, serial),
                steps(serial),
                events(Entry.Subject.UNIT, serial),
                delivered(Entry.Subject.UNIT, serial)),
        serial);
  }

  private Optional<Trace> container(String id) {
    String[] tree = Containers.tree(sql, id);
    return sql.first(
        "select c.*, to_jsonb(c) whole, model, emulated from container c join job on job.id ="
            + " job_id where c.id = ?",
        row ->
            new Trace.OfGroup(
                id,
                key(row.getString("kind")),
                details(row, "pre_printed", "shipment_id"),
                row.getString("job_id"),
                row.getString("model"),
                row.getString("shipped_at") != null
                    ? "shipped"
                    : row.getBoolean("remainder")
                        ? "closed as a remainder"
                        : Sql.instant(row, "closed_at") == null
                            ? row.getInt("filled") == 0 ? "emptied" : "open"
                            : "closed",
                null,
                row.getString("parent_id"),
                shipment(id),
                texts("select id from container where parent_id = ? order by id", id),
                Containers.serialsIn(sql, tree),
                texts(
                    "select serial from unit where carton_id = any (?) and held order by serial",
                    tree),
                row.getBoolean("emulated"),
                events(Entry.Subject.CONTAINER, id),
                delivered(Entry.Subject.CONTAINER, id)),
        id);
  }

  private Optional<Trace> job(String id) {
    return sql.first(
        "select *, to_jsonb(job) whole, to_jsonb(job) ->> 'process' frozen from job where id = ?",
        row ->
            new Trace.OfGroup(
                id,
                "job",
                details(row, "product", "customer", "customer_order", "customer_part", "address"),
                id,
                row.getString("model"),
                Sql.instant(row, "completed_at") == null
                    ? key(row.getString("state")).replace("released", "open")
                    : "completed",
                Optional.ofNullable(row.getString("frozen")).map(JobProcess::parse).orElse(null),
                null,
                null,
                texts("select id from container where job_id = ? order by id", id),
                Stream.concat(
                        texts("select serial from unit where job_id = ?", id).stream(),
                        Returns.ofJob(sql, id).stream())
                    .distinct()
                    .sorted()
                    .toList(),
                texts("select serial from unit where job_id = ? and held order by serial", id),
                row.getBoolean("emulated"),
                events(Entry.Subject.JOB, id),
                delivered(Entry.Subject.JOB, id)),
        id);
  }

  private Trace.@Nullable Shipment shipment(@Nullable String container) {
    return sql.first(
            """
            select h.*, <reference> reference, data ->> 'shipment' shipment, coalesce(data ->> 'customer', customer) customer
            from container c join job on job.id = c.job_id left join container parent on parent.id = c.parent_id
              join history h on subject_id in (c.id, c.parent_id, parent.parent_id) and h.kind = 'SHIPPED'
            where c.id = ?
            """
                .replace("<reference>", Shipments.referenceOf("h.subject_id")),
            row ->
                new Trace.Shipment(
                    row.getString("subject_id"),
                    requireNonNull(Sql.instant(row, "at")),
                    row.getString("operator"),
                    row.getString("reference"),
                    row.getString("shipment"),
                    row.getString("customer")),
            container)
        .orElse(null);
  }

  private @Nullable JobProcess process(String serial) {
    return sql.first(
            "select data from history where subject_id = ? and kind = 'IDENTIFIED' order by id desc"
                + " limit 1",
            row -> Json.tree(row.getString(1)),
            serial)
        .flatMap(JobProcess::in)
        .orElse(null);
  }

  private List<Trace.StepResult> steps(String serial) {
    return sql.list(
        "select * from history where subject_id = ? and kind = 'STEP' order by id",
        row -> {
          ObjectNode data = Json.read(row.getString("data"), new TypeReference<ObjectNode>() {});
          Message reason = Entry.reasonOf(row.getString("cause"), data);
          data.remove(Entry.SAID);
          return new Trace.StepResult(
              row.getLong("id"),
              key(row.getString("step")),
              key(row.getString("outcome")),
              row.getString("cause"),
              data.remove("message").asText(),
              reason,
              requireNonNull(Sql.instant(row, "at")),
              row.getString("station"),
              row.getString("operator"),
              row.getString("software"),
              data.remove("spec").asText(),
              row.getBoolean("emulated"),
              Json.read(
                  data.remove("measurements").toString(),
                  new TypeReference<List<Measurement>>() {}),
              data);
        },
        serial);
  }

  /**
   * No record is written for a job's reopening: the one that empties its time of completion tells
   * it.
   */
  public List<Trace.Happening> events(Entry.Subject subject, String id) {
    List<Trace.Happening> events = new ArrayList<>();
    sql.each(
        "select * from history where subject_id = ? and subject = ? and kind not in ('STEP',"
            + " 'FROZEN', 'BASELINE') order by id",
        row -> {
          ObjectNode facts = Json.read(row.getString("data"), ObjectNode.class);
          String kind = key(row.getString("kind"));
          boolean reopens =
              facts.path(Entry.ROW).path("completed_at").isNull() && !kind.equals("received");
          if (!kind.equals("noted")) {
            events.add(happening(row, kind, facts.without(List.of(Entry.ROW, Shipment.LINES))));
          }
          if (reopens) {
            events.add(happening(row, "reopened", facts.objectNode()));
          }
        },
        id,
        subject.name());
    return events;
  }

  private static Trace.Happening happening(ResultSet row, String event, JsonNode facts)
      throws SQLException {
    return new Trace.Happening(
        row.getLong("id"),
        event,
        requireNonNull(Sql.instant(row, "at")),
        row.getString("station"),
        row.getString("operator"),
        facts);
  }

  public List<Trace.Delivered> delivered(Entry.Subject subject, String id) {
    return sql.list(
        "select message_id, receiver, topic, state, attempts, answered_at, answer from outbox where"
            + " subject_id = ? and subject = ? order by receiver <> 'mes', id",
        row ->
            new Trace.Delivered(
                row.getString(1),
                row.getString(2),
                key(row.getString(3)),
                key(row.getString(4)),
                row.getInt(5),
                Sql.instant(row, "answered_at"),
                row.getString(7)),
        id,
        subject.name());
  }

  private List<String> texts(String query, Object value) {
    return sql.list(query, row -> row.getString(1), value);
  }

  static String key(String constant) {
    return Step.named(constant);
  }
}
