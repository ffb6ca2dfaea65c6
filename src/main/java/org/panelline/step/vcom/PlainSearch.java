package org.panelline.step.vcom;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * A search that assumes only one minimum. It narrows the gaps around the lowest reading so far, and
 * trusts that one only once another agrees with it.
 */
final class PlainSearch {
  /** With those that were taken before it. */
  static final int MOST_READINGS = 25;

  /** A curve is flat only if no wider gap could hide its minimum. */
  private static final int WIDEST_GAP = 32;

  /** As many as one wild reading can make. */
  private static final int MOST_MISFITS = 2;

  private final Readings readings;
  private final int own;
  private final double limit;

  PlainSearch(Readings readings, int own, double limit) {
    this.limit = limit;
    this.readings = readings;
    this.own = own;
  }

  Minimum find() {
    while (true) {
      NavigableMap<Integer, Double> levels = new TreeMap<>();
      readings.all().forEach(reading -> levels.put(reading.code(), level(reading.code())));
      int best =
          levels.entrySet().stream()
              .min(Map.Entry.comparingByValue())
              .map(Map.Entry::getKey)
              .orElse(own);
      int below = wall(levels.headMap(best, false).descendingMap(), best, -1);
      int above = wall(levels.tailMap(best, false), best, readings.last() + 1);
      NavigableSet<Integer> bottom =
          new TreeSet<>(levels.subMap(below, false, above, false).keySet());
      bottom.add(best);
      boolean flat = below < 0 && above > readings.last();
      int code = below < 0 ? 0 : above > readings.last() ? readings.last() : choice(bottom, best);
      OptionalInt next =
          readings.at(best).length == 0 ? OptionalInt.of(best) : gap(bottom, below, above);
      // Both walls are read again too, or one wild reading could make a minimum.
      next =
          next.isPresent()
              ? next
              : IntStream.of(flat ? best : code, best, below, above)
                  .filter(
                      each ->
                          each >= 0
                              && each <= readings.last()
                              && Double.isNaN(readings.agreedAt(each)))
                  .findFirst();
      if (misfits(levels, best) > MOST_MISFITS) {
        return new Minimum.Unstable(best);
      } else if (next.isEmpty()) {
        return flat
            ? new Minimum.Flat(level(best))
            : code == 0 || code == readings.last()
                ? new Minimum.AtEnd(code, level(code))
                : new Minimum.Found(code, level(code), 0, 0, readings.all());
      } else if (readings.all().size() >= MOST_READINGS) {
        // Where a wide bottom is all too high, its lowest point does not matter.
        boolean hopeless =
            below >= 0
                && above <= readings.last()
                && bottom.size() > 2
                && Reading.clearlyAbove(level(best), limit, 3);
        return hopeless
            ? new Minimum.Found(best, level(best), 0, 0, readings.all())
            : new Minimum.Unstable(next.getAsInt());
      }
      readings.take(next.getAsInt());
    }
  }

  /** The nearest code with clearly more flicker. */
  private int wall(Map<Integer, Double> outward, int best, int none) {
    return outward.entrySet().stream()
        .filter(level -> Reading.clearlyAbove(level.getValue(), level(best), 3))
        .map(Map.Entry::getKey)
        .findFirst()
        .orElse(none);
  }

  /** The middle of the widest gap that matters: beside the bottom, or a wide one inside it. */
  private OptionalInt gap(NavigableSet<Integer> bottom, int below, int above) {
    int low = bottom.first();
    int high = bottom.last();
    if (below < 0 && low > 0) {
      return OptionalInt.of(0);
    } else if (above > readings.last() && high < readings.last()) {
      return OptionalInt.of(readings.last());
    }
    int from = low - below >= above - high ? below : high;
    int width = Math.max(low - below, above - high);
    for (int code : bottom.headSet(high)) {
      int inside = requireNonNull(bottom.higher(code)) - code;
      if (inside
          > (below < 0 && above > readings.last()
              ? WIDEST_GAP
              : Math.max(2, (high - low) / 2 + 1))) {
        return OptionalInt.of(code + inside / 2);
      }
    }
    return width > Math.max(1, (high - low) / 3)
        ? OptionalInt.of(from + width / 2)
        : OptionalInt.empty();
  }

  /**
   * Noise hides the lowest point of a flat bottom, but not its two edges. The panel's own code
   * spares a store.
   */
  private int choice(NavigableSet<Integer> bottom, int best) {
    double middle = (bottom.first() + bottom.last()) / 2.0;
    return bottom.contains(own) && Math.abs(own - middle) <= 0.5
        ? own
        : (int) (best > middle ? Math.ceil(middle) : Math.floor(middle));
  }

  /** Where readings disagree, the highest, so that a wild one cannot draw the search. */
  private double level(int code) {
    return Double.isNaN(readings.level(code))
        ? Arrays.stream(readings.at(code)).max().orElse(Double.NaN)
        : readings.level(code);
  }

  /**
   * The readings that disagree with others at their code, and the places where the flicker clearly
   * falls away from the minimum.
   */
  private long misfits(NavigableMap<Integer, Double> levels, int best) {
    long falling =
        levels.keySet().stream()
            .filter(code -> code != best)
            .filter(
                code ->
                    Reading.clearlyAbove(
                        level(
                            requireNonNull(
                                code < best ? levels.higherKey(code) : levels.lowerKey(code))),
                        level(code),
                        5))
            .count();
    return falling
        + levels.keySet().stream()
            .mapToLong(
                code ->
                    Arrays.stream(readings.at(code))
                        .filter(value -> !Reading.agree(value, level(code)))
                        .count())
            .sum();
  }
}
