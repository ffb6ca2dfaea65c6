package org.panelline.instrument.bridge;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.panelline.base.Fault;
import org.panelline.base.Message;
import org.panelline.instrument.InstrumentSettings;
import org.panelline.instrument.link.Link;
import org.panelline.instrument.link.Port;

/**
 * Excamera's I2CDriver. It drops what arrives while it replies, so it gets one command at a time.
 */
public final class I2cDriver extends WiredBridge {
  private static final int STATUS = 0x30;
  private static final int ACK = 1;
  private static final int BUS_FREE = 0x33;
  private static final int INFO_LENGTH = 80;
  private static final int[] ECHOES = {0x55, 0x00, 0xFF, 0xAA};

  private static final Duration CONNECT_WAIT = Duration.ofMillis(50);

  /** What the bridge should get first, if it may still be waiting for a write's byte. */
  private int filler = '@';

  public I2cDriver(InstrumentSettings settings, Link.Opener opener) {
    super(settings, opener, 1_000_000);
    // Line files of release 1 may hold "batch".
    settings.allowing("batch");
  }

  @Override
  protected String greet(Port port) {
    getInStep(port);
    String info = new String(port.ask(Port.bytes('?'), INFO_LENGTH), ISO_8859_1);
    Matcher fields = Pattern.compile("\\[\\s*(i2cdriver\\S*)\\s+(\\S+)[ -~]*]").matcher(info);
    if (!fields.matches()) {
      throw new Fault(
          "instrument.wrong-identity", settings().named(), Message.excerpt(info), "I2CDriver");
    }
    if (port.ask(Port.bytes('x'), 1)[0] != BUS_FREE) {
      throw new Fault("i2c.stuck", settings().named());
    }
    // The other speed, 400 kHz, is beyond the 350 kHz that the panel allows.
    port.send("1");
    echo(port, ECHOES[0]);
    return fields.group(1) + " " + fields.group(2);
  }

  @Override
  int exchange(Port port, Transfer transfer) {
    return transfer.readLength() > 0 && transfer.written().length == 1 && !transfer.stepwise()
        ? read(port, transfer)
        : inSteps(port, transfer);
  }

  @Override
  public void ping() {
    talk(
        port -> {
          echo(port, '@');
          return true;
        });
  }

  /** Ends any half-sent command, then proves that replies match commands. */
  private void getInStep(Port port) {
    if (filler != '@') {
      port.send(Port.bytes(filler));
    }
    port.send("@");
    port.drain(CONNECT_WAIT);
    port.send("@".repeat(64));
    port.drain(CONNECT_WAIT);
    for (int value : ECHOES) {
      echo(port, value);
    }
    filler = '@';
  }

  private static void echo(Port port, int value) {
    byte[] reply = port.ask(Port.bytes('e', value), 1);
    if (reply[0] != (byte) value) {
      throw port.garbled(reply);
    }
  }

  /**
   * The bridge runs a register read by itself, so no pause of this computer can fall inside it: an
   * INA226 lets go of the bus after 28 ms, and then reads as all ones. That command reports no ACK,
   * so all ones are believed only once the part has answered to its address.
   */
  private int read(Port port, Transfer transfer) {
    int value = readRegister(port, transfer);
    if (value != (1 << (8 * transfer.readLength())) - 1) {
      return value;
    }
    boolean there = acknowledged(port, Port.bytes('s', transfer.address() << 1));
    stop(port);
    return there ? readRegister(port, transfer) : NO_ACK;
  }

  private static int readRegister(Port port, Transfer transfer) {
    int length = transfer.readLength();
    return number(
        port.ask(Port.bytes('r', transfer.address(), transfer.written()[0], length), length));
  }

  private int inSteps(Port port, Transfer transfer) {
    List<byte[]> commands = acknowledgedCommands(transfer);
    for (int step = 0; step < commands.size(); step++) {
      filler = fillerFor(transfer, step);
      boolean acknowledged = acknowledged(port, commands.get(step));
      filler = '@';
      if (!acknowledged) {
        stop(port);
        return NO_ACK;
      }
    }
    int length = transfer.readLength();
    int value = length == 0 ? 0 : number(port.ask(Port.bytes(0x80 + length - 1), length));
    stop(port);
    return value;
  }

  /** Stop has no reply. The echo shows that it is done, so a wait that follows counts from it. */
  private static void stop(Port port) {
    byte[] reply = port.ask(Port.bytes('p', 'e', '@'), 1);
    if (reply[0] != '@') {
      throw port.garbled(reply);
    }
  }

  /**
   * If a write breaks off, the bridge takes the next byte that it gets as the data. The usual "@"
   * would then reach the panel as an undocumented command, or an STVM100 as a store. The byte
   * chosen here is harmless to the panel, and no command to a bridge that is not waiting.
   */
  private static int fillerFor(Transfer transfer, int step) {
    boolean writing = transfer.stepwise() && step >= 1 && step <= transfer.written().length;
    if (!writing) {
      return '@';
    }
    int first = transfer.written()[0] & 0xFF;
    return step == 1 && first < ' ' ? first : transfer.harmless().getAsInt();
  }

  private static List<byte[]> acknowledgedCommands(Transfer transfer) {
    byte[] data = transfer.written();
    List<byte[]> commands = new ArrayList<>();
    if (data.length > 0) {
      commands.add(Port.bytes('s', transfer.address() << 1));
    }
    int chunk = transfer.stepwise() ? 1 : data.length;
    for (int from = 0; from < data.length; from += chunk) {
      commands.add(
          ByteBuffer.allocate(1 + chunk)
              .put((byte) (0xC0 + chunk - 1))
              .put(data, from, chunk)
              .array());
    }
    if (transfer.readLength() > 0) {
      commands.add(Port.bytes('s', (transfer.address() << 1) | 1));
    }
    return commands;
  }

  private boolean acknowledged(Port port, byte[] command) {
    byte status = port.ask(command, 1)[0];
    if ((status & 0xF8) != STATUS) {
      throw port.garbled(new byte[] {status});
    }
    if ((status & 0x06) != 0) {
      throw new Fault("i2c.stuck", settings().named());
    }
    return (status & ACK) != 0;
  }
}
