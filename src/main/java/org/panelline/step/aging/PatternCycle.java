package org.panelline.step.aging;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Fault;
import org.panelline.base.LineClock;
import org.panelline.base.Message;
import org.panelline.instrument.pattern.PatternSource;
import org.panelline.panel.TestPattern;

/**
 * Keeps a rack's picture changing. With no source, its fixtures do, and the picture is not known.
 */
final class PatternCycle {
  static final List<TestPattern> PATTERNS =
      List.of(
          TestPattern.WHITE,
          TestPattern.RED,
          TestPattern.GREEN,
          TestPattern.BLUE,
          TestPattern.GREY,
          TestPattern.BLACK);

  /** The datasheets allow a still picture five minutes. This leaves time for a slow sweep. */
  private static final Duration STILL_LIMIT = Duration.ofMinutes(3).plusSeconds(30);

  private final Optional<PatternSource> source;
  private final Duration period;
  private final Duration settle;
  private final LineClock clock;
  private int shown = -1;
  private long changedAt;
  private volatile @Nullable Message trouble;

  /** Absent before the first pattern, during a change, and after one that failed. */
  private volatile @Nullable Showing showing;

  private record Showing(TestPattern pattern, long settledAt) {}

  /** A reading, with the pattern that stood throughout it if one did. */
  record Seen<T>(T reading, Optional<TestPattern> pattern) {}

  PatternCycle(Optional<PatternSource> source, AgingSettings settings, LineClock clock) {
    this.source = source;
    this.period = settings.patternPeriod();
    this.settle = settings.patternSettle();
    this.clock = clock;
    changedAt = clock.nanos();
  }

  /** Shows the next pattern if it is due, and returns whether patterns are changing. */
  synchronized boolean advance() {
    if (source.isPresent()
        && (shown < 0 || trouble != null || clock.nanos() - changedAt >= period.toNanos())) {
      int next = (shown + 1) % PATTERNS.size();
      showing = null;
      try {
        source.get().show(PATTERNS.get(next));
        shown = next;
        changedAt = clock.nanos();
        showing = new Showing(PATTERNS.get(next), changedAt + settle.toNanos());
        trouble = null;
      } catch (Fault fault) {
        trouble = fault.reason();
      }
    }
    return trouble == null;
  }

  /** Takes a reading once the last change has settled. It never waits for the generator. */
  <T> Seen<T> settled(Supplier<T> read) {
    Showing before = showing;
    if (before != null) {
      clock.sleepUntil(before.settledAt());
    }
    T reading = read.get();
    return new Seen<>(
        reading,
        Optional.ofNullable(showing).filter(after -> after.equals(before)).map(Showing::pattern));
  }

  synchronized boolean stoodTooLong() {
    return trouble != null && clock.nanos() - changedAt > STILL_LIMIT.toNanos();
  }

  Optional<Message> trouble() {
    return Optional.ofNullable(trouble);
  }
}
