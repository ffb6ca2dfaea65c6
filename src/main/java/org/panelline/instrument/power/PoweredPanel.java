package org.panelline.instrument.power;

import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Fault;
import org.panelline.base.LineClock;
import org.panelline.instrument.bridge.I2cChannel;
import org.panelline.instrument.vcom.VcomChip;
import org.panelline.panel.PanelSpec;
import org.panelline.panel.VcomProcedure;

/** A panel that is on. Closing it powers it down in order, after the I2C quiet time. */
public final class PoweredPanel implements AutoCloseable {
  private static final Duration MARGIN = Duration.ofMillis(5);

  private final Slot slot;
  private final PanelSpec spec;
  private final LineClock clock;
  private final Optional<Slot.Sequence> sequence;
  private final Runnable enableWrites;
  private final long litSince;
  private long onSince;
  private long seenLit;
  private @Nullable Long quietUntil;

  PoweredPanel(
      Slot slot,
      PanelSpec spec,
      LineClock clock,
      long onSince,
      Optional<Slot.Sequence> sequence,
      Runnable enableWrites) {
    this.slot = slot;
    this.spec = spec;
    this.clock = clock;
    this.enableWrites = enableWrites;
    this.onSince = onSince;
    this.sequence = sequence;
    litSince = clock.nanos();
    seenLit = litSince;
  }

  /** Absent where the fixture kept the order. */
  public Optional<Slot.Sequence> sequence() {
    return sequence;
  }

  /** Where a person switched it on, that was before this time. */
  public void scannedAt(long nanos) {
    onSince = slot.abilities().switches() ? onSince : nanos;
  }

  /** A {@link #sample}, if the slot measures anything. If not, the panel is taken to be on. */
  public Optional<SlotSample> check() {
    if (slot.abilities().measures()) {
      return Optional.of(sample());
    }
    seenLit = clock.nanos();
    return Optional.empty();
  }

  /** Whether its I2C pins are wired. */
  public boolean reachable() {
    return slot.channel().isPresent();
  }

  /**
   * Reads the rails. A slot that has lost power, or whose panel draws nothing, is a fault if it is
   * seen twice: the bus has no checksum.
   */
  public SlotSample sample() {
    SlotSample sample = slot.sample(spec, false);
    if (!sample.driven() || !connected(sample)) {
      sample = slot.sample(spec, false);
    }
    if (!sample.driven()) {
      throw new Fault("slot.lost-power", slot.name());
    }
    if (!connected(sample)) {
      throw new Fault("slot.empty", slot.name());
    }
    seenLit = clock.nanos();
    return sample;
  }

  /** When a sample last showed the panel on with no break, on the monotonic clock. */
  public long seenLit() {
    return seenLit;
  }

  /** From its power-up to {@link #seenLit}. */
  public Duration litFor() {
    return Duration.ofNanos(seenLit - litSince);
  }

  private boolean connected(SlotSample sample) {
    return slot.occupied(sample.vdd()) && sample.unbroken();
  }

  /** The VCOM chip, once its I2C window has opened. Its memory stays protected. */
  public VcomChip vcom() {
    VcomProcedure procedure = VcomChip.procedureOf(spec);
    clock.sleepUntil(onSince + procedure.afterPowerOn().plus(MARGIN).toNanos());
    I2cChannel timed =
        transfers -> {
          try {
            return slot.channel().orElseThrow().run(transfers);
          } finally {
            quietUntil = clock.nanos() + procedure.beforePowerOff().plus(MARGIN).toNanos();
          }
        };
    return new VcomChip(timed, spec);
  }

  /** The VCOM chip with WP raised, until the panel is powered down. */
  public VcomChip writableVcom() {
    VcomChip chip = vcom();
    enableWrites.run();
    return chip;
  }

  @Override
  public void close() {
    if (quietUntil != null) {
      clock.sleepUntil(quietUntil);
    }
    slot.powerDown();
  }
}
