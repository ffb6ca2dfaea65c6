package org.panelline.emulator.wire;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import org.jboss.logging.Logger;

/** A loopback port that acts as a serial device server: one client at a time. */
public final class TcpOutlet implements Outlet {
  private final Cable cable;
  private final ServerSocket server;

  public TcpOutlet(Cable cable) throws IOException {
    this.cable = cable;
    server = new ServerSocket(0, 4, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}));
    Thread thread = new Thread(this::serve, "emulator-" + server.getLocalPort());
    thread.setDaemon(true);
    thread.start();
  }

  private void serve() {
    byte[] buffer = new byte[512];
    while (!server.isClosed()) {
      try (Socket client = server.accept()) {
        client.setTcpNoDelay(true);
        for (int count = client.getInputStream().read(buffer);
            count > 0;
            count = client.getInputStream().read(buffer)) {
          client.getOutputStream().write(cable.carry(buffer, count));
        }
      } catch (IOException e) {
        Logger.getLogger(TcpOutlet.class).debug("The connection ended", e);
      }
    }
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
