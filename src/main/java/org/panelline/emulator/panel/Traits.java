package org.panelline.emulator.panel;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import org.panelline.panel.Limit;
import org.panelline.panel.Metric;
import org.panelline.panel.PanelSpec;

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

  /** Set for a memory that acknowledges a store and keeps its old code. */
  public boolean wornMemory;

  /** A change that comes once the panel has been on this long. */
  public Duration changesAfter = Duration.ofDays(1000);

  public Consumer<Traits> change = traits -> {};

  public Traits(PanelSpec spec, Lot lot, Random random) {
    curve = lot.curve(random);
    storedCode = Lot.shippedCode(curve, random);
    for (Metric metric : Metric.values()) {
      Limit limit =
          spec.limits().getOrDefault(metric, spec.reference().getOrDefault(metric, Limit.NONE));
      if (!metric.protective() && metric != Metric.BLACK_LUMINANCE) {
        double usual =
            requireNonNullElse(
                limit.typ(),
                switch (metric) {
                  case WHITE_LUMINANCE -> 350.0;
                  case UNIFORMITY -> 1.15;
                  default -> limit.max() == null ? 1 : limit.high() / 2;
                });
        double room = Math.min(0.1 * usual, Math.min(limit.high() - usual, usual - limit.low()));
        values.put(
            metric, usual + room * Math.max(-0.6, Math.min(0.6, 0.25 * random.nextGaussian())));
      }
    }
  }

  public double value(Metric metric) {
    return requireNonNull(values.get(metric), metric.key());
  }
}
