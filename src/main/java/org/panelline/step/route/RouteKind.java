package org.panelline.step.route;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.panelline.files.YamlValue;
import org.panelline.plant.StationKind;
import org.panelline.plant.StepKind;
import org.panelline.plant.StepLimits;

/** A step whose readings come from one of the plant's own routes. */
public final class RouteKind implements StepKind {
  static final String KEY = "route";

  /** {@code route} is the ID of the route. */
  record Settings(String route, StepLimits limits, Duration timeout) {}

  @Override
  public String key() {
    return KEY;
  }

  @Override
  public List<StationKind> stations() {
    return List.of(StationKind.unpowered(KEY));
  }

  @Override
  public Optional<Record> readStep(YamlValue step) {
    step.only("kind", "route", "limits", "timeout-seconds");
    StepLimits limits = new StepLimits(step.get("limits"));
    if (limits.names().isEmpty()) {
      throw step.refuse("route.no-limits");
    }
    return Optional.of(
        new Settings(
            step.get("route").text(),
            limits,
            Duration.ofSeconds(step.get("timeout-seconds").integer(1, 3600, 60))));
  }
}
