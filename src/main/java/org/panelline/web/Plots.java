package org.panelline.web;

import static java.util.Objects.requireNonNull;

import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Audience;
import org.panelline.base.Message;
import org.panelline.process.Trim;
import org.panelline.quality.ControlChart;
import org.panelline.quality.Series;
import org.panelline.quality.Trace;
import org.panelline.quality.Yield;
import org.panelline.station.StationView;
import org.panelline.step.aging.AgingCurve;
import org.panelline.trace.Measurement;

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
    boolean[] ink = new com.google.zxing.oned.Code128Writer().encode(text);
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

  Plot days(List<Yield.Day> days) {
    LocalDate first = days.get(0).day();
    ToDoubleFunction<Yield.Day> x = day -> (double) ChronoUnit.DAYS.between(first, day.day());
    ToDoubleFunction<Yield.Day> y = day -> 100.0 * day.firstPass() / day.judged();
    Plot.Range span = new Plot.Range(-0.5, x.applyAsDouble(days.get(days.size() - 1)) + 0.5);
    Plot plot =
        new Plot(
                say("page.yield-by-day"),
                say("page.day"),
                span,
                "%",
                new Plot.Range(
                    Math.max(0, Math.min(90, days.stream().mapToDouble(y).min().orElseThrow() - 2)),
                    100))
            .ticks(Double.NaN, 1);
    span.ticks(1)
        .forEach(
            offset -> plot.tick(offset, first.plusDays((long) offset).toString().substring(5)));
    plot.line(days, x, y, "data");
    days.forEach(
        day ->
            plot.dot(
                x.applyAsDouble(day),
                y.applyAsDouble(day),
                4,
                day.day() + ": " + day.firstPass() + " / " + day.judged(),
                "data"));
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
                        DoubleStream.of(chart.lower(), chart.upper()),
                        points.stream().mapToDouble(Series.Point::value))))
            .ticks(Double.NaN, 0);
    IntStream.rangeClosed(0, 4)
        .map(quarter -> quarter * (points.size() - 1) / 4)
        .distinct()
        .forEach(i -> plot.tick(i, reader.time(points.get(i).at()).substring(5, 16)));
    plot.level(chart.upper(), say("page.ucl"), "limit");
    plot.level(chart.centre(), say("page.mean"), "centre");
    plot.level(chart.lower(), say("page.lcl"), "limit");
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
              + ": "
              + Plot.figure(point.value())
              + (point.signal() == null ? "" : ", " + reader.words(point.signal().key())),
          point.signal() == null ? "data" : "signal");
    }
    return plot;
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
