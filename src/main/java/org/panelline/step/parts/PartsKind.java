package org.panelline.step.parts;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.panelline.base.Message;
import org.panelline.files.YamlValue;
import org.panelline.plant.StationKind;
import org.panelline.plant.StepKind;
import org.panelline.trace.Step;

/** A step that passes once each of its parts has been scanned. */
public final class PartsKind implements StepKind {
  public static final String KEY = "parts";
  private static final int MOST_PARTS = 40;

  /** The pattern of each part's serial, in the order of the line file. */
  public record Settings(Map<String, Pattern> parts) {}

  @Override
  public String key() {
    return KEY;
  }

  @Override
  public List<StationKind> stations() {
    return List.of(StationKind.unpowered(KEY));
  }

  @Override
  public boolean takesParts() {
    return true;
  }

  @Override
  public Optional<Record> readStep(YamlValue step) {
    Map<String, Pattern> parts = new LinkedHashMap<>();
    step.only("kind", "parts")
        .get("parts")
        .entries()
        .forEach(
            (name, pattern) -> {
              if (!name.matches(Step.NAME)) {
                throw pattern.refuse("parts.bad-name", Message.excerpt(name));
              }
              parts.put(name, pattern.regex());
            });
    if (parts.isEmpty() || parts.size() > MOST_PARTS) {
      throw step.refuse("parts.none", MOST_PARTS);
    }
    return Optional.of(new Settings(parts));
  }
}
