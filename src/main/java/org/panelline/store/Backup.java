package org.panelline.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.DigestOutputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.panelline.base.Fault;
import org.panelline.base.Headway;
import org.panelline.base.Message;
import org.panelline.files.Build;
import org.panelline.files.Digests;
import org.panelline.files.Json;

/**
 * Writes one snapshot of the database as a zip file, in constant memory, and without stopping any
 * writer.
 */
public final class Backup {
  /**
   * Every table but those about this moment, such as leases or the job that a station has chosen.
   */
  static final List<String> TABLES =
      List.of(
          "job",
          "job_serial",
          "job_refusal",
          "job_mapping",
          "shipment",
          "container",
          "unit",
          "unit_lot",
          "hold",
          "held_unit",
          "history",
          "unsealed",
          "chain",
          "seal",
          "aging_run",
          "aging_curve",
          "attachment",
          "outbox",
          "receiver_pause",
          "notice",
          "api_request",
          "account",
          "pass",
          "queued_label");

  private final ZipOutputStream zip;
  private final Map<String, String> digests = new TreeMap<>();

  private Backup(ZipOutputStream zip) {
    this.zip = zip;
    zip.setLevel(1);
  }

  /**
   * {@code files} go in beside the tables. The file appears only when it is whole, and only its
   * owner can read it.
   */
  public static Manifest write(Sql.Source database, Map<String, byte[]> files, Path file) {
    try {
      Path partial =
          Files.createTempFile(
              Files.createDirectories(requireNonNull(file.toAbsolutePath().getParent())),
              "." + file.getFileName(),
              ".part");
      partial.toFile().deleteOnExit();
      try {
        Manifest manifest;
        try (FileOutputStream out = new FileOutputStream(partial.toFile());
            ZipOutputStream zip = new ZipOutputStream(new BufferedOutputStream(out, 1 << 16))) {
          manifest = Sql.report(database, sql -> new Backup(zip).snapshot(sql, files));
          zip.finish();
          zip.flush();
          out.getFD().sync();
        }
        Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
        return manifest;
      } finally {
        Files.deleteIfExists(partial);
      }
    } catch (IOException | UncheckedIOException e) {
      throw new Fault("backup.cannot-write", file, e.getMessage()).because(e);
    }
  }

  static List<String> columns(Sql sql, String table) {
    return sql.list(
        "select attname from pg_attribute where attrelid = to_regclass(?) and attnum > 0 and not"
            + " attisdropped order by attnum",
        row -> row.getString(1),
        table);
  }

  private Manifest snapshot(Sql sql, Map<String, byte[]> files) {
    // The snapshot is of its first query, however long the rest takes.
    Instant madeAt = Instant.now();
    try {
      List<Manifest.Rows> tables = new ArrayList<>();
      for (String table : TABLES) {
        Manifest.Rows rows = new Manifest.Rows(table, columns(sql, table), 0);
        if (!rows.columns().isEmpty()) {
          Headway.stage(Message.of("headway.saving", table), sql.roughCount(table));
          DigestOutputStream digest = open(rows.entry());
          OutputStream out = new BufferedOutputStream(digest, 1 << 16);
          tables.add(new Manifest.Rows(table, rows.columns(), sql.copyOut(rows.target(), out)));
          out.flush();
          digests.put(rows.entry(), HexFormat.of().formatHex(digest.getMessageDigest().digest()));
        }
      }
      for (Map.Entry<String, byte[]> file : files.entrySet()) {
        open(Manifest.FILES + file.getKey()).write(file.getValue());
        digests.put(Manifest.FILES + file.getKey(), Digests.hex(file.getValue()));
      }
      Manifest manifest =
          new Manifest(
              Manifest.FORMAT,
              Schema.version(sql),
              Build.version(),
              madeAt,
              tables,
              Counters.read(sql),
              digests);
      open(Manifest.ENTRY).write(Json.pretty(manifest).getBytes(UTF_8));
      return manifest;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private DigestOutputStream open(String entry) throws IOException {
    zip.putNextEntry(new ZipEntry(entry));
    return new DigestOutputStream(zip, Digests.sha256());
  }
}
