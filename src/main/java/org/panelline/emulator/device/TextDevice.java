package org.panelline.emulator.device;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;

/** An instrument that answers a line with a line. */
abstract class TextDevice implements Device {
  private final StringBuilder line = new StringBuilder();
  private final String ending;

  TextDevice(String ending) {
    this.ending = ending;
  }

  /** The reply, or "" for none. */
  abstract String answer(String command);

  @Override
  public final synchronized void receive(int value, ByteArrayOutputStream reply) {
    if (value != '\r' && value != '\n') {
      line.append((char) value);
    } else if (!line.isEmpty()) {
      String answer = answer(line.toString());
      line.setLength(0);
      reply.writeBytes((answer.isEmpty() ? "" : answer + ending).getBytes(US_ASCII));
    }
  }

  @Override
  public final synchronized void unplugged() {
    line.setLength(0);
  }
}
