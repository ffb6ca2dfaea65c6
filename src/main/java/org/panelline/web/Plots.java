package org.panelline.web;

import static java.util.Objects.requireNonNull;

import com.google.zxing.oned.Code128Writer;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Audience;
import org.panelline.base.Message;
import org.panelline.panel.Limit;
import org.panelline.process.Trim;
import org.panelline.quality.ControlChart;
import org.panelline.quality.Series;
import org.panelline.quality.Trace;
import org.panelline.quality.Yield;
import org.panelline.station.StationView;
import org.panelline.step.aging.AgingCurve;
import org.panelline.trace.Measurement;
import org.panelline.trace.Outcome;
import org.panelline.trace.ReferenceCheck;

/** The charts of the pages. */
public final class Plots {
  private static final int QUIET_ZONE = 12;

  private final Audience reader;

  Plots(Audience reader) {
    this.reader = reader;
  }

  /** A Code 128 label for the screen, {@code width} modules wide. */
  public record Barcode(String path, int width) {}

  static Barcode barcode(String text) {
    boolean[] ink = new Code128Writer().encode(text);
    return new Barcode(
        IntStream.range(0, ink.length)
            .filter(i -> ink[i])
            .mapToObj(i -> "M" + (i + QUIET_ZONE) + " 3h1v24h-1z")
            .collect(Collectors.joining()),
        ink.length + 2 * QUIET_ZONE);
  }

  Plot flicker(List<StationView.Point> readings, @Nullable Double stored) {
    DoubleSummaryStatistics codes =
        readings.stream().mapToDouble(StationView.Point::code).summaryStatistics();
    Plot plot =
        new Plot(
                say("page.flicker-curve"),
                say("page.vcom-code"),
                new Plot.Range(codes.getMin() - 3, codes.getMax() + 3),
                say("page.flicker-axis"),
                Plot.Range.around(
                    DoubleStream.concat(
                        DoubleStream.of(0),
                        readings.stream().mapToDouble(StationView.Point::flicker))))
            .ticks(1, 0);
    plot.line(
        readings.stream().sorted(Comparator.comparingInt(StationView.Point::code)).toList(),
        StationView.Point::code,
        StationView.Point::flicker,
        "data");
    for (int i = 0; i < readings.size(); i++) {
      plot.dot(
          readings.get(i).code(),
          readings.get(i).flicker(),
          6,
          Plot.figure(readings.get(i).flicker()) + " % @ " + readings.get(i).code(),
          i == readings.size() - 1 ? "last" : "data");
    }
    if (stored != null) {
      plot.upright(stored, say("page.stored-code", stored.intValue()), "centre");
    }
    return plot;
  }

  /** The curves of a step's result. */
  List<Plot> of(Trace.StepResult step, List<AgingCurve.Point> samples) {
    List<Plot> plots = new ArrayList<>();
    List<StationView.Point> readings =
        step.details()
            .path("readings")
            .valueStream()
            .map(
                reading ->
                    new StationView.Point(
                        reading.path("code").asInt(), reading.path("flicker").asDouble()))
            .toList();
    if (!readings.isEmpty()) {
      plots.add(
          flicker(
              readings,
              step.measurements().stream()
                  .filter(m -> m.name().equals(Trim.CODE))
                  .findFirst()
                  .map(Measurement::value)
                  .orElse(null)));
    }
    if (samples.size() > 1) {
      plots.add(aging(say("page.aging-current"), "VDD, A", samples, AgingCurve.Point::vddAmps));
    }
    if (samples.size() > 1
        && samples.stream().allMatch(sample -> sample.surfaceCelsius() != null)) {
      plots.add(
          aging(
              say("page.aging-temperature"),
              "°C",
              samples,
              sample -> requireNonNull(sample.surfaceCelsius())));
    }
    return plots;
  }

  /**
   * A day with much still in work has its failures and not yet its passes, so it gets a mark and no
   * figure.
   */
  Plot days(List<Yield.Day> days) {
    LocalDate first = days.get(0).day();
    ToDoubleFunction<Yield.Day> x = day -> (double) ChronoUnit.DAYS.between(first, day.day());
    ToDoubleFunction<Yield.Day> y = day -> 100.0 * day.firstPass() / day.judged();
    List<Yield.Day> telling =
        days.stream().filter(day -> Yield.telling(day.judged(), day.inWork())).toList();
    Plot.Range span = new Plot.Range(-0.5, x.applyAsDouble(days.get(days.size() - 1)) + 0.5);
    Plot plot =
        new Plot(
                say("page.yield-by-day"),
                say("page.day"),
                span,
                "%",
                new Plot.Range(
                    Math.max(
                        0, Math.min(90, telling.stream().mapToDouble(y).min().orElse(100) - 2)),
                    100))
            .ticks(Double.NaN, 1);
    span.ticks(1)
        .forEach(
            offset -> plot.tick(offset, first.plusDays((long) offset).toString().substring(5)));
    plot.line(telling, x, y, "data");
    for (Yield.Day day : days) {
      if (telling.contains(day)) {
        plot.dot(
            x.applyAsDouble(day),
            y.applyAsDouble(day),
            4,
            day.day()
                + ": "
                + day.firstPass()
                + " / "
                + day.judged()
                + (day.inWork() == 0 ? "" : ", " + say("page.in-work", day.inWork())),
            day.inWork() == 0 ? "data" : "last");
      } else {
        plot.upright(x.applyAsDouble(day), say("page.in-work", day.inWork()), "open");
      }
    }
    return plot;
  }

  Plot histogram(Series series) {
    List<Series.Bin> bins = series.histogram();
    Plot plot =
        new Plot(
                say("page.histogram", series.name()),
                (reader.title(series.name()) + ", " + series.unit()).replaceFirst(", $", ""),
                Plot.Range.around(
                    DoubleStream.of(
                        bins.get(0).from(),
                        bins.get(bins.size() - 1).to(),
                        series.limit().low(),
                        series.limit().high())),
                say("page.readings"),
                new Plot.Range(
                    0, 1.1 * bins.stream().mapToInt(Series.Bin::count).max().orElseThrow()))
            .ticks(0, 1);
    bins.stream()
        .filter(bin -> bin.count() > 0)
        .forEach(
            bin ->
                plot.bar(
                    bin.from(),
                    bin.to(),
                    bin.count(),
                    say("page.bin", bin.count(), Plot.figure(bin.from()), Plot.figure(bin.to()))));
    plot.upright(series.limit().low(), say("page.lower-limit"), "limit");
    plot.upright(series.limit().high(), say("page.upper-limit"), "limit");
    return plot;
  }

  /** Draws the readings after the first {@code before}, as many as fit. */
  Plot control(Series series, ControlChart chart, int before) {
    List<Series.Point> points =
        series.points().subList(before, Math.min(series.count(), before + Series.SHOWN));
    Plot plot =
        new Plot(
                say("page.control-chart", series.name()),
                say("page.readings-span", before + 1, before + points.size(), series.count()),
                new Plot.Range(-1, points.size()),
                series.unit(),
                Plot.Range.around(
                    DoubleStream.concat(
                        points.stream()
                            .flatMap(point -> series.chartOf(point).stream())
                            .flatMapToDouble(own -> DoubleStream.of(own.lower(), own.upper())),
                        points.stream().mapToDouble(Series.Point::value))))
            .ticks(Double.NaN, 0);
    times(plot, points.stream().map(Series.Point::at).toList());
    if (series.lots().isEmpty()) {
      plot.level(chart.upper(), say("page.ucl"), "limit");
      plot.level(chart.centre(), say("page.mean"), "centre");
      plot.level(chart.lower(), say("page.lcl"), "limit");
    } else {
      lotLimits(plot, series, points);
    }
    plot.line(
        IntStream.range(0, points.size()).boxed().toList(),
        i -> i,
        i -> points.get(i).value(),
        "thin");
    for (int i = 0; i < points.size(); i++) {
      Series.Point point = points.get(i);
      plot.dot(
          i,
          point.value(),
          point.signal() == null ? 2 : 5,
          reader.time(point.at())
              + " "
              + point.serial()
              + (point.lot() == null ? "" : " (" + point.lot() + ")")
              + ": "
              + Plot.figure(point.value())
              + (point.signal() == null ? "" : ", " + reader.words(point.signal().key())),
          point.signal() == null ? "data" : "signal");
    }
    return plot;
  }

  /** Each run of one lot has that lot's own limits. */
  private static void lotLimits(Plot plot, Series series, List<Series.Point> points) {
    int from = 0;
    for (int to = 1; to <= points.size(); to++) {
      if (to == points.size() || !Objects.equals(points.get(to).lot(), points.get(from).lot())) {
        List<Double> ends = List.of(from - 0.5, to - 0.5);
        series
            .chartOf(points.get(from))
            .ifPresent(
                own -> {
                  plot.line(ends, x -> x, x -> own.upper(), "limit");
                  plot.line(ends, x -> x, x -> own.centre(), "centre");
                  plot.line(ends, x -> x, x -> own.lower(), "limit");
                });
        from = to;
      }
    }
  }

  /** A chart for each value of each reference. The checks come newest first. */
  List<Plot> references(List<ReferenceCheck> checks) {
    Map<List<String>, List<Map.Entry<Instant, Measurement>>> series = new LinkedHashMap<>();
    checks.forEach(
        check ->
            check.measurements().stream()
                .filter(m -> m.value() != null)
                .forEach(
                    m ->
                        series
                            .computeIfAbsent(
                                List.of(check.reference(), m.name()), key -> new ArrayList<>())
                            .add(0, Map.entry(check.at(), m))));
    return series.entrySet().stream()
        .map(each -> reference(each.getKey().get(0), each.getValue()))
        .toList();
  }

  private Plot reference(String panel, List<Map.Entry<Instant, Measurement>> readings) {
    Measurement newest = readings.get(readings.size() - 1).getValue();
    Limit limit = newest.limit();
    double[] values =
        readings.stream().mapToDouble(each -> requireNonNull(each.getValue().value())).toArray();
    Plot plot =
        new Plot(
                reader.title(newest.name()) + " · " + panel,
                say("page.time"),
                new Plot.Range(-1, values.length),
                newest.unit(),
                Plot.Range.around(
                    DoubleStream.concat(
                        DoubleStream.of(limit.low(), limit.high()), DoubleStream.of(values))))
            .ticks(Double.NaN, 0);
    times(plot, readings.stream().map(Map.Entry::getKey).toList());
    plot.level(limit.high(), reader.words("max"), "limit");
    plot.level((limit.low() + limit.high()) / 2, say("page.known"), "centre");
    plot.level(limit.low(), reader.words("min"), "limit");
    plot.line(IntStream.range(0, values.length).boxed().toList(), i -> i, i -> values[i], "thin");
    for (int i = 0; i < values.length; i++) {
      plot.dot(
          i,
          values[i],
          4,
          reader.time(readings.get(i).getKey()) + ": " + Plot.figure(values[i]),
          readings.get(i).getValue().outcome() == Outcome.FAIL ? "signal" : "data");
    }
    return plot;
  }

  private void times(Plot plot, List<Instant> times) {
    IntStream.rangeClosed(0, 4)
        .map(quarter -> quarter * (times.size() - 1) / 4)
        .distinct()
        .forEach(i -> plot.tick(i, reader.time(times.get(i)).substring(5, 16)));
  }

  private String say(String code, Object... values) {
    return reader.say(Message.of(code, values));
  }

  private Plot aging(
      String title,
      String label,
      List<AgingCurve.Point> samples,
      ToDoubleFunction<AgingCurve.Point> value) {
    Plot plot =
        new Plot(
                title,
                say("page.rack-minutes"),
                new Plot.Range(0, samples.get(samples.size() - 1).seconds() / 60.0 + 1),
                label,
                Plot.Range.around(samples.stream().mapToDouble(value)))
            .ticks(1, 0);
    plot.line(samples, sample -> sample.seconds() / 60.0, value, "thin");
    return plot;
  }
}
