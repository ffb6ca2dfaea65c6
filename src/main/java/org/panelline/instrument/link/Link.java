package org.panelline.instrument.link;

import java.io.IOException;
import java.net.Socket;
import java.time.Duration;
import org.panelline.base.Keyed;

/** An open connection that carries bytes to one instrument. */
public interface Link extends AutoCloseable {

  void write(byte[] bytes) throws IOException;

  /** Returns how many bytes came, or 0 if none came in time. A lost connection throws. */
  int read(byte[] into, int offset, int length, Duration wait) throws IOException;

  @Override
  void close();

  /** A serial port's settings. A serial device server keeps its own. */
  record Framing(int baud, int dataBits, Parity parity, int stopBits, boolean rtsCts) {
    public static Framing plain(int baud) {
      return new Framing(baud, 8, Parity.NONE, 1, false);
    }
  }

  /** Of a serial port. */
  enum Parity implements Keyed {
    NONE,
    EVEN,
    ODD
  }

  /** Opens the link for an address. */
  @FunctionalInterface
  interface Opener {
    /** A serial port, or {@code tcp://host:port}. */
    Opener SYSTEM =
        TimedLink.around(
            (address, framing) ->
                address.startsWith(TcpLink.SCHEME)
                    ? new TcpLink(address, new Socket())
                    : new SerialLink(address, framing),
            Duration.ofSeconds(5));

    Link open(String address, Framing framing) throws IOException;
  }
}
