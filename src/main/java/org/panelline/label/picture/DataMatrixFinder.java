package org.panelline.label.picture;

import com.google.zxing.ReaderException;
import com.google.zxing.common.BitMatrix;
import com.google.zxing.common.DecoderResult;
import com.google.zxing.datamatrix.decoder.Decoder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds Data Matrix symbols anywhere in a patch, by their solid L and the dashes opposite it. */
final class DataMatrixFinder {
  /** Columns and rows of the usual sizes. An oblong one stands upright when it is mirrored. */
  private static final int[][] SIZES = {
    {10, 10}, {12, 12}, {14, 14}, {16, 16}, {18, 18}, {20, 20}, {22, 22}, {24, 24}, {26, 26},
    {32, 32}, {36, 36}, {40, 40}, {44, 44}, {48, 48}, {52, 52}, {64, 64}, {18, 8}, {32, 8},
    {26, 12}, {36, 12}, {36, 16}, {48, 16}, {8, 18}, {8, 32}, {12, 26}, {12, 36}, {16, 36}, {16, 48}
  };

  /** Nine by nine places for the unmarked corner, the coarse five by five first. */
  private static final int[] PLACES =
      IntStream.range(0, 81)
          .boxed()
          .sorted(Comparator.comparing(k -> k % 2 != 0 || k / 9 % 2 != 0))
          .mapToInt(k -> k)
          .toArray();

  private final Patch patch;

  /** How many pieces of ink looked like a symbol and were not decoded. */
  private int undecoded;

  private record Guess(int columns, int rows, float[] corners, double score) {}

  DataMatrixFinder(Patch patch) {
    this.patch = patch;
  }

  /** With {@code mend}, ink that a scratch has cut apart counts as one piece. */
  List<Symbol> read(boolean mend) {
    List<Symbol> symbols = new ArrayList<>();
    for (float[] outline :
        mend
            ? Blobs.outlines(patch.bolder()).stream().map(Blobs::shrunk).toList()
            : Blobs.outlines(patch)) {
      List<Guess> guesses =
          IntStream.range(0, 4)
              .mapToObj(turn -> fromCorner(outline, turn))
              .filter(this::hasSolidSides)
              .flatMap(
                  corners ->
                      Stream.of(SIZES).flatMap(size -> guess(corners, size[0], size[1]).stream()))
              .sorted(Comparator.comparingDouble(guess -> -guess.score()))
              .limit(2)
              .toList();
      Optional<Symbol> symbol =
          guesses.stream().flatMap(guess -> decode(guess).stream()).findFirst();
      symbol.ifPresent(symbols::add);
      undecoded += symbol.isEmpty() && !guesses.isEmpty() && guesses.get(0).score() > 0.45 ? 1 : 0;
    }
    return symbols;
  }

  boolean leftSome() {
    return undecoded > 0;
  }

  /**
   * Top left, top right, bottom right, bottom left, with the L's elbow at the last. Ink may not
   * reach the top right.
   */
  private static float[] fromCorner(float[] outline, int turn) {
    float[] c = new float[8];
    for (int i = 0; i < 8; i++) {
      c[i] = outline[(i + 2 * turn) % 8];
    }
    c[2] = c[0] + c[4] - c[6];
    c[3] = c[1] + c[5] - c[7];
    return c;
  }

  /** Ink along both sides of the L, paper outside them, and some of each within. */
  private boolean hasSolidSides(float[] c) {
    return inkAlong(c, 0.015f) >= 38
        && Math.min(inkAlong(c, -0.03f), inkAlong(c, -0.06f)) <= 14
        && inkAlong(c, 0.3f) + inkAlong(c, 0.6f) < 82;
  }

  /** How many of 48 points are ink, on two lines this far inside the L. */
  private int inkAlong(float[] c, float inside) {
    float[] points = new float[96];
    for (int i = 0; i < 24; i++) {
      float along = (i + 1) / 25f;
      System.arraycopy(new float[] {inside, along, along, 1 - inside}, 0, points, 4 * i, 4);
    }
    Grid.transform(new float[] {0, 0, 1, 0, 1, 1, 0, 1}, c).transformPoints(points);
    return (int)
        IntStream.range(0, 48)
            .filter(i -> patch.sample(points[2 * i], points[2 * i + 1]) < 0.1)
            .count();
  }

  /** The place of the unmarked corner at which the dashes of this size show best. */
  private Optional<Guess> guess(float[] c, int columns, int rows) {
    double pitch = Math.hypot(c[4] - c[6], c[5] - c[7]) / columns;
    double ratio = Math.hypot(c[0] - c[6], c[1] - c[7]) / rows / pitch;
    if (pitch < 1.6 || ratio < 0.6 || ratio > 1.65) {
      return Optional.empty();
    }
    float[] anchors = anchors(columns, rows);
    float[] dashes = new float[2 * (columns + rows)];
    for (int i = 0; i < columns + rows; i++) {
      dashes[2 * i] = Math.min(i, columns - 1) + 0.5f;
      dashes[2 * i + 1] = Math.max(0, i - columns) + 0.5f;
    }
    Guess best = null;
    double step = Math.max(0.6, columns / 36.0) * pitch;
    for (int k = 0; k < 81; k++) {
      // If no coarse place shows a hint of dashes, the size is wrong.
      if (k == 25 && best == null) {
        break;
      }
      float[] moved = c.clone();
      moved[2] += (float) ((PLACES[k] % 9 - 4) * step);
      moved[3] += (float) ((Math.floorDiv(PLACES[k], 9) - 4) * step);
      float[] points = dashes.clone();
      Grid.transform(anchors, moved).transformPoints(points);
      double score = 0;
      for (int i = 0; i < columns + rows; i++) {
        score +=
            ((i % 2 == 0) == (i < columns) ? -1 : 1)
                * patch.sample(points[2 * i], points[2 * i + 1])
                / (columns + rows);
      }
      best =
          score > 0.2 && (best == null || score > best.score())
              ? new Guess(columns, rows, moved, score)
              : best;
    }
    return Optional.ofNullable(best);
  }

  private Optional<Symbol> decode(Guess guess) {
    int columns = guess.columns();
    int rows = guess.rows();
    byte[] fixed = new byte[columns * rows];
    for (int i = 0; i < fixed.length; i++) {
      int x = i % columns;
      int y = i / columns;
      fixed[i] =
          (byte)
              (x == 0 || y == rows - 1
                  ? -1
                  : y == 0 ? x % 2 * 2 - 1 : x == columns - 1 ? 1 - y % 2 * 2 : 0);
    }
    Grid grid = new Grid(patch, columns, rows, fixed, anchors(columns, rows), guess.corners());
    grid.settle();
    return decode(grid)
        .or(
            () -> {
              grid.bend(6);
              return decode(grid);
            });
  }

  private static Optional<Symbol> decode(Grid grid) {
    return DoubleStream.of(0.25, 0.6)
        .boxed()
        .flatMap(
            sharpen -> {
              try {
                BitMatrix bits = grid.bits(sharpen);
                DecoderResult result = eitherWay(bits);
                if (doubtful(bits, result.getErrorsCorrected())) {
                  return Stream.empty();
                }
                // A GS that comes first is the mark of GS1 data, and no part of it.
                return Stream.of(
                    new Symbol("DATA_MATRIX", result.getText().replaceFirst("^\\x1D", "")));
              } catch (ReaderException | IllegalArgumentException | IllegalStateException e) {
                return Stream.empty();
              }
            })
        .filter(symbol -> !symbol.text().isEmpty())
        .findFirst();
  }

  /** A mark on glass is seen mirrored from behind. Its L then has its two sides swapped. */
  private static DecoderResult eitherWay(BitMatrix bits) throws ReaderException {
    try {
      return new Decoder().decode(bits);
    } catch (ReaderException | IllegalArgumentException asItIs) {
      BitMatrix mirrored =
          new BitMatrix(/* width= */ bits.getHeight(), /* height= */ bits.getWidth());
      for (int y = 0; y < bits.getHeight(); y++) {
        for (int x = 0; x < bits.getWidth(); x++) {
          if (bits.get(x, y)) {
            mirrored.set(bits.getHeight() - 1 - y, bits.getWidth() - 1 - x);
          }
        }
      }
      return new Decoder().decode(mirrored);
    }
  }

  /**
   * The smallest sizes have so few check words that other things decode as one, a QR's corner mark
   * among them. So they must be nearly clean, their two dashed sides included.
   */
  private static boolean doubtful(BitMatrix bits, int corrected) {
    int columns = bits.getWidth();
    int rows = bits.getHeight();
    long broken =
        IntStream.range(0, columns).filter(x -> bits.get(x, 0) != (x % 2 == 0)).count()
            + IntStream.range(1, rows)
                .filter(y -> bits.get(columns - 1, y) != (y % 2 == 1))
                .count();
    return columns * rows <= 12 * 12 && (corrected > 1 || broken > 2);
  }

  /** The outline runs through the outermost pixels' centres, a little inside the true corners. */
  private static float[] anchors(int columns, int rows) {
    float in = 0.15f;
    return new float[] {in, in, columns - in, in, columns - in, rows - in, in, rows - in};
  }
}
