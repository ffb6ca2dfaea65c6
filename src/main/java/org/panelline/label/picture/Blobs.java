package org.panelline.label.picture;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** The four-cornered outlines of a patch's larger pieces of ink. */
final class Blobs {
  private static final int SMALLEST = 14;
  private static final int MOST = 10;

  private Blobs() {}

  /** Each outline is four points, clockwise, as x and y in turn. */
  static List<float[]> outlines(Patch patch) {
    int width = patch.width();
    float[] values = patch.values();
    // Each run of ink in a row: its first and last pixel, and a run that it touches.
    List<int[]> runs = new ArrayList<>();
    int above = 0;
    for (int i = 1; i < values.length; i++) {
      if (values[i] < 0) {
        int first = i;
        // A patch has a border of paper, so a run ends within its row.
        while (values[i + 1] < 0) {
          i++;
        }
        int run = runs.size();
        runs.add(new int[] {first, i, run});
        while (runs.get(above)[1] < first - width - 1) {
          above++;
        }
        for (int other = above; runs.get(other)[0] <= i - width + 1; other++) {
          runs.get(root(runs, run))[2] = root(runs, other);
        }
      }
    }
    int[] sizes = new int[runs.size()];
    int[] roots = IntStream.range(0, sizes.length).map(run -> root(runs, run)).toArray();
    IntStream.of(roots).forEach(root -> sizes[root]++);
    return IntStream.range(0, sizes.length)
        .filter(root -> sizes[root] >= SMALLEST)
        .boxed()
        .sorted(Comparator.comparingInt(root -> -sizes[root]))
        .limit(MOST)
        .map(root -> outline(rim(runs, roots, root, width)))
        .filter(Blobs::large)
        .toList();
  }

  private static int root(List<int[]> runs, int start) {
    int run = start;
    while (runs.get(run)[2] != run) {
      runs.get(run)[2] = runs.get(runs.get(run)[2])[2];
      run = runs.get(run)[2];
    }
    return run;
  }

  /** The first and last pixel of a blob in each row, as x and y in turn. */
  private static int[] rim(List<int[]> runs, int[] roots, int root, int width) {
    IntStream.Builder rim = IntStream.builder();
    int last = -width;
    for (int run = 0; run < roots.length; run++) {
      if (roots[run] == root) {
        int first = runs.get(run)[0];
        if (first / width != last / width) {
          rim.add(first % width).add(first / width);
          if (last >= 0) {
            rim.add(last % width).add(last / width);
          }
        }
        last = runs.get(run)[1];
      }
    }
    return rim.add(last % width).add(last / width).build().toArray();
  }

  /** An outline in a {@link Patch#bolder()} patch, as it is in the patch itself. */
  static float[] shrunk(float[] outline) {
    float[] inner = new float[8];
    for (int i = 0; i < 8; i++) {
      int x = i - i % 2;
      inner[i] =
          (float)
              (outline[i]
                  + 1.5
                      * (outline[(i + 4) % 8] - outline[i])
                      / Math.hypot(
                          outline[(x + 4) % 8] - outline[x],
                          outline[(x + 5) % 8] - outline[x + 1]));
    }
    return inner;
  }

  private static boolean large(float[] outline) {
    return Math.hypot(outline[0] - outline[4], outline[1] - outline[5]) > 1.4 * SMALLEST
        && Math.hypot(outline[2] - outline[6], outline[3] - outline[7]) > 0.7 * SMALLEST;
  }

  /**
   * The four rim points that span about the most area: each pair lies farthest from the other's
   * line.
   */
  private static float[] outline(int[] rim) {
    float[] best = new float[8];
    double most = -1;
    for (double angle = 0; angle < 1.5; angle += Math.PI / 6) {
      float[] corners = new float[8];
      farthest(rim, Math.cos(angle), Math.sin(angle), corners, 0);
      for (int round = 0; round < 2; round++) {
        farthest(rim, corners[5] - corners[1], corners[0] - corners[4], corners, 2);
        farthest(rim, corners[3] - corners[7], corners[6] - corners[2], corners, 0);
      }
      double area =
          Math.abs(
              (corners[0] - corners[4]) * (corners[3] - corners[7])
                  - (corners[1] - corners[5]) * (corners[2] - corners[6]));
      if (area > most) {
        most = area;
        best = corners;
      }
    }
    return best;
  }

  /** Puts the two extremes in a direction at opposite corners. */
  private static void farthest(int[] rim, double dx, double dy, float[] corners, int at) {
    double high = Double.NEGATIVE_INFINITY;
    double low = Double.POSITIVE_INFINITY;
    for (int i = 0; i < rim.length; i += 2) {
      int x = rim[i];
      int y = rim[i + 1];
      double reach = x * dx + y * dy;
      if (reach > high) {
        high = reach;
        corners[at] = x;
        corners[at + 1] = y;
      }
      if (reach < low) {
        low = reach;
        corners[at + 4] = x;
        corners[at + 5] = y;
      }
    }
  }
}
