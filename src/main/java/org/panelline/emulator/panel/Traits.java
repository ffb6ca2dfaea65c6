package org.panelline.emulator.panel;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Function;
import org.panelline.panel.Limit;
import org.panelline.panel.Metric;
import org.panelline.panel.PanelSpec;
import org.panelline.panel.TestPattern;

/** What one panel is really like. It starts as a good panel; tests and defects change it. */
public final class Traits {
  /** The true value of each quantity. The station's own, such as voltages, are not here. */
  public final Map<Metric, Double> values = new EnumMap<>(Metric.class);

  public FlickerCurve curve;
  public int storedCode;

  /** DET as 0 or 1, or FB1 and FB2 as 0 to 3. */
  public int backlightStatus;

  /** How far the surface gets above the air. */
  public double warmingCelsius = 14;

  /** Set for a panel that the plant's own inspector or tester finds bad. */
  public boolean flawed;

  /** Set for a memory that acknowledges a store and keeps its old code. */
  public boolean wornMemory;

  /** A change that comes once the panel has been on this long. */
  public Duration changesAfter = Duration.ofDays(1000);

  public Consumer<Traits> change = traits -> {};

  public Traits(PanelSpec spec, Lot lot, Random random) {
    curve = lot.curve(random);
    storedCode = (int) (Lot.shippedCode(curve, random) * codesPerStep(spec));
    for (Metric metric : Metric.values()) {
      Limit limit =
          spec.limits().getOrDefault(metric, spec.reference().getOrDefault(metric, Limit.NONE));
      if (!metric.protective() && !metric.derived() && metric != Metric.BLACK_LUMINANCE) {
        double usual = typical(limit, unspecified(metric, spec));
        double room = Math.min(0.1 * usual, Math.min(limit.high() - usual, usual - limit.low()));
        values.put(
            metric, usual + room * Math.max(-0.6, Math.min(0.6, 0.25 * random.nextGaussian())));
      }
    }
    if (spec.limits().containsKey(Metric.UNIFORMITY_PERCENT)) {
      values.put(
          Metric.UNIFORMITY,
          100 / Math.min(100, typical(spec.limit(Metric.UNIFORMITY_PERCENT), 87)));
    }
    if (!spec.limit(Metric.COLOUR_GAMUT).admits(Metric.gamut(this::value))) {
      gamut(typical(spec.limit(Metric.COLOUR_GAMUT), 72));
    }
  }

  /**
   * Moves green along the line from the middle of red and blue, which scales the triangle's area.
   */
  public void gamut(double percent) {
    double factor = percent / Metric.gamut(this::value);
    for (Function<TestPattern, Metric> axis :
        List.<Function<TestPattern, Metric>>of(Metric::x, Metric::y)) {
      double middle =
          (value(axis.apply(TestPattern.RED)) + value(axis.apply(TestPattern.BLUE))) / 2;
      values.put(
          axis.apply(TestPattern.GREEN),
          middle + factor * (value(axis.apply(TestPattern.GREEN)) - middle));
    }
  }

  /**
   * A good panel's value under a limit: the typical one, or else {@code usual} if that passes well.
   */
  public static double typical(Limit limit, double usual) {
    if (limit.typ() != null) {
      return limit.typ();
    } else if (limit.min() != null && limit.max() != null) {
      return (limit.low() + limit.high()) / 2;
    }
    return Math.min(0.95 * limit.high(), Math.max(1.05 * limit.low(), usual));
  }

  /** What a panel is like where its spec does not say. The colours are sRGB's. */
  private static double unspecified(Metric metric, PanelSpec spec) {
    return switch (metric) {
      case WHITE_LUMINANCE -> 350;
      case CONTRAST -> 4000;
      case UNIFORMITY -> 1.15;
      case WHITE_X -> 0.313;
      case WHITE_Y, RED_Y -> 0.33;
      case RED_X -> 0.64;
      case GREEN_X -> 0.3;
      case GREEN_Y -> 0.6;
      case BLUE_X -> 0.15;
      case BLUE_Y -> 0.06;
      case BACKLIGHT_CURRENT -> spec.hasBacklight() ? spec.limit(metric).high() / 2 : 0;
      default -> spec.limit(Metric.VDD_CURRENT_WHITE).high() / 2;
    };
  }

  /** A curve has 128 steps, however many codes its chip has. */
  public static double codesPerStep(PanelSpec spec) {
    return spec.vcom() == null ? 1 : (1 << spec.vcom().chip().bits()) / 128.0;
  }

  public double value(Metric metric) {
    return requireNonNull(values.get(metric), metric.key());
  }
}
