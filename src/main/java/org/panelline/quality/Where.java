package org.panelline.quality;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A condition that is put together from parts, with its values kept apart from its text. */
final class Where {
  private final List<String> parts = new ArrayList<>(List.of("true"));
  private final List<Object> values = new ArrayList<>();

  Where and(String part, Object... more) {
    parts.add(part);
    values.addAll(List.of(more));
    return this;
  }

  /** Adds nothing for an empty text. */
  Where given(String part, String value) {
    return value.isEmpty() ? this : and(part, value);
  }

  Where and(String before, Where inner, String after) {
    return and(before + inner.text() + after, inner.values());
  }

  Where or(Optional<Where> other) {
    return other
        .map(
            second ->
                new Where()
                    .and("(" + text() + " or " + second.text() + ")", values(second.values())))
        .orElse(this);
  }

  boolean open() {
    return parts.size() == 1;
  }

  String text() {
    return String.join(" and ", parts);
  }

  Object[] values(Object... more) {
    return Stream.concat(values.stream(), Stream.of(more)).toArray();
  }
}
