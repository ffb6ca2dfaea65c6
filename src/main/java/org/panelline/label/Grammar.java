package org.panelline.label;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.panelline.files.YamlValue;
import org.panelline.panel.Catalog;

/**
 * One kind of label, as a regular expression whose named groups are its fields.
 *
 * @param typed a shorter form that a person may type, and that a picture never counts as
 * @param models the models that carry this label; empty for all
 * @param exclusive whether those models take no panel label but the exclusive ones
 */
record Grammar(
    Label.Kind kind, Form pattern, @Nullable Form typed, List<String> models, boolean exclusive) {
  private static final Pattern GROUP = Pattern.compile("\\(\\?<([a-zA-Z][a-zA-Z0-9]*)>");

  /** A pattern, and the names of its groups. */
  record Form(Pattern regex, List<String> groups) {}

  static Grammar read(YamlValue yaml, Catalog catalog) {
    yaml.only("kind", "pattern", "typed", "models", "exclusive");
    Label.Kind kind = yaml.get("kind").choice(Label.Kind.class);
    List<String> models =
        yaml.get("models").items().stream().map(item -> item.as(catalog::get).model()).toList();
    boolean exclusive = yaml.get("exclusive").flag(false);
    if (exclusive && (kind != Label.Kind.PANEL || models.isEmpty())) {
      throw yaml.get("exclusive").refuse("label.exclusive-without-models");
    }
    return new Grammar(
        kind,
        form(yaml.get("pattern"), kind),
        yaml.get("typed").optional(v -> form(v, kind)).orElse(null),
        models,
        exclusive);
  }

  Optional<Label> match(String text, boolean mayBeTyped) {
    return match(pattern, text)
        .or(() -> mayBeTyped && typed != null ? match(typed, text) : Optional.empty());
  }

  /** Whether a label of this grammar can hold a value in its group {@code id}. */
  boolean canHoldId(String id) {
    return Stream.of(pattern, typed)
        .filter(Objects::nonNull)
        .anyMatch(
            form ->
                Pattern.compile(
                        group(form.regex().pattern(), "id").orElse(".+"),
                        form.regex().flags() | Pattern.CASE_INSENSITIVE)
                    .matcher(id)
                    .matches());
  }

  /** The printed form, with these groups fixed to their values. */
  String with(Map<String, String> values) {
    String text = pattern.regex().pattern();
    for (Map.Entry<String, String> value : values.entrySet()) {
      Optional<String> group = group(text, value.getKey());
      text =
          group.isEmpty()
              ? text
              : text.replace(
                  group.get(),
                  "(" + value.getValue().replaceAll("[\\\\^$.|?*+()\\[\\]{}]", "\\\\$0") + ")");
    }
    return text;
  }

  /** A group ends at the first bracket that makes it a pattern by itself. */
  private static Optional<String> group(String whole, String name) {
    int start = whole.indexOf("(?<" + name + ">");
    for (int end = whole.indexOf(')', start);
        start >= 0 && end >= 0;
        end = whole.indexOf(')', end + 1)) {
      try {
        return Optional.of(Pattern.compile(whole.substring(start, end + 1)).pattern());
      } catch (java.util.regex.PatternSyntaxException unfinished) {
        Logger.getLogger(Grammar.class).trace(unfinished);
      }
    }
    return Optional.empty();
  }

  boolean covers(String model) {
    return models.isEmpty() || models.contains(model);
  }

  private Optional<Label> match(Form form, String text) {
    Matcher matcher = form.regex().matcher(text);
    if (!matcher.matches()) {
      return Optional.empty();
    }
    Map<String, String> fields = new TreeMap<>();
    for (String name : form.groups()) {
      String value = matcher.group(name);
      if (value != null && !value.isEmpty()) {
        fields.put(name, value);
      }
    }
    return fields.keySet().containsAll(kind.needed())
        ? Optional.of(new Label(kind, text, fields))
        : Optional.empty();
  }

  private static Form form(YamlValue yaml, Label.Kind kind) {
    Pattern regex = yaml.regex();
    List<String> groups =
        GROUP.matcher(regex.pattern()).results().map(result -> result.group(1)).toList();
    if (!groups.containsAll(kind.needed())) {
      throw yaml.refuse("label.group-missing", kind.key(), String.join(", ", kind.needed()));
    }
    return new Form(regex, groups);
  }
}
