package org.panelline.emulator;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.files.Json;
import org.panelline.instrument.Instrument;
import org.panelline.panel.Limit;
import org.panelline.plant.StepLimits;
import org.panelline.step.visual.VisualKind;

/**
 * What the plant's own people and testers find in an emulated panel. It is made up from the panel's
 * serial.
 */
public final class OwnSteps {
  private OwnSteps() {}

  /**
   * The defects' codes, with their places. A panel that is not flawed has no more than the step
   * allows.
   */
  public static List<String> seen(EmulatedPanel panel, StepLimits defects) {
    Random random = PanelStock.seeded(panel.serial() + " looked at");
    List<String> codes = new ArrayList<>();
    String worst =
        panel.traits().flawed ? defects.names().get(random.nextInt(defects.names().size())) : "";
    for (String defect : defects.names()) {
      int most = (int) Math.min(20, defects.judge(defect, 0).limit().high());
      int count =
          defect.equals(worst)
              ? most + 1
              : Math.min(most, ((int) random.nextExponential()) * 2 / 3);
      for (int i = 0; i < count; i++) {
        // Most lie toward one corner, as where a gripper holds the glass.
        codes.add(
            VisualKind.code(defect)
                + "/"
                + (int) (999 * Math.sqrt(random.nextDouble()))
                + "/"
                + (int) (999 * Math.pow(random.nextDouble(), 2)));
      }
    }
    return codes;
  }

  /** A tester's result, in our JSON. */
  public static String tested(EmulatedPanel panel, StepLimits limits, String id) {
    return Json.write(
        Map.of(
            "serial",
            panel.serial(),
            "id",
            id,
            "tester",
            Instrument.EMULATED_MARK,
            "outcome",
            panel.traits().flawed ? "fail" : "pass",
            "measurements",
            readings(limits, panel.serial()).entrySet().stream()
                .map(reading -> Map.of("name", reading.getKey(), "value", reading.getValue()))
                .toList()));
  }

  /** A value well inside each limit. */
  public static Map<String, Double> readings(StepLimits limits, String seed) {
    Random random = PanelStock.seeded(seed + " measured");
    Map<String, Double> readings = new LinkedHashMap<>();
    for (String name : limits.names()) {
      Limit limit = limits.judge(name, 0).limit();
      double low = limit.min() != null ? limit.low() : limit.high() - Math.abs(limit.high());
      double high = limit.max() != null ? limit.high() : limit.low() + Math.abs(limit.low());
      readings.put(
          name, low + (high - low) * Math.max(0.1, Math.min(0.9, random.nextGaussian(0.5, 0.08))));
    }
    return readings;
  }
}
