package org.panelline.instrument.bridge;

import java.util.List;
import org.panelline.base.Fault;
import org.panelline.instrument.InstrumentSettings;
import org.panelline.instrument.link.Link;
import org.panelline.instrument.link.Port;
import org.panelline.instrument.link.WiredInstrument;

/**
 * What the bridges share. A part that does not answer is no fault of the bridge, whose port stays
 * open.
 */
abstract class WiredBridge extends WiredInstrument implements I2cBridge {
  static final int NO_ACK = -1;

  WiredBridge(InstrumentSettings settings, Link.Opener opener, int baud) {
    super(settings, opener, Link.Framing.plain(settings.baud(baud)), 1000);
  }

  /** Runs one transfer to its stop, and returns what it read, or {@link #NO_ACK}. */
  abstract int exchange(Port port, Transfer transfer);

  @Override
  public final int[] run(List<Transfer> transfers) {
    int[] values = new int[transfers.size()];
    int done =
        talk(
            port -> {
              for (int i = 0; i < values.length; i++) {
                values[i] = exchange(port, transfers.get(i));
                if (values[i] == NO_ACK) {
                  return i;
                }
              }
              return values.length;
            });
    if (done < values.length) {
      throw new Fault(
          "i2c.no-ack", I2cChannel.hex(transfers.get(done).address()), settings().named());
    }
    return values;
  }

  @Override
  protected final boolean outOfStep(String unasked) {
    return !unasked.isEmpty();
  }

  static int number(byte[] bigEndian) {
    int value = 0;
    for (byte part : bigEndian) {
      value = (value << 8) | (part & 0xFF);
    }
    return value;
  }
}
