package org.panelline.notice;

import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.sql.DataSource;
import org.panelline.base.Fault;
import org.panelline.base.Message;
import org.panelline.base.Problem;
import org.panelline.base.Refusal;
import org.panelline.files.Json;
import org.panelline.mes.transport.Document;
import org.panelline.mes.transport.Reply;
import org.panelline.mes.transport.Transport;
import org.panelline.plant.Credentials;
import org.panelline.plant.LineSetup;
import org.panelline.plant.NotifySettings;
import org.panelline.process.Answer;
import org.panelline.station.BackgroundFaults;
import org.panelline.station.lease.Leases;
import org.panelline.store.Sql;

/**
 * Hands each concern to the route notify, once for each channel. What could not be sent is kept,
 * and tried again.
 */
@Singleton
@Named("notices")
public class Notices {
  /** A concern that comes back sooner is the same one. This also outlasts a restart. */
  private static final Duration QUIET = Duration.ofMinutes(30);

  private static final Duration TIME_LIMIT = Duration.ofSeconds(20);
  private static final int AT_ONCE = 20;

  private final LineSetup setup;
  private final DataSource database;
  private final Concerns concerns;
  private final Transport transport;
  private final Leases leases;
  private final BackgroundFaults troubles;

  Notices(
      LineSetup setup,
      DataSource database,
      Concerns concerns,
      Transport transport,
      Leases leases,
      BackgroundFaults troubles) {
    this.setup = setup;
    this.database = database;
    this.concerns = concerns;
    this.transport = transport;
    this.leases = leases;
    this.troubles = troubles;
  }

  public synchronized void tell() {
    List<String> channels = setup.file().notices().channels();
    if (channels.isEmpty() || !leases.holds(Leases.NOTICES)) {
      channels.forEach(channel -> troubles.clear("notify-" + channel));
      return;
    }
    note(concerns.current(), channels);
    channels.forEach(
        channel -> troubles.note("notify-" + channel, sendWaiting(channel).orElse(null)));
  }

  /** Sends a notice that says nothing is wrong, and tells how that went. */
  public Answer test(String operator) {
    List<String> channels = setup.file().notices().channels();
    if (channels.isEmpty()) {
      throw new Refusal("notice.nobody");
    }
    Notice notice =
        Notice.of(
            new Concern(Concern.Kind.TEST_NOTICE, operator, Message.of("notice.test"), "/"),
            setup.file(),
            setup.clock().now());
    channels.stream()
        .flatMap(channel -> send(channel, notice).stream())
        .reduce((first, second) -> Message.of("message.joined", first, second))
        .ifPresent(
            reason -> {
              throw Fault.of(reason);
            });
    return Answer.ok(null, "notice.sent", String.join(", ", channels));
  }

  private void note(List<Concern> current, List<String> channels) {
    Instant now = setup.clock().now();
    String[] keys = current.stream().map(Concern::key).toArray(String[]::new);
    Sql.transaction(
        database::getConnection,
        sql -> {
          sql.update(
              "delete from notice where (sent or channel <> all (?)) and gone_since < ?",
              channels.toArray(String[]::new),
              now.minus(QUIET));
          sql.update(
              "update notice set gone_since = case when concern = any (?) then null else"
                  + " ?::timestamptz end where (concern = any (?)) = (gone_since is not null) or"
                  + " gone_since > ?",
              keys,
              now,
              keys,
              now);
          for (Concern concern : current) {
            String notice = Json.write(Notice.of(concern, setup.file(), now));
            sql.update(
                "insert into notice (concern, channel, content, at) select ?, unnest(?), ?, ? on"
                    + " conflict do nothing",
                concern.key(),
                channels.toArray(String[]::new),
                notice,
                now);
          }
          return keys;
        });
  }

  /** It stops at the first that fails, and returns why. */
  private Optional<Message> sendWaiting(String channel) {
    for (Map.Entry<String, Notice> waiting :
        Sql.direct(
            database::getConnection,
            sql ->
                sql.list(
                    "select concern, content from notice where channel = ? and not sent order by"
                        + " at, concern limit ?",
                    row -> Map.entry(row.getString(1), Json.read(row.getString(2), Notice.class)),
                    channel,
                    AT_ONCE))) {
      if (!leases.holds(Leases.NOTICES)) {
        break;
      }
      Optional<Message> failure = send(channel, waiting.getValue());
      if (failure.isPresent()) {
        return failure;
      }
      Sql.direct(
          database::getConnection,
          sql ->
              sql.update(
                  "update notice set sent = true where concern = ? and channel = ?",
                  waiting.getKey(),
                  channel));
    }
    return Optional.empty();
  }

  private Optional<Message> send(String channel, Notice notice) {
    NotifySettings.Webhook hook =
        channel.equals(NotifySettings.WEBHOOK) ? setup.file().notices().webhook() : null;
    try {
      Map<String, Object> properties =
          new HashMap<>(Map.of("channel", channel, "notice", notice, "messageId", notice.id()));
      if (hook != null) {
        properties.put(Transport.URL, hook.url().reveal());
      }
      Reply reply =
          transport.call(
              "notify",
              hook == null ? Credentials.NONE : hook.credentials(),
              TIME_LIMIT,
              properties,
              new Document("application/json", Json.write(notice)));
      return !reply.failure().isEmpty()
          ? Optional.of(Message.of("notice.not-sent", channel, reply.failure()))
          : reply.status() >= 300
              ? Optional.of(Message.of("notice.not-sent", channel, reply.summary()))
              : Optional.empty();
    } catch (Problem problem) {
      Message why = problem.reason();
      return Optional.of(
          Message.of(
              "notice.not-sent",
              channel,
              why.code().matches("mes.(unreachable|tls-failed)") ? why.values().get(0) : why));
    }
  }
}
