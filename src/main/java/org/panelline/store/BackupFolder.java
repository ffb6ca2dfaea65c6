package org.panelline.store;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.panelline.base.Fault;

/**
 * One line's numbered backups in a folder. A file gets its name only once it has been read back and
 * found whole. Their order is that of their numbers, which no clock can upset.
 */
public final class BackupFolder {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmssX", Locale.ROOT).withZone(ZoneOffset.UTC);

  /** A backup must not take the room that the line's own records need. */
  private static final long SPARE_BYTES = 512L << 20;

  private final Path folder;
  private final String prefix;

  /** A backup that was found whole. */
  public record Kept(Path file, long number, Instant madeAt) {}

  /** {@code line} tells this line's files from any others, which are left alone. */
  public BackupFolder(Path folder, String line) {
    this.folder = folder;
    prefix = "panelline-" + line + "-";
  }

  /** Newest first. */
  public List<Kept> all() throws IOException {
    Pattern name = Pattern.compile(Pattern.quote(prefix) + "(\\d{6,15})-(\\d{8}T\\d{6}Z)\\.zip");
    List<Kept> all = new ArrayList<>();
    for (Path file : files(prefix + "*")) {
      Matcher parts = name.matcher(String.valueOf(file.getFileName()));
      if (parts.matches()) {
        all.add(
            new Kept(
                file, Long.parseLong(parts.group(1)), TIME.parse(parts.group(2), Instant::from)));
      }
    }
    all.sort(Comparator.comparingLong(Kept::number).reversed());
    return all;
  }

  /** Old ones are deleted only after the new one has passed its check. */
  public Kept add(Sql.Source database, Map<String, byte[]> files, Instant now, int keep)
      throws IOException {
    Files.createDirectories(folder);
    for (Path unfinished : files("{.,..}" + prefix + "*")) {
      Files.delete(unfinished);
    }
    List<Kept> older = all();
    long needed = SPARE_BYTES + (older.isEmpty() ? 0 : Files.size(older.get(0).file));
    if (Files.getFileStore(folder).getUsableSpace() < needed) {
      throw new Fault("backup.no-room", folder, needed >> 20);
    }
    long number = older.isEmpty() ? 1 : older.get(0).number + 1;
    String name = String.format(Locale.ROOT, "%s%06d-%s.zip", prefix, number, TIME.format(now));
    Path unchecked = folder.resolve("." + name);
    try {
      Backup.write(database, files, unchecked);
      new Restore(unchecked).close();
      Files.move(unchecked, folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(unchecked);
    }
    for (Kept old : older.stream().skip(keep - 1L).toList()) {
      Files.delete(old.file);
    }
    return new Kept(folder.resolve(name), number, now);
  }

  private List<Path> files(String glob) throws IOException {
    List<Path> files = new ArrayList<>();
    if (Files.exists(folder)) {
      try (DirectoryStream<Path> found = Files.newDirectoryStream(folder, glob)) {
        found.forEach(files::add);
      }
    }
    return files;
  }
}
