package org.panelline.instrument.link;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.time.Duration;
import java.util.HexFormat;
import org.panelline.base.Fault;
import org.panelline.base.Message;

/** One open link with whole-reply reads. A short or failed read is a fault, never data. */
public final class Port {
  private static final int MAX_LINE = 512;
  private static final int MAX_DRAIN = 65_536;
  private static final Duration DRAIN_LIMIT = Duration.ofSeconds(2);

  private final Message name;
  private final Link link;
  private final Duration timeout;

  Port(Message name, Link link, Duration timeout) {
    this.name = name;
    this.link = link;
    this.timeout = timeout;
  }

  public static byte[] bytes(int... values) {
    byte[] bytes = new byte[values.length];
    for (int i = 0; i < values.length; i++) {
      bytes[i] = (byte) values[i];
    }
    return bytes;
  }

  public void send(byte[] bytes) {
    try {
      link.write(bytes);
    } catch (IOException e) {
      throw lost(e);
    }
  }

  public void send(String text) {
    send(text.getBytes(ISO_8859_1));
  }

  public byte[] ask(byte[] command, int replyLength) {
    send(command);
    return receive(replyLength);
  }

  public byte[] receive(int replyLength) {
    byte[] reply = new byte[replyLength];
    int have = fill(reply, timeout);
    if (have < replyLength) {
      throw unanswered(have, timeout);
    }
    return reply;
  }

  /** Reads until the array is full or the time is up, and returns how many bytes came. */
  public int fill(byte[] reply, Duration wait) {
    long end = System.nanoTime() + wait.toNanos();
    int have = 0;
    while (have < reply.length) {
      int count = read(reply, have, Duration.ofNanos(Math.max(0, end - System.nanoTime())));
      if (count == 0) {
        break;
      }
      have += count;
    }
    return have;
  }

  public String line() {
    return line(timeout);
  }

  /** The next line that is not empty, ended by CR or LF. */
  public String line(Duration wait) {
    long end = System.nanoTime() + wait.toNanos();
    StringBuilder line = new StringBuilder();
    byte[] one = new byte[1];
    for (int count = 0; count < MAX_LINE; count++) {
      if (read(one, 0, Duration.ofNanos(Math.max(0, end - System.nanoTime()))) == 0) {
        throw unanswered(line.length(), wait);
      }
      if (one[0] != '\r' && one[0] != '\n') {
        line.append((char) (one[0] & 0xFF));
      } else if (!line.isEmpty()) {
        return line.toString();
      }
    }
    throw garbled(line.toString());
  }

  /** Throws away input until the port has been quiet this long, and returns what it was. */
  public String drain(Duration quiet) {
    long end = System.nanoTime() + DRAIN_LIMIT.toNanos();
    StringBuilder stale = new StringBuilder();
    byte[] buffer = new byte[128];
    for (int count = read(buffer, 0, quiet); count > 0; count = read(buffer, 0, quiet)) {
      stale.append(new String(buffer, 0, count, ISO_8859_1));
      if (stale.length() > MAX_DRAIN || System.nanoTime() - end > 0) {
        throw new Fault("instrument.chatters", name, Message.excerpt(stale.toString()));
      }
    }
    return stale.toString();
  }

  public Fault garbled(String reply) {
    return new Fault("instrument.garbled", name, Message.excerpt(reply));
  }

  public Fault garbled(byte[] reply) {
    return garbled(HexFormat.ofDelimiter(" ").formatHex(reply));
  }

  void close() {
    link.close();
  }

  private int read(byte[] into, int offset, Duration wait) {
    try {
      return link.read(into, offset, into.length - offset, wait);
    } catch (IOException e) {
      throw lost(e);
    }
  }

  private Fault unanswered(int bytes, Duration wait) {
    return bytes == 0
        ? new Fault("instrument.silent", name, wait.toMillis())
        : new Fault("instrument.short-reply", name, bytes);
  }

  private Fault lost(IOException cause) {
    return new Fault("instrument.lost", name, cause.getMessage()).because(cause);
  }
}
