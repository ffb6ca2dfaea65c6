package org.panelline.label.picture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/**
 * How strong the edges are in each cell of a frame, and which way they run. Symbols are where they
 * are dense.
 */
final class Edges {
  static final int CELL = 8;
  private static final int MOST_REGIONS = 24;

  /** The cosine of twice the angle by which the bars of one symbol may differ. */
  private static final double SAME_WAY = 0.85;

  private final int columns;
  private final int rows;

  /** The structure tensor: its trace, and its direction as a vector at twice the angle. */
  private final float[] energy;

  private final float[] cos2;
  private final float[] sin2;
  private final float strong;

  /**
   * A run of bars: its centre, its axis and the direction across its bars as angles, its size, and
   * the strength of its edges.
   */
  record Bars(
      double x,
      double y,
      double axis,
      double across,
      double length,
      double height,
      double strength) {}

  /** A part of the frame. */
  record Box(int left, int top, int width, int height) {
    Box with(Box other) {
      int x = Math.min(left, other.left);
      int y = Math.min(top, other.top);
      return new Box(
          x,
          y,
          Math.max(left + width, other.left + other.width) - x,
          Math.max(top + height, other.top + other.height) - y);
    }
  }

  Edges(Frame frame) {
    columns = (frame.width() - 1) / CELL;
    rows = (frame.height() - 1) / CELL;
    energy = new float[columns * rows];
    cos2 = new float[energy.length];
    sin2 = new float[energy.length];
    for (int cell = 0; cell < energy.length; cell++) {
      measure(frame, cell);
    }
    // The level of the strongest 16 cells, which even a small symbol has.
    PriorityQueue<Float> strongest = new PriorityQueue<>(List.of(1f));
    float least = 0;
    for (float value : energy) {
      if (value > least) {
        strongest.add(value);
        least = strongest.size() > 16 ? strongest.remove() : least;
      }
    }
    strong = strongest.element();
  }

  private void measure(Frame frame, int cell) {
    byte[] pixels = frame.pixels();
    int width = frame.width();
    int xx = 0;
    int yy = 0;
    int xy = 0;
    for (int y = 0; y < CELL; y += 2) {
      int i = (cell / columns * CELL + y) * width + cell % columns * CELL;
      for (int end = i + CELL; i < end; i++) {
        int falling = (pixels[i + width + 1] & 0xFF) - (pixels[i] & 0xFF);
        int rising = (pixels[i + 1] & 0xFF) - (pixels[i + width] & 0xFF);
        xx += (falling + rising) * (falling + rising);
        yy += (falling - rising) * (falling - rising);
        xy += (falling + rising) * (falling - rising);
      }
    }
    energy[cell] = xx + yy;
    cos2[cell] = xx - yy;
    sin2[cell] = 2f * xy;
  }

  /**
   * Places where edges of at least this share of the strongest run one way. The clearest come
   * first.
   */
  List<Bars> bars(double share) {
    boolean[] free = new boolean[energy.length];
    for (int cell = 0; cell < free.length; cell++) {
      free[cell] =
          energy[cell] > share * strong
              && cos2[cell] * cos2[cell] + sin2[cell] * sin2[cell]
                  > 0.4 * energy[cell] * energy[cell];
    }
    List<int[]> regions = new ArrayList<>();
    int[] queue = new int[free.length];
    for (int seed = 0; seed < free.length; seed++) {
      if (free[seed]) {
        regions.add(growAlongBars(seed, free, queue));
      }
    }
    return regions.stream()
        .filter(cells -> cells.length >= 10)
        .sorted(Comparator.comparingDouble(cells -> -weight(cells) / Math.sqrt(cells.length)))
        .map(this::describe)
        .filter(bars -> bars.length() >= 5 * CELL)
        .limit(MOST_REGIONS)
        .toList();
  }

  /** Takes neighbours whose edges run the same way, and jumps the gaps that wide bars leave. */
  private int[] growAlongBars(int seed, boolean[] free, int[] queue) {
    int count = 0;
    queue[count++] = seed;
    free[seed] = false;
    double c = 0;
    double s = 0;
    for (int next = 0; next < count; next++) {
      int cell = queue[next];
      c += cos2[cell] / energy[cell];
      s += sin2[cell] / energy[cell];
      double norm = Math.sqrt(c * c + s * s);
      double dx = Math.sqrt((1 + c / norm) / 2);
      double dy = Math.copySign(Math.sqrt(Math.max(0, 1 - dx * dx)), s);
      for (int k = 0; k < 13; k++) {
        int jump = k < 11 ? k - 7 : 9 - k;
        int other =
            k < 9
                ? cellAt(cell, k % 3 - 1, k / 3 - 1)
                : cellAt(cell, (int) Math.round(jump * dx), (int) Math.round(jump * dy));
        if (other >= 0
            && free[other]
            && cos2[other] * c + sin2[other] * s
                > SAME_WAY
                    * norm
                    * Math.sqrt(cos2[other] * cos2[other] + sin2[other] * sin2[other])) {
          free[other] = false;
          queue[count++] = other;
        }
      }
    }
    return Arrays.copyOf(queue, count);
  }

  private Bars describe(int[] cells) {
    double x = IntStream.of(cells).map(cell -> cell % columns).average().orElseThrow();
    double y = IntStream.of(cells).map(cell -> cell / columns).average().orElseThrow();
    double c = 0;
    double s = 0;
    double xx = 0;
    double yy = 0;
    double xy = 0;
    for (int cell : cells) {
      int row = cell / columns;
      c += cos2[cell];
      s += sin2[cell];
      xx += Math.pow(cell % columns - x, 2);
      yy += Math.pow(row - y, 2);
      xy += (cell % columns - x) * (row - y);
    }
    double across = Math.atan2(s, c) / 2;
    double longest = Math.atan2(2 * xy, xx - yy) / 2;
    // Seen at a slant, a symbol's axis is not square to its bars. A long one shows its own axis.
    boolean slim =
        Math.hypot(xx - yy, 2 * xy) > 0.8 * (xx + yy) && Math.cos(2 * (longest - across)) > 0.5;
    double axis = slim ? longest : across;
    double cos = Math.cos(axis);
    double sin = Math.sin(axis);
    DoubleSummaryStatistics along = new DoubleSummaryStatistics();
    DoubleSummaryStatistics up = new DoubleSummaryStatistics();
    for (int cell : cells) {
      int row = cell / columns;
      along.accept((cell % columns - x) * cos + (row - y) * sin);
      up.accept((row - y) * cos - (cell % columns - x) * sin);
    }
    double u = (along.getMin() + along.getMax()) / 2;
    double v = (up.getMin() + up.getMax()) / 2;
    return new Bars(
        (x + u * cos - v * sin + 0.5) * CELL,
        (y + u * sin + v * cos + 0.5) * CELL,
        axis,
        across,
        (along.getMax() - along.getMin() + 1) * CELL,
        (up.getMax() - up.getMin() + 1) * CELL,
        weight(cells) / cells.length / strong);
  }

  /**
   * Places where edges of at least this share of the strongest run two ways, as in a matrix symbol,
   * which fills its box better than print does.
   */
  List<Box> patches(double share, double leastFill) {
    boolean[] free = new boolean[energy.length];
    // In a dim frame the noise has edges both ways too. The calmest quarter of the frame shows its
    // level.
    double noise =
        IntStream.range(0, 64)
            .mapToDouble(i -> energy[(int) ((long) i * (energy.length - 1) / 63)])
            .sorted()
            .toArray()[16];
    double least = Math.max(share * strong, Math.min(1.6 * noise, 0.2 * strong));
    for (int cell = 0; cell < free.length; cell++) {
      free[cell] = energy[cell] > least / 16 && weakerDirection(cell) > least;
    }
    List<int[]> regions = new ArrayList<>();
    int[] queue = new int[free.length];
    for (int seed = 0; seed < free.length; seed++) {
      int count = free[seed] ? 1 : 0;
      queue[0] = seed;
      free[seed] = false;
      for (int next = 0; next < count; next++) {
        for (int k = 0; k < 9; k++) {
          int other = cellAt(queue[next], k % 3 - 1, k / 3 - 1);
          if (other >= 0 && free[other]) {
            free[other] = false;
            queue[count++] = other;
          }
        }
      }
      if (count >= 12) {
        regions.add(Arrays.copyOf(queue, count));
      }
    }
    return regions.stream()
        .filter(
            cells ->
                cells.length * CELL * CELL >= leastFill * box(cells).width() * box(cells).height())
        .sorted(Comparator.comparingDouble(cells -> -weight(cells)))
        .map(this::box)
        .filter(
            box ->
                Math.min(box.width(), box.height()) >= 7 * CELL
                    && Math.max(box.width(), box.height())
                        < 4 * Math.min(box.width(), box.height()))
        .limit(MOST_REGIONS / 2)
        .toList();
  }

  /** The edge strength across the main direction, over a cell and its neighbours. */
  private double weakerDirection(int cell) {

    double total = 0;
    double c = 0;
    double s = 0;
    for (int k = 0; k < 9; k++) {
      int other = cellAt(cell, k % 3 - 1, k / 3 - 1);
      total += other < 0 ? 0 : energy[other];
      c += other < 0 ? 0 : cos2[other];
      s += other < 0 ? 0 : sin2[other];
    }
    double weaker = total - Math.sqrt(c * c + s * s);
    return weaker > 0.35 * total ? weaker / 9 : 0;
  }

  private Box box(int[] cells) {
    java.util.IntSummaryStatistics x =
        IntStream.of(cells).map(cell -> cell % columns).summaryStatistics();
    java.util.IntSummaryStatistics y =
        IntStream.of(cells).map(cell -> cell / columns).summaryStatistics();
    int margin = 2 + Math.min(x.getMax() - x.getMin(), y.getMax() - y.getMin()) / 10;
    int left = Math.max(0, x.getMin() - margin);
    int top = Math.max(0, y.getMin() - margin);
    return new Box(
        left * CELL,
        top * CELL,
        (Math.min(columns + 1, x.getMax() + 1 + margin) - left) * CELL,
        (Math.min(rows + 1, y.getMax() + 1 + margin) - top) * CELL);
  }

  private double weight(int[] cells) {
    double sum = 0;
    for (int cell : cells) {
      sum += energy[cell];
    }
    return sum;
  }

  private int cellAt(int cell, int right, int down) {
    int column = cell % columns + right;
    int row = cell / columns + down;
    return column < 0 || row < 0 || column >= columns || row >= rows ? -1 : row * columns + column;
  }
}
