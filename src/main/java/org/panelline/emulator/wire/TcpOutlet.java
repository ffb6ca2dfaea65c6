package org.panelline.emulator.wire;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import org.jboss.logging.Logger;
import org.panelline.base.Daemons;

/** A loopback port that acts as a serial device server: one client at a time, until it is idle. */
public final class TcpOutlet implements Outlet {
  private final Cable cable;
  private final Duration idle;
  private final ServerSocket server;
  private final AtomicInteger ended = new AtomicInteger();

  /** It hangs up after 300 s, as a Zebra printer does. */
  public TcpOutlet(Cable cable) throws IOException {
    this(cable, Duration.ofMinutes(5));
  }

  public TcpOutlet(Cable cable, Duration idle) throws IOException {
    this.cable = cable;
    this.idle = idle;
    server = new ServerSocket(0, 4, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}));
    Daemons.start("emulator-" + server.getLocalPort(), this::serve);
  }

  private void serve() {
    byte[] buffer = new byte[512];
    while (!server.isClosed()) {
      try (Socket client = server.accept()) {
        client.setTcpNoDelay(true);
        client.setSoTimeout((int) idle.toMillis());
        for (int count = client.getInputStream().read(buffer);
            count > 0;
            count = client.getInputStream().read(buffer)) {
          client.getOutputStream().write(cable.carry(buffer, count));
        }
      } catch (IOException e) {
        Logger.getLogger(TcpOutlet.class).debug("The connection ended", e);
      }
      ended.incrementAndGet();
    }
  }

  public int connectionsEnded() {
    return ended.get();
  }

  @Override
  public String address() {
    return "tcp://127.0.0.1:" + server.getLocalPort();
  }

  @Override
  public void close() {
    try {
      server.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
