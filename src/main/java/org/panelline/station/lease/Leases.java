package org.panelline.station.lease;

import static java.util.Objects.requireNonNullElse;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.eclipse.microprofile.config.Config;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Fault;
import org.panelline.plant.Connector;
import org.panelline.plant.LineFile;
import org.panelline.plant.LineSetup;
import org.panelline.plant.NodeIdentity;
import org.panelline.plant.Receiver;
import org.panelline.plant.StepKind;
import org.panelline.plant.StepKinds;
import org.panelline.store.Database;
import org.panelline.store.Sql;
import org.panelline.trace.Step;

/**
 * What this process alone may do for now: work a station, or send to a receiver. The database's
 * clock ends a lease. Ours counts from before the renewal was asked for, so it always ends first.
 */
@Singleton
public class Leases {
  static final String STATION = "station ";
  static final String PROCESS = "process ";
  public static final String NOTICES = "notices";
  public static final String BACKUPS = "backups";
  public static final String JOB_POLL = "job poll";
  public static final String DROP_FOLDER = "drop folder";

  /** After an outage, those who held a lease get this long to renew it before we take it. */
  private static final Duration COURTESY = Duration.ofSeconds(3);

  private final NodeIdentity node;
  private final Duration term;
  private final LeaseConnection database;
  private final Map<String, Long> renewed = new ConcurrentHashMap<>();
  private long failedAt = System.nanoTime() - COURTESY.toNanos();
  private @Nullable ClockReading lastReading;

  /** The database's time, taken between two readings of the monotonic clock. */
  private record ClockReading(long before, Instant time, long after) {
    boolean steppedSince(ClockReading earlier) {
      Duration passed = Duration.between(earlier.time, time);
      return passed.compareTo(Duration.ofNanos(before - earlier.after).minusSeconds(1)) < 0
          || passed.compareTo(Duration.ofNanos(after - earlier.before).plusSeconds(1)) > 0;
    }
  }

  /**
   * A lease to ask for. One that is {@code pinned} stays on its host. {@code kind} and {@code step}
   * are a station's.
   */
  record Claim(String name, String kind, @Nullable String step, boolean pinned) {}

  @Inject
  Leases(LineSetup setup, Config config) {
    this(
        setup.node(),
        setup.file().lease(),
        new Database.Server(
            config.getValue("quarkus.datasource.jdbc.url", String.class),
            config.getValue("quarkus.datasource.username", String.class),
            config.getOptionalValue("quarkus.datasource.password", String.class).orElse("")));
  }

  Leases(NodeIdentity node, Duration term, Database database) {
    this.node = node;
    this.term = term;
    this.database = new LeaseConnection(database, term);
  }

  public static String jobsOf(Connector connector) {
    return "jobs of " + connector.name();
  }

  public static String of(Receiver receiver) {
    return "receiver " + receiver.name();
  }

  /**
   * The steps that running programs have stations for. A station that identifies or packs counts
   * under its kind.
   */
  public static List<String> stepsTaken(Sql sql) {
    return !sql.hasTables()
        ? List.of()
        : sql.list(
            "select to_jsonb(lease) ->> 'step', kind from lease where kind <> '' and until > now()",
            row -> {
              String kind = Step.named(row.getString(2));
              return requireNonNullElse(
                  row.getString(1), StepKinds.workedAt(kind).map(StepKind::key).orElse(kind));
            });
  }

  public boolean holds(String name) {
    return (name.startsWith(STATION) || !node.stationsOnly()) && heldWithin(name, term);
  }

  /** False from half way through a lease that was not renewed, which leaves time to power down. */
  boolean firmlyHolds(String name) {
    return heldWithin(name, term.dividedBy(2));
  }

  /** Whether it was ours when the database last answered. */
  boolean lastHeld(String name) {
    return !node.shared() || renewed.containsKey(name);
  }

  /** Renews what we hold, and takes those of the claims that are free. */
  synchronized void renew(List<Claim> claims) {
    if (!node.shared()) {
      return;
    }
    long asked = System.nanoTime();
    try {
      database.run(
          sql -> {
            Set<String> held =
                Set.copyOf(
                    sql.list(
                        "update lease set until = now() + ? * interval '1 s' where holder = ?"
                            + " returning name",
                        row -> row.getString(1),
                        term.toSeconds(),
                        node.holder()));
            renewed.keySet().retainAll(held);
            held.forEach(name -> renewed.put(name, asked));
            followClock(sql);
            for (Claim claim : asked - failedAt < COURTESY.toNanos() ? List.<Claim>of() : claims) {
              if (!held.contains(claim.name) && take(sql, claim)) {
                renewed.put(claim.name, asked);
              }
            }
          });
    } catch (Fault fault) {
      failedAt = System.nanoTime();
      throw fault;
    }
  }

  /** Keeps a station ours until the caller's transaction ends. A caller that hangs is cut off. */
  public void require(Sql sql, String station) {
    if (node.shared()
        && sql.first(
                "select set_config('idle_in_transaction_session_timeout', '10s', true) from lease"
                    + " where name = ? and holder = ? for key share",
                row -> 1,
                STATION + station,
                node.holder())
            .isEmpty()) {
      throw new Fault("lease.lost", station);
    }
  }

  /** Lets others take over at once. */
  synchronized void release() {
    if (node.shared()) {
      renewed.clear();
      database.run(
          sql -> sql.update("update lease set until = now() where holder = ?", node.holder()));
      database.close();
    }
  }

  /**
   * When the database's clock steps forward, every lease seems over, and its holder needs a moment
   * to renew it. When it steps back, a dead holder's lease would last that much longer.
   */
  private void followClock(Sql sql) {
    long before = System.nanoTime();
    long now =
        sql.first("select (extract(epoch from now()) * 1000)::bigint", row -> row.getLong(1))
            .orElseThrow();
    ClockReading reading = new ClockReading(before, Instant.ofEpochMilli(now), System.nanoTime());
    boolean stepped = lastReading != null && reading.steppedSince(lastReading);
    if (stepped) {
      failedAt = System.nanoTime();
    }
    if (stepped || lastReading == null) {
      sql.update(
          "update lease set until = now() + ? * interval '1 s' where until > now() + ? * interval"
              + " '1 s'",
          term.toSeconds(),
          (stepped ? term : LineFile.LONGEST_LEASE.plus(COURTESY)).toSeconds());
    }
    lastReading = reading;
  }

  private boolean take(Sql sql, Claim claim) {
    if (claim.name.startsWith(PROCESS)) {
      sql.update(
          "delete from lease where kind = '' and until < now() - interval '1 day' or name = ?",
          PROCESS + node.predecessor().orElse(node.holder()));
    }
    return sql.update(
                "insert into lease values (?, ?, ?, ?, now() + ? * interval '1 s', ?) on conflict"
                    + " do nothing",
                claim.name,
                claim.kind,
                node.holder(),
                node.host(),
                term.toSeconds(),
                claim.step)
            == 1
        || sql.update(
                """
                update lease set kind = ?, step = ?, holder = ?, host = ?, until = now() + ? * interval '1 s'
                where name = (select name from lease where name = ? and (until <= now() and (? or host = ?) or holder = ?)
                  for update skip locked)
                """,
                claim.kind,
                claim.step,
                node.holder(),
                node.host(),
                term.toSeconds(),
                claim.name,
                !claim.pinned,
                node.host(),
                node.predecessor().orElse(node.holder()))
            == 1;
  }

  private boolean heldWithin(String name, Duration time) {
    Long at = renewed.get(name);
    return !node.shared() || (at != null && System.nanoTime() - at < time.toNanos());
  }
}
