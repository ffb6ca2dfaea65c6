package org.panelline.emulator.wire;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;

/** Where a driver reaches a cable. */
public interface Outlet extends AutoCloseable {

  /** The address, as a line file gives it. */
  String address();

  @Override
  void close();

  /** A pseudo-terminal with a link to it in this folder, or loopback TCP where there are none. */
  static Outlet open(Cable cable, Path folder, String name) {
    try {
      return PtyOutlet.available()
          ? new PtyOutlet(cable, folder.resolve(name))
          : new TcpOutlet(cable);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
