package org.panelline.web;

import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Keyed;
import org.panelline.base.Message;
import org.panelline.base.Refusal;

/** Reads what a request gives. */
final class Fields {
  private Fields() {}

  static <T> T body(@Nullable T body) {
    return required("a body", body);
  }

  static <T> T required(String name, @Nullable T value) {
    return Optional.ofNullable(value).orElseThrow(() -> new Refusal("api.missing", name));
  }

  static String text(String name, @Nullable String value) {
    return required(name, value).replace("\0", "");
  }

  static String orEmpty(@Nullable String value) {
    return Objects.requireNonNullElse(value, "").replace("\0", "").strip();
  }

  /** A form sends an empty text for a field that was left alone. */
  static @Nullable String given(@Nullable String value) {
    return orEmpty(value).isEmpty() ? null : orEmpty(value);
  }

  static <E extends Enum<E> & Keyed> E choice(String name, Class<E> type, @Nullable String value) {
    return Keyed.find(type, text(name, value))
        .orElseThrow(
            () ->
                new Refusal(
                    "api.not-choice",
                    name,
                    Message.excerpt(orEmpty(value)),
                    String.join(", ", Keyed.keys(type))));
  }

  /**
   * A document is for someone else than its caller, so it is in English unless another is asked
   * for.
   */
  static Locale language(@Nullable String value) {
    return switch (orEmpty(value).toLowerCase(Locale.ROOT).split("[-_]", -1)[0]) {
      case "", "en" -> Locale.ENGLISH;
      case "zh" -> Locale.CHINESE;
      default ->
          throw new Refusal(
              "api.not-choice", "language", Message.excerpt(orEmpty(value)), "en, zh");
    };
  }

  static int shiftsBack(@Nullable String value) {
    if (!orEmpty(value).matches("\\d{0,4}")) {
      throw new Refusal("api.not-choice", "back", Message.excerpt(orEmpty(value)), "0 … 9999");
    }
    return Integer.parseInt("0" + orEmpty(value));
  }

  static UUID messageId(String text) {
    try {
      return UUID.fromString(text);
    } catch (IllegalArgumentException e) {
      throw new Refusal("mes.unknown-message", Message.excerpt(text));
    }
  }
}
