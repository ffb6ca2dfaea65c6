package org.panelline.trace;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Keyed;
import org.panelline.base.Message;
import org.panelline.panel.Limit;
import org.panelline.panel.Metric;
import org.panelline.panel.PanelSpec;

/**
 * A value with the limits that were in force when it was taken.
 *
 * @param value absent if the instrument gave no finite number
 * @param bound set if the true value is only known to lie on one side of {@code value}
 * @param station true if the station sets this quantity, so a bad value is not the panel's fault
 */
public record Measurement(
    String name,
    @Nullable Double value,
    String unit,
    @Nullable Double min,
    @Nullable Double max,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Bound bound,
    @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean marginal,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String deviation,
    @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean station) {

  /** Which side of the value the truth lies on. */
  public enum Bound implements Keyed {
    AT_LEAST,
    AT_MOST
  }

  public static Measurement of(String name, double value, String unit, Limit limit) {
    return of(name, value, unit, limit, false);
  }

  public static Measurement of(Metric metric, double value, PanelSpec spec) {
    return of(metric.key(), metric, value, spec);
  }

  public static Measurement of(String name, Metric metric, double value, PanelSpec spec) {
    return of(name, value, metric.unit(), spec.limit(metric), metric.setByStation());
  }

  private static Measurement of(
      String name, double value, String unit, Limit limit, boolean station) {
    // Far finer than any instrument, and enough to keep 13.2 from reading 13.200000000000001.
    Double kept = Double.isFinite(value) ? Math.rint(value * 1e6) / 1e6 : null;
    return new Measurement(
        name,
        kept,
        unit,
        limit.min(),
        limit.max(),
        null,
        limit.marginal(value),
        limit.deviation(),
        station);
  }

  /** A text that is no decimal number gives NaN, and so no reading. */
  public static double numberIn(@Nullable String text) {
    try {
      return text == null ? Double.NaN : new BigDecimal(text.strip()).doubleValue();
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }

  public Measurement boundedIf(boolean bounded, Bound side) {
    return bounded
        ? new Measurement(name, value, unit, min, max, side, marginal, deviation, station)
        : this;
  }

  /** The same reading under another limit. */
  public Measurement against(Limit other) {
    return new Measurement(
        name, value, unit, other.min(), other.max(), bound, false, null, station);
  }

  public Limit limit() {
    return Limit.between(min, max);
  }

  /** Passes only what is known to be inside, and fails only what is known to be outside. */
  public Outcome outcome() {
    if (value == null) {
      return min == null && max == null ? Outcome.PASS : Outcome.ERROR;
    }
    double least = bound == Bound.AT_MOST ? Double.NEGATIVE_INFINITY : value;
    double most = bound == Bound.AT_LEAST ? Double.POSITIVE_INFINITY : value;
    Limit limit = limit();
    if (least >= limit.low() && most <= limit.high()) {
      return Outcome.PASS;
    }
    return !station && (least > limit.high() || most < limit.low()) ? Outcome.FAIL : Outcome.ERROR;
  }

  /** Such as "0.74 A" or "at least 9000". */
  public String reading() {
    return inWords().text();
  }

  public Message inWords() {
    return value == null ? Message.of("result.no-reading") : inWords(Message.number(value));
  }

  /** These figures with this measurement's unit and bound. */
  public Message inWords(String figures) {
    return Message.of(
        bound == null
            ? "message.verbatim"
            : bound == Bound.AT_LEAST ? "result.at-least" : "result.at-most",
        (figures + " " + unit).strip());
  }
}
