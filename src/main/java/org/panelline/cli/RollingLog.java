package org.panelline.cli;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** A log file that is set aside as NAME.old when it is full, in place of the one before. */
final class RollingLog extends OutputStream {
  private final Path file;
  private final long mostBytes;

  RollingLog(Path file, long mostBytes) {
    this.file = file;
    this.mostBytes = mostBytes;
  }

  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value}, 0, 1);
  }

  /** Windows cannot rename a file that a viewer has open. It then grows until it can. */
  @Override
  public synchronized void write(byte[] bytes, int from, int count) throws IOException {
    try (OutputStream out = new FileOutputStream(file.toFile(), true)) {
      out.write(bytes, from, count);
    }
    if (Files.size(file) > mostBytes) {
      Files.move(file, Path.of(file + ".old"), StandardCopyOption.REPLACE_EXISTING);
    }
  }
}
