package org.panelline.label.picture;

import java.awt.image.BufferedImage;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Reads the Code 39, Code 128, Data Matrix and QR symbols in a picture, trying the cheap ways
 * first.
 */
public final class SymbolReader {
  /** A larger frame is also read at half its size, where coarse symbols show as dense edges. */
  private static final int LARGE = 1600;

  private static final int SMALLEST = 2 * Edges.CELL + 1;

  private final Set<Symbol> symbols = new LinkedHashSet<>();

  /** Barcodes that run off the frame. Beside a whole symbol, they are not what was aimed at. */
  private final Set<Symbol> cutOff = new LinkedHashSet<>();

  /**
   * The searches that wait until all the usual ones have found nothing, the smallest frame first.
   */
  private final Deque<Runnable> unusual = new ArrayDeque<>();

  /** How many more runs of bars may be read the slow way in vain. */
  private int thorough = 2;

  private SymbolReader() {}

  public static List<Symbol> read(BufferedImage picture) {
    SymbolReader reader = new SymbolReader();
    Frame frame = Frame.of(picture);
    while (Math.max(frame.width(), frame.height()) > LARGE
        && Math.min(frame.width(), frame.height()) >= 2 * SMALLEST) {
      reader.search(frame, false);
      frame = frame.half();
    }
    if (Math.min(frame.width(), frame.height()) >= SMALLEST) {
      reader.search(frame, true);
    }
    while (reader.nothing() && !reader.unusual.isEmpty()) {
      reader.unusual.pop().run();
    }
    return List.copyOf(reader.symbols.isEmpty() ? reader.cutOff : reader.symbols);
  }

  private void search(Frame frame, boolean persist) {
    Edges edges = new Edges(frame);
    List<BarReader> unread = new ArrayList<>();
    List<BarReader> read = new ArrayList<>();
    double strongestRead = 0;
    for (Edges.Bars region : edges.bars(0.05)) {
      BarReader reader = new BarReader(frame, region);
      // Beside a symbol that was read, far fainter stripes are the background's grain.
      if (region.strength() > strongestRead / 8
          && unread.size() < 4
          && read.stream().noneMatch(other -> other.covers(region))
          && reader.looksLikeBars()) {
        if (keep(reader, reader.readQuickly())) {
          read.add(reader);
          strongestRead = Math.max(strongestRead, region.strength());
        }
        if (reader.unexplained()) {
          unread.add(reader);
        }
      }
    }
    boolean bars = !read.isEmpty() || !unread.isEmpty();
    List<MatrixReader> patches =
        edges.patches(0.04, read.isEmpty() ? 0.1 : 0.2).stream()
            .map(box -> new MatrixReader(frame, box))
            .limit(6)
            .toList();
    int blanks = read.isEmpty() ? 3 : 1;
    for (int i = 0; i < patches.size() && blanks > 0; i++) {
      blanks -= symbols.addAll(patches.get(i).tryNext()) ? 0 : 1;
    }
    for (BarReader reader : unread) {
      if (thorough > 0
          && (nothing() || reader.likelyAnother())
          && read.stream()
              .noneMatch(other -> !other.equals(reader) && other.covers(reader.region()))) {
        boolean found = keep(reader, reader.readThoroughly());
        thorough -= found ? 0 : 1;
        read.add(reader);
      }
    }
    for (MatrixReader patch : patches) {
      while (patch.worthMore(nothing() && patch.equals(patches.get(0)))) {
        symbols.addAll(patch.tryNext());
      }
    }
    if (nothing() && persist) {
      lastResort(frame, bars);
    }
    unusual.push(() -> readMarks(frame, edges, unread));
  }

  /**
   * Light bars on a dark ground, and the ways in which glass is marked. Edges are alike in a
   * negative.
   */
  private void readMarks(Frame frame, Edges edges, List<BarReader> unread) {
    boolean dark = frame.isMostlyDark();
    Frame negative = unread.isEmpty() && !dark ? frame : frame.inverted();
    for (BarReader tried : unread) {
      BarReader reader = new BarReader(negative, tried.region());
      if (!keep(reader, reader.readQuickly())
          && tried.equals(unread.get(0))
          && reader.hasLightEnds()) {
        keep(reader, reader.readThoroughly());
      }
    }
    List<Edges.Box> boxes = edges.patches(0.04, 0.1);
    boxes.stream()
        .limit(dark && nothing() ? 1 : 0)
        .forEach(box -> symbols.addAll(new MatrixReader(negative, box).tryNext()));
    // Coarse dots are not dense enough to make one patch.
    Stream.concat(
            boxes.stream().limit(2),
            boxes.stream().reduce(Edges.Box::with).filter(all -> boxes.size() > 1).stream())
        .takeWhile(box -> nothing())
        .forEach(box -> symbols.addAll(Marks.read(frame, box)));
    if (nothing() && dark && Math.max(frame.width(), frame.height()) <= LARGE) {
      lastResort(negative, !unread.isEmpty());
    }
  }

  /** For a symbol so coarse that its edges are not dense: the whole frame, and half its size. */
  private void lastResort(Frame frame, boolean barsTried) {
    MatrixReader whole =
        new MatrixReader(frame, new Edges.Box(0, 0, frame.width(), frame.height()));
    do {
      symbols.addAll(whole.tryNext());
    } while (whole.worthMore(false));

    if (nothing() && !barsTried && Math.min(frame.width(), frame.height()) >= 8 * SMALLEST) {
      Frame half = frame.half();
      new Edges(half)
          .bars(0.02).stream()
              .limit(4)
              .map(region -> new BarReader(half, region))
              .filter(BarReader::looksLikeBars)
              .forEach(reader -> keep(reader, reader.readQuickly()));
    }
  }

  private boolean keep(BarReader reader, List<Symbol> read) {
    (reader.cutOff() ? cutOff : symbols).addAll(read);
    return !read.isEmpty();
  }

  private boolean nothing() {
    return symbols.isEmpty() && cutOff.isEmpty();
  }
}
