package org.panelline.quality;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.panelline.files.Json;
import org.panelline.store.Page;
import org.panelline.store.Sql;

/** The holds on record. */
public final class HoldList {
  private static final String HOLDS =
      "select h.*, (select count(*) from held_unit where hold_id = h.id) still, (to_jsonb(h) ->>"
          + " 'standing')::boolean stands from hold h ";

  /** A hold's own record of release, or else the one that freed its last unit. */
  private static final String RELEASE =
      """
      (select * from history where subject_id = ? and subject = 'HOLD' and kind = 'DECISION') union all
      (select * from history where kind = 'DECISION' and data ->> 'hold' = ? order by id desc limit 1) limit 1
      """;

  private static final String MEMBERS =
      """
      select held.data ->> 'hold' hold_id, held.subject_id serial, held.at held_at, freed.operator, freed.at, freed.data
      from history held left join lateral (
        select * from (select * from history where subject_id = held.subject_id offset 0) own where kind = 'DECISION'
          and data ->> 'decision' = 'release' and data ->> 'hold' = held.data ->> 'hold' limit 1) freed on true
      where held.kind = 'DECISION' and held.data ->> 'decision' = 'hold' and
      """;

  private HoldList() {}

  /**
   * {@code stillHeld} of its {@code units} have not been released. One that is {@code standing}
   * also covers units that come to match it.
   */
  public record Hold(
      String id,
      String scope,
      String reason,
      @Nullable String note,
      String placedBy,
      Instant placedAt,
      int units,
      int stillHeld,
      boolean standing,
      @Nullable Release released) {}

  /** Who ended a hold, or freed one of its units, and why. */
  public record Release(String by, Instant at, String reason, @Nullable String note) {}

  /** A unit that a hold covers, or did. */
  public record Member(String hold, String serial, Instant heldAt, @Nullable Release released) {}

  /** Newest first. */
  public static Page<Hold> all(Sql sql, Page.Request page) {
    return page.page(
        sql.list(
            HOLDS + "where ? = '' or id < ? order by id desc limit ?",
            row -> read(sql, row),
            page.afterText(),
            page.afterText(),
            page.rows()),
        Hold::id);
  }

  public static Optional<Hold> find(Sql sql, String id) {
    return sql.first(HOLDS + "where id = upper(?)", row -> read(sql, row), id);
  }

  /** By serial. */
  public static Page<Member> members(Sql sql, String hold, Page.Request page) {
    return page.page(
        sql.list(
            MEMBERS + " held.data ->> 'hold' = ? and held.subject_id > ? order by 2 limit ?",
            HoldList::member,
            hold,
            page.afterText(),
            page.rows()),
        Member::serial);
  }

  /** An empty {@code hold} stands for all. */
  static void eachMember(Sql sql, String hold, Sql.Visitor visitor) {
    Where where = new Where().given("held.data ->> 'hold' = upper(?)", hold);
    sql.each(MEMBERS + where.text() + " order by 1, 2", visitor, where.values());
  }

  static Member member(ResultSet row) throws SQLException {
    return new Member(
        row.getString("hold_id"),
        row.getString("serial"),
        requireNonNull(Sql.instant(row, "held_at")),
        row.getString("operator") == null ? null : release(row));
  }

  private static Release release(ResultSet row) throws SQLException {
    JsonNode facts = Json.tree(row.getString("data"));
    return new Release(
        row.getString("operator"),
        requireNonNull(Sql.instant(row, "at")),
        facts.path("reason").asText(),
        facts.path("note").textValue());
  }

  static List<Hold> on(Sql sql, String serial) {
    return sql.list(
        HOLDS + "where id in (select hold_id from held_unit where serial = ?) order by id",
        row -> read(sql, row),
        serial);
  }

  private static Hold read(Sql sql, ResultSet row) throws SQLException {
    String id = row.getString("id");
    boolean ended = row.getInt("still") == 0 && !row.getBoolean("stands");
    return new Hold(
        id,
        row.getString("scope"),
        row.getString("reason"),
        row.getString("note"),
        row.getString("placed_by"),
        requireNonNull(Sql.instant(row, "placed_at")),
        row.getInt("units"),
        row.getInt("still"),
        row.getBoolean("stands"),
        ended ? sql.first(RELEASE, HoldList::release, id, id).orElse(null) : null);
  }
}
