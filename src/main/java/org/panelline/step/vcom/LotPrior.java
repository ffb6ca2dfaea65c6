package org.panelline.step.vcom;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * What a lot's latest panels showed: where their minima lay, and the shape of their curves. It only
 * steers the search, so any other stays possible.
 */
public final class LotPrior {
  public static final int REMEMBERED = 30;

  /** Starting values, until panels have been seen. */
  private static final double LOT_SCATTER = 5;

  private static final double SHIPPED_SCATTER = 6;

  /** The chance that a panel is nothing like its lot. */
  private static final double STRANGER = 0.02;

  private final Deque<Panel> panels = new ArrayDeque<>();
  private List<LotShape> shapes = List.of();

  /** A trimmed panel: its code as it came, the best code, and the readings that were not wild. */
  public record Panel(int own, int best, List<Reading> trusted) {}

  public synchronized void learn(Panel panel) {
    if (!panel.trusted().isEmpty()) {
      panels.addLast(panel);
      shapes = List.of();
    }
    if (panels.size() > REMEMBERED) {
      panels.removeFirst();
    }
  }

  /** How likely each position of the minimum is, before any reading, up to a factor. */
  synchronized DoubleUnaryOperator position(int own) {
    Spread lot = spread(Panel::best, LOT_SCATTER);
    Spread offset = spread(panel -> panel.best() - panel.own(), SHIPPED_SCATTER);
    double anywhere = 1.0 / Readings.STEPS;
    double lotWeight = panels.isEmpty() ? 0 : 0.95;
    double bias = offset.centre * panels.size() / (panels.size() + 10.0);
    return x ->
        (lotWeight * normal(x - lot.centre, lot.sigma) + (1 - lotWeight) * anywhere)
            * (0.97 * normal(x - own - bias, offset.sigma) + 0.03 * anywhere);
  }

  /**
   * The families that the next panel's curve may be of, each with its chance. They are worked out
   * once for each panel that is learned.
   */
  synchronized List<LotShape> shapes() {
    shapes = shapes.isEmpty() ? shapesOf(List.copyOf(panels)) : shapes;
    return shapes;
  }

  private static List<LotShape> shapesOf(List<Panel> seen) {
    if (seen.isEmpty()) {
      return LotShape.FAMILIES.stream()
          .filter(family -> family.bottom() != Shape.Bottom.FLAT)
          .map(family -> new LotShape(family.unlearned(), Math.log(family.share())))
          .toList();
    }
    List<LotShape> learned =
        LotShape.FAMILIES.stream().map(family -> LotShape.learn(family, seen)).toList();
    double best = learned.stream().mapToDouble(LotShape::logChance).max().orElseThrow();
    return Stream.concat(
            learned.stream()
                .map(each -> new LotShape(each.shape(), each.logChance() - best))
                .filter(each -> each.logChance() > -3),
            Stream.of(new LotShape(LotShape.FAMILIES.get(1).unlearned(), Math.log(STRANGER))))
        .toList();
  }

  private record Spread(double centre, double sigma) {}

  /**
   * Median and scatter. The scatter leans on the usual one, and is never taken as much below it.
   */
  private Spread spread(ToDoubleFunction<Panel> value, double usual) {
    double[] values = panels.stream().mapToDouble(value).sorted().toArray();
    int count = values.length;
    if (count == 0) {
      return new Spread(0, usual);
    }
    double median = (values[count / 2] + values[(count - 1) / 2]) / 2;
    double squares =
        Arrays.stream(values)
            .map(v -> Math.min((v - median) * (v - median), 16 * usual * usual))
            .sum();
    double variance = Math.max((squares + 4 * usual * usual) / (count + 3), 0.7 * usual * usual);
    return new Spread(median, Math.sqrt(variance * (1 + 1.5 / count)));
  }

  private static double normal(double x, double sigma) {
    return Math.exp(-x * x / (2 * sigma * sigma)) / (sigma * Math.sqrt(2 * Math.PI));
  }
}
