package org.panelline.instrument.link;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.panelline.base.SystemClock;

/** A serial port. It never trusts {@code isOpen()}, which stays true after a USB unplug. */
public final class SerialLink implements Link {
  /** The shortest blocking read that POSIX ports offer. */
  private static final Duration SLICE = Duration.ofMillis(100);

  private static final Duration POLL = Duration.ofMillis(1);

  private static final int INVALID_SETTINGS = 22;

  private final SerialPort port;
  private volatile boolean closed;

  SerialLink(String name, Framing framing) throws IOException {
    // The library would otherwise try a missing path's last part under /dev: another instrument.
    if (name.startsWith("/") && !Files.exists(Path.of(name))) {
      throw new IOException("no such port");
    }
    try {
      port = SerialPort.getCommPort(name);
    } catch (SerialPortInvalidPortException e) {
      throw new IOException("no such port", e);
    }
    boolean opened = open(framing);
    if (!opened
        && port.getLastErrorCode() == INVALID_SETTINGS
        && open(Framing.plain(framing.baud() == 9600 ? 4800 : 9600))) {
      // A virtual port has no parity, and Linux refuses settings of which none changes anything.
      // That happens on every opening but the first, unless the port is first set otherwise.
      port.closePort();
      opened = open(framing);
    }
    if (!opened) {
      throw new IOException(
          switch (port.getLastErrorCode()) {
            case 2 -> "no such port";
            case 5, 13 -> "access denied";
            case 11, 16 -> "in use by another program";
            default -> "system error " + port.getLastErrorCode();
          });
    }
  }

  private boolean open(Framing framing) {
    port.setComPortParameters(
        framing.baud(),
        framing.dataBits(),
        framing.stopBits() == 2 ? SerialPort.TWO_STOP_BITS : SerialPort.ONE_STOP_BIT,
        switch (framing.parity()) {
          case NONE -> SerialPort.NO_PARITY;
          case EVEN -> SerialPort.EVEN_PARITY;
          case ODD -> SerialPort.ODD_PARITY;
        });
    port.setFlowControl(
        framing.rtsCts()
            ? SerialPort.FLOW_CONTROL_RTS_ENABLED | SerialPort.FLOW_CONTROL_CTS_ENABLED
            : SerialPort.FLOW_CONTROL_DISABLED);
    port.setComPortTimeouts(SerialPort.TIMEOUT_READ_SEMI_BLOCKING, (int) SLICE.toMillis(), 0);
    return port.openPort();
  }

  /** This machine's serial ports, each with its description. */
  public static List<String> list() {
    return Arrays.stream(SerialPort.getCommPorts())
        .map(p -> p.getSystemPortPath() + "  " + p.getPortDescription())
        .toList();
  }

  /**
   * Runs a task when the program ends, before the serial library closes every port. A plain
   * shutdown hook would race with that, and could leave a panel powered.
   */
  public static void beforePortsClose(Runnable task) {
    SerialPort.addShutdownHook(new Thread(task, "power-down"));
  }

  @Override
  public void write(byte[] bytes) throws IOException {

    int sent = 0;
    while (sent < bytes.length) {
      int count = port.writeBytes(bytes, bytes.length - sent, sent);
      if (count < 0 || closed) {
        throw new IOException("write failed");
      }
      if (count == 0) {
        SystemClock.pause(POLL);
      }
      sent += count;
    }
  }

  @Override
  public int read(byte[] into, int offset, int length, Duration wait) throws IOException {
    long end = System.nanoTime() + wait.toNanos();
    while (true) {
      long left = end - System.nanoTime();
      int count = left >= SLICE.toNanos() ? 1 : port.bytesAvailable();
      if (count > 0) {
        count = port.readBytes(into, length, offset);
      }
      if (count < 0) {
        throw new IOException("read failed");
      }
      if (count > 0 || left <= 0) {
        return count;
      }
      SystemClock.pause(POLL);
    }
  }

  @Override
  public void close() {
    closed = true;
    // Unsent bytes would hold the closing up, and must not reach the instrument later.
    port.flushIOBuffers();
    port.closePort();
  }
}
