package org.panelline.process;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.files.Json;
import org.panelline.store.Schema;
import org.panelline.store.Sql;
import org.panelline.trace.Baseline;
import org.panelline.trace.CopiedTable;
import org.panelline.trace.Flaw;
import org.panelline.trace.HistoryKey;
import org.panelline.trace.Returns;
import org.panelline.trace.RunMarks;
import org.panelline.trace.Signers;

/**
 * Derives the working copies from history again, and finds the first that differs. Until the
 * baseline is written, it takes on trust what release 1 kept only in its tables.
 */
public final class CopyCheck {
  /** What a row's own records do not tell: counts, and columns that decide nothing. */
  private static final Map<CopiedTable, String> NOT_NOTED =
      Map.of(
          CopiedTable.JOB, "{id,packed,joined,polled_as}",
          CopiedTable.CONTAINER, "{id,filled,panels,station}",
          CopiedTable.HOLD, "{units}");

  /** Sessions lapse unrecorded, so one that is missing is no flaw. */
  private static final String NOTED =
      """
      with noted as (
        select subject_id id, jsonb_object_agg(c.key, c.value order by h.id) facts
        from history h, jsonb_each((h.data -> 'row')::jsonb) c
        where subject = '<subject>' and <subjects> group by 1)
      select id, stored - '<but>'::text[] stored,
        to_jsonb(jsonb_populate_record(null::<table>, facts)) - '<but>'::text[] derived
      from (select * from noted where facts ->> 'gone' is distinct from 'true') kept
        full join (select <id> id, <columns> stored from <table> t where <rows>) copies using (id)
      where stored is not null or facts ->> 'ends_at' is null
      """;

  private static final String CONTAINER_COUNTS =
      """
      select id, jsonb_build_object('filled', filled, 'panels', panels, 'closed with', panels) stored,
        jsonb_build_object('filled', units + children, 'panels', units + nested, 'closed with',
          case when closed_at is null then panels else (
            select (data ->> 'panels')::int from history
            where subject_id = t.id and kind = 'CLOSED' order by id + 0 desc limit 1) end) derived
      from container t
        left join (select carton, count(*) back from <returns> r group by 1) returned on carton = t.id,
        lateral (select count(*) + coalesce(back, 0) units from unit where carton_id = t.id) u,
        lateral (select count(*) children, coalesce(sum(panels), 0) nested
          from container where parent_id = t.id) c
      where <rows> order by kind = 'LOAD', kind = 'PALLET'
      """;

  private static final String JOB_COUNTS =
      """
      select id, jsonb_build_object('packed', packed, 'joined', joined, 'serials',
          array(select serial from job_serial where job_id = t.id order by 1)) stored,
        jsonb_build_object('packed', cartoned, 'joined',
          case when joined is not null and <closed> then units else joined end, 'serials',
          array(select distinct json_array_elements_text(listed) order by 1)) derived
      from job t
        left join (select job, count(*) back from <returns> r group by 1) returned on job = t.id,
        lateral (select count(*) + coalesce(back, 0) units, count(carton_id) + coalesce(back, 0) cartoned
          from unit where job_id = t.id) u
        left join lateral (
          select listed from history, coalesce(data -> 'serials', data -> 'order' -> 'serials') listed
          where subject_id = t.id and subject = 'JOB' and listed is not null
          order by id + 0 desc limit 1) s on true
      """;

  private static final String HOLD_COUNTS =
      """
      with placed as (
        select data ->> 'hold' id, count(*) units, jsonb_build_object('placed_by', min(operator),
          'reason', min(data ->> 'reason'), 'note', min(data ->> 'note')) facts
        from history where kind = 'DECISION' and data ->> 'decision' = 'hold' group by 1)
      select id, to_jsonb(t) stored, coalesce(to_jsonb(t), '{}') || coalesce(facts, '{}')
        || jsonb_build_object('units', coalesce(placed.units, 0)) derived
      from hold t full join placed using (id)
      """;

  /**
   * What a trace shows of a message. One that was mended has a new ID, and an answer to a job has
   * no record.
   */
  private static final String MESSAGES =
      """
      with told as (
        select distinct on (id) id, kind, subject_id, answer from (
          select coalesce(replaced, data ->> 'messageId') id, id record, subject_id,
            case when replaced is null then kind end kind, data ->> 'answer' answer
          from history, unnest(array[null, data ->> 'replaces']) with ordinality r (replaced, n)
          where kind in ('ACKNOWLEDGED', 'REJECTED', 'RESENT', 'DISMISSED')
            and (n = 1 or replaced is not null)) records
        order by id, record desc)
      select coalesce(told.id, message_id::text) id,
        case when o.id is not null then jsonb_build_object('state', state,
          'subject_id', o.subject_id, 'answer', o.answer) end stored,
        jsonb_build_object('state', coalesce(nullif(kind, 'RESENT'), 'PENDING'),
          'subject_id', coalesce(told.subject_id, o.subject_id),
          'answer', coalesce(told.answer, o.answer)) derived
      from outbox o full join (select * from told where kind is not null) told
        on told.id = message_id::text
      where topic is distinct from 'JOB_ANSWER'
      """;

  private final Sql sql;
  private final boolean baselineEnded;

  public CopyCheck(Sql sql) {
    this.sql = sql;
    baselineEnded = Baseline.ended(sql);
  }

  /** Counts come last, so that an edit is named where it was made. */
  public Optional<Flaw> all(Optional<HistoryKey> key, Signers signers) {
    return Stream.of(CopiedTable.values())
        .filter(
            table ->
                table != CopiedTable.UNIT
                    && (table != CopiedTable.SHIPMENT
                        || Schema.version(sql) >= Schema.WITH_SHIPMENTS))
        .flatMap(table -> noted(table, null).stream())
        .findFirst()
        .or(() -> new UnitCopyCheck(sql, baselineEnded).check(null))
        .or(() -> first("container", CONTAINER_COUNTS.replace("<rows>", "true")))
        .or(() -> first("job", JOB_COUNTS.replace("<closed>", String.valueOf(baselineEnded))))
        .or(() -> first("hold", HOLD_COUNTS))
        .or(() -> first("message", MESSAGES))
        .or(
            () ->
                (baselineEnded ? RunMarks.altered(sql, key, signers, null) : List.<String>of())
                    .stream()
                        .findFirst()
                        .map(serial -> new Flaw(null, serial, Message.of("copy.run", serial))));
  }

  Optional<Flaw> of(String[] jobs, String[] containers, String[] serials) {
    return noted(CopiedTable.JOB, jobs)
        .or(() -> noted(CopiedTable.CONTAINER, containers))
        .or(() -> new UnitCopyCheck(sql, baselineEnded).check(serials))
        .or(
            () ->
                first(
                    "container",
                    CONTAINER_COUNTS.replace("<rows>", "t.id = any (?)"),
                    (Object) containers));
  }

  Optional<Flaw> ofShipment(String id) {
    return noted(CopiedTable.SHIPMENT, new String[] {id});
  }

  private Optional<Flaw> noted(CopiedTable table, String @Nullable [] ids) {
    String query =
        NOTED
            .replace("<subject>", table.subject().name())
            .replace("<subjects>", ids == null ? "true" : "subject_id = any (?)")
            .replace("<rows>", ids == null ? "true" : "<id> = any (?)")
            .replace("<but>", NOT_NOTED.getOrDefault(table, "{}"))
            .replace("<table>", table.table())
            .replace("<id>", table.id())
            .replace("<columns>", table.columns());
    return !baselineEnded
        ? Optional.empty()
        : ids == null ? first(table.table(), query) : first(table.table(), query, ids, ids);
  }

  private Optional<Flaw> first(String table, String query, Object... values) {
    return sql
        .list(
            "select * from ("
                + query.replace("<returns>", Returns.TABLE)
                + ") copies where stored is distinct from derived limit 1",
            row ->
                differing(
                    table, row.getString("id"), row.getString("stored"), row.getString("derived")),
            values)
        .stream()
        .flatMap(Optional::stream)
        .findFirst();
  }

  private static Optional<Flaw> differing(
      String table, String id, @Nullable String stored, @Nullable String derived) {
    if (stored == null || derived == null) {
      return Optional.of(
          new Flaw(
              null, id, Message.of(stored == null ? "copy.removed" : "copy.inserted", table, id)));
    }
    return differing(table, id, Json.readMap(stored), Json.readMap(derived));
  }

  /** The first of the {@code derived} columns that the row has otherwise. */
  static Optional<Flaw> differing(
      String table, String id, Map<String, ?> stored, Map<String, ?> derived) {
    return derived.keySet().stream()
        .filter(column -> !Objects.equals(stored.get(column), derived.get(column)))
        .findFirst()
        .map(
            column ->
                new Flaw(
                    null,
                    id,
                    Message.of(
                        "copy.altered",
                        table,
                        id,
                        column,
                        shown(stored.get(column)),
                        shown(derived.get(column)))));
  }

  private static String shown(@Nullable Object value) {
    return value == null ? "nothing" : '"' + Message.excerpt(value.toString()) + '"';
  }
}
