package org.panelline.plant;

import java.time.Duration;
import java.time.LocalDate;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.files.YamlValue;
import org.panelline.panel.Catalog;
import org.panelline.panel.Limit;
import org.panelline.panel.Metric;
import org.panelline.panel.PanelSpec;
import org.panelline.trace.Measurement;
import org.panelline.trace.Step;

/**
 * A panel with known values, which shows whether a station's meter still reads true.
 *
 * @param id its serial, or whatever its label says
 * @param warmUp how long it is lit before its optics are read
 */
public record Reference(
    String id,
    PanelSpec spec,
    Duration warmUp,
    @Nullable LocalDate calibrationDue,
    List<Known> values) {
  public static final String FLICKER = "flicker";

  /** What is read at the centre, so that nobody moves the probe. */
  private static final List<Metric> OPTICS =
      List.of(
          Metric.WHITE_LUMINANCE,
          Metric.BLACK_LUMINANCE,
          Metric.CONTRAST,
          Metric.WHITE_X,
          Metric.WHITE_Y,
          Metric.RED_X,
          Metric.RED_Y,
          Metric.GREEN_X,
          Metric.GREEN_Y,
          Metric.BLUE_X,
          Metric.BLUE_Y);

  /** A value, and how far a reading may be from it. */
  public record Known(String name, double value, double tolerance) {
    public Limit limit() {
      return Limit.between(value - tolerance, value + tolerance).times(1);
    }
  }

  /** By their IDs, in capitals. */
  static Map<String, Reference> readAll(YamlValue yaml, Catalog catalog) {
    Map<String, Reference> all = new LinkedHashMap<>();
    yaml.entries()
        .forEach(
            (name, block) -> {
              String id = name.toUpperCase(Locale.ROOT);
              if (!id.matches("[!-~]{3,64}")) {
                throw block.refuse("reference.bad-id", Message.excerpt(name));
              } else if (all.put(id, read(id, block, catalog)) != null) {
                throw block.refuse("yaml.repeated-key", name);
              }
            });
    return Collections.unmodifiableMap(all);
  }

  /** The values that a station of this step reads. A trim reads only flicker. */
  public List<Known> valuesAt(@Nullable Step step) {
    return values.stream()
        .filter(known -> !Step.VCOM.equals(step) || known.name.equals(FLICKER))
        .toList();
  }

  private static Reference read(String id, YamlValue yaml, Catalog catalog) {
    yaml.only("model", "values", "warm-up-minutes", "calibration-due");
    PanelSpec spec = yaml.get("model").as(catalog::get);
    YamlValue values =
        yaml.get("values")
            .only(
                Stream.concat(
                        OPTICS.stream().map(Metric::key),
                        Stream.of(FLICKER).filter(name -> spec.vcom() != null))
                    .toList());
    if (values.entries().isEmpty()) {
      throw values.refuse("yaml.missing", "values");
    }
    return new Reference(
        id,
        spec,
        yaml.get("warm-up-minutes")
            .optional(minutes -> Duration.ofSeconds(Math.round(60 * minutes.number(0, 240))))
            .orElse(spec.warmUp()),
        yaml.get("calibration-due").optional(YamlValue::date).orElse(null),
        values.entries().entrySet().stream()
            .map(each -> known(each.getKey(), each.getValue().only("value", "tolerance")))
            .toList());
  }

  private static Known known(String name, YamlValue yaml) {
    double value = yaml.get("value").number(0, name.matches(".*-[xy]") ? 1 : 10_000_000);
    String text = yaml.get("tolerance").text().replaceAll("[\\h±]", "");
    double tolerance =
        text.endsWith("%")
            ? value * Measurement.numberIn(text.substring(0, text.length() - 1)) / 100
            : Measurement.numberIn(text);
    if (Double.isNaN(tolerance) || tolerance <= 0 || tolerance > value) {
      throw yaml.get("tolerance").refuse("reference.bad-tolerance", name, Message.excerpt(text));
    }
    return new Known(name, value, tolerance);
  }
}
