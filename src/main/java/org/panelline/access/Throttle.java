package org.panelline.access;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.panelline.base.Refusal;

/**
 * Slows guessing: after some free failures, each further try must wait twice as long as the one
 * before. As many failures as are free fade in an hour.
 */
final class Throttle {
  private static final Duration FIRST_WAIT = Duration.ofSeconds(15);
  private static final Duration LONGEST_WAIT = Duration.ofMinutes(15);
  private static final Duration FADE = Duration.ofHours(1);
  private final int free;
  private final Map<String, Failures> failures = new HashMap<>();

  /** {@code count} is as of the last one. */
  private record Failures(double count, long lastNanos) {}

  Throttle(int free) {
    this.free = free;
  }

  /**
   * Counts a try as a failure before it is judged, so that many at once cannot slip through.
   * Returns what takes that back.
   */
  synchronized Runnable attempt(String key, long nanos) {
    failures.values().removeIf(old -> left(old, nanos) <= 0);
    Failures before = failures.getOrDefault(key, new Failures(0, nanos));
    int over = (int) Math.ceil(left(before, nanos)) - free;
    long wait =
        before.lastNanos
            - nanos
            + Math.min(
                LONGEST_WAIT.toNanos(), FIRST_WAIT.toNanos() << Math.max(0, Math.min(10, over)));
    if (over >= 0 && wait > 0) {
      throw new Refusal("access.throttled", Duration.ofNanos(wait).toSeconds() + 1);
    }
    Failures counted = new Failures(left(before, nanos) + 1, nanos);
    failures.put(key, counted);
    return () -> refund(key, counted, before);
  }

  synchronized void forget(String key) {
    failures.remove(key);
  }

  private synchronized void refund(String key, Failures counted, Failures before) {
    failures.computeIfPresent(
        key,
        (same, now) -> now.equals(counted) ? before : new Failures(now.count - 1, now.lastNanos));
  }

  private double left(Failures old, long nanos) {
    return old.count - (double) free * Math.max(0, nanos - old.lastNanos) / FADE.toNanos();
  }
}
