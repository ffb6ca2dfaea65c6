package org.panelline.station.lease;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.panelline.Proxy;
import org.panelline.plant.NodeIdentity;
import org.panelline.store.Database;
import org.panelline.store.LocalPostgres;
import org.panelline.store.Schema;
import org.panelline.store.Sql;

@Tag("database")
class LeasesTest {
  private static final Duration TERM = Duration.ofSeconds(8);

  @TempDir static Path folder;
  private static LocalPostgres database;

  /** A function of ours hides the database's {@code now()}, so that a test can move it. */
  @BeforeAll
  static void start() {
    database = LocalPostgres.open(folder);
    Schema.migrate(database, Schema.VERSION);
    update("alter role panelline set search_path = public, pg_catalog");
    moveDatabaseClock("0");
  }

  @AfterAll
  static void stop() {
    database.close();
  }

  @Test
  void aSilentServerIsGivenUpWhileTheLeaseCanStillBeRenewed() throws Exception {
    int port = URI.create(database.url().substring("jdbc:".length())).getPort();
    try (Proxy proxy = new Proxy(port)) {
      Leases leases =
          leases(
              new Database.Server(
                  database.url().replace(":" + port, ":" + proxy.port()),
                  database.user(),
                  database.password()));
      leases.renew(claim("silent"));
      proxy.cut(true);
      assertThatThrownBy(() -> leases.renew(List.of())).hasRootCauseMessage("Read timed out");
      assertThat(leases.holds("silent")).isTrue();
      proxy.cut(false);
      leases.renew(List.of());
      assertThat(leases.firmlyHolds("silent")).isTrue();
      leases.release();
    }
  }

  @Test
  void aStepOfTheDatabasesClockNeitherEndsALeaseNorProlongsIt() {
    Leases owner = leases(database);
    Leases standby = leases(database);
    owner.renew(claim("rack"));
    standby.renew(claim("rack"));

    moveDatabaseClock("1 day");
    standby.renew(claim("rack"));
    owner.renew(List.of());
    assertThat(List.of(owner.holds("rack"), standby.holds("rack"))).containsExactly(true, false);

    moveDatabaseClock("0");
    standby.renew(claim("rack"));
    assertThat(
            Sql.<Optional<Double>>direct(
                database::connect,
                sql ->
                    sql.first(
                        "select extract(epoch from until - now()) from lease where name = 'rack'",
                        row -> row.getDouble(1))))
        .hasValueSatisfying(left -> assertThat(left).isLessThanOrEqualTo(TERM.toSeconds()));
    owner.release();
    standby.release();
  }

  private static Leases leases(Database through) {
    return new Leases(
        new NodeIdentity(true, UUID.randomUUID(), "host", Optional.empty(), Optional.empty()),
        TERM,
        through);
  }

  private static List<Leases.Claim> claim(String name) {
    return List.of(new Leases.Claim(name, "", null, false));
  }

  private static void moveDatabaseClock(String by) {
    update(
        "create or replace function now() returns timestamptz language sql"
            + " as $$ select pg_catalog.now() + interval '"
            + by
            + "' $$");
  }

  private static void update(String statement) {
    Sql.direct(database::connect, sql -> sql.update(statement));
  }
}
