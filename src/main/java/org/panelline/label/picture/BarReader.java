package org.panelline.label.picture;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Reads the barcodes in one run of bars. It tries thin lines first; then it finds the bars' exact
 * slant, averages along them, and sharpens. A text counts only when lines that share no pixel
 * agree.
 */
final class BarReader {
  /** Samples for each pixel. */
  private static final int FINE = 2;

  private static final List<Recipe> QUICK =
      List.of(new Recipe(0, 0, 0, 0.12, 0.5), new Recipe(0, 2, 1.5, 0.1, 0.8));
  private static final List<Recipe> THOROUGH =
      List.of(
          new Recipe(0, 1, 4, 0.06, 1),
          new Recipe(0, 2, 3, 0.07, 1),
          new Recipe(0, 0, 0, 0.04, 1),
          new Recipe(1, 3, 4, 0.07, 0.7),
          new Recipe(2, 0, 0, 0.2, 0.5),
          new Recipe(0, 1, 9, 0.06, 0.6),
          new Recipe(1, 2, 8, 0.05, 0.4));

  private final Frame frame;
  private final Edges.Bars bars;
  private final BarDecoder decoder = new BarDecoder();
  private final Map<Symbol, List<Vote>> votes = new LinkedHashMap<>();
  private final double cos;
  private final double sin;

  /** How far along the axis a bar leans for each pixel across it, at the two ends. */
  private final double[] slant = new double[2];

  private double reach;

  /** A way to clean a line: radii in samples, and the settings of {@link Profile#edges}. */
  private record Recipe(int smooth, int sharpen, double gain, double faintest, double pull) {}

  /** A band that read a text: its place across the axis, and along it, in pixels. */
  private record Vote(double top, double bottom, double from, double to) {}

  BarReader(Frame frame, Edges.Bars bars) {
    this.frame = frame;
    this.bars = bars;
    cos = Math.cos(bars.axis());
    sin = Math.sin(bars.axis());
    Arrays.fill(slant, -Math.tan(bars.across() - bars.axis()));
    reach = bars.length() * 0.58 + 16;
  }

  Edges.Bars region() {
    return bars;
  }

  /** Thin lines, as they come. */
  List<Symbol> readQuickly() {
    sweep(3, Math.max(6, bars.height() / 14), QUICK, false);
    return agreed();
  }

  List<Symbol> readThoroughly() {
    findSlant();
    double height = Math.min(bars.height(), 70);
    sweep(Math.max(3, height / 3.2), Math.max(height / 3.2, bars.height() / 8), THOROUGH, true);
    if (unexplained()) {
      // Glare or damage may have hidden a part of the symbol from the finder.
      reach = 1.5 * bars.length() + 30;
      sweep(Math.max(3, height / 5), Math.max(height / 5, bars.height() / 8), THOROUGH, true);
    }
    return agreed();
  }

  /**
   * Whether two lines through the region look like one barcode: alike, with many edges, and mostly
   * either dark or light. Print is not alike from line to line, and a grain has every shade.
   */
  boolean looksLikeBars() {
    double apart = Math.min(5, bars.height() / 4);
    // Blur gives bars every shade too, so a strong, long region gets the benefit of the doubt.
    double peakedness = bars.strength() > 0.3 && bars.length() > 2.5 * bars.height() ? 4 : 2.6;
    return DoubleStream.of(0, -0.3, 0.3)
        .map(share -> share * bars.height())
        .anyMatch(
            middle -> {
              double[] a = evened(profile(middle - apart, 4, 3, 1, bars.length() / 2, false));
              double[] b = evened(profile(middle + apart, 4, 3, 1, bars.length() / 2, false));
              double[] alike = new double[3];
              double squares = 0;
              double fourths = 0;
              int changes = 0;
              for (int i = 1; i < a.length - 1; i++) {
                for (int shift = -1; shift <= 1; shift++) {
                  alike[shift + 1] += a[i] * b[i + shift];
                }
                squares += (a[i] * a[i] + b[i] * b[i]) / 2;
                fourths += (a[i] * a[i] * a[i] * a[i] + b[i] * b[i] * b[i] * b[i]) / 2;
                changes += a[i] * a[i - 1] < 0 ? 1 : 0;
              }
              return changes >= 16
                  && Math.max(alike[1], Math.max(alike[0], alike[2])) > 0.6 * squares
                  && fourths * (a.length - 2) < peakedness * squares * squares;
            });
  }

  /** A line without its slow changes of light and contrast. */
  private static double[] evened(float[] line) {
    int radius = Math.max(8, line.length / 14);
    float[] mean = Profile.mean(line, radius);
    float[] squares = new float[line.length];
    for (int i = 0; i < line.length; i++) {
      squares[i] = (line[i] - mean[i]) * (line[i] - mean[i]);
    }
    float[] variance = Profile.mean(squares, radius);
    return IntStream.range(0, line.length)
        .mapToDouble(i -> (line[i] - mean[i]) / Math.sqrt(Math.max(0, variance[i]) + 0.1))
        .toArray();
  }

  /** Whether it is lighter just beyond the bars than among them, as a quiet zone is. */
  boolean hasLightEnds() {
    float[] line =
        profile(0, Math.min(8, bars.height()), 3, 1, bars.length() / 2 + Edges.CELL, false);
    double mean = IntStream.range(0, line.length).mapToDouble(i -> line[i]).average().orElse(0);
    return line[2] > mean && line[line.length - 3] > mean;
  }

  /** Whether the region runs off the frame's edge. */
  boolean cutOff() {
    return IntStream.range(0, 4)
        .anyMatch(
            corner -> {
              double along = (corner < 2 ? 1 : -1) * (bars.length() / 2 - Edges.CELL);
              double up = (corner % 2 == 0 ? 1 : -1) * bars.height() / 2;
              return !frame.contains(
                  bars.x() + along * cos - up * sin, bars.y() + along * sin + up * cos);
            });
  }

  /** Whether a symbol that was read here covers this other run of bars. */
  boolean covers(Edges.Bars other) {
    double along = (other.x() - bars.x()) * cos + (other.y() - bars.y()) * sin;
    double up = (other.y() - bars.y()) * cos - (other.x() - bars.x()) * sin;
    return agreed().stream()
        .flatMap(symbol -> requireNonNull(votes.get(symbol)).stream())
        .anyMatch(
            vote ->
                along > vote.from()
                    && along < vote.to()
                    && Math.abs(up - vote.top()) < Math.min(12, other.height() / 2));
  }

  /** Nothing was read, or lines disagree, or a tall part was not read and may be another symbol. */
  boolean unexplained() {
    double[] rows =
        agreed().stream()
            .flatMap(symbol -> requireNonNull(votes.get(symbol)).stream())
            .mapToDouble(Vote::top)
            .sorted()
            .toArray();
    if (rows.length == 0) {
      return true;
    }
    double gap = Math.max(rows[0] + bars.height() / 2, bars.height() / 2 - rows[rows.length - 1]);
    for (int i = 1; i < rows.length; i++) {
      gap = Math.max(gap, (rows[i] - rows[i - 1]) / 1.5);
    }
    return gap > Math.max(48, bars.height() / 3.5) || agreed().size() < votes.size();
  }

  private void sweep(double thickness, double spacing, List<Recipe> recipes, boolean sharp) {
    int count = Math.max(2, (int) ((bars.height() - thickness) / spacing) + 1);
    // Every other band first, since that is often enough.
    for (int turn = 0; turn < count && (unexplained() || (!sharp && unchecked())); turn++) {
      int band = turn < count / 2 ? 2 * turn + 1 : 2 * (turn - count / 2);
      double middle = (band - (count - 1) / 2.0) * spacing;
      Profile profile =
          new Profile(
              profile(
                  middle,
                  thickness,
                  Math.min(6, (int) Math.ceil(thickness / 1.5)),
                  FINE,
                  reach,
                  sharp));
      for (Recipe recipe : recipes) {
        Profile clean = recipe.smooth() == 0 ? profile : profile.smoothed(recipe.smooth());
        clean = recipe.sharpen() == 0 ? clean : clean.sharpened(recipe.sharpen(), recipe.gain());
        List<BarDecoder.Read> reads =
            decoder.decode(
                clean.edges(
                    (int) Math.max(14 * FINE, bars.length() * FINE / 25),
                    recipe.faintest(),
                    recipe.pull()));
        reads.forEach(
            read ->
                votes
                    .computeIfAbsent(read.symbol(), symbol -> new ArrayList<>())
                    .add(
                        new Vote(
                            middle - thickness / 2,
                            middle + thickness / 2,
                            read.from() / FINE - reach,
                            read.to() / FINE - reach)));
        if (!reads.isEmpty()) {
          break;
        }
      }
    }
  }

  /** Code 39 has no check digit, so every thin line gets its say. */
  private boolean unchecked() {
    return votes.keySet().stream().anyMatch(symbol -> symbol.symbology().equals("CODE_39"));
  }

  /** Whether it is worth the slow ways although the frame has given a symbol already. */
  boolean likelyAnother() {
    return bars.strength() > 0.15
        && !cutOff()
        && bars.length() > Math.max(120, 2.5 * bars.height())
        && (agreed().isEmpty() || bars.height() > bars.length() / 4);
  }

  /** The mean of some lines through a band, each shifted so that the bars line up. */
  private float[] profile(
      double middle, double thickness, int lines, int fine, double half, boolean sharp) {
    float[] sum = new float[(int) (2 * half * fine)];
    double gap = thickness / lines;
    for (int i = 0; i < sum.length; i++) {
      double along = (double) i / fine - half;
      double lean =
          slant[0] + (slant[1] - slant[0]) * Math.max(-1, Math.min(2, along / bars.length() + 0.5));
      double x = bars.x() + along * cos - middle * sin;
      double y = bars.y() + along * sin + middle * cos;
      if (!frame.contains(x, y)) {
        sum[i] = Float.NaN;
        continue;
      }
      double dx = (lean * cos - sin) * gap;
      double dy = (lean * sin + cos) * gap;
      x -= dx * (lines - 1) * 0.5;
      y -= dy * (lines - 1) * 0.5;
      float total = 0;
      for (int line = 0; line < lines; line++) {
        total +=
            sharp
                ? frame.sampleSharp(x + line * dx, y + line * dy)
                : frame.sample(x + line * dx, y + line * dy);
      }
      sum[i] = total / lines;
    }
    // Beyond the frame is taken as paper, since a tightly cropped symbol has no quiet zone.
    float paper = 0;
    for (float value : sum) {
      paper = value > paper ? value : paper;
    }
    for (int i = 0; i < sum.length; i++) {
      sum[i] = Float.isNaN(sum[i]) ? paper : sum[i];
    }
    return sum;
  }

  /** The slant at which averaging along the bars loses the least, over a band that grows. */
  private void findSlant() {
    for (double thickness = 10; thickness < 2 * Math.min(60, bars.height()); thickness *= 2.5) {
      double band = Math.min(thickness, 0.7 * bars.height());
      double best = sharpness(band);
      for (double step = 1 / band; step > 0.3 / band; step /= 2) {
        for (double[] move : new double[][] {{1, 1}, {-1, -1}, {1, -1}, {-1, 1}}) {
          for (int tries = 0; tries < 3; tries++) {
            double[] before = slant.clone();
            slant[0] += step * move[0];
            slant[1] += step * move[1];
            double score = sharpness(band);
            if (score <= best) {
              System.arraycopy(before, 0, slant, 0, 2);
              break;
            }
            best = score;
          }
        }
      }
    }
  }

  private double sharpness(double thickness) {
    float[] values = profile(0, thickness, 5, 1, bars.length() / 2, false);
    double sum = 0;
    for (int i = 2; i < values.length; i++) {
      sum += (values[i] - values[i - 2]) * (values[i] - values[i - 2]);
    }
    return sum;
  }

  private List<Symbol> agreed() {
    return votes.entrySet().stream()
        .filter(entry -> apart(entry.getValue()) >= (entry.getKey().text().length() < 3 ? 3 : 2))
        .filter(
            entry ->
                votes.entrySet().stream()
                    .noneMatch(
                        rival ->
                            !rival.getKey().equals(entry.getKey())
                                && 3 * rival.getValue().size() > entry.getValue().size()
                                && samePlace(rival.getValue(), entry.getValue())))
        .map(Map.Entry::getKey)
        .toList();
  }

  /** How many of these bands share no pixel. */
  private static int apart(List<Vote> votes) {
    int count = 0;
    double used = Double.NEGATIVE_INFINITY;
    for (Vote vote : votes.stream().sorted(Comparator.comparingDouble(Vote::bottom)).toList()) {
      if (vote.top() >= used - 0.01) {
        count++;
        used = vote.bottom();
      }
    }
    return count;
  }

  private static boolean samePlace(List<Vote> some, List<Vote> others) {
    return some.stream()
        .anyMatch(
            a ->
                others.stream()
                    .anyMatch(
                        b ->
                            a.from() < b.to()
                                && b.from() < a.to()
                                && a.top() < b.bottom() + 4
                                && b.top() < a.bottom() + 4));
  }
}
