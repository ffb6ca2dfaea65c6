package org.panelline.instrument.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/** Plays a wire log back to the drivers, and fails if they send anything else than was logged. */
public final class Replay implements Link.Opener {
  private final Map<String, Deque<String[]>> byAddress = new HashMap<>();

  public Replay(Path log) throws IOException {
    Files.readAllLines(log).stream()
        .filter(line -> !line.startsWith("#"))
        .map(line -> line.split("\t", -1))
        .forEach(
            fields ->
                byAddress.computeIfAbsent(fields[1], address -> new ArrayDeque<>()).add(fields));
  }

  @Override
  public Link open(String address, Link.Framing framing) throws IOException {
    Deque<String[]> lines = byAddress.get(address);
    fail(lines);
    assertThat(lines.remove()[2]).isEqualTo("open");
    return new Link() {
      @Override
      public void write(byte[] bytes) throws IOException {
        assertThat(List.of(lines.remove()).subList(2, 4))
            .containsExactly(">", HexFormat.ofDelimiter(" ").formatHex(bytes));
        fail(lines);
      }

      @Override
      public int read(byte[] into, int offset, int length, Duration wait) throws IOException {
        fail(lines);
        byte[] bytes =
            next(lines, "<") ? HexFormat.ofDelimiter(" ").parseHex(lines.remove()[3]) : new byte[0];
        System.arraycopy(bytes, 0, into, offset, bytes.length);
        return bytes.length;
      }

      @Override
      public void close() {
        assertThat(lines.remove()[2]).isEqualTo("close");
      }
    };
  }

  private static void fail(Deque<String[]> lines) throws IOException {
    if (next(lines, "error")) {
      throw new IOException(lines.remove()[3]);
    }
  }

  private static boolean next(Deque<String[]> lines, String what) {
    return !lines.isEmpty() && lines.element()[2].equals(what);
  }
}
