package org.panelline.step.visual;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.panelline.files.YamlValue;
import org.panelline.panel.TestPattern;
import org.panelline.plant.Processes;
import org.panelline.plant.StationKind;
import org.panelline.plant.StepKind;
import org.panelline.plant.StepLimits;
import org.panelline.trace.Step;

/** A look at the panel. Its station may have a pattern source and a fixture, and needs neither. */
public final class VisualKind implements StepKind {
  public static final String KEY = "visual";

  /** The code that takes the last mark back. */
  static final String UNDO = "undo";

  /** {@code patience} is for each pattern. */
  public record Settings(List<TestPattern> patterns, StepLimits defects, Duration patience) {}

  /** What a scanner sends to mark a defect. */
  public static String code(String defect) {
    return "DEFECT/" + defect.toUpperCase(Locale.ROOT);
  }

  public static String undo() {
    return code(UNDO);
  }

  @Override
  public String key() {
    return KEY;
  }

  @Override
  public List<StationKind> stations() {
    return List.of(
        new StationKind(
            KEY,
            StationKind.Power.OPTIONAL,
            List.of(),
            List.of("bridge", "patterns"),
            spec -> List.of()));
  }

  @Override
  public List<TestPattern> patterns(Processes processes, Step step) {
    return processes.settings(step, Settings.class).patterns();
  }

  @Override
  public Optional<Record> readStep(YamlValue step) {
    step.only("kind", "patterns", "defects", "timeout-seconds");
    StepLimits defects = new StepLimits(step.get("defects"));
    if (defects.names().isEmpty() || defects.names().contains(UNDO)) {
      throw step.refuse("visual.no-defects", UNDO);
    }
    return Optional.of(
        new Settings(
            step.get("patterns").items().stream()
                .map(item -> item.choice(TestPattern.class))
                .toList(),
            defects,
            Duration.ofSeconds(step.get("timeout-seconds").integer(10, 3600, 240))));
  }
}
