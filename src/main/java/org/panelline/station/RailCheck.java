package org.panelline.station;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.panelline.base.Keyed;
import org.panelline.instrument.power.PoweredPanel;
import org.panelline.instrument.power.Rail;
import org.panelline.instrument.power.SlotSample;
import org.panelline.panel.Limit;
import org.panelline.panel.Metric;
import org.panelline.panel.PanelSpec;
import org.panelline.panel.TestPattern;
import org.panelline.trace.Measurement;
import org.panelline.trace.Outcome;

/**
 * A slot's electrical readings against a model's limits.
 *
 * <p>A datasheet's currents hold at the typical supply voltage. So each rail's power is judged too,
 * against its current's limit at that voltage, and the power decides where the two differ.
 */
public final class RailCheck {
  /** The name of VDD's current on a pattern that has no limit of its own. */
  public static final String VDD_CURRENT = "vdd-current";

  private RailCheck() {}

  /**
   * What a panel's limits depend on.
   *
   * @param pattern what has been showing for long enough to settle, if that is known
   * @param warm whether the panel has had its warm-up, before which a backlight may draw less
   */
  public record Conditions(Optional<TestPattern> pattern, boolean warm) {
    public static Conditions cold(TestPattern pattern) {
      return new Conditions(Optional.of(pattern), false);
    }

    public static Conditions warm(TestPattern pattern) {
      return new Conditions(Optional.of(pattern), true);
    }
  }

  /** Samples a panel on a fixture while something else is measured, and judges it. */
  public static List<Measurement> guard(PoweredPanel panel, PanelSpec spec, Conditions conditions) {
    return confirmed(
        () -> panel.check().map(sample -> judge(sample, spec, conditions)).orElse(List.of()));
  }

  /**
   * Measures twice, and a third time if the two disagree: one garbled byte must neither pass a
   * panel nor condemn it.
   */
  public static List<Measurement> bestOfThree(Supplier<List<Measurement>> measure) {
    boolean passed = allPass(measure.get());
    List<Measurement> second = measure.get();
    return allPass(second) == passed ? second : measure.get();
  }

  /**
   * Measures once, and again if something is out of limits: the bus has no checksum, and one
   * garbled byte must not condemn a panel. If the two disagree, a third decides.
   */
  public static List<Measurement> confirmed(Supplier<List<Measurement>> measure) {
    List<Measurement> first = measure.get();
    if (allPass(first)) {
      return first;
    }
    List<Measurement> second = measure.get();
    return allPass(second) ? measure.get() : second;
  }

  public static boolean allPass(List<Measurement> measurements) {
    return measurements.stream().allMatch(m -> m.outcome() == Outcome.PASS);
  }

  public static List<Measurement> judge(SlotSample sample, PanelSpec spec, Conditions conditions) {
    Optional<Metric> own =
        conditions.pattern().flatMap(Metric::currentFor).filter(spec.limits()::containsKey);
    String name = own.map(Metric::key).orElse(VDD_CURRENT);
    Limit any = spec.anyPatternCurrent().withoutMin();
    Limit limit = own.map(metric -> spec.limit(metric).narrowedTo(any)).orElse(any);
    List<Measurement> all =
        new ArrayList<>(rail(sample.vdd(), Metric.VDD_VOLTAGE, name, limit, spec));
    Rail backlight = sample.backlight();
    if (backlight != null) {
      Limit warm = spec.limit(Metric.BACKLIGHT_CURRENT);
      all.addAll(
          rail(
              backlight,
              Metric.BACKLIGHT_VOLTAGE,
              Metric.BACKLIGHT_CURRENT.key(),
              conditions.warm() ? warm : warm.withoutMin(),
              spec));
      if (sample.status() != SlotSample.NO_STATUS) {
        all.add(status(sample.status(), spec));
      }
    }
    return all;
  }

  /** DET as a fault flag. FB1 and FB2 as open lamps: 0, 1, 2 to 3, or 4 and more. */
  private static Measurement status(int status, PanelSpec spec) {
    return spec.backlight() == PanelSpec.Backlight.FB
        ? Measurement.of("open-lamps", status == 3 ? 4 : status, "", Limit.atMost(0))
            .boundedIf(status >= 2, Measurement.Bound.AT_LEAST)
        : Measurement.of("backlight-fault", status, "", Limit.atMost(0));
  }

  /** The limit that a current or a power of this name has when the panel is warm. */
  public static Optional<Limit> limitOf(String name, PanelSpec spec) {
    String current = name.replace("power", "current");
    if (!current.contains("current")) {
      return Optional.empty();
    }
    Limit amps =
        Keyed.find(Metric.class, current)
            .map(spec::limit)
            .orElseGet(() -> spec.anyPatternCurrent().withoutMin());
    Double volts =
        spec.limit(name.startsWith("vdd") ? Metric.VDD_VOLTAGE : Metric.BACKLIGHT_VOLTAGE).typ();
    return name.equals(current) ? Optional.of(amps) : Optional.ofNullable(volts).map(amps::times);
  }

  public static String powerOf(String currentName) {
    return currentName.replace("current", "power");
  }

  private static List<Measurement> rail(
      Rail rail, Metric supply, String name, Limit limit, PanelSpec spec) {
    Limit range = spec.limit(supply);
    Double typical = range.typ();
    Measurement volts = Measurement.of(supply, rail.volts(), spec);
    Measurement current = drawn(name, rail.amps(), "A", limit, rail);
    if (volts.outcome() != Outcome.PASS) {
      // A short drags its supply down. That low voltage is the panel's doing, so it is left out.
      double most = limit.high() * (typical == null ? 1 : typical / range.low());
      boolean dragged = rail.volts() < range.low() && rail.amps() > most;
      return dragged
          ? List.of(current)
          : List.of(volts, drawn(name, rail.amps(), "A", Limit.NONE, rail));
    }
    if (typical == null) {
      return List.of(volts, current);
    }
    Measurement power =
        drawn(powerOf(name), rail.volts() * rail.amps(), "W", limit.times(typical), rail);
    boolean excused = power.outcome() == Outcome.PASS && current.outcome() != Outcome.PASS;
    return List.of(
        volts, excused ? drawn(name, rail.amps(), "A", Limit.NONE, rail) : current, power);
  }

  private static Measurement drawn(String name, double value, String unit, Limit limit, Rail rail) {
    return Measurement.of(name, value, unit, limit)
        .boundedIf(rail.saturated(), Measurement.Bound.AT_LEAST);
  }
}
