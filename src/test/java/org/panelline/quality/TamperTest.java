package org.panelline.quality;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.panelline.Bench;
import org.panelline.Seed;
import org.panelline.files.Digests;
import org.panelline.store.LocalPostgres;
import org.panelline.store.Schema;
import org.panelline.store.Sql;
import org.panelline.trace.Chain;
import org.panelline.trace.HistoryKey;
import org.panelline.trace.HistoryRows;
import org.panelline.trace.Seal;
import org.panelline.trace.Signers;

/**
 * Each test changes history as the database's owner could, in a transaction that it never commits.
 */
@Tag("database")
class TamperTest {
  @TempDir static Path folder;
  private static LocalPostgres database;
  private static HistoryKey key;
  private static Seal kept;

  @BeforeAll
  static void writeHistory() {
    database = LocalPostgres.open(folder);
    Schema.migrate(database, Schema.VERSION);
    key = HistoryKey.open(folder.resolve("key"));
    for (String job : List.of("A", "B", "WAITING")) {
      new Seed(database, key).passed(job, Bench.CELL, 2);
      if (!job.equals("WAITING")) {
        kept =
            Chain.seal(database::connect, key, new Signers(Optional.of(key), List.of()))
                .orElseThrow();
      }
    }
  }

  @AfterAll
  static void stop() {
    database.close();
  }

  @Test
  void untouchedHistoryIsIntact() throws SQLException {
    assertThat(after(sql -> {}))
        .isEqualTo(new Verification(true, 36, 18, 1, kept, null, List.of(), null));
  }

  /**
   * Each job has two records, and eight for each of its two units. 1 to 36 are sealed, and 37 to 54
   * wait.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          update history set outcome = 'FAIL' where id in (7, 12)                   | altered   | 7
          update history set at = at + interval '1 us' where id = 3                 | altered   | 3
          update history set data = replace(data::text, '1', '2')::json where id = 4 | altered  | 4
          update history set emulated = false where id = 20                         | altered   | 20
          delete from history where id = 9                                          | removed   | 9
          delete from history where id between 6 and 10                             | removed   | 6
          delete from history where id = 45                                         | removed   | 45
          update history set operator = 'other' where id = 42                       | forged    | 42
          delete from chain where history_id = 9                                    | gap       |
          insert into history select 99, subject, subject_id, kind, step, model, outcome, cause, at, station, operator, software, emulated, equipment, began, data from history where id = 2 | inserted | 99
          delete from unit where serial = (select subject_id from history where id = 3) | unit-gone | 3
          delete from history where id between 6 and 10; delete from chain where position between 6 and 10 | gap |
          delete from history where id > 18; delete from unsealed; delete from chain where position > 18; delete from seal where position > 18 | cut |
          delete from history; delete from unsealed; delete from chain; delete from seal | cut |
          """)
  void theFirstChangedRecordIsNamed(String change, String code, Long record) throws SQLException {
    Verification.Finding finding = after(sql -> sql.update(change)).finding();
    assertThat(finding)
        .extracting(Verification.Finding::code, Verification.Finding::record)
        .containsExactly("chain." + code, record);
  }

  @Test
  void aChainThatIsMadeAnewLacksItsSignature() throws SQLException {
    Verification.Finding finding =
        after(
                sql -> {
                  sql.update("update history set outcome = 'FAIL' where id = 23");
                  byte[] link = new byte[0];
                  List<byte[]> digests =
                      sql.list(
                          "select * from history where id <= 36 order by id", HistoryRows::digest);
                  for (int position = 1; position <= 36; position++) {
                    link = Digests.of(link, digests.get(position - 1));
                    sql.update("update chain set link = ? where position = ?", link, position);
                    sql.update(
                        "update seal set link = encode(?, 'hex') where position = ?",
                        link,
                        position);
                  }
                })
            .finding();
    assertThat(finding)
        .extracting(Verification.Finding::code, Verification.Finding::record)
        .containsExactly("chain.rewritten", 19L);
  }

  @Test
  void theDatabaseItselfRefusesAChange() {
    for (String change :
        List.of("update history set cause = ''", "delete from chain", "truncate seal")) {
      assertThatThrownBy(() -> Sql.direct(database::connect, sql -> sql.update(change)))
          .hasMessageContaining("append-only");
    }
  }

  private static Verification after(Consumer<Sql> change) throws SQLException {
    try (Connection connection = database.connect()) {
      connection.setAutoCommit(false);
      Sql sql = new Sql(connection);
      Stream.of("history", "chain", "seal")
          .forEach(table -> sql.update("alter table " + table + " disable trigger append_only"));
      sql.update("alter table aging_curve drop constraint aging_curve_history_id_fkey");
      change.accept(sql);
      return new Verifier(sql, Optional.of(key), List.of(kept)).verify();
    }
  }
}
