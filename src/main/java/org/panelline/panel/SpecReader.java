package org.panelline.panel;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.panelline.base.Keyed;
import org.panelline.files.YamlValue;

/** Reads one spec file, and refuses what no panel could be. */
final class SpecReader {
  private SpecReader() {}

  static PanelSpec read(YamlValue yaml) {
    yaml.only(
        "model",
        "aliases",
        "part-number",
        "description",
        "datasheet",
        "datasheet-revision",
        "preliminary",
        "input",
        "frame-rate-hz",
        "backlight",
        "power",
        "vcom",
        "aging-minutes",
        "warm-up-minutes",
        "uniformity-points",
        "limits",
        "former-limits",
        "reference",
        "packing",
        "laboratory",
        "contradictions");
    PanelSpec.Backlight backlight = yaml.get("backlight").choice(PanelSpec.Backlight.class);
    boolean lit = backlight != PanelSpec.Backlight.NONE;
    Map<String, String> laboratory = new LinkedHashMap<>();
    yaml.get("laboratory").entries().forEach((name, value) -> laboratory.put(name, value.text()));
    PowerSequence power = power(yaml.get("power").required(), lit);
    VcomProcedure vcom = yaml.get("vcom").optional(SpecReader::vcom).orElse(null);
    Duration aging = Duration.ofMinutes(yaml.get("aging-minutes").integer(60, 10_000));
    Duration warmUp = Duration.ofMinutes(yaml.get("warm-up-minutes").integer(0, 1000));
    Map<Metric, Limit> limits = limits(yaml.get("limits").required());
    requireGuards(yaml.get("limits"), limits, lit);
    PackingSpec packing = PackingSpec.read(yaml.get("packing").required());
    YamlValue points = yaml.get("uniformity-points");
    if (!points.text("9").matches("5|9")) {
      throw points.refuse("yaml.not-choice", "uniformity-points", points.text(), "5, 9");
    }
    return new PanelSpec(
            yaml.get("model").text(),
            yaml.get("aliases").items().stream().map(YamlValue::text).toList(),
            yaml.get("part-number").optional(YamlValue::text).orElse(null),
            yaml.get("description").text(),
            yaml.get("datasheet").text(),
            yaml.get("datasheet-revision").optional(YamlValue::text).orElse(null),
            yaml.get("preliminary").flag(false),
            "",
            yaml.get("input").text(),
            yaml.get("frame-rate-hz").integer(1, 1000),
            backlight,
            power,
            vcom,
            aging,
            warmUp,
            points.text("9").equals("5"),
            limits,
            limits(yaml.get("reference")),
            packing,
            laboratory,
            yaml.get("contradictions").items().stream()
                .map(
                    item ->
                        new PanelSpec.Contradiction(
                            item.only("says", "used").get("says").text(), item.get("used").text()))
                .toList())
        .revised(limits);
  }

  static Map<Metric, Limit> limits(YamlValue yaml) {
    Map<Metric, Limit> limits = new EnumMap<>(Metric.class);
    yaml.only(Keyed.keys(Metric.class))
        .entries()
        .forEach(
            (name, value) -> {
              Metric metric = Keyed.find(Metric.class, name).orElseThrow();
              limits.put(
                  metric,
                  Limit.read(metric, value.only("min", "typ", "max", "deviation"), Limit.NONE));
            });
    return Collections.unmodifiableMap(limits);
  }

  /** The racks' guard and the final test cannot work without these. */
  private static void requireGuards(YamlValue yaml, Map<Metric, Limit> limits, boolean lit) {
    List<Metric> needMax =
        new ArrayList<>(
            List.of(
                Metric.VDD_VOLTAGE,
                Metric.VDD_CURRENT_WHITE,
                Metric.AMBIENT_TEMPERATURE,
                Metric.SURFACE_TEMPERATURE));
    if (lit) {
      needMax.addAll(List.of(Metric.BACKLIGHT_VOLTAGE, Metric.BACKLIGHT_CURRENT));
    }
    for (Metric metric : needMax) {
      if (limits.getOrDefault(metric, Limit.NONE).max() == null) {
        throw yaml.refuse("spec.limit-needed", metric.key(), "max");
      }
    }
    for (Metric metric : List.of(Metric.VDD_VOLTAGE, Metric.CONTRAST)) {
      if (limits.getOrDefault(metric, Limit.NONE).min() == null) {
        throw yaml.refuse("spec.limit-needed", metric.key(), "min");
      }
    }
  }

  private static PowerSequence power(YamlValue yaml, boolean lit) {
    yaml.only(
        "vdd-to-signal-ms",
        "signal-to-backlight-ms",
        "backlight-supply-to-enable-ms",
        "off-before-on-ms",
        "down");
    YamlValue window = yaml.get("vdd-to-signal-ms").required().only("min", "max");
    Duration min = millis(window.get("min"));
    Duration max = window.get("max").optional(SpecReader::millis).orElse(null);
    if (max != null && max.compareTo(min) <= 0) {
      throw window.refuse("spec.limit-order", "vdd-to-signal-ms");
    }
    return new PowerSequence(
        min,
        max,
        millis(yaml.get("signal-to-backlight-ms")),
        lit ? millis(yaml.get("backlight-supply-to-enable-ms")) : null,
        millis(yaml.get("off-before-on-ms")),
        yaml.get("down").optional(SpecReader::down).orElse(null));
  }

  private static PowerSequence.Down down(YamlValue yaml) {
    yaml.only("backlight-to-signal-ms", "signal-to-vdd-ms", "backlight-to-supply-ms");
    YamlValue window = yaml.get("signal-to-vdd-ms").only("min", "max");
    Duration min = shortDelay(window.get("min"));
    Duration max = window.get("max").optional(SpecReader::millis).orElse(null);
    if (max != null && max.compareTo(min.plusMillis(1)) < 0) {
      throw window.refuse("spec.limit-order", "signal-to-vdd-ms");
    }
    return new PowerSequence.Down(
        shortDelay(yaml.get("backlight-to-signal-ms")),
        min,
        max,
        shortDelay(yaml.get("backlight-to-supply-ms")));
  }

  /** A rack powers down slot by slot, and must be done before the program ends. */
  private static Duration shortDelay(YamlValue yaml) {
    return Duration.ofNanos(Math.round(yaml.number(0, 1000, 0) * 1e6));
  }

  private static VcomProcedure vcom(YamlValue yaml) {
    boolean registers = !yaml.get("chip").present() && yaml.get("address").present();
    if (registers) {
      yaml.only(
          "address",
          "max-clock-khz",
          "control-register",
          "code-register",
          "reset",
          "store",
          "after-power-on-ms",
          "before-power-off-ms");
    } else {
      yaml.only("chip", "after-power-on-ms", "before-power-off-ms");
    }
    return new VcomProcedure(
        registers ? ChipSpec.fromRegisters(yaml) : ChipSpec.from(yaml.get("chip").required()),
        millis(yaml.get("after-power-on-ms")),
        millis(yaml.get("before-power-off-ms")));
  }

  private static Duration millis(YamlValue yaml) {
    return Duration.ofNanos(Math.round(yaml.number(0, 60_000) * 1e6));
  }
}
