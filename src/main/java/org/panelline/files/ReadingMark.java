package org.panelline.files;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;
import org.jboss.logging.Logger;
import org.panelline.base.Problem;

/**
 * A hidden file that lies beside a dropped one while that is parsed. If it is there beforehand, the
 * last try did not end, and another might stop the line again.
 */
public final class ReadingMark {
  private final Path mark;

  /** It is named for the contents, so a corrected file of the same name is read. */
  public ReadingMark(Path file, byte[] bytes) {
    this.mark = file.resolveSibling(".reading-" + Digests.hex(bytes));
  }

  /** What the reader makes of the file, or nothing if reading it has failed. */
  public <T> Optional<T> read(String name, Supplier<T> reader) throws IOException {
    if (!Files.exists(mark)) {
      Files.createFile(mark);
      try {
        T read = reader.get();
        remove();
        return Optional.of(read);
      } catch (Problem notOfThisFile) {
        remove();
        throw notOfThisFile;
      } catch (RuntimeException | StackOverflowError e) {
        Logger.getLogger(ReadingMark.class).error("Reading " + name + " failed", e);
      }
    }
    return Optional.empty();
  }

  /** Once the file is refused and moved away, the same contents may be tried again. */
  void remove() throws IOException {
    Files.deleteIfExists(mark);
  }
}
