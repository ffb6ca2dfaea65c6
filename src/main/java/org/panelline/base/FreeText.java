package org.panelline.base;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;

/** A name or reason that a person typed. */
public final class FreeText {
  private FreeText() {}

  /** Trims it, and refuses one that is empty, too long or holds control characters. */
  public static String of(String what, @Nullable String text, int maxLength) {
    String trimmed = requireNonNullElse(text, "").strip();
    if (trimmed.isEmpty()
        || trimmed.length() > maxLength
        || trimmed.codePoints().anyMatch(FreeText::unprintable)) {
      throw new Refusal("text.bad", what, Message.excerpt(trimmed), maxLength);
    }
    return trimmed;
  }

  private static boolean unprintable(int c) {
    return Character.isISOControl(c)
        || Character.getType(c) == Character.SURROGATE
        || c == 0xFFFE
        || c == 0xFFFF;
  }
}
