package org.panelline.plant;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.panelline.base.FreeText;
import org.panelline.base.Message;
import org.panelline.files.YamlValue;
import org.panelline.panel.Limit;
import org.panelline.trace.Measurement;
import org.panelline.trace.Step;

/** The limits that the line file gives one of the plant's own steps, by reading. */
public final class StepLimits {
  private static final double LARGEST = 1e12;
  private static final int LONGEST_UNIT = 20;

  private final Map<String, Declared> declared = new LinkedHashMap<>();

  private record Declared(Limit limit, String unit) {}

  public StepLimits(YamlValue limits) {
    limits.entries().forEach((name, yaml) -> declared.put(name, read(name, yaml)));
  }

  public List<String> names() {
    return List.copyOf(declared.keySet());
  }

  /** Empty for a reading that has none, or is not named. */
  public String unit(String name) {
    return judge(name, 0).unit();
  }

  /** A reading that is not named has no limit. */
  public Measurement judge(String name, double value) {
    Declared found = declared.getOrDefault(name, new Declared(Limit.NONE, ""));
    return Measurement.of(name, value, found.unit(), found.limit());
  }

  private static Declared read(String name, YamlValue yaml) {
    if (!name.matches(Step.NAME)) {
      throw yaml.refuse("process.bad-reading", Message.excerpt(name));
    }
    yaml.only("min", "max", "unit");
    Limit limit = Limit.between(end(yaml.get("min")), end(yaml.get("max")));
    if (limit.equals(Limit.NONE) || limit.low() > limit.high()) {
      throw yaml.refuse("process.bad-limit", name);
    }
    YamlValue unit = yaml.get("unit");
    return new Declared(
        limit,
        unit.text("").isEmpty() ? "" : unit.as(text -> FreeText.of("unit", text, LONGEST_UNIT)));
  }

  private static @Nullable Double end(YamlValue yaml) {
    return yaml.optional(value -> value.number(-LARGEST, LARGEST)).orElse(null);
  }
}
