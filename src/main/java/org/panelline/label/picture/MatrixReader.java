package org.panelline.label.picture;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the matrix symbols in one part of a frame, cleaning it a different way on each try. */
final class MatrixReader {
  /** A larger part is read at half its size first. */
  private static final int LARGE = 330;

  /** This try reuses the first patch, and looks for a scratched Data Matrix. */
  private static final int MENDING = 2;

  private final Deque<Supplier<Patch>> ways = new ArrayDeque<>();
  private @Nullable Patch last;
  private final int patience;
  private int tries;
  private boolean read;
  private boolean promising;

  MatrixReader(Frame frame, Edges.Box box) {
    patience = box.width() * box.height() < 80_000 ? 5 : 4;
    addWays(frame, box);
  }

  List<Symbol> tryNext() {
    tries++;
    Patch patch = tries == MENDING ? requireNonNull(last) : ways.remove().get();
    last = patch;
    DataMatrixFinder matrices = new DataMatrixFinder(patch);
    QrFinder qr = new QrFinder(patch);
    List<Symbol> symbols =
        tries == MENDING
            ? matrices.read(true)
            : Stream.concat(matrices.read(false).stream(), qr.read().stream()).toList();
    read |= !symbols.isEmpty();
    promising = matrices.leftSome() || qr.leftSome() || (promising && !read);
    return symbols;
  }

  /**
   * Whether something here looked like a symbol and was not read. A {@code best} part gets several
   * tries anyway.
   */
  boolean worthMore(boolean best) {
    return !ways.isEmpty() && (promising || (best && !read && tries < patience));
  }

  private void addWays(Frame frame, Edges.Box box) {
    int side = Math.min(box.width(), box.height());
    if (box.width() + box.height() > 2 * LARGE && side > 100) {
      addWays(
          frame.half(),
          new Edges.Box(box.left() / 2, box.top() / 2, box.width() / 2, box.height() / 2));
      if (box.width() + box.height() <= 4 * LARGE) {
        ways.add(() -> Patch.of(frame, box, 1, 0, side / 10, false));
      }
      return;
    }
    double scale = side < 110 ? 2 : 1;
    int block = (int) Math.max(8, side * scale / 10);
    ways.add(() -> Patch.of(frame, box, scale, 0, block, false));
    ways.add(() -> Patch.of(frame, box, scale, 1, Math.max(6, block / 2), false));
    ways.add(() -> Patch.of(frame, box, scale, 0, block, true));
    ways.add(() -> Patch.of(frame, box, scale, 2, block, false));
    ways.add(() -> Patch.of(frame, box, side < 260 ? 1.5 * scale : 0.75, 0, block, false));
  }
}
