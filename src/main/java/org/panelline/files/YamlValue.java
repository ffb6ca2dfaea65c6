package org.panelline.files;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Keyed;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.base.Spelling;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/**
 * A value in a YAML file, or the place where one is missing. Reading is strict, and every refusal
 * names the file, the line and the key. Scalars stay as written, so "007" and "no" are text.
 */
public final class YamlValue {
  private static final int MAX_BYTES = 1 << 20;
  private static final int LONGEST_NUMBER = 100;
  private static final Pattern LAYOUT = Pattern.compile("(?m)^[\\h-]*+(?:[\\w.-]++:\\h*+)?");

  private final String file;
  private final int line;
  private final String key;
  private final @Nullable Node node;

  private YamlValue(String file, int line, String key, @Nullable Node node) {
    this.file = file;
    this.line = line;
    this.key = key;
    this.node = node == null || node.getTag().equals(Tag.NULL) ? null : node;
  }

  public static YamlValue read(Path file) {
    return parse(file.toString(), InputFiles.text(InputFiles.read(file, MAX_BYTES)));
  }

  public static YamlValue parse(String file, String text) {
    LoaderOptions options = new LoaderOptions();
    options.setNestingDepthLimit(20);
    options.setMaxAliasesForCollections(200);
    try {
      return new YamlValue(
          file, 1, "", new CountingComposer(file, plainLayout(text), options).getSingleNode());
    } catch (MarkedYAMLException e) {
      throw new Refusal(
          "file.at",
          file,
          e.getProblemMark().getLine() + 1,
          Message.of("yaml.broken", e.getProblem()));
    } catch (YAMLException e) {
      throw new Refusal("file.at", file, 1, Message.of("yaml.broken", e.getMessage()));
    }
  }

  /** Text that was copied from a page has no-break spaces, which look like any others. */
  private static String plainLayout(String text) {
    return LAYOUT.matcher(text).replaceAll(layout -> layout.group().replace('\u00A0', ' '));
  }

  /** A value with nothing in it, from which every setting takes its default. */
  public static YamlValue empty() {
    return new YamlValue("", 1, "", null);
  }

  public boolean present() {
    return node != null;
  }

  public boolean isText() {
    return node instanceof ScalarNode;
  }

  public YamlValue required() {
    if (node == null) {
      throw refuse("yaml.missing", key);
    }
    return this;
  }

  /** Refuses any key but these, and names the nearest one. */
  public YamlValue only(String... known) {
    return only(List.of(known));
  }

  public YamlValue only(List<String> known) {
    entries()
        .forEach(
            (name, value) -> {
              if (!known.contains(name)) {
                String word = Message.excerpt(name);
                String nearest = Spelling.nearest(word, known, 1).get(0);
                throw Spelling.distance(nearest, word) <= 3
                    ? value.refuse("yaml.misspelt-key", word, nearest)
                    : value.refuse("yaml.unknown-key", word, String.join(", ", known));
              }
            });
    return this;
  }

  public YamlValue get(String name) {
    return requireNonNullElse(entries().get(name), new YamlValue(file, line, name, null));
  }

  public Map<String, YamlValue> entries() {
    Map<String, YamlValue> entries = new LinkedHashMap<>();
    if (node == null) {
      return entries;
    }
    if (!(node instanceof MappingNode mapping)) {
      throw refuse("yaml.not-mapping", key.isEmpty() ? file : key);
    }
    for (NodeTuple tuple : mapping.getValue()) {
      int at = tuple.getKeyNode().getStartMark().getLine() + 1;
      String name = new YamlValue(file, at, key, tuple.getKeyNode()).text();
      YamlValue value = new YamlValue(file, at, name, tuple.getValueNode());
      if (entries.put(name, value) != null) {
        throw value.refuse("yaml.repeated-key", name);
      }
    }
    return entries;
  }

  public List<YamlValue> items() {
    if (node == null) {
      return List.of();
    }
    if (!(node instanceof SequenceNode sequence)) {
      throw refuse("yaml.not-list", key);
    }
    return sequence.getValue().stream()
        .map(item -> new YamlValue(file, item.getStartMark().getLine() + 1, key, item))
        .toList();
  }

  /** A list's items, or a single value as a list of one. */
  public List<YamlValue> itemsOrItself() {
    return node == null || node instanceof SequenceNode ? items() : List.of(this);
  }

  public String text() {
    if (!(required().node instanceof ScalarNode scalar)) {
      throw refuse("yaml.not-text", key);
    }
    return scalar.getValue().strip();
  }

  public String text(String otherwise) {
    return present() ? text() : otherwise;
  }

  public <T> Optional<T> optional(Function<YamlValue, T> reader) {
    return present() ? Optional.of(reader.apply(this)) : Optional.empty();
  }

  public double number(double min, double max) {
    String text = text();
    if (text.length() > LONGEST_NUMBER) {
      throw refuse("yaml.not-number", key, Message.excerpt(text));
    }
    double value;
    try {
      value =
          text.matches("0[xX][0-9a-fA-F]{1,6}")
              ? Integer.decode(text)
              : new BigDecimal(text).doubleValue();
    } catch (NumberFormatException e) {
      throw refuse("yaml.not-number", key, Message.excerpt(text));
    }
    if (value < min || value > max) {
      throw refuse("yaml.out-of-range", key, text, min, max);
    }
    return value;
  }

  public double number(double min, double max, double otherwise) {
    return present() ? number(min, max) : otherwise;
  }

  public int integer(int min, int max) {
    double value = number(min, max);
    if (value != Math.rint(value)) {
      throw refuse("yaml.not-whole", key, text());
    }
    return (int) value;
  }

  public int integer(int min, int max, int otherwise) {
    return present() ? integer(min, max) : otherwise;
  }

  public boolean flag(boolean otherwise) {
    return switch (text(String.valueOf(otherwise)).toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default -> throw refuse("yaml.not-choice", key, text(), "true, false");
    };
  }

  public LocalDate date() {
    try {
      return LocalDate.parse(text());
    } catch (DateTimeParseException e) {
      throw refuse("yaml.not-date", key, text());
    }
  }

  public URI url() {
    try {
      URI url = new URI(text());
      if (url.getHost() == null || url.getUserInfo() != null || !text().matches("https?://.*")) {
        throw refuse("line.bad-url");
      }
      return url;
    } catch (URISyntaxException e) {
      throw refuse("line.bad-url");
    }
  }

  public Pattern regex() {
    try {
      return Pattern.compile(text());
    } catch (PatternSyntaxException e) {
      throw refuse("yaml.not-regex", key, e.getDescription());
    }
  }

  public <E extends Enum<E> & Keyed> E choice(Class<E> type) {
    return Keyed.find(type, text())
        .orElseThrow(
            () -> refuse("yaml.not-choice", key, text(), String.join(", ", Keyed.keys(type))));
  }

  /** Runs a reader of this value's text, and adds the file and line to what it refuses. */
  public <T> T as(Function<String, T> reader) {
    String text = text();
    try {
      return reader.apply(text);
    } catch (Refusal refusal) {
      throw new Refusal("file.at", file, line, refusal.reason());
    }
  }

  /** As maps, lists and texts, which can be written as JSON and read back. */
  public @Nullable Object plain() {
    if (node instanceof MappingNode) {
      Map<String, @Nullable Object> map = new LinkedHashMap<>();
      entries().forEach((name, value) -> map.put(name, value.plain()));
      return map;
    }
    return node instanceof SequenceNode
        ? items().stream().map(YamlValue::plain).toList()
        : present() ? text() : null;
  }

  public Refusal refuse(String code, @Nullable Object... values) {
    return new Refusal("file.at", file, line, Message.of(code, values));
  }
}
