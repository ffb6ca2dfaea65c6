package org.panelline.panel;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A model's power timing. Up: backlight supply, VDD, signal, backlight. Down: the reverse.
 *
 * @param vddToSignalMax absent where the datasheet sets no maximum
 * @param supplyToBacklight from the backlight's supply to its enable, where it has a backlight
 * @param down absent where the datasheet gives only the order
 */
public record PowerSequence(
    Duration vddToSignalMin,
    @Nullable Duration vddToSignalMax,
    Duration signalToBacklight,
    @Nullable Duration supplyToBacklight,
    Duration offBeforeOn,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Down down) {
  /** The delays of powering down. Each is zero where the datasheet has none. */
  public record Down(
      Duration backlightToSignal,
      Duration signalToVddMin,
      @Nullable Duration signalToVddMax,
      Duration backlightToSupply) {
    public static final Down NONE = new Down(Duration.ZERO, Duration.ZERO, null, Duration.ZERO);

    /**
     * What suits both models, for a panel that is not known. Where they conflict, a maximum holds.
     */
    public Down and(Down other) {
      Duration max =
          Stream.of(signalToVddMax, other.signalToVddMax)
              .filter(Objects::nonNull)
              .min(Comparator.naturalOrder())
              .orElse(null);
      Duration min = Collections.max(List.of(signalToVddMin, other.signalToVddMin));
      return new Down(
          Collections.max(List.of(backlightToSignal, other.backlightToSignal)),
          max != null && min.compareTo(max) >= 0 ? max.dividedBy(2) : min,
          max,
          Collections.max(List.of(backlightToSupply, other.backlightToSupply)));
    }
  }

  public Down downOrNone() {
    return requireNonNullElse(down, Down.NONE);
  }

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
