package org.panelline.label.picture;

import java.util.Arrays;
import java.util.List;

/**
 * Reads a Data Matrix that is marked on glass or metal as dots that do not touch, light or dark.
 */
final class Marks {
  /** A part is scaled to about this many pixels, at which a module has some ten. */
  private static final int SIDE = 190;

  /** The widest gaps between dots that each try closes, as radii. */
  private static final int[] GAPS = {2, 4};

  private static final double LEAST_SKEW = 0.2;

  private Marks() {}

  static List<Symbol> read(Frame frame, Edges.Box box) {
    if (box.width() + box.height() > 6 * SIDE && Math.min(box.width(), box.height()) > 40) {
      return read(
          frame.half(),
          new Edges.Box(box.left() / 2, box.top() / 2, box.width() / 2, box.height() / 2));
    }
    double scale = Math.max(0.6, Math.min(2, 2.0 * SIDE / (box.width() + box.height())));
    double skew = skew(frame, box);
    if (Math.abs(skew) < LEAST_SKEW) {
      return List.of();
    }
    Patch patch =
        Patch.of(
            frame,
            box,
            scale,
            0,
            (int) Math.max(8, Math.min(box.width(), box.height()) * scale / 7),
            skew > 0);
    for (int gap : GAPS) {
      List<Symbol> symbols = new DataMatrixFinder(patch.closed(gap)).read(false);
      if (!symbols.isEmpty()) {
        return symbols;
      }
    }
    return List.of();
  }

  /**
   * Dots cover less than half, so the middle level is the ground's. They lie further from it than
   * anything the other way: this is near 1 for light dots, and near -1 for dark ones.
   */
  private static double skew(Frame frame, Edges.Box box) {
    int[] levels = new int[400];
    for (int i = 0; i < levels.length; i++) {
      levels[i] = at(frame, box, 0.3 + 0.4 * (i * 0.618034 % 1), 0.3 + 0.4 * i / levels.length);
    }
    Arrays.sort(levels);
    return (levels[380] + levels[20] - 2.0 * levels[200]) / Math.max(1, levels[380] - levels[20]);
  }

  private static int at(Frame frame, Edges.Box box, double across, double down) {
    return Math.round(
        frame.sample(box.left() + across * box.width(), box.top() + down * box.height()));
  }
}
