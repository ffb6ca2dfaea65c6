package org.panelline.quality;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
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
import org.panelline.access.Accounts;
import org.panelline.access.Caller;
import org.panelline.access.Passes;
import org.panelline.access.Role;
import org.panelline.store.LocalPostgres;
import org.panelline.store.Restore;
import org.panelline.store.Schema;
import org.panelline.store.Sql;
import org.panelline.trace.Attachments;
import org.panelline.trace.Baseline;
import org.panelline.trace.Chain;
import org.panelline.trace.CopiedTable;
import org.panelline.trace.Entry;
import org.panelline.trace.HistoryKey;
import org.panelline.trace.HistoryRows;
import org.panelline.trace.RowRecorder;
import org.panelline.trace.Signers;
import org.panelline.trace.Stamp;

/**
 * Edits one column at a time, as the database's owner could, in a line that release 1 has worked.
 */
@Tag("database")
class ColumnEditTest {
  /**
   * What {@code verify} leaves alone, and why it changes no trace, recall, yield, certificate or
   * right.
   */
  private static final Map<String, String> HARMLESS =
      Map.ofEntries(
          Map.entry(
              "job.polled_as", "It only spares the line from applying the same polled order again"),
          Map.entry(
              "container.station",
              "It says where an open carton is being filled. Each scan has its own station on"
                  + " record"),
          Map.entry("job_refusal.*", "A notice on the MES page about a job that was never taken"),
          Map.entry(
              "outbox.*",
              "Of a message, the state, subject and answer are checked, as the next test shows. The"
                  + " rest is what is sent, and when"),
          Map.entry(
              "job_mapping.*",
              "A setting for files yet to come, as in the line file. Each job is on record as it"
                  + " was read"),
          Map.entry("receiver_pause.*", "It only delays a message"),
          Map.entry("notice.*", "It only keeps people from being told twice"),
          Map.entry(
              "api_request.*",
              "An answer that is kept for a day, for a caller who repeats a request"),
          Map.entry(
              "queued_label.*",
              "A label on its way to the printer. A carton's is checked when it is scanned"),
          Map.entry(
              "aging_run.samples",
              "The curve of a run that has no result yet. The verdict and its readings come from"
                  + " the marked state"),
          Map.entry("scan.*", "What became of a scan, for a screen that missed the answer"),
          Map.entry(
              "station_state.*",
              "What a station has chosen. Each record names its own operator and job"),
          Map.entry("lease.*", "Which program runs a station at this moment"),
          Map.entry("relay.*", "A call between two programs, which lives for seconds"),
          Map.entry("flyway_schema_history.*", "Flyway checks it at each start"));

  private static final Map<String, String> EDITS =
      Map.of(
          "text", "coalesce(@, '') || '1'",
          "int4", "coalesce(@, 0) + 1000",
          "int8", "coalesce(@, 0) + 1000",
          "bool", "not @",
          "timestamptz", "coalesce(@, now()) + interval '1 s'",
          "date", "coalesce(@, current_date) + 1",
          "bytea", "@ || '1'::bytea",
          "json", "(@::text || ' ')::json",
          "_text", "@ || '{1}'",
          "uuid", "gen_random_uuid()");

  @TempDir static Path folder;
  private static LocalPostgres database;
  private static HistoryKey key;

  @BeforeAll
  static void upgrade() throws IOException {
    database = LocalPostgres.open(folder);
    try (Restore restore = new Restore(Path.of("src/test/resources/released/1-line/backup.zip"))) {
      restore.into(database, false, Instant.now(), (sql, jumps) -> {});
      HistoryKey.keep(
          folder.resolve(HistoryKey.FILE), new String(restore.files().get(HistoryKey.FILE), UTF_8));
    }
    key = HistoryKey.open(folder.resolve(HistoryKey.FILE));
    Schema.migrate(database, Schema.VERSION);
    assertThat(after("select 1")).as("before the baseline").isNull();
    assertThat(after("update hold set placed_by = 'other'").code()).isEqualTo("copy.altered");
    Stamp stamp = new Stamp("office", "test", Instant.now(), true);
    Baseline.append(database::connect, key, stamp, 100);
    Chain.seal(database::connect, key, new Signers(Optional.of(key), List.of()));
    Sql.transaction(
        database::connect,
        sql -> {
          new Accounts(new RowRecorder(sql, key, stamp)).add("zoe", Role.OPERATOR, "Z1");
          new Passes(new RowRecorder(sql, key, stamp))
              .issue(new Caller("zoe", Role.OPERATOR, Caller.Kind.BADGE, "IN"), "zoe");
          new Seed(database, key).job("LISTED", Bench.CELL, 1, List.of(), 0);
          HistoryRows.insert(
              sql,
              key,
              List.of(
                  Entry.of(
                      Entry.Subject.JOB,
                      "LISTED",
                      Entry.Kind.CHANGED,
                      stamp,
                      Map.of("serials", List.of("A")))));
          sql.update("insert into job_serial values ('LISTED', 'A')");
          Attachments.keep(sql, new byte[1]);
          sql.update("insert into shipment values ('S-1', 'ACME', null, 'OPEN', now(), null)");
          new RowRecorder(sql, key, stamp).made(CopiedTable.SHIPMENT, "S-1");
          sql.list(
                  "select format('alter table %s drop constraint if exists %I cascade',"
                      + " conrelid::regclass, conname) from pg_constraint where connamespace ="
                      + " 'public'::regnamespace and contype in ('c', 'f') union all select"
                      + " format('drop trigger append_only on %s', tgrelid::regclass) from"
                      + " pg_trigger where tgname = 'append_only'",
                  row -> row.getString(1))
              .forEach(sql::update);
          return true;
        });
    assertThat(after("select 1")).as("after the baseline").isNull();
  }

  @AfterAll
  static void stop() {
    database.close();
  }

  @Test
  void verifyNamesAnEditOfEachColumnThatIsNotHarmless() {
    List<String[]> columns =
        Sql.direct(
            database::connect,
            sql ->
                sql.list(
                    "select table_name, column_name, udt_name from information_schema.columns where"
                        + " table_schema = 'public' order by 1, 2",
                    row -> new String[] {row.getString(1), row.getString(2), row.getString(3)}));
    Set<String> listed = new TreeSet<>();
    List<String> missed = new ArrayList<>();
    for (String[] column : columns) {
      String name = column[0] + "." + column[1];
      Optional<String> harmless =
          Stream.of(name, column[0] + ".*").filter(HARMLESS::containsKey).findFirst();
      harmless.ifPresent(listed::add);
      if (harmless.isEmpty()
          && after(
                  "update "
                      + column[0]
                      + " set "
                      + column[1]
                      + " = "
                      + EDITS.get(column[2]).replace("@", column[1])
                      + " where ctid = (select max(ctid) from "
                      + column[0]
                      + ")")
              == null) {
        missed.add(name);
      }
    }
    assertThat(missed).isEmpty();
    assertThat(listed).containsExactlyInAnyOrderElementsOf(HARMLESS.keySet());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          update unit set held = false where held; delete from held_unit    | copy.altered  | "held" is "false"
          update unit set state = 'PASSED' where state = 'FAILED'           | copy.altered  | history has "FAILED"
          update unit set first_failure = null                              | copy.altered  | "first_failure" is nothing
          update account set role = 'ADMIN' where name = 'zoe'              | copy.altered  | account zoe
          update pass set role = 'ADMIN' where kind = 'BADGE'               | copy.altered  | history has "OPERATOR"
          insert into account values ('eve', 'ADMIN', null, false, null)    | copy.inserted | account eve
          insert into unit values ('X', 'M', null, '', null, null, false, 'BENCH', null, null, null, false) | copy.inserted | unit X
          delete from unit where state = 'BENCH'                            | copy.removed  | unit
          delete from unit_lot                                              | copy.altered  | "lots"
          update outbox set state = 'ACKNOWLEDGED' where state = 'REJECTED' | copy.altered  | history has "REJECTED"
          update outbox set answer = 'Fine' where state = 'REJECTED'        | copy.altered  | "answer"
          update outbox set subject_id = 'X' where state = 'ACKNOWLEDGED'   | copy.altered  | "subject_id"
          delete from outbox where state = 'REJECTED'                       | copy.removed  | message
          delete from hold                                                  | copy.removed  | hold H-
          delete from container where kind = 'LOAD'                         | copy.removed  | container L-
          delete from pass where kind = 'TOKEN'                             | copy.removed  | pass
          """)
  void theFindingSaysWhatWasDone(String edit, String code, String words) {
    Verification.Finding finding = after(edit);
    assertThat(finding.code()).isEqualTo(code);
    assertThat(finding.message()).contains(words);
  }

  @Test
  void aLaterChangeDoesNotVouchForAnEdit() throws SQLException {
    try (Connection connection = database.connect()) {
      connection.setAutoCommit(false);
      Sql sql = new Sql(connection);
      sql.update("update account set role = 'ADMIN' where name = 'zoe'");
      new Accounts(new RowRecorder(sql, key, new Stamp("office", "zoe", Instant.now(), true)))
          .resetPassword("zoe");
      assertThat(new Verifier(sql, Optional.of(key), List.of()).verify().finding().message())
          .contains("\"role\" is \"ADMIN\"");
    }
  }

  private static Verification.Finding after(String edit) {
    try (Connection connection = database.connect();
        Statement statement = connection.createStatement()) {
      connection.setAutoCommit(false);
      statement.execute(edit);
      return new Verifier(new Sql(connection), Optional.of(key), List.of()).verify().finding();
    } catch (SQLException e) {
      throw new AssertionError(edit, e);
    }
  }
}
