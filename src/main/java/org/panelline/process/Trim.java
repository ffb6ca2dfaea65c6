package org.panelline.process;

import java.util.Optional;
import org.panelline.files.YamlValue;
import org.panelline.trace.Entry;
import org.panelline.trace.Step;

/**
 * What a passed VCOM step leaves in history for the steps after it. One made by eye has no flicker.
 */
public record Trim(int code, Optional<Double> flicker) {
  public static final String CODE = "vcom-code";
  public static final String FLICKER = "flicker";

  /** Whether a reading's limit may be the unit's own, set by its trim, and no specification. */
  public static boolean setsLimit(String step, String name) {
    return step.equals(Step.FINAL_TEST.name()) && name.equals(FLICKER);
  }

  /** The unit's newest, from the line or a bench. */
  public static Optional<Trim> of(UnitSnapshot unit) {
    return unit.last(entry -> entry.passed(Step.VCOM))
        .map(
            pass -> new Trim(pass.measured(CODE).orElseThrow().intValue(), pass.measured(FLICKER)));
  }

  /** Whether the last thing done to its VCOM was a trim that passed under a meter. */
  public static boolean standsMetered(UnitSnapshot unit) {
    return unit.last(
            entry -> entry.kind == Entry.Kind.VCOM_STORE || Step.VCOM.name().equals(entry.step))
        .filter(entry -> entry.passed(Step.VCOM))
        .flatMap(pass -> pass.measured(FLICKER))
        .isPresent();
  }

  /**
   * The most flicker that passes at any step, in percent FMA, from the line file's "vcom" block.
   */
  public static double maxFlicker(YamlValue vcom) {
    return vcom.get("max-flicker").number(0.1, 100, 10);
  }
}
