package org.panelline.base;

import java.time.Duration;
import java.time.Instant;

/**
 * The line's time. Intervals come from {@link #nanos()}, which never steps; {@link #now()} only
 * dates records. Holds and alarms tell a fast clock which stretches of time it may skip.
 */
public interface LineClock {

  long nanos();

  Instant now();

  /** Waits at least this long. An interrupt does not cut it short, as datasheet delays use it. */
  void sleep(Duration duration);

  /** Marks this thread as working: a fast clock moves on only while every such thread sleeps. */
  Hold hold();

  /** A time that a fast clock will not pass until the alarm is set again or cleared. */
  Alarm alarm();

  boolean fast();

  default void sleepUntil(long nanos) {
    long left = nanos - nanos();
    if (left > 0) {
      sleep(Duration.ofNanos(left));
    }
  }

  /** Ends when closed. */
  interface Hold extends AutoCloseable {
    @Override
    void close();
  }

  /** See {@link LineClock#alarm()}. */
  interface Alarm {
    void set(long nanos);

    void clear();
  }
}
