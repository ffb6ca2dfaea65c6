package org.panelline.quality;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.panelline.store.LocalPostgres;
import org.panelline.store.Sql;
import org.panelline.trace.Chain;
import org.panelline.trace.Entry;
import org.panelline.trace.HistoryKey;
import org.panelline.trace.HistoryRows;
import org.panelline.trace.Signers;
import org.panelline.trace.Stamp;

/**
 * Runs among release 1's tests. Its made history marks each message as acknowledged, and lacks the
 * records of that, which a line writes and verify now asks for.
 */
class Fill {
  @Test
  void fill() throws Exception {
    Path data = MadeHistory.of(Integer.getInteger("units"));
    HistoryKey key = HistoryKey.open(HistoryKey.file(data));
    try (LocalPostgres database = LocalPostgres.open(data)) {
      long after = 0;
      while (acknowledge(database, key, after)) {
        after += 10_000;
      }
      Chain.seal(database::connect, key, new Signers(Optional.of(key), List.of()));
      Sql.direct(database::connect, sql -> sql.update("vacuum analyze history, chain, unsealed"));
    }
    Files.createFile(data.resolve("filled"));
  }

  private static boolean acknowledge(LocalPostgres database, HistoryKey key, long after) {
    return Sql.transaction(
        database::connect,
        sql -> {
          List<Entry> entries =
              sql.list(
                  "select * from outbox where id > ? and id <= ? + 10000 order by id",
                  row ->
                      Entry.of(
                          Entry.Subject.UNIT,
                          row.getString("subject_id"),
                          Entry.Kind.ACKNOWLEDGED,
                          new Stamp("office", "MES", Sql.instant(row, "answered_at"), true),
                          Map.of(
                              "messageId", row.getString("message_id"),
                              "type", "unit-result",
                              "answer", "HTTP 200")),
                  after,
                  after);
          HistoryRows.insert(sql, key, entries);
          return !entries.isEmpty();
        });
  }
}
