package org.panelline.label.picture;

import com.google.zxing.DecodeHintType;
import com.google.zxing.NotFoundException;
import com.google.zxing.ReaderException;
import com.google.zxing.common.BitMatrix;
import com.google.zxing.multi.qrcode.detector.MultiFinderPatternFinder;
import com.google.zxing.qrcode.decoder.Decoder;
import com.google.zxing.qrcode.decoder.Version;
import com.google.zxing.qrcode.detector.Detector;
import com.google.zxing.qrcode.detector.FinderPattern;
import com.google.zxing.qrcode.detector.FinderPatternInfo;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds QR symbols in a patch. Where ZXing's own grid misses, as on a bent label, ours is fitted.
 */
final class QrFinder {
  private static final Map<DecodeHintType, Object> HINTS = Map.of(DecodeHintType.TRY_HARDER, true);
  private static final int MOST_TRIPLES = 12;
  private static final int LARGEST_FITTED = 69;

  private final Patch patch;
  private boolean undecoded;

  QrFinder(Patch patch) {
    this.patch = patch;
  }

  /** ZXing keeps the step from three finder patterns to the modules for its subclasses. */
  private static final class Sampler extends Detector {
    Sampler(BitMatrix ink) {
      super(ink);
    }

    Optional<BitMatrix> modules(FinderPatternInfo finders) {
      try {
        return Optional.of(processFinderPatternInfo(finders).getBits());
      } catch (ReaderException e) {
        return Optional.empty();
      }
    }
  }

  List<Symbol> read() {
    BitMatrix ink = patch.ink();
    List<FinderPatternInfo> triples;
    try {
      triples =
          Stream.of(new MultiFinderPatternFinder(ink, null).findMulti(HINTS))
              .limit(MOST_TRIPLES)
              .toList();
    } catch (NotFoundException e) {
      triples = List.of();
    }
    List<Symbol> symbols =
        triples.stream()
            .flatMap(
                finders -> new Sampler(ink).modules(finders).flatMap(QrFinder::decode).stream())
            .toList();
    if (!symbols.isEmpty()) {
      return symbols;
    }
    // The search for one symbol accepts a stronger perspective than the search for several.
    try {
      com.google.zxing.common.DetectorResult single = new Detector(ink).detect(HINTS);
      Optional<Symbol> symbol = decode(single.getBits());
      if (symbol.isPresent()) {
        return List.of(symbol.get());
      }
      triples =
          triples.isEmpty()
              ? List.of(
                  new FinderPatternInfo(
                      Arrays.copyOf(single.getPoints(), 3, FinderPattern[].class)))
              : triples;
    } catch (ReaderException e) {
      triples = triples.stream().limit(2).toList();
    }
    symbols = triples.stream().limit(2).flatMap(finders -> fitted(finders).stream()).toList();
    undecoded &= symbols.isEmpty();
    return symbols;
  }

  /** Whether something had a QR symbol's patterns, and was not decoded. */
  boolean leftSome() {
    return undecoded;
  }

  private Optional<Symbol> fitted(FinderPatternInfo finders) {
    FinderPattern a = finders.getTopLeft();
    FinderPattern b = finders.getTopRight();
    FinderPattern c = finders.getBottomLeft();
    float[] corners = {
      a.getX(),
      a.getY(),
      b.getX(),
      b.getY(),
      b.getX() + c.getX() - a.getX(),
      b.getY() + c.getY() - a.getY(),
      c.getX(),
      c.getY()
    };
    // ZXing measures modules along rows of pixels, so they seem wider in a turned symbol.
    double turn = Math.atan2(b.getY() - a.getY(), b.getX() - a.getX());
    double pitch =
        (a.getEstimatedModuleSize() + b.getEstimatedModuleSize() + c.getEstimatedModuleSize())
            / 3
            * Math.max(Math.abs(Math.cos(turn)), Math.abs(Math.sin(turn)));
    int version =
        (int)
            Math.round(
                ((FinderPattern.distance(a, b) + FinderPattern.distance(a, c)) / 2 / pitch - 10)
                    / 4);
    return IntStream.of(version, version - 1, version + 1)
        .filter(v -> v >= 1 && 17 + 4 * v <= LARGEST_FITTED)
        .mapToObj(
            v -> {
              int size = 17 + 4 * v;
              return new Grid(
                  patch,
                  size,
                  size,
                  fixed(v),
                  new float[] {
                    3.5f, 3.5f, size - 3.5f, 3.5f, size - 3.5f, size - 3.5f, 3.5f, size - 3.5f
                  },
                  corners);
            })
        .sorted(Comparator.comparingDouble(grid -> -grid.score()))
        .limit(2)
        .filter(grid -> grid.fit() > 0.3)
        .flatMap(
            grid -> {
              undecoded = true;
              grid.search(2, 4, 0.7);
              grid.settle();
              return decode(grid.bits(0.25))
                  .or(
                      () -> {
                        grid.bend(10);
                        grid.bend(5);
                        return decode(grid.bits(0.25)).or(() -> decode(grid.bits(0.6)));
                      })
                  .stream();
            })
        .findFirst();
  }

  /** The finder, timing and last alignment patterns. */
  private static byte[] fixed(int version) {
    int size = Version.getVersionForNumber(version).getDimensionForVersion();
    byte[] fixed = new byte[size * size];
    for (int i = 0; i < fixed.length; i++) {
      int x = i % size;
      int y = i / size;
      int finder =
          Math.min(
              ring(x - 3, y - 3), Math.min(ring(x - size + 4, y - 3), ring(x - 3, y - size + 4)));
      int alignment = version == 1 ? 9 : ring(x - size + 7, y - size + 7);
      if (finder <= 4) {
        fixed[i] = (byte) (finder == 2 || finder == 4 ? 1 : -1);
      } else if (alignment <= 2) {
        fixed[i] = (byte) (alignment == 1 ? 1 : -1);
      } else if (x == 6 || y == 6) {
        fixed[i] = (byte) ((x + y) % 2 * 2 - 1);
      }
    }
    return fixed;
  }

  private static int ring(int dx, int dy) {
    return Math.max(Math.abs(dx), Math.abs(dy));
  }

  private static Optional<Symbol> decode(BitMatrix modules) {
    try {
      return Optional.of(new Symbol("QR_CODE", new Decoder().decode(modules).getText()))
          .filter(symbol -> !symbol.text().isEmpty());
    } catch (ReaderException | IllegalArgumentException e) {
      return Optional.empty();
    }
  }
}
