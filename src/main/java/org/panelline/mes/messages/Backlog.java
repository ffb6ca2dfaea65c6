package org.panelline.mes.messages;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.files.Json;
import org.panelline.plant.LineSetup;
import org.panelline.plant.MessageType;
import org.panelline.store.Page;
import org.panelline.store.Sql;

/**
 * What one receiver has not taken yet.
 *
 * @param oldestSeconds the age of the oldest message that is pending or rejected, or 0
 * @param withheld pending messages that are emulated, which this receiver does not take
 * @param pausedUntil the end of a pause that the receiver has asked for
 */
public record Backlog(
    String receiver,
    boolean configured,
    long pending,
    long rejected,
    long withheld,
    long oldestSeconds,
    @Nullable Instant pausedUntil) {
  /** Who gave a message up, and why. */
  public record GivenUp(String by, Instant at, String reason) {}

  /** A message without its content. */
  public record Item(
      long number,
      UUID messageId,
      String receiver,
      String type,
      @Nullable String job,
      String subject,
      String state,
      int attempts,
      Instant createdAt,
      @Nullable String answer,
      boolean emulated,
      @Nullable GivenUp givenUp) {}

  /** A job, a row with no ID at a {@code place}, or a whole file that was refused. */
  public record RefusedJob(
      long number,
      String job,
      String source,
      String place,
      String code,
      String message,
      Instant at,
      @JsonIgnore Message reason) {}

  public static List<Backlog> of(Sql sql, LineSetup setup) {
    return setup.file().mes().receivers().stream()
        .map(
            receiver ->
                sql.first(
                        """
                        select count(*) filter (where state = 'PENDING'), count(*) filter (where state = 'REJECTED'),
                          count(*) filter (where emulated and not ?), greatest(0, extract(epoch from ? - min(created_at)))::bigint,
                          (select until from receiver_pause where receiver = ? and until > now())
                        from outbox where receiver = ? and state in ('PENDING', 'REJECTED')
                        """,
                        row ->
                            new Backlog(
                                receiver.name(),
                                receiver.reachable(),
                                row.getLong(1),
                                row.getLong(2),
                                row.getLong(3),
                                row.getLong(4),
                                Sql.instant(row, "until")),
                        receiver.acceptsEmulated(),
                        setup.clock().now(),
                        receiver.name(),
                        receiver.name())
                    .orElseThrow())
        .filter(
            backlog ->
                backlog.pending + backlog.rejected > 0
                    || backlog.configured
                    || !setup.file().mes().mes().topics().isEmpty()
                    || setup.file().mes().connectors().isEmpty())
        .toList();
  }

  /** Oldest first. */
  public static Page<Item> messages(Sql sql, Outbox.State state, Page.Request page) {
    return page.page(
        sql.list(
            "select * from outbox where state = '"
                + state.name()
                + "' and id > ? order by id limit ?",
            row -> item(sql, row),
            page.afterNumber(0),
            page.rows()),
        Item::number);
  }

  public static Item message(Sql sql, UUID id) {
    return sql.first("select * from outbox where message_id = ?", row -> item(sql, row), id)
        .orElseThrow(() -> new Refusal("mes.unknown-message", id));
  }

  /** Newest first. */
  public static Page<RefusedJob> refusedJobs(Sql sql, Page.Request page) {
    return page.page(
        sql.list(
            "select * from job_refusal where id < ? order by id desc limit ?",
            row ->
                new RefusedJob(
                    row.getLong("id"),
                    row.getString("job_id"),
                    row.getString("source"),
                    row.getString("place"),
                    row.getString("code"),
                    row.getString("reason"),
                    requireNonNull(Sql.instant(row, "at")),
                    Json.message(row.getString("said"), row.getString("reason"))),
            page.afterNumber(Long.MAX_VALUE),
            page.rows()),
        RefusedJob::number);
  }

  private static Item item(Sql sql, ResultSet row) throws SQLException {
    return new Item(
        row.getLong("id"),
        row.getObject("message_id", UUID.class),
        row.getString("receiver"),
        MessageType.valueOf(row.getString("topic")).key(),
        row.getString("job_id"),
        row.getString("subject_id"),
        Outbox.State.valueOf(row.getString("state")).key(),
        row.getInt("attempts"),
        requireNonNull(Sql.instant(row, "created_at")),
        row.getString("answer"),
        row.getBoolean("emulated"),
        row.getString("state").equals("DISMISSED") ? givenUp(sql, row) : null);
  }

  private static @Nullable GivenUp givenUp(Sql sql, ResultSet message) throws SQLException {
    return sql.first(
            "select operator, at, data ->> 'reason' from history where subject_id = ? and kind ="
                + " 'DISMISSED' and data ->> 'messageId' = ? order by id + 0 desc limit 1",
            row ->
                new GivenUp(
                    row.getString(1), requireNonNull(Sql.instant(row, "at")), row.getString(3)),
            message.getString("subject_id"),
            message.getString("message_id"))
        .orElse(null);
  }
}
