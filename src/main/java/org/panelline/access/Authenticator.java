package org.panelline.access;

import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Fault;
import org.panelline.base.Refusal;
import org.panelline.files.Digests;
import org.panelline.store.Sql;
import org.panelline.trace.RowRecorder;
import org.panelline.trace.Sealer;
import org.panelline.trace.Stamp;

/** Tells who is calling, and checks passwords and badges. */
@Singleton
public class Authenticator {
  /** How long a caller is let in unasked, once the database has failed to answer. */
  private static final Duration REMEMBERED = Duration.ofSeconds(2);

  private final DataSource database;
  private final Sealer sealer;
  private final Throttle names = new Throttle(5);
  private final Throttle addresses = new Throttle(50);
  private final Map<String, Known> known = new ConcurrentHashMap<>();

  private record Known(Caller caller, long nanos, boolean unconfirmed) {}

  Authenticator(DataSource database, Sealer sealer) {
    this.sealer = sealer;
    this.database = database;
  }

  /** While the database is down, whoever was let in last stays in, and can see what is wrong. */
  public Optional<Caller> caller(@Nullable String secret) {
    if (secret == null) {
      return Optional.empty();
    }
    String hash = Digests.hex(secret);
    Known before = known.get(hash);
    long now = System.nanoTime();
    if (before != null && before.unconfirmed && now - before.nanos < REMEMBERED.toNanos()) {
      return Optional.of(before.caller);
    }
    try {
      Optional<Caller> caller = Sql.direct(database::getConnection, sql -> Passes.find(sql, hash));
      known.values().removeIf(old -> now - old.nanos > Duration.ofMinutes(10).toNanos());
      caller.ifPresentOrElse(
          found -> known.put(hash, new Known(found, now, false)), () -> known.remove(hash));
      return caller;
    } catch (Fault fault) {
      if (before == null) {
        throw fault;
      }
      known.put(hash, new Known(before.caller, System.nanoTime(), true));
      return Optional.of(before.caller);
    }
  }

  /**
   * Failures count against the password that is set, so a new one lifts the wait in every process.
   * A one-time password is too long to guess, and does not wait for its address.
   */
  public Caller password(String name, String password, String address) {
    Optional<Accounts.Login> login =
        Sql.direct(database::getConnection, sql -> Accounts.login(sql, name));
    String hash = login.map(Accounts.Login::hash).orElse(null);
    String key = Digests.hex(Accounts.folded(name) + " " + hash);
    Runnable refund =
        login.filter(found -> found.caller().kind() == Caller.Kind.ONE_TIME).isPresent()
            ? () -> {}
            : addresses.attempt(address, System.nanoTime());
    try {
      names.attempt(key, System.nanoTime());
    } catch (Refusal waiting) {
      refund.run();
      throw waiting;
    }
    if (!Passwords.matches(password, hash) || login.isEmpty()) {
      throw new Refusal("access.wrong-password");
    }
    names.forget(key);
    refund.run();
    return login.get().caller();
  }

  /** A badge can be copied, so it gives an operator's rights at one station and no more. */
  public Caller badge(String badge, String station) {
    Runnable refund = addresses.attempt(station, System.nanoTime());
    Accounts.Account account =
        Sql.direct(database::getConnection, sql -> Accounts.byBadge(sql, badge))
            .orElseThrow(() -> new Refusal("access.unknown-badge", badge));
    refund.run();
    return new Caller(account.name(), Role.OPERATOR, Caller.Kind.BADGE, station);
  }

  /** Who is signed in at a station's own scanner or camera. */
  public Optional<String> atFeeds(String station) {
    return Sql.direct(database::getConnection, sql -> Passes.atFeeds(sql, station));
  }

  /** Changes accounts or passes. It takes effect at once, in every process. */
  public <T> T change(Stamp stamp, Function<RowRecorder, T> work) {
    T result =
        Sql.transaction(
            database::getConnection, sql -> work.apply(new RowRecorder(sql, sealer.key(), stamp)));
    known.clear();
    return result;
  }
}
