package org.panelline.label.picture;

import com.google.zxing.BarcodeFormat;
import com.google.zxing.DecodeHintType;
import com.google.zxing.ReaderException;
import com.google.zxing.Result;
import com.google.zxing.common.BitArray;
import com.google.zxing.oned.Code128Reader;
import com.google.zxing.oned.Code39Reader;
import com.google.zxing.oned.OneDReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Hands each run of bars between two quiet zones to ZXing, forward and backward. */
final class BarDecoder {
  /** A Code 128 of one character has 25 bars and spaces. */
  private static final int FEWEST = 25;

  private static final int BITS_PER_ELEMENT = 24;
  private static final Map<DecodeHintType, Object> HINTS = Map.of(DecodeHintType.ASSUME_GS1, true);

  private final OneDReader code39 = new Code39Reader();
  private final OneDReader code128 = new Code128Reader();

  /** A symbol on one line, and where on that line it starts and ends. */
  record Read(Symbol symbol, double from, double to) {}

  List<Read> decode(double[] edges) {
    List<Read> reads = new ArrayList<>();
    int start = 0;
    for (int end = 1; end < edges.length; end += 2) {
      if (end + 1 >= edges.length || quiet(edges, end)) {
        if (end - start >= FEWEST) {
          double[] run = Arrays.copyOfRange(edges, start, end + 1);
          double[] mirrored =
              IntStream.range(0, run.length).mapToDouble(i -> -run[run.length - 1 - i]).toArray();
          symbol(run)
              .or(() -> symbol(mirrored))
              .ifPresent(symbol -> reads.add(new Read(symbol, run[0], run[run.length - 1])));
        }
        start = end + 1;
      }
    }
    return reads;
  }

  /** Whether the space after this edge is far wider than the bars and spaces on one side of it. */
  private static boolean quiet(double[] edges, int end) {
    double space = edges[end + 1] - edges[end];
    return (end >= 12 && space > 3.3 * (edges[end] - edges[end - 12]) / 12)
        || (end + 13 < edges.length && space > 3.3 * (edges[end + 13] - edges[end + 1]) / 12);
  }

  private Optional<Symbol> symbol(double[] run) {
    int elements = run.length - 1;
    Optional<Symbol> symbol = Optional.empty();
    if (elements % 6 == 1) {
      symbol = read(code128, withoutSpread(run), elements);
    }
    return symbol.isEmpty() && elements % 10 == 9 && clearCode39(run)
        ? read(code39, squared(run), elements)
        : symbol;
  }

  /**
   * Code 39 has no check digit, and ZXing takes a character's three widest elements however little
   * wider they are. So each character must have clear wide and narrow ones, and its neighbour's
   * width.
   */
  private static boolean clearCode39(double[] run) {
    for (int first = 0; first < run.length; first += 10) {
      double width = run[first + 9] - run[first];
      if (first > 0 && Math.abs(width / (run[first - 1] - run[first - 10]) - 1) > 0.15) {
        return false;
      }
      double[] sorted = DoubleStream.of(levelled(run, first)).sorted().toArray();
      if (sorted[6] - sorted[5] < 0.02 * width || sorted[8] > 2.2 * sorted[6]) {
        return false;
      }
    }
    return true;
  }

  /**
   * A character's nine widths, with the spread of ink taken out: its narrow bars and spaces are
   * alike.
   */
  private static double[] levelled(double[] run, int first) {
    double[] widths =
        IntStream.range(first, first + 9).mapToDouble(i -> run[i + 1] - run[i]).toArray();
    double[] bars =
        DoubleStream.of(widths[0], widths[2], widths[4], widths[6], widths[8]).sorted().toArray();
    double[] spaces =
        DoubleStream.of(widths[1], widths[3], widths[5], widths[7]).sorted().toArray();
    // Only $, /, + and % have more than one wide space.
    double narrowSpace = spaces[2] - spaces[0] > spaces[3] - spaces[2] ? spaces[0] : spaces[1];
    double spread = (bars[1] - narrowSpace) / 2;
    return IntStream.range(0, 9)
        .mapToDouble(i -> widths[i] + (i % 2 == 0 ? -spread : spread))
        .toArray();
  }

  private static double[] squared(double[] run) {
    double[] edges = new double[run.length];
    for (int first = 0; first < run.length; first += 10) {
      double[] widths = levelled(run, first);
      double wide = DoubleStream.of(widths).sorted().toArray()[6];
      edges[first] = first == 0 ? 0 : edges[first - 1] + 1;
      for (int i = 0; i < 9; i++) {
        edges[first + i + 1] = edges[first + i] + (widths[i] >= wide ? 2.5 : 1);
      }
    }
    return edges;
  }

  /**
   * Each Code 128 character is 11 modules, of which its bars take an even number. The distances
   * from bar to bar and from space to space give its widths, whatever the spread of ink.
   */
  private static double[] withoutSpread(double[] run) {
    double[] edges = run.clone();
    double spread = 0;
    for (int first = 0; first + 6 < run.length; first += 6) {
      double module = (run[first + 6] - run[first]) / 11;
      double[] at = new double[7];
      at[6] = 11;
      for (int i = 2; i < 6; i++) {
        at[i] = at[i - 2] + Math.rint((run[first + i] - run[first + i - 2]) / module);
      }
      double measured =
          (run[first + 1]
                  - run[first]
                  + run[first + 3]
                  - run[first + 2]
                  + run[first + 5]
                  - run[first + 4])
              / module;
      double known = at[3] - at[2] + at[5] - at[4];
      // The first bar's width follows from that parity, and the spread so far settles which.
      double bar = 2 * Math.rint(((measured - 3 * spread - known) / 3 + known) / 2) - known;
      spread = 0.6 * spread + 0.4 * (measured - known - 3 * bar) / 3;
      for (int i = 0; i < 7; i++) {
        edges[first + i] = first / 6.0 * 11 + at[i] + (i % 2) * bar;
      }
    }
    edges[run.length - 1] = edges[run.length - 2] + 2;
    return edges;
  }

  private static Optional<Symbol> read(OneDReader reader, double[] edges, int elements) {
    int quiet = 10 * BITS_PER_ELEMENT;
    double scale = BITS_PER_ELEMENT * elements / (edges[elements] - edges[0]);
    BitArray row = new BitArray(BITS_PER_ELEMENT * elements + 2 * quiet);
    for (int i = 0; i < elements; i++) {
      if (edges[i + 1] <= edges[i]) {
        return Optional.empty();
      }
    }
    for (int i = 0; i < elements; i += 2) {
      row.setRange(
          quiet + (int) Math.round((edges[i] - edges[0]) * scale),
          quiet + (int) Math.round((edges[i + 1] - edges[0]) * scale));
    }
    try {
      Result result = reader.decodeRow(0, row, HINTS);
      // The symbol must be the whole run: a part of one is another text.
      boolean whole =
          result.getBarcodeFormat() == BarcodeFormat.CODE_39
              ? result.getText().length() == (elements + 1) / 10 - 2
              : result.getRawBytes().length == elements / 6;
      // ZXing turns a check character that happens to be FNC1 into a last GS, which ends no field.
      String text = result.getText().replaceFirst("^]C1", "").replaceFirst("\\x1D+$", "");
      return whole && !text.isEmpty()
          ? Optional.of(new Symbol(result.getBarcodeFormat().name(), text))
          : Optional.empty();
    } catch (ReaderException e) {
      return Optional.empty();
    }
  }
}
