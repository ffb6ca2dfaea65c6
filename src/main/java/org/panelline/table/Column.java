package org.panelline.table;

import java.util.List;
import java.util.function.Predicate;

/** A heading, with the first of the different values under it. */
public record Column(Heading heading, List<String> samples) {
  static final int SAMPLES = 200;

  public int index() {
    return heading.index();
  }

  public String name() {
    return heading.name();
  }

  public boolean some(Predicate<String> test) {
    return samples.stream().anyMatch(test);
  }

  /** False for an empty column. */
  public boolean most(Predicate<String> test) {
    return 2 * samples.stream().filter(test).count() >= Math.max(1, samples.size());
  }

  /** False for an empty column. */
  public boolean all(Predicate<String> test) {
    return !samples.isEmpty() && samples.stream().allMatch(test);
  }
}
