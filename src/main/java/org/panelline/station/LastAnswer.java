package org.panelline.station;

import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.panelline.process.Answer;

/** A station's last answer, and whether a fault has come since. */
final class LastAnswer {
  private @Nullable Answer answer;
  private long count;
  private Set<String> faults = Set.of();
  private boolean outdated;

  /** {@code count} lets a screen tell a new answer from the same one again. */
  record Seen(@Nullable Answer answer, long count, boolean outdated) {}

  synchronized Optional<Answer> get() {
    return Optional.ofNullable(answer);
  }

  synchronized void set(Answer given) {
    answer = given;
    count++;
    outdated = false;
  }

  /** {@code now} names the station's faults. */
  synchronized Seen beside(Set<String> now) {
    outdated |= !faults.containsAll(now);
    faults = now;
    return new Seen(answer, count, outdated);
  }
}
