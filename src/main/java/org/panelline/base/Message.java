package org.panelline.base;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Something to tell a person: a stable code, and the values for its text. The text of
 * "pack.job-full" is in the resource messages/pack.properties, in the form that {@link Audience}
 * describes.
 */
public record Message(
    String code,
    List<String> values,
    @JsonInclude(JsonInclude.Include.NON_EMPTY) Map<Integer, Message> nested) {

  private static final Pattern CONTROL = Pattern.compile("\\p{Cc}");

  public Message {
    nested = requireNonNullElse(nested, Map.of());
  }

  public static Message of(String code, @Nullable Object... values) {
    Map<Integer, Message> nested = new HashMap<>();
    for (int i = 0; i < values.length; i++) {
      if (values[i] instanceof Message inner) {
        nested.put(i, inner);
      }
    }
    return new Message(code, Arrays.stream(values).map(Message::plain).toList(), nested);
  }

  @JsonProperty(value = "message", access = JsonProperty.Access.READ_ONLY)
  public String text() {
    return Audience.PROGRAMS.say(this);
  }

  /** The code of the cause, where this message only says in which file, line or job it lies. */
  public String causeCode() {
    Message inner = nested.get(values.size() - 1);
    return inner == null ? code : inner.causeCode();
  }

  /** A number as people write it: no exponent, no trailing zeros, at most four decimals. */
  public static String number(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value)
            .setScale(4, RoundingMode.HALF_UP)
            .stripTrailingZeros()
            .toPlainString()
        : String.valueOf(value);
  }

  /** Outside text made fit to quote: short, and without control characters. */
  public static String excerpt(String text) {
    String visible =
        CONTROL.matcher(text.substring(0, Math.min(text.length(), 61))).replaceAll("?");
    return visible.length() <= 60 ? visible : visible.substring(0, 60) + "...";
  }

  private static String plain(@Nullable Object value) {
    if (value instanceof Message message) {
      return message.text();
    }
    return value instanceof Double number ? number(number) : String.valueOf(value);
  }
}
