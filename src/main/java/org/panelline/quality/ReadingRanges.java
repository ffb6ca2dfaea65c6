package org.panelline.quality;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Audience;
import org.panelline.base.Message;
import org.panelline.panel.Limit;
import org.panelline.process.Trim;
import org.panelline.trace.Measurement;

/** A load's readings, with one row for each measurement and limit. */
final class ReadingRanges {
  private final Map<Key, List<Measurement>> rows = new LinkedHashMap<>();

  /** {@code limit} is absent where each unit may have its own. */
  private record Key(
      String step,
      String name,
      @Nullable Limit limit,
      Measurement.@Nullable Bound bound,
      @Nullable String deviation) {}

  void add(Trace.StepResult result) {
    result.measurements().stream()
        .filter(
            m ->
                m.value() != null
                    && m.limit().low() < m.limit().high()
                    && !m.limit().equals(Limit.NONE))
        .forEach(
            m ->
                rows.computeIfAbsent(
                        new Key(
                            result.step(),
                            m.name(),
                            Trim.setsLimit(result.step(), m.name()) ? null : m.limit(),
                            m.bound(),
                            m.deviation()),
                        key -> new ArrayList<>())
                    .add(m));
  }

  void print(TextPages pages, double[] columns, Audience reader) {
    pages
        .heading(reader.title("readings"))
        .columns(
            columns,
            Stream.of("measurement", "lowest-to-highest", "limit", "units")
                .map(reader::title)
                .toArray(String[]::new));
    List<String> order = rows.keySet().stream().map(key -> key.step + key.name).distinct().toList();
    rows.entrySet().stream()
        .sorted(
            Comparator.comparingInt(row -> order.indexOf(row.getKey().step + row.getKey().name)))
        .forEach(
            row -> {
              Key key = row.getKey();
              List<Measurement> all = row.getValue();
              long marginal = all.stream().filter(Measurement::marginal).count();
              boolean oneLimit = all.stream().map(Measurement::limit).distinct().count() == 1;
              pages.row(
                  columns,
                  reader.title(key.step) + ": " + reader.words(key.name),
                  reader.say(
                      all.get(0).inWords(reader.words(range(all, m -> requireNonNull(m.value()))))),
                  oneLimit
                      ? reader.words(all.get(0).limit().describe())
                      : pages.say("document.own-limit", range(all, m -> m.limit().high())),
                  marginal == 0
                      ? String.valueOf(all.size())
                      : pages.say("document.some-marginal", all.size(), marginal));
              if (key.deviation != null) {
                pages.remark(pages.say("document.deviation", key.deviation));
              }
            });
  }

  private static String range(List<Measurement> all, ToDoubleFunction<Measurement> value) {
    DoubleSummaryStatistics range = all.stream().mapToDouble(value).summaryStatistics();
    return Stream.of(range.getMin(), range.getMax())
        .map(Message::number)
        .distinct()
        .collect(Collectors.joining(" to "));
  }
}
