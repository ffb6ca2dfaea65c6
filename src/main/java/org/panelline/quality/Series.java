package org.panelline.quality;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Refusal;
import org.panelline.files.Json;
import org.panelline.panel.Limit;
import org.panelline.process.Trim;
import org.panelline.store.Sql;
import org.panelline.trace.Measurement;
import org.panelline.trace.Step;

/**
 * One measurement of one model over a period. It takes passes and failures, and neither a station's
 * errors nor a reading that is only a bound.
 *
 * @param limit as of the newest reading; {@code limitsChanged} if earlier ones had others
 * @param ownLimits whether each unit had a limit of its own. There is then no index
 * @param bounds how many readings were left out as only "at least" or "at most"
 * @param marginal how many passed close to a limit
 * @param deviated how many were judged under a deviation
 * @param lots each lot's own limits, if it is charted by lot
 * @param baseline how many readings of another period gave the chart's limits, or 0
 * @param latest the newest points, oldest first
 * @param signals how many of all points complete each rule
 */
public record Series(
    String model,
    String step,
    String name,
    String unit,
    Limit limit,
    boolean limitsChanged,
    boolean ownLimits,
    boolean emulated,
    int count,
    int bounds,
    int marginal,
    int deviated,
    @Nullable Capability capability,
    @Nullable ControlChart chart,
    Map<String, ControlChart> lots,
    int baseline,
    List<Bin> histogram,
    List<Point> latest,
    Map<String, Integer> signals,
    @JsonIgnore List<Point> points) {
  public static final int SHOWN = 150;
  private static final int BINS = 24;
  private static final int FEWEST_IN_BASELINE = 20;

  /** It skips through the index from one step to the next. */
  private static final String STEPS =
      """
      with recursive found (step) as (select min(step) from history where kind = 'STEP'
        union all select (select min(step) from history where kind = 'STEP' and step > found.step) from found where step is not null)
      select step from found where step is not null
      """;

  private static final String SAMPLES =
      """
      with results as not materialized (
        select at, outcome, data from history where kind = 'STEP' and step = ? and model = ? and at >= ? and at < ?)
      (select data -> 'measurements' from results where outcome = 'PASS' order by at desc limit 50) union all
      (select data -> 'measurements' from results where outcome = 'PASS' order by at limit 20) union all
      (select data -> 'measurements' from results where outcome = 'FAIL' order by at desc limit 20)
      """;

  /** A bar of the histogram. */
  public record Bin(double from, double to, int count) {}

  /** A reading, and the rule that it completes. It has its lot in a chart by lot. */
  public record Point(
      String serial,
      Instant at,
      double value,
      ControlChart.@Nullable Rule signal,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String lot) {}

  /**
   * Where a chart's limits come from: all its readings, each lot's, or those of a {@code baseline},
   * which no later reading moves.
   */
  public record Limits(boolean byLot, @Nullable Period baseline) {
    public static final Limits OWN = new Limits(false, null);
  }

  /** A measurement that a model has. */
  public record Name(String step, String name) {}

  /** {@code measurement} gives the unit and the limits, and is shared. */
  private record Taken(
      String serial,
      Instant at,
      boolean emulated,
      double value,
      Measurement measurement,
      boolean deviated,
      String lot) {}

  /** Which results count. An empty {@code station} or {@code lot} means all. */
  public record Scope(String model, Period period, String station, String lot) {}

  /**
   * What each step measured in the period, by its first and last passes and its last failures. The
   * {@code known} steps come first.
   */
  public static List<Name> names(Sql sql, String model, Period period, List<Step> known) {
    Set<Name> names = new LinkedHashSet<>();
    for (String step : steps(sql, known)) {
      sql.each(
          SAMPLES,
          row ->
              Json.tree(row.getString(1))
                  .forEach(m -> names.add(new Name(Step.named(step), m.path("name").asText()))),
          step,
          model,
          period.from(),
          period.to());
    }
    return List.copyOf(names);
  }

  /** As history spells them. */
  static Set<String> steps(Sql sql, List<Step> known) {
    Set<String> steps =
        new LinkedHashSet<>(known.stream().map(step -> Step.stored(step.name())).toList());
    steps.addAll(sql.list(STEPS, row -> row.getString(1)));
    return steps;
  }

  /** The limits that judge a point. A lot of one reading has none. */
  public Optional<ControlChart> chartOf(Point point) {
    return Optional.ofNullable(lots.isEmpty() ? chart : lots.get(point.lot));
  }

  /** A step that the line file has dropped still has its charts. */
  public static boolean hasResults(Sql sql, String step) {
    return step.matches(Step.NAME)
        && sql.first(
                "select 1 from history where kind = 'STEP' and step = ? limit 1",
                row -> 1,
                Step.stored(step))
            .isPresent();
  }

  public static Series of(Sql sql, Name name, Scope scope) {
    return of(sql, name, scope, Limits.OWN);
  }

  public static Series of(Sql sql, Name name, Scope scope, Limits limits) {
    List<Taken> read = read(sql, name, scope, limits.byLot);
    List<Taken> all = read.stream().filter(taken -> taken.measurement.bound() == null).toList();
    double[] values = all.stream().mapToDouble(Taken::value).toArray();
    Limit newest = all.isEmpty() ? Limit.NONE : all.get(all.size() - 1).measurement.limit();
    boolean differ = all.stream().anyMatch(taken -> !taken.measurement.limit().equals(newest));
    // A stored code's limit is that very code.
    boolean own =
        newest.low() >= newest.high() || (differ && Trim.setsLimit(name.step(), name.name()));
    Limit limit = own ? Limit.NONE : newest;
    double[] basis =
        limits.baseline == null
            ? values
            : baseline(sql, name, new Scope(scope.model, limits.baseline, scope.station, ""));
    ControlChart chart = values.length < 2 ? null : ControlChart.of(basis);
    Map<String, ControlChart> lots = new TreeMap<>();
    List<Point> points = points(all, chart, limits.byLot, lots);
    Map<String, Integer> signals = new TreeMap<>();
    points.stream()
        .map(Point::signal)
        .filter(Objects::nonNull)
        .forEach(rule -> signals.merge(rule.key(), 1, Integer::sum));
    return new Series(
        scope.model,
        name.step(),
        name.name(),
        read.isEmpty() ? "" : read.get(0).measurement.unit(),
        limit,
        differ && !own,
        own,
        read.stream().anyMatch(Taken::emulated),
        values.length,
        read.size() - all.size(),
        (int) read.stream().filter(taken -> taken.measurement.marginal()).count(),
        (int) read.stream().filter(Taken::deviated).count(),
        chart == null ? null : Capability.of(values, limit),
        chart,
        lots,
        limits.baseline == null ? 0 : basis.length,
        histogram(values),
        points.subList(Math.max(0, points.size() - SHOWN), points.size()),
        signals,
        points);
  }

  private static double[] baseline(Sql sql, Name name, Scope scope) {
    double[] values =
        read(sql, name, scope, false).stream()
            .filter(taken -> taken.measurement.bound() == null)
            .mapToDouble(Taken::value)
            .toArray();
    if (values.length < FEWEST_IN_BASELINE) {
      throw new Refusal("search.thin-baseline", values.length, FEWEST_IN_BASELINE);
    }
    return values;
  }

  /**
   * By lot, each lot's readings are a series of their own, and its limits are added to {@code
   * lots}.
   */
  private static List<Point> points(
      List<Taken> all,
      @Nullable ControlChart whole,
      boolean byLot,
      Map<String, ControlChart> lots) {
    Point[] points = new Point[all.size()];
    IntStream.range(0, all.size())
        .boxed()
        .collect(Collectors.groupingBy(i -> all.get(i).lot))
        .forEach(
            (lot, places) -> {
              double[] values = places.stream().mapToDouble(i -> all.get(i).value).toArray();
              ControlChart chart =
                  !byLot ? whole : values.length < 2 ? null : ControlChart.of(values);
              if (byLot && chart != null) {
                lots.put(lot, chart);
              }
              for (int i = 0; i < values.length; i++) {
                Taken taken = all.get(places.get(i));
                points[places.get(i)] =
                    new Point(
                        taken.serial,
                        taken.at,
                        taken.value,
                        chart == null ? null : chart.signal(values, i).orElse(null),
                        byLot ? lot : null);
              }
            });
    return List.of(points);
  }

  /**
   * Cutting the one object out of the text is many times faster than parsing each result. Only its
   * deviation is free text that could hold a brace, and that is cut off. What follows the value is
   * nearly always the same, so it is parsed once.
   */
  private static List<Taken> read(Sql sql, Name name, Scope scope, boolean withLots) {
    Where where =
        new Where()
            .and(
                "step = ? and at >= ? and at < ? and model = ?",
                Step.stored(name.step()),
                scope.period.from(),
                scope.period.to(),
                scope.model)
            .given("station = upper(?)", scope.station)
            .given(
                "subject_id in (select serial from unit where upper(lot) = upper(?))", scope.lot);
    List<Taken> all = new ArrayList<>();
    Map<String, Measurement> kinds = new HashMap<>();
    sql.each(
        "select subject_id, at, emulated,"
            + " split_part(split_part(data::text, ?, 2), '}', 1), "
            + (withLots ? "(select lot from unit where serial = subject_id)" : "''")
            + " from history where kind = 'STEP' and outcome in ('PASS', 'FAIL') and "
            + where.text()
            + " order by at, id",
        row -> {
          String whole = row.getString(4);
          int deviation = whole.indexOf(",\"deviation\":");
          String text = deviation < 0 ? whole : whole.substring(0, deviation);
          int comma = text.indexOf(',');
          if (comma < 0 || text.startsWith("null")) {
            return;
          }
          Measurement kind =
              kinds.computeIfAbsent(
                  text.substring(comma),
                  rest -> Json.read("{\"name\":\"\"" + rest + "}", Measurement.class));
          all.add(
              new Taken(
                  row.getString(1),
                  requireNonNull(Sql.instant(row, "at")),
                  row.getBoolean(3),
                  Double.parseDouble(text.substring(0, comma)),
                  kind,
                  deviation >= 0,
                  row.getString(5)));
        },
        Stream.concat(
                Stream.of("{\"name\":" + Json.write(name.name()) + ",\"value\":"),
                Stream.of(where.values()))
            .toArray());

    return all;
  }

  private static List<Bin> histogram(double[] values) {
    if (values.length == 0) {
      return List.of();
    }
    DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
    boolean whole = Arrays.stream(values).allMatch(value -> value == Math.rint(value));
    double span = range.getMax() - range.getMin();
    double width =
        whole
            ? Math.ceil((span + 1) / BINS)
            : Math.max(span, 1e-6) / Math.min(BINS, Math.ceil(Math.sqrt(values.length))) * 1.000001;
    double first = range.getMin() - (whole ? 0.5 : 0);
    int[] counts = new int[(int) ((range.getMax() - first) / width) + 1];
    Arrays.stream(values).forEach(value -> counts[(int) ((value - first) / width)]++);
    return IntStream.range(0, counts.length)
        .mapToObj(i -> new Bin(first + i * width, first + (i + 1) * width, counts[i]))
        .toList();
  }

  /** The model of the unit that was judged last in the period, or "". */
  public static String newestModel(Sql sql, Period period) {
    return sql.first(
            "select model from unit where judged_at >= ? and judged_at < ? order by judged_at desc"
                + " limit 1",
            row -> row.getString(1),
            period.from(),
            period.to())
        .orElse("");
  }
}
