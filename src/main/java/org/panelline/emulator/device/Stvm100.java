package org.panelline.emulator.device;

import java.time.Duration;
import org.panelline.emulator.panel.EmulatedPanel;

/**
 * ST's STVM100, from its datasheet and not from our description of it. Every byte is a code, and
 * bit 0 alone says that it is not to be stored.
 */
final class Stvm100 implements I2cPart {
  /** The datasheet's time is not known. This one outlasts the usual wait. */
  private static final Duration STORING = Duration.ofMillis(150);

  private final EmulatedPanel panel;
  private final EmulatedBus bus;
  private long busyUntil = Long.MIN_VALUE / 2;

  Stvm100(EmulatedPanel panel, EmulatedBus bus) {
    this.panel = panel;
    this.bus = bus;
  }

  @Override
  public boolean start() {
    return panel.addressed(bus.now(), bus.khz()) && bus.now() >= busyUntil;
  }

  /** With WP low it takes neither kind of write. */
  @Override
  public void write(int index, int value) {
    if (panel.pins().writeEnable()) {
      panel.adjust(value >> 1);
      if ((value & 1) == 0) {
        panel.store();
        busyUntil = bus.now() + STORING.toNanos();
      }
    }
  }

  @Override
  public int read(int index) {
    return (panel.code() << 1) | bus.random().nextInt(2);
  }
}
