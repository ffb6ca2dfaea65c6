package org.panelline.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LocalPostgresTest {

  @Test
  void itIsDurablePrivateAndRecoversFromAKill(@TempDir Path data) throws Exception {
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

  private static String value(Database database, String query) {
    return Sql.report(database::connect, sql -> sql.first(query, row -> row.getString(1)))
        .orElseThrow();
  }
}
