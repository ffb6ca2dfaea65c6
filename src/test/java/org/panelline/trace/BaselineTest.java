package org.panelline.trace;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.panelline.base.Fault;
import org.panelline.store.Database;
import org.panelline.store.LocalPostgres;
import org.panelline.store.Restore;
import org.panelline.store.Sql;

@Tag("database")
class BaselineTest {
  private static final Stamp STAMP = new Stamp("office", "PanelLine", Instant.EPOCH, true);
  private static final String ROWS =
      """
      select 'JOB ' || id from job union all select 'CONTAINER ' || id from container union all select 'HOLD ' || id from hold
      union all select 'ACCOUNT ' || name from account union all select 'TOKEN ' || id from pass
      union all select 'UNIT ' || serial from unit where job_id is null\
      """;

  @Test
  void aBaselineThatIsCutOffAgainAndAgainEndsWithEachRowOnceAndIsThenClosed(@TempDir Path folder)
      throws IOException {
    try (LocalPostgres database = LocalPostgres.open(folder);
        Restore restore = new Restore(Path.of("src/test/resources/released/1-line/backup.zip"))) {
      restore.into(database, false, Instant.now(), (sql, jumps) -> {});
      HistoryKey.keep(
          folder.resolve(HistoryKey.FILE), new String(restore.files().get(HistoryKey.FILE), UTF_8));
      HistoryKey key = HistoryKey.open(folder.resolve(HistoryKey.FILE));
      List<String> rows = texts(database, ROWS);
      int starts = 1;
      while (!finishes(database, key, starts)) {
        starts++;
      }
      Sql.direct(
          database::connect,
          sql ->
              sql.update(
                  "insert into account values ('added-by-hand', 'ADMIN', null, false, null)"));
      Baseline.append(database::connect, key, STAMP, 3);
      Chain.seal(database::connect, key, new Signers(Optional.of(key), List.of()));

      assertThat(starts).isGreaterThan(5);
      assertThat(
              texts(
                  database,
                  "select subject || ' ' || subject_id from history h join chain using (subject_id)"
                      + " where history_id = h.id and kind = 'BASELINE' and subject <> 'LINE'"))
          .hasSizeGreaterThan(10)
          .containsExactlyInAnyOrderElementsOf(rows);
      String baseline =
          String.join("", texts(database, "select data from history where kind = 'BASELINE'"));
      assertThat(baseline)
          .contains(texts(database, "select sscc from container where sscc is not null"))
          .doesNotContain(
              texts(
                  database,
                  "select password from account where password is not null union all select hash"
                      + " from pass"));
    }
  }

  private static boolean finishes(Database database, HistoryKey key, int connections) {
    AtomicInteger left = new AtomicInteger(connections);
    try {
      Baseline.append(
          () -> {
            if (left.getAndDecrement() == 0) {
              throw new SQLException("killed");
            }
            return database.connect();
          },
          key,
          STAMP,
          3);
      return true;
    } catch (Fault killed) {
      return false;
    }
  }

  private static List<String> texts(Database database, String query) {
    return Sql.direct(database::connect, sql -> sql.list(query, row -> row.getString(1)));
  }
}
