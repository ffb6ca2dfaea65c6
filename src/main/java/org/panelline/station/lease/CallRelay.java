package org.panelline.station.lease;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.quarkus.runtime.ShutdownEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import javax.sql.DataSource;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Daemons;
import org.panelline.base.Fault;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.base.SystemClock;
import org.panelline.files.Json;
import org.panelline.plant.LineSetup;
import org.panelline.plant.NodeIdentity;
import org.panelline.process.Answer;
import org.panelline.store.Sql;
import org.postgresql.PGConnection;
import org.postgresql.PGNotification;

/**
 * Carries a call to another process through the database, so that processes need not reach each
 * other. A call is run at most once, and not at all unless it is picked up at once: a late scan
 * would test the wrong panel.
 */
@Singleton
class CallRelay {
  private static final Duration PICK_UP = Duration.ofSeconds(2);
  private final DataSource database;
  private final NodeIdentity node;
  private final Map<String, Semaphore> waiting = new ConcurrentHashMap<>();
  private final ExecutorService workers = Executors.newCachedThreadPool(Daemons.named("relay"));

  /** {@code request} is JSON. */
  record Call(String errand, String station, String request) {}

  /** A result as JSON, or else why there is none. */
  record Outcome(@Nullable String result, @Nullable Message problem, boolean refused) {}

  CallRelay(DataSource database, LineSetup setup) {
    this.database = database;
    node = setup.node();
  }

  String call(UUID holder, Call call) {
    UUID id = UUID.randomUUID();
    Semaphore answered = new Semaphore(0);
    waiting.put(id.toString(), answered);
    try {
      query(
          "with new as (insert into relay (id, sender, holder, call, until) values (?, ?, ?, ?,"
              + " now() + ? * interval '1 ms')) select pg_notify(?, '')",
          id,
          node.holder(),
          holder,
          Json.write(call),
          PICK_UP.toMillis(),
          channel(holder));
      Outcome outcome = await(id, answered, call.station());
      if (outcome.problem() != null) {
        throw outcome.refused() ? Refusal.of(outcome.problem()) : Fault.of(outcome.problem());
      }
      return requireNonNull(outcome.result());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new Fault("station.unsure", call.station()).because(e);
    } finally {
      waiting.remove(id.toString());
    }
  }

  /** Starts answering the calls for this process. */
  void serve(Function<Call, Object> work) {
    workers.execute(
        () -> {
          while (!workers.isShutdown()) {
            try (Connection connection = database.getConnection()) {
              listen(connection, work);
            } catch (SQLException | Fault e) {
              Logger.getLogger(CallRelay.class).debug("Not listening", e);
              SystemClock.pause(Duration.ofMillis(500));
            }
          }
        });
  }

  void stop(@Observes ShutdownEvent event) {
    workers.shutdown();
  }

  private Outcome await(UUID id, Semaphore answered, String station) throws InterruptedException {
    while (true) {
      answered.tryAcquire(answered.availablePermits() > 0 ? 0 : 500, TimeUnit.MILLISECONDS);
      Optional<String> ended =
          query(
                  """
                  delete from relay r where id = ? and (outcome is not null or not taken and until <= now()
                    or taken and not exists (select 1 from lease where name = ? || r.holder and until > now()))
                  returning coalesce(outcome, case when taken then 'unsure' else 'missed' end)
                  """,
                  id,
                  Leases.PROCESS)
              .or(
                  () ->
                      query(
                          "select 'unsure' where not exists (select 1 from relay where id = ?)",
                          id));
      if (ended.isPresent()) {
        return switch (ended.get()) {
          case "missed" -> throw new Fault("station.no-owner", station);
          case "unsure" -> throw new Fault("station.unsure", station);
          default -> Json.read(ended.get(), Outcome.class);
        };
      }
    }
  }

  private void listen(Connection connection, Function<Call, Object> work) throws SQLException {
    Sql sql = new Sql(connection);
    sql.update("listen " + channel(node.holder()));
    sql.update("delete from relay where until < now() - interval '1 hour'");
    while (!workers.isShutdown()) {
      sql.list(
              "update relay set taken = true where holder = ? and not taken and until > now()"
                  + " returning id, sender, call",
              row -> {
                UUID id = row.getObject(1, UUID.class);
                UUID sender = row.getObject(2, UUID.class);
                String call = row.getString(3);
                return (Runnable) () -> answer(id, sender, outcome(work, call));
              },
              node.holder())
          .forEach(workers::execute);
      for (PGNotification notice :
          requireNonNullElse(
              connection.unwrap(PGConnection.class).getNotifications(500), new PGNotification[0])) {
        Optional.ofNullable(waiting.get(notice.getParameter())).ifPresent(Semaphore::release);
      }
    }
  }

  private static Outcome outcome(Function<Call, Object> work, String call) {
    try {
      return new Outcome(Json.write(work.apply(Json.read(call, Call.class))), null, false);
    } catch (RuntimeException e) {
      Answer failure = Answer.of(e);
      return new Outcome(null, failure.reason(), failure.status() == Answer.Status.REFUSED);
    }
  }

  /**
   * The sender waits for as long as this process lives, so the answer must get there in the end.
   */
  private void answer(UUID id, UUID sender, Outcome outcome) {
    do {
      try {
        query(
            "with done as (update relay set outcome = ?, call = '' where id = ?) select"
                + " pg_notify(?, ?)",
            Json.write(outcome),
            id,
            channel(sender),
            id.toString());
        return;
      } catch (Fault fault) {
        SystemClock.pause(Duration.ofSeconds(1));
      }
    } while (!workers.isShutdown());
  }

  private Optional<String> query(String query, Object... values) {
    return Sql.direct(
        database::getConnection, sql -> sql.first(query, row -> row.getString(1), values));
  }

  private static String channel(UUID holder) {
    return "panelline_" + holder.toString().replace("-", "");
  }
}
