package org.panelline.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.panelline.base.Fault;
import org.panelline.base.Message;

/** Takes the files that another program puts in a folder, and never one that is half written. */
public final class DroppedFiles {
  /** Those that are neither hidden nor temporary. */
  public static final String NAMES =
      "(?i)(?![.~])(?!(thumbs\\.db|desktop\\.ini)$).*(?<!\\.(tmp|temp|part|partial|filepart|crdownload|lock|swp))";

  /** A file that looks cut off must stay unchanged this many times longer. */
  public static final int DOUBT = 12;

  private static final Duration WATCHED = Duration.ofHours(1);
  private final Drop drop;
  private final int maxBytes;
  private final WatchedFolder folder;
  private final Map<Path, Moved> moved = new HashMap<>();

  /**
   * Files that looked cut off, with when they last changed, so as not to read them at each look.
   */
  private final Map<Path, Long> doubted = new HashMap<>();

  private record Moved(Path from, long size, long nanos) {}

  /** A drop folder. With a {@code doneSuffix}, a file is taken once a second file says so. */
  public record Drop(Path folder, Duration settle, String doneSuffix) {}

  /** What makes sense of the files. */
  public interface Reader {
    /**
     * It stores nothing yet. {@code bytes} has one more than is allowed, if the file is too large.
     */
    Read read(String name, byte[] bytes);

    /** For a file whose reading has crashed. */
    Read unreadable(String name, byte[] bytes, Message reason);
  }

  /** A file that has been read. The same file must do no harm if it is stored twice. */
  public record Read(boolean looksCutOff, Supplier<Filed> store) {}

  /** {@code answer} is left for the writer, in a file with this extension. */
  public record Filed(boolean refused, String extension, String answer) {}

  public DroppedFiles(Drop drop, int maxBytes) {
    this.drop = drop;
    this.maxBytes = maxBytes;
    folder = new WatchedFolder(drop.folder());
  }

  /** In text, only a last line break hints that a file has ended. */
  public static boolean endsInLineBreak(byte[] text) {
    return InputFiles.text(text).matches("(?s).*[\\r\\n]\\x1A?");
  }

  public synchronized void look(Reader reader, long nanos) {
    IOException first = null;
    try {
      returnGrown(nanos);
      List<WatchedFolder.Steady> files = folder.look(NAMES, nanos);
      doubted.keySet().retainAll(files.stream().map(WatchedFolder.Steady::file).toList());
      for (WatchedFolder.Steady file : files) {
        // A later file may change what an earlier one says, so none overtakes one that is still
        // settling.
        if (drop.doneSuffix().isEmpty() && file.unchanged().compareTo(drop.settle()) < 0) {
          break;
        }
        try {
          consider(reader, file, nanos);
        } catch (IOException e) {
          // A file that is locked, or not ours to read, blocks no other.
          first = first == null ? e : first;
        }
      }
    } catch (IOException e) {
      first = e;
    }
    if (first != null) {
      throw new Fault("mes.folder", drop.folder(), first).because(first);
    }
  }

  private void consider(Reader reader, WatchedFolder.Steady file, long nanos) throws IOException {
    String name = FileNames.of(file.file());
    List<Path> marks = marks(file.file(), drop.doneSuffix());
    if (!drop.doneSuffix().isEmpty() && (marks.isEmpty() || name.endsWith(drop.doneSuffix()))) {
      return;
    }
    boolean mayGrow =
        marks.isEmpty() && file.unchanged().compareTo(drop.settle().multipliedBy(DOUBT)) < 0;
    Long steadySince = nanos - file.unchanged().toNanos();
    if (mayGrow && steadySince.equals(doubted.get(file.file()))) {
      return;
    }
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file.file())) {
      bytes = in.readNBytes(maxBytes + 1);
    }

    ReadingMark reading = new ReadingMark(file.file(), bytes);
    Read read =
        reading
            .read(name, () -> reader.read(name, bytes))
            .orElseGet(
                () -> reader.unreadable(name, bytes, Message.of("jobs.stopped-reading", name)));
    if (Files.size(file.file()) != file.size() || (mayGrow && read.looksCutOff())) {
      doubted.put(file.file(), steadySince);
      return;
    }
    // It is moved last: after a crash it is taken again.
    Filed filed = read.store().get();
    WholeFiles.write(
        Files.createDirectories(drop.folder().resolve("answers"))
            .resolve(FileNames.fitted(file.file(), "", filed.extension()).getFileName()),
        filed.answer().getBytes(UTF_8));
    moved.put(
        folder.move(file.file(), filed.refused() ? "refused" : "done"),
        new Moved(file.file(), file.size(), nanos));
    reading.remove();
    for (Path mark : marks) {
      Files.deleteIfExists(mark);
    }
  }

  /** The files by which a writer says that it has finished this one. */
  private static List<Path> marks(Path file, String suffix) {
    return suffix.isEmpty()
        ? List.of()
        : Stream.of(FileNames.decorated(file, "", suffix), FileNames.withExtension(file, suffix))
            .filter(Files::exists)
            .toList();
  }

  /** A writer that stalled between two rows goes on writing to the file that was moved. */
  private void returnGrown(long nanos) throws IOException {
    moved
        .entrySet()
        .removeIf(
            file ->
                nanos - file.getValue().nanos > WATCHED.toNanos() || !Files.exists(file.getKey()));
    for (Map.Entry<Path, Moved> file : Map.copyOf(moved).entrySet()) {
      if (Files.size(file.getKey()) > file.getValue().size && !Files.exists(file.getValue().from)) {
        Files.move(file.getKey(), file.getValue().from);
        moved.remove(file.getKey());
      }
    }
  }
}
