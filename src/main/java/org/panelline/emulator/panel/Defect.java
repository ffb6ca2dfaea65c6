package org.panelline.emulator.panel;

import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.panelline.panel.Metric;
import org.panelline.panel.PanelSpec;

/** The ways in which an emulated panel can be bad. */
public enum Defect {
  OVER_CURRENT,
  SHORTS_WHILE_AGING,
  OVERHEATS,
  LOW_CONTRAST,
  FLICKERS,
  OPTIMUM_OUT_OF_RANGE,
  DRIFTS,
  DIM,
  UNEVEN,
  OFF_COLOUR,
  BACKLIGHT_FAULT;

  /** Those that the line can find in this model. */
  public static List<Defect> possibleIn(PanelSpec spec) {
    return Stream.of(values())
        .filter(
            defect ->
                switch (defect) {
                  case FLICKERS, OPTIMUM_OUT_OF_RANGE, DRIFTS -> spec.vcom() != null;
                  case DIM -> spec.limit(Metric.WHITE_LUMINANCE).min() != null;
                  case UNEVEN -> spec.limit(Metric.UNIFORMITY).max() != null;
                  case OFF_COLOUR -> spec.limit(Metric.WHITE_X).max() != null;
                  case BACKLIGHT_FAULT -> spec.hasBacklight();
                  default -> true;
                })
        .toList();
  }

  public void afflict(Traits traits, PanelSpec spec) {
    switch (this) {
      case OVER_CURRENT ->
          traits.values.put(
              Metric.VDD_CURRENT_WHITE, 1.2 * spec.limit(Metric.VDD_CURRENT_WHITE).high());
      case SHORTS_WHILE_AGING ->
          later(
              traits,
              t ->
                  Stream.of(Metric.VDD_CURRENT_BLACK, Metric.VDD_CURRENT_WHITE)
                      .forEach(
                          metric -> t.values.put(metric, 1.5 * spec.anyPatternCurrent().high())));
      case OVERHEATS -> traits.warmingCelsius = 55;
      case LOW_CONTRAST ->
          traits.values.put(Metric.CONTRAST, 0.8 * spec.limit(Metric.CONTRAST).low());
      case FLICKERS -> traits.curve = traits.curve.withFloor(16);
      case OPTIMUM_OUT_OF_RANGE -> traits.curve = traits.curve.movedTo(133);
      case DRIFTS -> later(traits, t -> t.curve = t.curve.movedTo(t.curve.optimum() + 14));
      case DIM ->
          traits.values.put(
              Metric.WHITE_LUMINANCE, 0.85 * spec.limit(Metric.WHITE_LUMINANCE).low());
      case UNEVEN ->
          traits.values.put(Metric.UNIFORMITY, 1.15 * spec.limit(Metric.UNIFORMITY).high());
      case OFF_COLOUR ->
          traits.values.put(Metric.WHITE_X, spec.limit(Metric.WHITE_X).high() + 0.015);
      case BACKLIGHT_FAULT -> later(traits, t -> t.backlightStatus = 1);
    }
  }

  private static void later(Traits traits, Consumer<Traits> change) {
    traits.changesAfter = Duration.ofMinutes(25);
    traits.change = change;
  }
}
