package org.panelline.emulator.device;

import java.io.ByteArrayOutputStream;

/** The far end of a serial cable. */
public interface Device {

  /** Called once for bytes that came together, before they are received. */
  default void arrival() {}

  void receive(int value, ByteArrayOutputStream reply);

  /** Its cable was pulled. */
  void unplugged();
}
