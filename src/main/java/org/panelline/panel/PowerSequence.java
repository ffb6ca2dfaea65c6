package org.panelline.panel;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A model's power timing. Up: backlight supply, VDD, signal, backlight. Down: the reverse.
 *
 * @param vddToSignalMax absent where the datasheet sets no maximum
 * @param supplyToBacklight from the backlight's supply to its enable, where it has a backlight
 */
public record PowerSequence(
    Duration vddToSignalMin,
    @Nullable Duration vddToSignalMax,
    Duration signalToBacklight,
    @Nullable Duration supplyToBacklight,
    Duration offBeforeOn) {

  /** Whether every sequence that this allows is also allowed by the other. */
  boolean within(PowerSequence other) {
    Duration forever = Duration.ofDays(1);
    return vddToSignalMin.compareTo(other.vddToSignalMin) >= 0
        && requireNonNullElse(vddToSignalMax, forever)
                .compareTo(requireNonNullElse(other.vddToSignalMax, forever))
            <= 0
        && signalToBacklight.compareTo(other.signalToBacklight) >= 0
        && requireNonNullElse(supplyToBacklight, Duration.ZERO)
                .compareTo(requireNonNullElse(other.supplyToBacklight, Duration.ZERO))
            >= 0
        && offBeforeOn.compareTo(other.offBeforeOn) >= 0;
  }
}
