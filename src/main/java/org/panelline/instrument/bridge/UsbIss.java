package org.panelline.instrument.bridge;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HexFormat;
import org.panelline.base.Fault;
import org.panelline.instrument.InstrumentSettings;
import org.panelline.instrument.link.Link;
import org.panelline.instrument.link.Port;

/**
 * Devantech's USB-ISS. It takes one command at a time. Its plain read reports no ACK, so reads are
 * built from direct bus commands, which do.
 */
public final class UsbIss extends WiredBridge {
  private static final int MODULE = 0x5A;
  private static final int MODULE_ID = 7;
  private static final int I2C_SINGLE = 0x53;
  private static final int I2C_REGISTER = 0x55;
  private static final int I2C_DIRECT = 0x57;
  private static final int HARDWARE_100_KHZ = 0x60;
  private static final int SPARE_PINS_AS_INPUTS = 0x0A;
  private static final int START = 0x01;
  private static final int RESTART = 0x02;
  private static final int STOP = 0x03;
  private static final int NACK_NEXT = 0x04;
  private static final int READ_ONE = 0x20;
  private static final int WRITE_ONE = 0x30;
  private static final int WRITE_TWO = 0x31;
  private static final byte DONE = (byte) 0xFF;
  private static final int DEVICE_ERROR = 1;

  public UsbIss(InstrumentSettings settings, Link.Opener opener) {
    super(settings, opener, 9600);
    settings.allowing();
  }

  @Override
  protected String greet(Port port) {
    port.drain(Duration.ofMillis(50));
    byte[] version = port.ask(Port.bytes(MODULE, 0x01), 3);
    if (version[0] != MODULE_ID) {
      throw new Fault(
          "instrument.wrong-identity",
          settings().named(),
          HexFormat.of().formatHex(version),
          "USB-ISS");
    }
    setMode(port);
    String serial = new String(port.ask(Port.bytes(MODULE, 0x03), 8), ISO_8859_1);
    if (!serial.matches("\\p{Alnum}{8}")) {
      throw port.garbled(serial);
    }
    return "USB-ISS " + serial;
  }

  @Override
  public void ping() {
    talk(port -> port.ask(Port.bytes(MODULE, 0x01), 3));
  }

  @Override
  int exchange(Port port, Transfer transfer) {
    int value = transfer.readLength() == 0 ? write(port, transfer) : read(port, transfer);
    if (value == NO_ACK) {
      // It reports a stuck bus in the same way, and setting the mode starts its I2C afresh.
      setMode(port);
    }
    return value;
  }

  private static void setMode(Port port) {
    byte[] mode = port.ask(Port.bytes(MODULE, 0x02, HARDWARE_100_KHZ, SPARE_PINS_AS_INPUTS), 2);
    if (mode[0] != DONE || mode[1] != 0) {
      throw port.garbled(mode);
    }
  }

  private int write(Port port, Transfer transfer) {
    byte[] data = transfer.written();
    int address = transfer.address() << 1;
    byte[] command =
        data.length == 1
            ? Port.bytes(I2C_SINGLE, address, data[0])
            : ByteBuffer.allocate(data.length + 3)
                .put(Port.bytes(I2C_REGISTER, address, data[0], data.length - 1))
                .put(data, 1, data.length - 1)
                .array();
    return port.ask(command, 1)[0] == 0 ? NO_ACK : 0;
  }

  private int read(Port port, Transfer transfer) {
    int address = transfer.address() << 1;
    int length = transfer.readLength();
    ByteArrayOutputStream command = new ByteArrayOutputStream();
    command.writeBytes(Port.bytes(I2C_DIRECT, START));
    if (transfer.written().length > 0) {
      command.writeBytes(Port.bytes(WRITE_TWO, address, transfer.written()[0], RESTART));
    }
    command.writeBytes(Port.bytes(WRITE_ONE, address | 1));
    if (length == 2) {
      command.write(READ_ONE);
    }
    command.writeBytes(Port.bytes(NACK_NEXT, READ_ONE, STOP));
    byte[] status = port.ask(command.toByteArray(), 2);
    if (status[0] == 0 && status[1] == DEVICE_ERROR) {
      return NO_ACK;
    }
    if (status[0] != DONE || status[1] != length) {
      throw port.garbled(status);
    }
    return number(port.ask(new byte[0], length));
  }
}
