package org.panelline.instrument.power;

import org.jspecify.annotations.Nullable;

/**
 * One look at a slot. A temperature that was not measured is NaN.
 *
 * @param driven whether the board drives VDD, signal and backlight; false after a power cut
 * @param unbroken whether VDD current has flowed without a break since power-up
 * @param status DET as 0 or 1, or FB1 and FB2 as 0 to 3; 0 is normal
 */
public record SlotSample(
    boolean driven,
    boolean unbroken,
    Rail vdd,
    @Nullable Rail backlight,
    int status,
    double surfaceCelsius,
    double ambientCelsius) {
  /** The status where no wire brings it. */
  public static final int NO_STATUS = -1;

  /** This sample, with the air as another instrument read it. */
  public SlotSample withAmbient(double celsius) {
    return new SlotSample(driven, unbroken, vdd, backlight, status, surfaceCelsius, celsius);
  }

  /** This sample, with VDD as another instrument read it. */
  public SlotSample withVdd(Rail other) {
    return new SlotSample(
        driven, unbroken, other, backlight, status, surfaceCelsius, ambientCelsius);
  }
}
