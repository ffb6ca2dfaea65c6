package org.panelline.instrument.power;

import java.util.Optional;
import org.panelline.instrument.bridge.I2cChannel;
import org.panelline.panel.PanelSpec;

/** One place for a panel: what switches its power, and what measures it. One user at a time. */
public interface Slot {
  /** The fact that says who kept the order of the power sequence. */
  String KEEPER = "power-order-kept-by";

  /** The delays of one power-up, in milliseconds, each as short as it can have been. */
  record Sequence(
      double offBeforeOn, double vddToSignal, double signalToBacklight, boolean timedByBridge) {}

  /**
   * What a slot can do.
   *
   * @param switches whether the program can switch it, or only a person
   * @param sequences whether the program keeps the power order, or the fixture
   * @param latches whether a break in the current between two samples shows
   * @param status whether it reads a backlight's own report of a fault
   */
  record Abilities(
      boolean switches,
      boolean sequences,
      boolean measures,
      boolean latches,
      boolean status,
      boolean surface,
      boolean air) {
    static final Abilities ALL = new Abilities(true, true, true, true, true, true, true);
  }

  String name();

  Abilities abilities();

  /** True until the slot has been seen to be off: at the start, and after a failed power-down. */
  boolean mayBeLive();

  /** Checks that the slot's parts answer, and switches nothing. */
  void probe(boolean temperatures);

  /** Whether it went off by losing its own power, and not by a command. */
  boolean wasReset();

  /** Powers a panel up. If anything goes wrong, it is powered down again before this throws. */
  PoweredPanel powerUp(PanelSpec spec);

  void powerDown();

  /** For a slot that measures. */
  SlotSample sample(PanelSpec spec, boolean temperatures);

  /** Whether a sample shows a panel drawing current. */
  boolean occupied(Rail vdd);

  /** The way to the panel's own I2C pins, if they are wired. */
  Optional<I2cChannel> channel();
}
