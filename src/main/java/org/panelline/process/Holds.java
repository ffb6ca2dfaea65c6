package org.panelline.process;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Event;
import jakarta.inject.Named;
import jakarta.transaction.Transactional;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.FreeText;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.job.Jobs;
import org.panelline.plant.LineSetup;
import org.panelline.store.Sql;
import org.panelline.trace.CopiedTable;
import org.panelline.trace.Decision;
import org.panelline.trace.Entry;
import org.panelline.trace.History;
import org.panelline.trace.Stamp;
import org.panelline.trace.Units;

/**
 * Holds on any number of units. One with a rule stands until it is released as a whole. They may
 * overlap, and a unit is free once each of its holds is released.
 */
@ApplicationScoped
@Named("holds")
public class Holds {
  public static final int MOST_UNITS = 100_000;
  private static final int CHUNK = 200;
  private final LineSetup setup;
  private final Units units;
  private final Jobs jobs;
  private final History history;
  private final Event<LineEvent> events;

  /**
   * {@code scope} says in words how the units were chosen. {@code reason} is one of the plant's
   * codes. With a {@code rule}, the serials are those that match it now, and may be none.
   */
  public record Placing(
      List<String> serials,
      String scope,
      String reason,
      @Nullable String note,
      String operator,
      @Nullable HoldRule rule) {
    /** A hold of these units alone. */
    public Placing(
        List<String> serials, String scope, String reason, @Nullable String note, String operator) {
      this(serials, scope, reason, note, operator, null);
    }
  }

  /** With a {@code serial}, only that unit is released. */
  public record Release(
      String hold,
      @Nullable String serial,
      String reason,
      @Nullable String note,
      String operator) {}

  Holds(LineSetup setup, Units units, Jobs jobs, History history, Event<LineEvent> events) {
    this.setup = setup;
    this.units = units;
    this.jobs = jobs;
    this.history = history;
    this.events = events;
  }

  @Transactional
  public Answer place(Placing request) {
    if ((request.serials().isEmpty() && request.rule() == null)
        || request.serials().size() > MOST_UNITS) {
      throw new Refusal("hold.count", request.serials().size(), MOST_UNITS);
    }
    Map<String, String> facts =
        Decisions.facts(Decision.HOLD, request.reason(), request.note(), setup);
    Stamp stamp = setup.stamp(Stamp.OFFICE, FreeText.of("operator", request.operator(), 64));
    return place(request, facts, stamp);
  }

  /** A hold that the line places by itself, on one unit. The caller has locked its job. */
  @Transactional(Transactional.TxType.MANDATORY)
  public Answer placeOn(String serial, Message why, Stamp stamp) {
    units.flush();
    return place(
        new Placing(
            List.of(serial), "unit " + serial, "investigation", why.text(), stamp.operator()),
        new HashMap<>(
            Map.of("decision", Decision.HOLD.key(), "reason", "investigation", "note", why.text())),
        stamp);
  }

  private Answer place(Placing request, Map<String, String> facts, Stamp stamp) {
    HoldRule rule = request.rule();
    String[] serials = lock(request.serials());
    String id =
        sql()
            .first(
                "insert into hold values ('H-' || to_char(nextval('hold_number'), 'FM00000000'), ?,"
                    + " ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) returning id",
                row -> row.getString(1),
                request.scope(),
                request.reason(),
                facts.get("note"),
                stamp.operator(),
                stamp.at(),
                serials.length,
                rule == null ? null : rule.kind().name(),
                rule == null ? null : rule.names().toArray(String[]::new),
                rule == null ? null : rule.since(),
                rule == null ? null : rule.until(),
                rule != null)
            .orElseThrow();
    history.rows(stamp).made(CopiedTable.HOLD, id);
    sql().update("insert into held_unit select ?, unnest(?)", id, serials);
    record(id, serials, facts, stamp);
    List<Message> notes = new ArrayList<>();
    if (rule != null) {
      notes.add(
          serials.length == 0
              ? Message.of("hold.matches-none", HoldScope.inWords(request.scope()))
              : Message.of("hold.stands"));
    }
    sql()
        .first(
            "select count(*) from unit join container carton on carton.id = carton_id join"
                + " container pallet on pallet.id = carton.parent_id join container load on load.id"
                + " = pallet.parent_id where serial = any (?) and load.shipped_at is not null"
                + " having count(*) > 0",
            row -> Message.of("hold.some-shipped", row.getLong(1)),
            (Object) serials)
        .ifPresent(notes::add);
    return Answer.ok(id, "hold.placed", id, serials.length).followedBy(notes);
  }

  @Transactional
  public Answer release(Release request) {
    Map<String, String> facts =
        Decisions.facts(Decision.RELEASE, request.reason(), request.note(), setup);
    Stamp stamp = setup.stamp(Stamp.OFFICE, FreeText.of("operator", request.operator(), 64));
    String covered = "from held_unit where hold_id = ? and serial = coalesce(?, serial)";
    lock(
        sql()
            .list(
                "select serial " + covered,
                row -> row.getString(1),
                request.hold(),
                request.serial()));
    boolean stood = request.serial() == null && end(request.hold(), facts, stamp);
    String[] serials =
        sql()
            .list(
                "delete " + covered + " returning serial",
                row -> row.getString(1),
                request.hold(),
                request.serial())
            .toArray(String[]::new);
    if (serials.length == 0 && !stood) {
      throw new Refusal("hold.nothing", Message.excerpt(request.hold()));
    }
    record(request.hold(), serials, facts, stamp);
    return Answer.ok(request.hold(), "hold.released", request.hold(), serials.length)
        .followedBy(
            sql()
                .list(
                    "select string_agg(distinct hold_id, ', '), count(distinct serial) from"
                        + " held_unit where serial = any (?) having count(*) > 0",
                    row -> Message.of("hold.still-held", row.getString(1), row.getLong(2)),
                    (Object) serials));
  }

  /** Ends a hold's rule, and returns whether it had one. */
  private boolean end(String hold, Map<String, String> facts, Stamp stamp) {
    if (sql().update("update hold set standing = false where id = ? and standing", hold) == 0) {
      return false;
    }
    Map<String, Object> data = new HashMap<>(facts);
    data.put(Entry.ROW, Map.of("standing", false));
    history.append(Entry.Subject.HOLD, hold, Entry.Kind.DECISION, stamp, data);
    return true;
  }

  List<String> on(String serial) {
    return sql()
        .list(
            "select hold_id from held_unit where serial = ? order by 1",
            row -> row.getString(1),
            serial);
  }

  /** The jobs first, as packing does, so that no pallet closes while its units are being held. */
  private String[] lock(List<String> wanted) {
    String[] serials = wanted.stream().distinct().sorted().toArray(String[]::new);
    sql()
        .list(
            "select 1 from job where id in (select job_id from unit where serial = any (?)) order"
                + " by id for no key update",
            row -> 1,
            (Object) serials);
    Set<String> found =
        Set.copyOf(
            sql()
                .list(
                    "select serial from unit where serial = any (?) order by serial for no key"
                        + " update",
                    row -> row.getString(1),
                    (Object) serials));
    Stream.of(serials)
        .filter(serial -> !found.contains(serial))
        .findFirst()
        .ifPresent(
            serial -> {
              throw new Refusal("unit.unknown", Message.excerpt(serial));
            });
    return serials;
  }

  private void record(String hold, String[] serials, Map<String, String> facts, Stamp stamp) {
    facts.put("hold", hold);
    sql()
        .update(
            "update unit set held = exists (select 1 from held_unit h where h.serial = unit.serial)"
                + " where serial = any (?)",
            (Object) serials);
    for (int from = 0; from < serials.length; from += CHUNK) {
      List<String> chunk =
          List.of(Arrays.copyOfRange(serials, from, Math.min(serials.length, from + CHUNK)));
      units.getEntityManager().clear();
      history.append(
          chunk.stream()
              .map(
                  serial -> Entry.of(Entry.Subject.UNIT, serial, Entry.Kind.DECISION, stamp, facts))
              .toList());
      units
          .list("serial in ?1 and jobId is not null order by serial", chunk)
          .forEach(unit -> events.fire(new LineEvent.HoldChanged(unit, facts, stamp)));
    }
  }

  private Sql sql() {
    return Sql.of(jobs.getEntityManager());
  }
}
