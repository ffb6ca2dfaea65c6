package org.panelline.step.aging;

import java.util.List;
import java.util.stream.IntStream;

/** How evenly the runs of a benchmark were sampled. */
public record Sampling(int stored, long missed, int longestSeconds) {
  public static Sampling of(List<List<AgingCurve.Point>> curves) {
    return new Sampling(
        curves.stream().mapToInt(List::size).sum(),
        curves.stream()
            .flatMap(curve -> curve.stream().skip(1))
            .filter(point -> !point.credited())
            .count(),
        curves.stream()
            .flatMapToInt(
                c ->
                    IntStream.range(1, c.size())
                        .map(i -> c.get(i).seconds() - c.get(i - 1).seconds()))
            .max()
            .orElseThrow());
  }
}
