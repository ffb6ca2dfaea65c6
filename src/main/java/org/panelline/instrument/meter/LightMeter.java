package org.panelline.instrument.meter;

import java.util.List;
import org.panelline.instrument.Instrument;

/** A colour analyser with one probe on the panel. */
public interface LightMeter extends Instrument {

  /** Colour and luminance. Too little light is a reading here, since black is measured too. */
  Light light();

  /**
   * Flicker as FMA, in percent. Above the meter's range it is the top of that range, with a
   * warning. Too little light is a {@link Fault}.
   */
  double flickerPercent();

  /** Refuses if this meter measures no flicker. */
  default void requireFlicker() {}

  /** Whether a zero calibration is due before the next reading. */
  boolean needsZero();

  /** Whether someone must cap the probe for a zero calibration. */
  boolean zeroNeedsCap();

  void zero();

  /** Warnings that did not spoil a reading, since the last call. */
  List<String> takeWarnings();

  /** Luminance is in cd/m². Below the meter's range, it is an upper bound and the colour is NaN. */
  record Light(double x, double y, double luminance, boolean belowRange) {}
}
