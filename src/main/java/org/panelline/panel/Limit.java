package org.panelline.panel;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.files.YamlValue;

/**
 * The values that pass, ends included. A value within {@code margin} of an end passes as marginal.
 * A {@code deviation} names who allowed a limit looser than the datasheet's.
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Limit(
    @Nullable Double min,
    @Nullable Double typ,
    @Nullable Double max,
    @Nullable Double margin,
    @Nullable String deviation) {

  public static final Limit NONE = between(null, null);

  public static Limit between(@Nullable Double min, @Nullable Double max) {
    return new Limit(min, null, max, null, null);
  }

  public static Limit atMost(double max) {
    return between(null, max);
  }

  public static Limit atLeast(double min) {
    return between(min, null);
  }

  public static Limit exactly(double value) {
    return between(value, value);
  }

  public double low() {
    return min == null ? Double.NEGATIVE_INFINITY : min;
  }

  public double high() {
    return max == null ? Double.POSITIVE_INFINITY : max;
  }

  public boolean admits(double value) {
    return Double.isFinite(value) && value >= low() && value <= high();
  }

  public boolean marginal(double value) {
    return margin != null && admits(value) && (value < low() + margin || value > high() - margin);
  }

  public boolean looserThan(Limit other) {
    return low() < other.low() || high() > other.high();
  }

  /** The values that both limits admit, or the other's if there are none. */
  public Limit narrowedTo(Limit other) {
    Limit both =
        new Limit(
            low() < other.low() ? other.min : min,
            typ,
            high() > other.high() ? other.max : max,
            margin,
            deviation);
    return both.low() < both.high() ? both : other;
  }

  /** The same limit in another unit. */
  public Limit times(double factor) {
    return new Limit(
        times(min, factor),
        times(typ, factor),
        times(max, factor),
        times(margin, factor),
        deviation);
  }

  private static @Nullable Double times(@Nullable Double value, double factor) {
    return value == null ? null : Math.rint(value * factor * 1e6) / 1e6;
  }

  Limit under(@Nullable String allowedBy) {
    return new Limit(min, typ, max, margin, allowedBy);
  }

  public Limit withoutMin() {
    return new Limit(null, typ, max, margin, deviation);
  }

  /** Such as "10.8 to 13.2" or "max 0.84"; empty when there is no limit. */
  public String describe() {
    if (min != null && max != null) {
      return min.equals(max)
          ? "exactly " + Message.number(min)
          : Message.number(min) + " to " + Message.number(max);
    }
    if (min != null) {
      return "min " + Message.number(min);
    }
    return max == null ? "" : "max " + Message.number(max);
  }

  /** Reads min, typ, max, margin and deviation. What is not given comes from {@code base}. */
  static Limit read(Metric metric, YamlValue yaml, Limit base) {
    Function<String, Optional<Double>> value =
        key -> yaml.get(key).optional(v -> v.number(metric.lowest(), metric.highest()));
    Limit limit =
        new Limit(
            value.apply("min").orElse(base.min),
            value.apply("typ").orElse(base.typ),
            value.apply("max").orElse(base.max),
            yaml.get("margin").optional(v -> v.number(0, metric.highest())).orElse(null),
            yaml.get("deviation")
                .optional(YamlValue::text)
                .filter(text -> !text.isEmpty())
                .orElse(null));
    if (limit.min == null && limit.max == null) {
      throw yaml.refuse("spec.limit-empty", metric.key());
    }
    if (limit.low() >= limit.high()
        || value.apply("typ").filter(typ -> !limit.admits(typ)).isPresent()) {
      throw yaml.refuse("spec.limit-order", metric.key());
    }
    if (limit.margin != null && limit.high() - limit.low() <= 2 * limit.margin) {
      throw yaml.refuse("spec.margin", metric.key());
    }
    return limit;
  }
}
