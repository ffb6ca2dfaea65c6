package org.panelline.plant;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Keyed;
import org.panelline.files.YamlValue;
import org.panelline.job.JobField;
import org.panelline.job.JobState;
import org.panelline.table.Heading;

/**
 * What a plant or a profile says about a job file's columns. Names and words are kept as {@link
 * Heading#key} gives them, but for those in {@code fields}.
 *
 * @param name a profile's, or ""
 * @param when a profile fits only a file that has one of these columns
 * @param list the path of the jobs in JSON or XML, or ""
 * @param flags the state that a column gives when it is set. One that releases holds when it is not
 * @param states by word, or by "column=word"
 * @param codes states of which a cell may list several
 * @param created the codes of an order that is held, unless another code releases it
 * @param units the pieces in one of each
 */
public record JobMapping(
    String name,
    List<String> when,
    String list,
    Map<JobField, List<String>> fields,
    Map<String, JobState> flags,
    Map<String, JobState> states,
    Map<String, JobState> codes,
    List<String> created,
    Map<String, Integer> units,
    List<String> ignore,
    List<String> sheets,
    @Nullable Decimal decimal,
    @Nullable DateOrder dates) {
  public static final JobMapping NONE = read(YamlValue.empty());

  /** The mark before a number's fraction. */
  public enum Decimal implements Keyed {
    POINT,
    COMMA
  }

  /** How 01/02/2027 is meant. */
  public enum DateOrder implements Keyed {
    DAY_FIRST,
    MONTH_FIRST
  }

  public static JobMapping read(YamlValue yaml) {
    yaml.only(
        Stream.concat(
                Keyed.keys(JobField.class).stream(),
                Stream.of(
                    "name", "when", "list", "flags", "states", "codes", "created", "units",
                    "ignore", "sheets", "decimal", "dates"))
            .toList());
    Map<JobField, List<String>> fields = new EnumMap<>(JobField.class);
    for (JobField field : JobField.values()) {
      if (yaml.get(field.key()).present()) {
        fields.put(
            field, yaml.get(field.key()).itemsOrItself().stream().map(YamlValue::text).toList());
      }
    }
    Function<YamlValue, JobState> state = value -> value.choice(JobState.class);
    return new JobMapping(
        yaml.get("name").text(""),
        keys(yaml.get("when")),
        yaml.get("list").text(""),
        fields,
        byKey(yaml.get("flags"), state),
        byKey(yaml.get("states"), state),
        byKey(yaml.get("codes"), state),
        keys(yaml.get("created")),
        byKey(yaml.get("units"), pieces -> pieces.integer(1, 100_000)),
        keys(yaml.get("ignore")),
        keys(yaml.get("sheets")),
        yaml.get("decimal").optional(mark -> mark.choice(Decimal.class)).orElse(null),
        yaml.get("dates").optional(order -> order.choice(DateOrder.class)).orElse(null));
  }

  /** The key of a word. One of signs alone, such as "*", is its own. */
  public static String key(String word) {
    int sign = word.indexOf('=');
    String key =
        sign < 0
            ? Heading.key(word)
            : Heading.key(word.substring(0, sign)) + "=" + Heading.key(word.substring(sign + 1));
    return key.isEmpty() ? word : key;
  }

  /** The two together, where this one outranks. What the columns are is left to each by itself. */
  public JobMapping over(JobMapping lower) {
    return new JobMapping(
        name.isEmpty() ? lower.name : name,
        when,
        list.isEmpty() ? lower.list : list,
        joined(fields, lower.fields),
        joined(flags, lower.flags),
        joined(states, lower.states),
        joined(codes, lower.codes),
        Stream.concat(created.stream(), lower.created.stream()).toList(),
        joined(units, lower.units),
        Stream.concat(ignore.stream(), lower.ignore.stream()).toList(),
        sheets.isEmpty() ? lower.sheets : sheets,
        decimal == null ? lower.decimal : decimal,
        dates == null ? lower.dates : dates);
  }

  private static <K, V> Map<K, V> joined(Map<K, V> upper, Map<K, V> lower) {
    Map<K, V> both = new HashMap<>(lower);
    both.putAll(upper);
    return both;
  }

  private static List<String> keys(YamlValue names) {
    return names.itemsOrItself().stream().map(name -> key(name.text())).toList();
  }

  private static <V> Map<String, V> byKey(YamlValue yaml, Function<YamlValue, V> reader) {
    Map<String, V> all = new LinkedHashMap<>();
    yaml.entries().forEach((word, value) -> all.put(key(word), reader.apply(value)));
    return all;
  }
}
