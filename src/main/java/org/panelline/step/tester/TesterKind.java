package org.panelline.step.tester;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.panelline.files.YamlValue;
import org.panelline.plant.LineFile;
import org.panelline.plant.StationKind;
import org.panelline.plant.StepKind;
import org.panelline.plant.StepLimits;
import org.panelline.trace.Step;

/** A step whose results come from another tester, by the API or in files. It has no station. */
public final class TesterKind implements StepKind {
  public static final String KEY = "tester";

  /**
   * {@code folder} is as the line file has it. A file there is taken once it is unchanged for
   * {@code settle}.
   */
  public record Settings(StepLimits limits, @Nullable String folder, Duration settle) {}

  /** The line's steps of this kind, with their settings. */
  public static Map<Step, Settings> stepsOf(LineFile line) {
    return line.processes().ofKind(KEY, Settings.class);
  }

  @Override
  public String key() {
    return KEY;
  }

  @Override
  public List<StationKind> stations() {
    return List.of();
  }

  @Override
  public Optional<Record> readStep(YamlValue step) {
    step.only("kind", "limits", "folder", "settle-seconds");
    return Optional.of(
        new Settings(
            new StepLimits(step.get("limits")),
            step.get("folder").optional(YamlValue::text).orElse(null),
            Duration.ofSeconds(step.get("settle-seconds").integer(1, 3600, 2))));
  }
}
