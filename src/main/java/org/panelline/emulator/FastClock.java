package org.panelline.emulator;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.panelline.base.LineClock;

/**
 * A clock that skips the time in which nothing happens. It jumps to the next wake-up or alarm once
 * every thread that holds it is asleep, so work takes no time and every delay is exact.
 */
public final class FastClock implements LineClock {
  private final ReentrantLock lock = new ReentrantLock();
  private final PriorityQueue<Sleeper> sleepers =
      new PriorityQueue<>(Comparator.comparingLong(Sleeper::until));
  private final Map<Alarm, Long> alarms = new HashMap<>();
  private final Map<Thread, Integer> holds = new HashMap<>();
  private volatile Instant origin;
  private volatile long nanos;
  private int working;
  private boolean heedAlarms = true;

  private record Sleeper(long until, boolean holding, Condition wake) {}

  public FastClock(Instant start) {
    origin = start;
  }

  @Override
  public long nanos() {
    return nanos;
  }

  @Override
  public Instant now() {
    return origin.plusNanos(nanos).truncatedTo(ChronoUnit.MILLIS);
  }

  @Override
  public boolean fast() {
    return true;
  }

  /** Steps the date and time, as a time server or a person may. Intervals are not affected. */
  public void stepWallClock(Duration step) {
    change(() -> origin = origin.plus(step));
  }

  /** For when nothing is left to answer alarms: at shutdown, or in a test that sweeps by hand. */
  public void ignoreAlarms() {
    change(() -> heedAlarms = false);
  }

  @Override
  public void sleep(Duration duration) {
    if (duration.isNegative() || duration.isZero()) {
      return;
    }
    lock.lock();
    try {
      Sleeper sleeper =
          new Sleeper(
              nanos + duration.toNanos(),
              holds.containsKey(Thread.currentThread()),
              lock.newCondition());
      sleepers.add(sleeper);
      working -= sleeper.holding() ? 1 : 0;
      advance();
      while (nanos < sleeper.until()) {
        sleeper.wake().awaitUninterruptibly();
      }
    } finally {
      lock.unlock();
    }
  }

  @Override
  public Hold hold() {
    Thread thread = Thread.currentThread();
    change(() -> working += holds.merge(thread, 1, Integer::sum) == 1 ? 1 : 0);
    return () ->
        change(
            () ->
                working -=
                    holds.computeIfPresent(thread, (key, depth) -> depth == 1 ? null : depth - 1)
                            == null
                        ? 1
                        : 0);
  }

  @Override
  public Alarm alarm() {
    return new Alarm() {
      @Override
      public void set(long at) {
        change(() -> alarms.put(this, at));
      }

      @Override
      public void clear() {
        change(() -> alarms.remove(this));
      }
    };
  }

  private void change(Runnable change) {
    lock.lock();
    try {
      change.run();
      advance();
    } finally {
      lock.unlock();
    }
  }

  /** Time moves only for a sleeper: with nobody waiting, it stands still. */
  private void advance() {
    while (working == 0 && !sleepers.isEmpty()) {
      long target = sleepers.element().until();
      for (long at : alarms.values()) {
        target = heedAlarms ? Math.min(target, at) : target;
      }
      if (target <= nanos) {
        return;
      }
      nanos = target;
      while (!sleepers.isEmpty() && sleepers.element().until() <= target) {
        Sleeper sleeper = sleepers.remove();
        working += sleeper.holding() ? 1 : 0;
        sleeper.wake().signal();
      }
    }
  }
}
