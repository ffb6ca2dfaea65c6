package org.panelline.panel;

import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.panelline.base.Keyed;

/** A quantity that a spec or a plant can limit, with its unit and the values that make sense. */
public enum Metric implements Keyed {
  VDD_VOLTAGE("V", 0, 36),
  VDD_CURRENT_BLACK("A", 0, 50),
  VDD_CURRENT_WHITE("A", 0, 50),
  VDD_CURRENT_H_STRIPE("A", 0, 50),
  BACKLIGHT_VOLTAGE("V", 0, 36),
  BACKLIGHT_CURRENT("A", 0, 50),
  AMBIENT_TEMPERATURE("°C", -55, 125),
  SURFACE_TEMPERATURE("°C", -55, 125),
  WHITE_LUMINANCE("cd/m²", 0, 100_000),
  BLACK_LUMINANCE("cd/m²", 0, 100_000),
  CONTRAST("", 1, 10_000_000),
  UNIFORMITY("", 1, 10),
  WHITE_X("", 0, 1),
  WHITE_Y("", 0, 1),
  RED_X("", 0, 1),
  RED_Y("", 0, 1),
  GREEN_X("", 0, 1),
  GREEN_Y("", 0, 1),
  BLUE_X("", 0, 1),
  BLUE_Y("", 0, 1),
  /** The dimmest point's share of the brightest. */
  UNIFORMITY_PERCENT("%", 0, 100),
  /** The area of the primaries in CIE 1931, as a share of NTSC's. */
  COLOUR_GAMUT("%", 0, 200),
  /** Of the air, and judged only where a sensor measures it. */
  HUMIDITY("%", 0, 100),
  WET_BULB("°C", -55, 125);

  private final String unit;
  private final double lowest;
  private final double highest;

  Metric(String unit, double lowest, double highest) {
    this.unit = unit;
    this.lowest = lowest;
    this.highest = highest;
  }

  public String unit() {
    return unit;
  }

  double lowest() {
    return lowest;
  }

  double highest() {
    return highest;
  }

  /** Whether the station sets this quantity, so that a bad value is not the panel's fault. */
  public boolean setByStation() {
    return this == VDD_VOLTAGE || this == BACKLIGHT_VOLTAGE || ofAir();
  }

  /** Whether it is of the air, which switching a panel off does not mend. */
  public boolean ofAir() {
    return this == AMBIENT_TEMPERATURE || this == HUMIDITY || this == WET_BULB;
  }

  /** Whether going past this limit can harm the panel. */
  public boolean protective() {
    return setByStation() || this == SURFACE_TEMPERATURE;
  }

  /** Whether it is worked out from others, and only for a model that names it. */
  public boolean derived() {
    return this == UNIFORMITY_PERCENT || this == COLOUR_GAMUT;
  }

  /** {@link #COLOUR_GAMUT}, from the x and y of each primary. NTSC's area is 0.1582. */
  public static double gamut(ToDoubleFunction<Metric> of) {
    double redX = of.applyAsDouble(RED_X);
    double redY = of.applyAsDouble(RED_Y);
    return 100
        / 0.1582
        / 2
        * Math.abs(
            (of.applyAsDouble(GREEN_X) - redX) * (of.applyAsDouble(BLUE_Y) - redY)
                - (of.applyAsDouble(BLUE_X) - redX) * (of.applyAsDouble(GREEN_Y) - redY));
  }

  /** The limit on VDD current for a pattern, where datasheets give one. */
  public static Optional<Metric> currentFor(TestPattern pattern) {
    return switch (pattern) {
      case BLACK -> Optional.of(VDD_CURRENT_BLACK);
      case WHITE -> Optional.of(VDD_CURRENT_WHITE);
      case H_STRIPE -> Optional.of(VDD_CURRENT_H_STRIPE);
      default -> Optional.empty();
    };
  }

  public static Metric x(TestPattern colour) {
    return valueOf(colour.name() + "_X");
  }

  public static Metric y(TestPattern colour) {
    return valueOf(colour.name() + "_Y");
  }
}
