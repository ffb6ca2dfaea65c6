package org.panelline.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.time.Instant;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.ZipFile;
import org.panelline.base.Headway;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.files.Digests;
import org.panelline.files.InputFiles;
import org.panelline.files.Json;

/** Loads a backup in one transaction, so that a damaged one changes nothing. */
public final class Restore implements AutoCloseable {
  private static final int MAX_FILE_BYTES = 64 << 20;

  /** Where an older backup is brought up to date, beside the tables that it will replace. */
  private static final String WORKSHOP = "panelline_restore";

  private final Path file;
  private final ZipFile zip;
  private final Manifest manifest;
  private final String id;
  private final Map<String, byte[]> files = new TreeMap<>();

  /** Refuses a file that is damaged or no backup, or that a newer release has made. */
  public Restore(Path file) {
    this.file = file;
    if (!Files.isRegularFile(file)) {
      throw new Refusal("backup.missing", file);
    }
    try {
      zip = new ZipFile(file.toFile());
    } catch (IOException e) {
      throw damaged(String.valueOf(e.getMessage()));
    }
    Headway.stage(Message.of("headway.checking"), 0);
    boolean whole = false;
    try {
      byte[] written = small(Manifest.ENTRY);
      // The manifest vouches for every other entry, and ZipFile checks no checksum by itself.
      CRC32 checksum = new CRC32();
      checksum.update(written);
      if (checksum.getValue() != zip.getEntry(Manifest.ENTRY).getCrc()) {
        throw damaged(Manifest.ENTRY);
      }
      id = Digests.hex(written);
      String text = new String(written, UTF_8);
      JsonNode versions = Json.tree(text);
      if (versions.path("format").asInt() > Manifest.FORMAT
          || versions.path("schema").asInt() > Schema.VERSION) {
        throw new Refusal(
            "backup.newer", file, Message.excerpt(versions.path("software").asText()));
      }
      if (!Stream.of("format", "schema", "madeAt", "tables", "sequences", "digests")
              .allMatch(versions::hasNonNull)
          || versions.path("schema").asInt() < 1) {
        throw damaged(Manifest.ENTRY);
      }
      manifest = Json.read(text, Manifest.class);
      for (String entry : manifest.digests().keySet()) {
        if (entry.startsWith(Manifest.FILES)) {
          byte[] bytes = small(entry);
          requireDigest(entry, Digests.of(bytes));
          files.put(entry.substring(Manifest.FILES.length()), bytes);
        }
      }
      manifest.tables().forEach(this::requireWhole);
      whole = true;
    } catch (IOException | UncheckedIOException e) {
      throw damaged(String.valueOf(e.getMessage()));
    } finally {
      if (!whole) {
        close();
      }
    }
  }

  public Manifest manifest() {
    return manifest;
  }

  /** The files that were kept beside the tables, by name. */
  public Map<String, byte[]> files() {
    return Collections.unmodifiableMap(files);
  }

  /** Tells this backup from any other. */
  public String id() {
    return id;
  }

  /**
   * {@code record} writes what must be committed with the rows, and is told how counters jumped.
   */
  public void into(
      Database database,
      boolean replace,
      Instant now,
      BiConsumer<Sql, List<Counters.Jump>> record) {
    // Before any migration, which would change a database that is then refused.
    Sql.transaction(database::connect, sql -> claim(sql, replace));
    Schema.migrate(database, manifest.schema());
    Sql.transaction(
        database::connect,
        sql -> {
          List<String> tables = claim(sql, replace);
          List<String> mend = loosen(sql, tables.toArray(String[]::new));
          sql.update("truncate " + String.join(", ", tables));
          int version = Schema.version(sql);
          if (version == manifest.schema()) {
            load(sql);
          } else {
            loadOlder(sql, version, tables);
          }
          mend.forEach(sql::update);
          Stream.of("scan", "station_state")
              .filter(table -> !Backup.columns(sql, table).isEmpty())
              .forEach(table -> sql.update("truncate " + table));
          sql.update("analyze " + String.join(", ", tables));
          Counters counters = new Counters(sql, manifest.sequences());
          counters
              .behind()
              .ifPresent(
                  counter -> {
                    throw damaged(counter);
                  });
          record.accept(sql, counters.advance(manifest.madeAt(), now));
          return true;
        });
    Schema.migrate(database, Schema.VERSION);
  }

  /** Locks the tables that there are, and returns them. */
  private static List<String> claim(Sql sql, boolean replace) {
    if (!sql.hasTables()) {
      return List.of();
    }
    if (sql.first("select 1 from lease where until > now()", row -> 1).isPresent()) {
      throw new Refusal("backup.line-running");
    }
    List<String> tables = tables(sql);
    sql.update("lock table " + String.join(", ", tables));
    if (!replace
        && tables.stream()
            .anyMatch(
                table -> sql.first("select 1 from " + table + " limit 1", row -> 1).isPresent())) {
      throw new Refusal("backup.not-empty");
    }
    return tables;
  }

  private static List<String> tables(Sql sql) {
    return Backup.TABLES.stream().filter(table -> !Backup.columns(sql, table).isEmpty()).toList();
  }

  /** Its rows go through the same migrations as those of a line that was upgraded. */
  private void loadOlder(Sql sql, int version, List<String> tables) {
    String path = sql.first("show search_path", row -> row.getString(1)).orElseThrow();
    sql.script("create schema " + WORKSHOP + "; set local search_path = " + WORKSHOP);
    Migrations.scripts(0, manifest.schema()).forEach(sql::script);
    List<String> mend = loosen(sql, tables(sql).toArray(String[]::new));
    load(sql);
    mend.forEach(sql::update);
    Migrations.scripts(manifest.schema(), version).forEach(sql::script);
    sql.list("select set_config('search_path', ?, true)", row -> 1, path);
    for (String table : tables) {
      sql.update("insert into " + table + " select * from " + WORKSHOP + "." + table);
    }
    sql.script("drop schema " + WORKSHOP + " cascade");
  }

  @Override
  public void close() {
    try {
      zip.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Takes off the append-only guards, and what is faster to build afterwards. Returns what puts
   * them back.
   */
  private static List<String> loosen(Sql sql, String[] tables) {
    List<Map.Entry<String, String>> changes =
        sql.list(
            """
            with ours as (select to_regclass(name) oid from unnest(?::text[]) name)
            select format('alter table %s disable trigger %I', tgrelid::regclass, tgname),
              format('alter table %s enable always trigger %I', tgrelid::regclass, tgname), 1 turn
              from pg_trigger where tgname = 'append_only' and tgrelid in (select oid from ours)
            union all select format('drop index %s', indexrelid::regclass), pg_get_indexdef(indexrelid), 2
              from pg_index where not indisunique and indrelid in (select oid from ours)
            union all select format('alter table %s drop constraint %I', conrelid::regclass, conname),
              format('alter table %s add constraint %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid)), 3
              from pg_constraint where contype = 'f' and conrelid in (select oid from ours)
            order by turn
            """,
            row -> Map.entry(row.getString(1), row.getString(2)), (Object) tables);
    changes.forEach(change -> sql.update(change.getKey()));
    return changes.stream().map(Map.Entry::getValue).toList();
  }

  private void load(Sql sql) {
    for (String table : tables(sql)) {
      Manifest.Rows rows =
          manifest.tables().stream()
              .filter(
                  saved ->
                      table.equals(saved.name())
                          && Backup.columns(sql, table).equals(saved.columns()))
              .findFirst()
              .orElseThrow(() -> damaged(table));
      Headway.stage(Message.of("headway.loading", table), rows.count());
      try (InputStream in = open(rows.entry())) {
        if (sql.copyIn(rows.target(), in) != rows.count()) {
          throw damaged(rows.entry());
        }
      } catch (IOException e) {
        throw damaged(rows.entry());
      }
    }
    Headway.stage(Message.of("headway.indexing"), 0);
  }

  /** Beforehand, so that damage is named as that and not as a row that the database refuses. */
  private void requireWhole(Manifest.Rows rows) {
    try (DigestInputStream in = new DigestInputStream(open(rows.entry()), Digests.sha256())) {
      in.transferTo(OutputStream.nullOutputStream());
      requireDigest(rows.entry(), in.getMessageDigest().digest());
    } catch (IOException e) {
      throw damaged(rows.entry());
    }
  }

  private void requireDigest(String entry, byte[] digest) {
    if (!HexFormat.of().formatHex(digest).equals(manifest.digests().get(entry))) {
      throw damaged(entry);
    }
  }

  private byte[] small(String entry) throws IOException {
    try (InputStream in = open(entry)) {
      return InputFiles.read(entry, in, MAX_FILE_BYTES);
    }
  }

  private InputStream open(String entry) throws IOException {
    return zip.getInputStream(
        Optional.ofNullable(zip.getEntry(entry)).orElseThrow(() -> damaged(entry)));
  }

  private Refusal damaged(String where) {
    return new Refusal("backup.damaged", file, Message.excerpt(where));
  }
}
