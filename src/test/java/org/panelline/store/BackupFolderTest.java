package org.panelline.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.panelline.Problems.assertRefused;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("database")
class BackupFolderTest {
  @Test
  void theNewestStayWhateverTheClockSaysAndAFailureDeletesNothing(@TempDir Path data)
      throws Exception {
    Path folder = Files.createDirectory(data.resolve("备份 [1]"));
    List<Path> others =
        List.of(
            Files.createFile(folder.resolve("all.zip")),
            Files.createFile(folder.resolve("panelline-b-000001-20200101T000000Z.zip")));
    Path killed =
        Files.createFile(folder.resolve("..panelline-a-000001-20200101T000000Z.zip123.part"));
    BackupFolder backups = new BackupFolder(folder, "a");
    try (LocalPostgres database = LocalPostgres.open(data)) {
      Schema.migrate(database, Schema.VERSION);
      for (String year : List.of("2027", "2099", "2026", "2028")) {
        backups.add(database::connect, Map.of(), Instant.parse(year + "-01-11T06:00:00Z"), 2);
      }
      assertRefused(
          "store.failed",
          () ->
              backups.add(
                  () -> {
                    throw new SQLException("gone");
                  },
                  Map.of(),
                  Instant.now(),
                  1));
    }

    assertThat(backups.all())
        .extracting(kept -> kept.number() + " " + kept.madeAt())
        .containsExactly("4 2028-01-11T06:00:00Z", "3 2026-01-11T06:00:00Z");
    assertThat(others).allMatch(Files::exists);
    assertThat(killed).doesNotExist();
    assertThat(folder.toFile().list()).hasSize(4);
  }
}
