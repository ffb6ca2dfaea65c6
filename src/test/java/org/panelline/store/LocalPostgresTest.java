package org.panelline.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.panelline.Problems;
import org.panelline.Program;

@Tag("database")
class LocalPostgresTest {
  @TempDir static Path data;

  @Test
  void itIsDurablePrivateAndRecoversFromAKill() throws Exception {
    Files.setPosixFilePermissions(data, PosixFilePermissions.fromString("rwxr-xr-x"));
    Path pidFile = data.resolve("postgres/cluster/postmaster.pid");
    try (LocalPostgres postgres = LocalPostgres.open(data)) {
      assertThat(
              Stream.of(
                      "fsync",
                      "synchronous_commit",
                      "full_page_writes",
                      "data_checksums",
                      "listen_addresses",
                      "is_superuser")
                  .map(name -> value(postgres, "show " + name)))
          .containsExactly("on", "on", "on", "on", "127.0.0.1", "off");
      assertThat(postgres.password()).hasSize(48);
      assertThat(
              PosixFilePermissions.toString(
                  Files.getPosixFilePermissions(data.resolve("postgres"))))
          .isEqualTo("rwx------");
      for (String user : List.of("panelline", "postgres")) {
        assertThatThrownBy(() -> DriverManager.getConnection(postgres.url(), user, "guess"))
            .hasMessageContaining("password authentication failed");
      }
      try (Connection connection = postgres.connect();
          Statement sql = connection.createStatement()) {
        sql.execute("create table kept as select 'committed' as text");
      }
      ProcessHandle server =
          ProcessHandle.of(Long.parseLong(Files.readAllLines(pidFile).get(0))).orElseThrow();
      Stream.concat(Stream.of(server), server.descendants())
          .toList()
          .forEach(ProcessHandle::destroyForcibly);
    }
    // After a reboot, the old number may belong to any process.
    List<String> stale = new ArrayList<>(Files.readAllLines(pidFile));
    stale.set(0, String.valueOf(ProcessHandle.current().pid()));
    Files.write(pidFile, stale);
    try (LocalPostgres postgres = LocalPostgres.open(data)) {
      assertThat(value(postgres, "select text from kept")).isEqualTo("committed");
    }
    assertThat(pidFile).doesNotExist();
  }

  /** From another container, the number in the pid file is no process's, or another's. */
  @Test
  @EnabledOnOs(OS.LINUX)
  void aServerWhoseProcessCannotBeSeenIsNeitherStartedAgainNorStopped() throws Exception {
    Path pidFile = data.resolve("postgres/cluster/postmaster.pid");
    LocalPostgres first = LocalPostgres.open(data);
    List<String> real = Files.readAllLines(pidFile);
    try {
      String started = value(first, "select pg_postmaster_start_time()");
      List<String> unseen = new ArrayList<>(real);
      unseen.set(0, String.valueOf(Integer.MAX_VALUE));
      Files.write(pidFile, unseen);
      first.close();
      try (LocalPostgres sameNetwork = LocalPostgres.open(data)) {
        assertThat(value(sameNetwork, "select pg_postmaster_start_time()")).isEqualTo(started);
      }
      unseen.set(3, String.valueOf(Program.freePort()));
      Files.write(pidFile, unseen);
      Problems.assertRefused("store.elsewhere", () -> LocalPostgres.open(data));
      assertThat(Files.readAllLines(pidFile)).isEqualTo(unseen);
    } finally {
      Files.write(pidFile, real);
      LocalPostgres.open(data).close();
    }
    assertThat(pidFile).doesNotExist();
  }

  @Test
  void aServerThatIsNotDurableIsPutRightWhereItCanBeAndNamed() throws Exception {
    try (LocalPostgres postgres = LocalPostgres.open(data)) {
      assertThat(Sql.direct(postgres::connect, Durability::require)).startsWith("PostgreSQL");
      try (Connection connection = postgres.connect()) {
        assertLimits(connection, 3600);
      }
    }
    Path own = data.resolve("postgres/cluster/postgresql.auto.conf");
    Files.writeString(own, "fsync = off\nsynchronous_commit = off\n");
    try (LocalPostgres postgres = LocalPostgres.open(data)) {
      assertThat(value(postgres, "show synchronous_commit")).isEqualTo("on");
      assertThat(Sql.direct(postgres::connect, Durability::risk).orElseThrow().values())
          .containsExactly("fsync");
      assertThatThrownBy(() -> Sql.direct(postgres::connect, Durability::require))
          .hasMessageContaining("has fsync, synchronous_commit off");
    } finally {
      Files.writeString(own, "");
    }
  }

  @Test
  void aMigrationHasLimitsOfItsOwn() {
    try (LocalPostgres postgres = LocalPostgres.open(data)) {
      Schema.migrate(postgres, 1);
      Sql.direct(
          postgres::connect,
          sql ->
              sql.update(
                  "alter table flyway_schema_history add column waits text default"
                      + " current_setting('lock_timeout')"));
      Schema.migrate(postgres, Schema.VERSION);
      assertThat(value(postgres, "select waits from flyway_schema_history where version = '2'"))
          .isEqualTo("10min");
    }
  }

  static void assertLimits(Connection connection, int answerSeconds) throws SQLException {
    assertThat(connection.getNetworkTimeout()).isEqualTo(answerSeconds * 1000);
    assertThat(
            Stream.of("lock_timeout", "idle_in_transaction_session_timeout", "tcp_keepalives_idle")
                .flatMap(
                    name ->
                        new Sql(connection)
                            .first("show " + name, row -> row.getString(1)).stream()))
        .containsExactly("30s", "1min", "10");
  }

  private static String value(Database database, String query) {
    return Sql.report(database::connect, sql -> sql.first(query, row -> row.getString(1)))
        .orElseThrow();
  }
}
