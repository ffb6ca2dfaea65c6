package org.panelline.base;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.text.MessageFormat;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.ResourceBundle;
import org.jspecify.annotations.Nullable;

/** Something to tell a person: a stable code, and the values for the bundle's text. */
public record Message(String code, List<String> values) {

  public static Message of(String code, @Nullable Object... values) {
    return new Message(code, Arrays.stream(values).map(Message::plain).toList());
  }

  public String text() {
    return text(Locale.ROOT);
  }

  public String text(Locale locale) {
    String template = ResourceBundle.getBundle("messages", locale).getString(code);
    return new MessageFormat(template.replace("'", "''"), locale).format(values.toArray());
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
    String visible = text.replaceAll("\\p{Cc}", "?");
    return visible.length() <= 60 ? visible : visible.substring(0, 60) + "...";
  }

  private static String plain(@Nullable Object value) {
    if (value instanceof Message message) {
      return message.text();
    }
    return value instanceof Double number ? number(number) : String.valueOf(value);
  }
}
