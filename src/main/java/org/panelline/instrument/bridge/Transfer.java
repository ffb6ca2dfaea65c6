package org.panelline.instrument.bridge;

import java.util.OptionalInt;
import org.panelline.instrument.link.Port;

/**
 * One I2C transaction: a write, a read, or both with a repeated start between them.
 *
 * @param harmless for a part that a stray byte could damage: a value that it may safely take in
 *     place of a data byte. Each byte then goes out only after the one before it was acknowledged.
 */
public record Transfer(int address, byte[] written, int readLength, OptionalInt harmless) {
  /** The longest write that every bridge clocks out in one go. */
  public static final int MAX_WRITE = 60;

  public Transfer {
    if (written.length + readLength == 0
        || written.length > MAX_WRITE
        || readLength < 0
        || readLength > 2) {
      throw new IllegalArgumentException("A transfer writes at most 60 bytes, and reads at most 2");
    }
  }

  public static Transfer write(int address, int... bytes) {
    return new Transfer(address, Port.bytes(bytes), 0, OptionalInt.empty());
  }

  public static Transfer read(int address, int register, int length) {
    return new Transfer(address, Port.bytes(register), length, OptionalInt.empty());
  }

  public Transfer stepByStep(int harmlessValue) {
    return new Transfer(address, written, readLength, OptionalInt.of(harmlessValue));
  }

  boolean stepwise() {
    return harmless.isPresent();
  }
}
