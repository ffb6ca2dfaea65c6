package org.panelline.instrument.link;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jboss.logging.Logger;
import org.panelline.base.Message;
import org.panelline.base.Refusal;

/**
 * Keeps every byte to and from the instruments, a line for each transfer. A thread of its own
 * writes the file, so a slow or full disk never holds up a power-down.
 */
public final class WireLog implements AutoCloseable {
  private static final int MOST_WAITING = 50_000;
  private static final String END = "";

  private final Path file;
  private final long half;
  private final BlockingQueue<String> lines = new ArrayBlockingQueue<>(MOST_WAITING);
  private final AtomicLong dropped = new AtomicLong();
  private final Thread writer = new Thread(this::write, "wire-log");
  private final Instant started = Instant.now();
  private final long startedNanos = System.nanoTime();

  /** At half of {@code mostBytes}, the file is renamed with ".1", in place of the one before. */
  public WireLog(Path file, long mostBytes) {
    this.file = file;
    half = mostBytes / 2;
    try {
      open().close();
    } catch (IOException e) {
      throw new Refusal("instrument.no-log", file, e);
    }
    writer.setDaemon(true);
    writer.start();
  }

  public Link.Opener around(Link.Opener opener) {
    return (address, framing) -> {
      Link link = logged(address, () -> opener.open(address, framing));
      add(
          address,
          "open",
          framing.baud()
              + " "
              + framing.dataBits()
              + framing.parity().name().charAt(0)
              + framing.stopBits());
      return new Link() {
        @Override
        public void write(byte[] bytes) throws IOException {
          add(address, ">", bytes, 0, bytes.length);
          logged(
              address,
              () -> {
                link.write(bytes);
                return link;
              });
        }

        @Override
        public int read(byte[] into, int offset, int length, Duration wait) throws IOException {
          int count = logged(address, () -> link.read(into, offset, length, wait));
          add(address, "<", into, offset, count);
          return count;
        }

        @Override
        public void close() {
          link.close();
          add(address, "close", "");
        }
      };
    };
  }

  private interface Call<T> {
    T run() throws IOException;
  }

  private <T> T logged(String address, Call<T> call) throws IOException {
    try {
      return call.run();
    } catch (IOException e) {
      add(address, "error", Message.excerpt(String.valueOf(e.getMessage())));
      throw e;
    }
  }

  private void add(String address, String way, byte[] bytes, int offset, int count) {
    if (count > 0) {
      add(
          address,
          way,
          HexFormat.ofDelimiter(" ").formatHex(bytes, offset, offset + count)
              + "\t"
              + new String(bytes, offset, count, ISO_8859_1).replaceAll("[^ -~]", "."));
    }
  }

  /** Times go on from the start by the monotonic clock, so that their differences are true. */
  private void add(String address, String what, String text) {
    Instant at = started.plusNanos(System.nanoTime() - startedNanos).truncatedTo(ChronoUnit.MICROS);
    if (!lines.offer(String.join("\t", at.toString(), address, what, text) + "\n")) {
      dropped.incrementAndGet();
    }
  }

  private void write() {
    try {
      while (fill()) {
        Files.move(
            file,
            file.resolveSibling(file.getFileName() + ".1"),
            StandardCopyOption.REPLACE_EXISTING);
      }
    } catch (IOException | InterruptedException e) {
      Logger.getLogger(WireLog.class).error(Message.of("instrument.no-log", file, e).text());
    }
  }

  /** Returns true when the file is full, and false at the end. */
  private boolean fill() throws IOException, InterruptedException {
    try (OutputStream out = new BufferedOutputStream(open())) {
      for (long size = Files.size(file); size < half; ) {
        if (lines.isEmpty()) {
          out.flush();
        }
        String line = lines.take();
        if (line.equals(END)) {
          return false;
        }
        long lost = dropped.getAndSet(0);
        byte[] bytes =
            ((lost == 0 ? "" : "# " + lost + " later lines are missing, as the disk was too slow\n")
                    + line)
                .getBytes(UTF_8);
        out.write(bytes);
        size += bytes.length;
      }
      return true;
    }
  }

  private OutputStream open() throws IOException {
    return Files.newOutputStream(file, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
  }

  @Override
  public void close() {
    try {
      if (lines.offer(END, 2, TimeUnit.SECONDS)) {
        writer.join(2000);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
