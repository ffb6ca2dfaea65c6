package org.panelline.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.panelline.Problems;
import org.panelline.Program;
import org.panelline.files.Json;
import org.panelline.files.WholeFiles;
import org.panelline.quality.Verification;
import org.panelline.quality.Verifier;
import org.panelline.store.LocalPostgres;
import org.panelline.store.Restore;
import org.panelline.store.Sql;
import org.panelline.trace.Chain;
import org.panelline.trace.Entry;
import org.panelline.trace.HistoryKey;
import org.panelline.trace.HistoryRows;
import org.panelline.trace.KeptSeals;
import org.panelline.trace.Restores;
import org.panelline.trace.Seal;
import org.panelline.trace.Signers;
import org.panelline.trace.Stamp;

/** The commands, as after a dead disk. Each test begins with an empty database and no file. */
@Tag("database")
class RestoreTest {
  private static final Path RELEASE_1 = Path.of("src/test/resources/released/1-line/backup.zip");

  @TempDir static Path data;
  @TempDir Path elsewhere;

  @BeforeEach
  void loseEverything() throws IOException {
    with(
        database ->
            Sql.direct(
                database::connect,
                sql -> sql.update("drop schema public cascade; create schema public")));
    try (Stream<Path> files = Files.list(data)) {
      for (Path file : files.filter(file -> !file.endsWith("postgres")).toList()) {
        LocalPostgres.deleteTree(file);
      }
    }
  }

  @Test
  void aSealOfTheForgottenWorkShowsTheGapAndExcusesNothingElse() throws IOException {
    restore(RELEASE_1);
    Seal forgotten = with(database -> work(database, 3));
    Path kept = Files.writeString(elsewhere.resolve("seal.json"), Json.write(forgotten));

    assertThat(restore(RELEASE_1, "--replace"))
        .contains("is forgotten", "holds", "tokens", "pallet number jumps from 2 to");
    Program.Result verify = run("verify", "--seals", kept);
    assertThat(verify.exit()).as(verify.out()).isZero();
    assertThat(verify.out())
        .contains("between 2026-12-24T14:34", "vouches for 4 records", "[chain.restored-gap]");

    with(
        database -> {
          Seal since = work(database, 5);
          assertThat(verifyAfter(database, List.of(forgotten, since), "select 1").intact())
              .isTrue();
          assertThat(
                  Stream.of(
                      // The work since the restore is cut off.
                      "delete from history where subject_id = 'work'; delete from chain where"
                          + " subject_id = 'work'; delete from seal where position = "
                          + since.position(),
                      "update history set data = replace(data::text, '\"position\":188',"
                          + " '\"position\":1')::json where kind = 'RESTORED'",
                      // A second restore would cover the cut, but it is not signed.
                      "insert into history select 9999, subject, subject_id, kind, step, model,"
                          + " outcome, cause, at, station, operator, software, emulated, equipment,"
                          + " began, (data::jsonb || '{\"until\": \"2999-01-01T00:00:00Z\"}')::json"
                          + " from history where kind = 'RESTORED'; delete from history where"
                          + " subject_id = 'work'; delete from chain where subject_id = 'work';"
                          + " delete from seal where position = "
                          + since.position()))
              .map(edit -> verifyAfter(database, List.of(forgotten, since), edit).finding().code())
              .containsExactly("chain.cut", "chain.altered", "chain.inserted");
          return true;
        });
  }

  @Test
  void aRestoreThatWasKilledAfterItsCommitIsFinishedByTheNext() throws IOException {
    try (LocalPostgres database = LocalPostgres.open(data);
        Restore killed = new Restore(RELEASE_1)) {
      HistoryKey key = HistoryKey.parse("key", killed.files().get(HistoryKey.FILE));
      killed.into(
          database,
          false,
          Instant.now(),
          (sql, jumps) ->
              Restores.append(sql, key, killed.id(), killed.manifest().madeAt(), jumps, stamp()));
      Problems.assertRefused("restore.unfinished", () -> new KeyCheck(data).beforeStart(database));
    }
    restore(RELEASE_1);
    assertThat(run("verify").out()).contains("189 records sealed, 0 waiting");
    assertThat(run("restore", RELEASE_1).err()).contains("backup.not-empty");
  }

  @Test
  void aLostKeyIsToldByEveryCommand() throws IOException {
    restore(RELEASE_1);
    Files.delete(data.resolve(HistoryKey.FILE));
    Program.Result backup = run("backup", elsewhere.resolve("all.zip"));
    assertThat(backup.exit()).isEqualTo(Exit.FAILED);
    assertThat(backup.err()).contains("backup.no-key");
    assertThat(run("verify").out()).contains("[chain.no-key]");
    with(
        database -> {
          assertThat(new KeyCheck(data).beforeStart(database).orElseThrow().code())
              .isEqualTo("chain.new-key");
          work(database, 1);
          return assertThat(verifyAfter(database, new KeptSeals(data).all(), "select 1").notes())
              .extracting(Verification.Note::code)
              .containsExactly("chain.restored", "chain.former-key");
        });
    assertThat(run("restore", elsewhere.resolve("all.zip"), "--replace").err())
        .contains("restore.no-key");
    assertThat(run("verify").out()).contains("190 records sealed, 0 waiting");
  }

  @Test
  void aBackupHoldsThePlantsFilesThatTheLineStartedWith() throws IOException {
    restore(RELEASE_1);
    List<String> read = List.of("line.yaml", "panels/own.yaml", "labels/print/own.yaml");
    for (String name :
        Stream.concat(read.stream(), Stream.of("tls.key", "routes/.git/x")).toList()) {
      WholeFiles.write(elsewhere.resolve("plant/" + name), name.getBytes(UTF_8));
    }
    new PlantCopy(data).update(elsewhere.resolve("plant/line.yaml"));
    assertThat(run("backup", elsewhere.resolve("all.zip")).err()).isEmpty();
    loseEverything();

    assertThat(restore(elsewhere.resolve("all.zip"))).contains("plant-copy");
    PlantCopy copy = new PlantCopy(data);
    copy.update(copy.folder().resolve("line.yaml"));
    copy.write(Map.of("../outside", new byte[1]));
    assertThat(copy.read())
        .containsOnlyKeys(read)
        .allSatisfy((name, bytes) -> assertThat(bytes).asString(UTF_8).isEqualTo(name));
    assertThat(data.resolve("outside")).doesNotExist();
  }

  /** Records something, and returns its seal. */
  private static Seal work(LocalPostgres database, int records) {
    HistoryKey key = HistoryKey.open(data.resolve(HistoryKey.FILE));
    return Sql.direct(
        database::connect,
        sql -> {
          HistoryRows.insert(
              sql,
              key,
              Stream.generate(
                      () ->
                          Entry.of(Entry.Subject.LINE, "work", Entry.Kind.KEPT, stamp(), Map.of()))
                  .limit(records)
                  .toList());
          return Chain.seal(
                  database::connect, key, new Signers(Optional.of(key), new KeptSeals(data).all()))
              .orElseThrow();
        });
  }

  /** The edit is made as the database's owner could, and never committed. */
  private static Verification verifyAfter(LocalPostgres database, List<Seal> kept, String edit) {
    try (Connection connection = database.connect();
        Statement statement = connection.createStatement()) {
      connection.setAutoCommit(false);
      for (String table : List.of("history", "chain", "seal")) {
        statement.execute("alter table " + table + " disable trigger append_only");
      }
      statement.execute(edit);
      return new Verifier(new Sql(connection), HistoryKey.find(HistoryKey.file(data)), kept)
          .verify();
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  private static Stamp stamp() {
    return new Stamp("office", "test", Instant.now(), true);
  }

  private static <T> T with(Function<LocalPostgres, T> work) {
    try (LocalPostgres database = LocalPostgres.open(data)) {
      return work.apply(database);
    }
  }

  private static String restore(Object... arguments) {
    Program.Result result =
        run(Stream.concat(Stream.of("restore"), Stream.of(arguments)).toArray());
    assertThat(result.exit()).as(result.err()).isZero();
    return result.out();
  }

  private static Program.Result run(Object... arguments) {
    return CommandsTest.run(
        Stream.concat(Stream.of(arguments), Stream.of("--data", data)).toArray());
  }
}
