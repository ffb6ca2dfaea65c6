package org.panelline;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Tests that try many like cases try them all, except under {@code -Pplain}, which takes every
 * tenth.
 */
public final class Sweep {
  public static final int STEP = Integer.getInteger("sweep", 1);

  private Sweep() {}

  public static <T> Stream<T> of(List<T> cases) {
    return IntStream.iterate(0, i -> i < cases.size(), i -> i + STEP).mapToObj(cases::get);
  }
}
