package org.panelline.label.picture;

import com.google.zxing.common.BitMatrix;
import com.google.zxing.common.PerspectiveTransform;
import java.util.stream.IntStream;

/**
 * A matrix symbol's modules laid over a patch. It is moved, and then bent, until they sit on clear
 * ink and paper.
 */
final class Grid {
  private final Patch patch;
  private final int columns;
  private final int rows;

  /** For each module: -1 if the symbology fixes it as ink, +1 as paper, and otherwise 0. */
  private final byte[] fixed;

  private final float[] anchors;
  private final float[] corners;
  private final float[] points;
  private final double pitch;

  /**
   * {@code anchors} are four points in modules, and {@code corners} are where they lie in the
   * patch.
   */
  Grid(Patch patch, int columns, int rows, byte[] fixed, float[] anchors, float[] corners) {
    this.patch = patch;
    this.columns = columns;
    this.rows = rows;
    this.fixed = fixed;
    this.anchors = anchors;
    this.corners = corners.clone();
    points = new float[2 * columns * rows];
    pitch =
        Math.hypot(corners[2] - corners[0], corners[3] - corners[1]) / (anchors[2] - anchors[0]);
    place();
  }

  static PerspectiveTransform transform(float[] from, float[] to) {
    return PerspectiveTransform.quadrilateralToQuadrilateral(
        from[0], from[1], from[2], from[3], from[4], from[5], from[6], from[7], to[0], to[1], to[2],
        to[3], to[4], to[5], to[6], to[7]);
  }

  double score() {
    double sum = 0;
    for (int i = 0; i < fixed.length; i++) {
      sum += worth(i, 0, 0);
    }
    return sum / fixed.length;
  }

  /** How well the fixed modules match, from -1 to 1. */
  double fit() {
    return IntStream.range(0, fixed.length)
        .filter(i -> fixed[i] != 0)
        .mapToDouble(i -> worth(i, 0, 0) / 1.5)
        .average()
        .orElse(0);
  }

  /** Tries one corner over a wide area, for the one that no pattern marks. */
  void search(int corner, int steps, double modules) {
    float x = corners[2 * corner];
    float y = corners[2 * corner + 1];
    double best = score();
    for (int i = -steps; i <= steps; i++) {
      for (int j = -steps; j <= steps; j++) {
        best = tryCorner(corner, x + i * modules * pitch, y + j * modules * pitch, best);
      }
    }
    place();
  }

  void settle() {
    double best = score();
    for (double step : new double[] {0.4, 0.25, 0.12}) {
      for (int k = 0; k < 16; k++) {
        double move = (k % 2 == 0 ? step : -step) * pitch;
        best =
            tryCorner(
                k / 4,
                corners[k / 4 * 2] + (k % 4 < 2 ? move : 0),
                corners[k / 4 * 2 + 1] + (k % 4 < 2 ? 0 : move),
                best);
      }
    }
    place();
  }

  /** Follows a wrinkled or curved label, by nudging the modules round each node of a mesh. */
  void bend(int spacing) {
    for (double step : new double[] {0.35, 0.25, 0.15}) {
      for (int nodeY = 0; nodeY < rows + spacing - 1; nodeY += spacing) {
        for (int nodeX = 0; nodeX < columns + spacing - 1; nodeX += spacing) {
          double best = nudge(nodeX, nodeY, spacing, 0, 0, false);
          for (int way = 0; way < 4; way++) {
            double dx = way < 2 ? (way * 2 - 1) * step * pitch : 0;
            double dy = way < 2 ? 0 : (way * 2 - 5) * step * pitch;
            if (nudge(nodeX, nodeY, spacing, dx, dy, false) > best) {
              best = nudge(nodeX, nodeY, spacing, dx, dy, true);
            }
          }
        }
      }
    }
  }

  /**
   * The modules. {@code sharpen} takes out the share of its neighbours that blur has put into each.
   */
  BitMatrix bits(double sharpen) {
    BitMatrix bits = new BitMatrix(columns, rows);
    for (int y = 0; y < rows; y++) {
      for (int x = 0; x < columns; x++) {
        double around = (value(x - 1, y) + value(x + 1, y) + value(x, y - 1) + value(x, y + 1)) / 4;
        if (value(x, y) - sharpen * around < 0) {
          bits.set(x, y);
        }
      }
    }
    return bits;
  }

  private double nudge(int nodeX, int nodeY, int spacing, double dx, double dy, boolean keep) {
    double sum = 0;
    for (int y = Math.max(0, nodeY - spacing + 1); y < Math.min(rows, nodeY + spacing); y++) {
      for (int x = Math.max(0, nodeX - spacing + 1); x < Math.min(columns, nodeX + spacing); x++) {
        double share =
            (double) (spacing - Math.abs(x - nodeX))
                * (spacing - Math.abs(y - nodeY))
                / (spacing * spacing);
        int i = y * columns + x;
        sum += worth(i, share * dx, share * dy);
        points[2 * i] += (float) (keep ? share * dx : 0);
        points[2 * i + 1] += (float) (keep ? share * dy : 0);
      }
    }
    return sum;
  }

  private double tryCorner(int corner, double x, double y, double best) {
    float[] before = corners.clone();
    corners[2 * corner] = (float) x;
    corners[2 * corner + 1] = (float) y;
    place();
    double score = score();
    if (score > best) {
      return score;
    }
    System.arraycopy(before, 0, corners, 0, corners.length);
    return best;
  }

  private void place() {
    int i = 0;
    for (int y = 0; y < rows; y++) {
      for (int x = 0; x < columns; x++) {
        points[i++] = x + 0.5f;
        points[i++] = y + 0.5f;
      }
    }
    transform(anchors, corners).transformPoints(points);
  }

  private double worth(int module, double dx, double dy) {
    float value = patch.sample(points[2 * module] + dx, points[2 * module + 1] + dy);
    return fixed[module] == 0 ? Math.abs(value) : 1.5 * fixed[module] * value;
  }

  private float value(int x, int y) {
    return x < 0 || y < 0 || x >= columns || y >= rows
        ? 1
        : patch.sample(points[2 * (y * columns + x)], points[2 * (y * columns + x) + 1]);
  }
}
