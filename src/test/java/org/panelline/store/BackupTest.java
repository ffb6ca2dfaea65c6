package org.panelline.store;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.panelline.Bench;
import org.panelline.Problems;
import org.panelline.cli.CommandsTest;
import org.panelline.emulator.PastJobs;
import org.panelline.trace.HistoryKey;

@Tag("database")
class BackupTest {
  @TempDir static Path folder;
  private static Path file;
  private static LocalPostgres source;
  private static LocalPostgres target;

  @BeforeAll
  static void backUp() {
    source = LocalPostgres.open(folder.resolve("source"));
    target = LocalPostgres.open(folder.resolve("target"));
    Schema.migrate(source, Schema.VERSION);
    new PastJobs(source::connect, HistoryKey.open(folder.resolve("key")))
        .write(
            new PastJobs.Order(
                "A\\N 甲",
                Bench.CATALOG.get("P650QVN01.0"),
                "L",
                Instant.parse("2027-01-11T06:00:00Z"),
                Duration.ofSeconds(30),
                63,
                1));
    file = folder.resolve("all.zip");
    Backup.write(source::connect, Map.of(), file);
  }

  @AfterAll
  static void stop() {
    source.close();
    target.close();
  }

  @Test
  void everyTableIsInABackupOrMeansNothingAfterOne() {
    assertThat(texts(source, "select tablename from pg_tables where schemaname = current_schema"))
        .containsExactlyInAnyOrderElementsOf(
            Stream.concat(
                    Backup.TABLES.stream(),
                    Stream.of("lease", "relay", "scan", "station_state", "flyway_schema_history"))
                .toList());
  }

  @Test
  void aRestoreBringsBackRowsAndGuardsAndOverwritesNothingUnasked() throws IOException {
    restore(file, true);
    assertThat(contents(target)).isEqualTo(contents(source));
    Sql.direct(target::connect, sql -> sql.update("update job set lot = 'since'"));
    Problems.assertRefused("backup.not-empty", () -> restore(file, false));
    assertThat(texts(target, "select lot from job")).containsExactly("since");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          tables/history.tsv | PASS          | FAIL          | backup.damaged
          tables/unit.tsv    | PACKED        | PASSED        | backup.damaged
          manifest.json      | "tables"      | "other"       | backup.damaged
          manifest.json      | "schema" : .  | "schema" : 99 | backup.newer
          manifest.json      | "history_id_seq" : .| "history_id_seq" : | backup.damaged
          manifest.json      | "carton_number" | "carton_numbes" | backup.damaged
          """)
  void aBadBackupChangesNothing(String entry, String before, String after, String code)
      throws IOException {
    restore(file, true);
    Path bad = Files.copy(file, folder.resolve("bad.zip"), StandardCopyOption.REPLACE_EXISTING);
    try (FileSystem zip = FileSystems.newFileSystem(bad)) {
      Files.writeString(
          zip.getPath(entry),
          Files.readString(zip.getPath(entry)).replaceFirst(before.replace(" ", "\\s*"), after));
    }
    Problems.assertRefused(code, () -> restore(bad, true));
    assertThat(contents(target)).isEqualTo(contents(source));
  }

  @Test
  void aFlippedBitOfTheManifestIsDamageEvenWhereItRaisesACounter() throws IOException {
    ByteArrayOutputStream plain = new ByteArrayOutputStream();
    try (ZipFile in = new ZipFile(file.toFile());
        ZipOutputStream out = new ZipOutputStream(plain)) {
      out.setLevel(0);
      for (ZipEntry entry : Collections.list(in.entries())) {
        out.putNextEntry(new ZipEntry(entry.getName()));
        in.getInputStream(entry).transferTo(out);
      }
    }
    byte[] bytes = plain.toByteArray();
    Path copy = Files.write(folder.resolve("flipped.zip"), bytes);
    new Restore(copy).close();
    String counter = "\"history_id_seq\" : ";
    bytes[new String(bytes, ISO_8859_1).indexOf(counter) + counter.length() + 1] ^= 1;
    Files.write(copy, bytes);
    Problems.assertRefused("backup.damaged", () -> new Restore(copy));
  }

  @Test
  void aBackupOfAnOlderSchemaIsMigratedWholeAlsoOverANewerOne() throws IOException {
    Path old = Path.of("src/test/resources/schema-1.zip");
    empty();
    restore(old, false);
    assertThat(Sql.direct(target::connect, Schema::version)).isEqualTo(Schema.VERSION);
    assertThat(texts(target, "select 1 from chain")).hasSize(393);
    // With no count, the next scan counts the job's units.
    assertThat(texts(target, "select id from job where joined is null order by id"))
        .containsExactly("R1-A", "R1-B", "R1-C", "R1-D", "R1-F");
    List<String> migrated = contents(target);
    restore(file, true);
    restore(old, true);
    assertThat(contents(target)).isEqualTo(migrated);
  }

  @Test
  void countersOfLabelsJumpPastWhatALineCanHaveUsedAndNeverGoBack() throws IOException {
    Map<String, Long> saved = Sql.report(source::connect, Counters::read);
    Map<String, Long> afterADay = countersAfter(file, Duration.ofDays(1));
    assertThat(afterADay).doesNotContainKey("hold_number");
    assertThat(afterADay.get("carton_number")).isEqualTo(saved.get("carton_number") + 45_100);
    assertThat(afterADay.get("pallet_number")).isEqualTo(saved.get("pallet_number") + 9100);
    assertThat(afterADay.get("load_number")).isGreaterThanOrEqualTo(9100);
    assertThat(countersAfter(file, Duration.ofDays(-1)).get("pallet_number"))
        .as("a clock that is behind tells no age")
        .isGreaterThan(30 * 8640);
    assertThat(countersAfter(file, Duration.ofDays(2)).get("pallet_number"))
        .as("the same backup, a day later")
        .isEqualTo(afterADay.get("pallet_number") + 8640);
    restore(file, true);
    assertThat(Sql.report(target::connect, Counters::read).get("pallet_number"))
        .isEqualTo(afterADay.get("pallet_number") + 8640);
  }

  @Test
  void aLongGs1PrefixKeepsRoomForPallets() throws IOException {
    restore(file, true);
    Sql.direct(
        target::connect,
        sql ->
            sql.update(
                "update container set sscc = '0952123456789' || right(id, 4) || '0' where kind ="
                    + " 'PALLET'"));
    Path tight = folder.resolve("tight.zip");
    Sql.direct(target::connect, sql -> sql.list("select setval('pallet_number', 50)", row -> 1));
    Backup.write(target::connect, Map.of(), tight);
    assertThat(countersAfter(tight, Duration.ofDays(1)).get("pallet_number")).isBetween(170L, 300L);
    assertThat(countersAfter(tight, Duration.ofDays(999)).get("pallet_number")).isEqualTo(5025);
  }

  @Test
  void aBackupThatIsCutShortIsRefused() throws IOException {
    Path cut =
        Files.write(folder.resolve("cut.zip"), Arrays.copyOf(Files.readAllBytes(file), 2000));
    Problems.assertRefused("backup.damaged", () -> restore(cut, true));
  }

  @Test
  void theRecordsOfANewerReleaseAreRefused() throws IOException {
    Path data = folder.resolve("newer");
    try (LocalPostgres newer = LocalPostgres.open(data)) {
      Schema.migrate(newer, Schema.VERSION);
      Sql.direct(
          newer::connect, sql -> sql.update("update flyway_schema_history set version = '99'"));
    }
    Path line =
        Files.writeString(folder.resolve("line.yaml"), "stations: [{id: IN, kind: identify}]");
    assertThat(CommandsTest.run("verify", "--data", data).err()).contains("store.newer");
    assertThat(CommandsTest.run("restore", file, "--replace", "--data", data).err())
        .contains("store.newer");
    assertThat(CommandsTest.run("backup", line, "--data", data).err()).contains("backup.exists");
  }

  private static void restore(Path from, boolean replace) throws IOException {
    try (Restore restore = new Restore(from)) {
      restore.into(target, replace, restore.manifest().madeAt(), (sql, jumps) -> {});
    }
  }

  /** As in a new folder, this long after the backup. */
  private static Map<String, Long> countersAfter(Path from, Duration age) throws IOException {
    empty();
    try (Restore restore = new Restore(from)) {
      restore.into(target, false, restore.manifest().madeAt().plus(age), (sql, jumps) -> {});
    }
    return Sql.report(target::connect, Counters::read);
  }

  private static void empty() {
    Sql.direct(
        target::connect, sql -> sql.update("drop schema public cascade; create schema public"));
  }

  private static List<String> contents(Database database) {
    return Stream.concat(
            Backup.TABLES.stream().map(table -> "select t::text from " + table + " t"),
            Stream.of(
                "select indexdef from pg_indexes where schemaname = current_schema",
                "select conname from pg_constraint where contype = 'f'",
                "select tgrelid::regclass || tgenabled::text from pg_trigger where not"
                    + " tgisinternal"))
        .flatMap(query -> texts(database, query + " order by 1").stream())
        .toList();
  }

  private static List<String> texts(Database database, String query) {
    return Sql.direct(database::connect, sql -> sql.list(query, row -> row.getString(1)));
  }
}
