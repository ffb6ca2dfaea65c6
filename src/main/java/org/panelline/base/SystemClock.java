package org.panelline.base;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.concurrent.locks.LockSupport;

/** Real time. */
public final class SystemClock implements LineClock {

  @Override
  public long nanos() {
    return System.nanoTime();
  }

  @Override
  public Instant now() {
    return Instant.now().truncatedTo(ChronoUnit.MILLIS);
  }

  @Override
  public void sleep(Duration duration) {
    pause(duration);
  }

  /** Waits in real time, whatever the line's clock. An interrupt is kept for the caller. */
  public static void pause(Duration duration) {
    long end = System.nanoTime() + duration.toNanos();
    boolean interrupted = false;
    for (long left = duration.toNanos(); left > 0; left = end - System.nanoTime()) {
      LockSupport.parkNanos(left);
      interrupted |= Thread.interrupted();
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public Hold hold() {
    return () -> {};
  }

  @Override
  public Alarm alarm() {
    return new Alarm() {
      @Override
      public void set(long nanos) {
        // Real time waits for nobody.
      }

      @Override
      public void clear() {
        // Nothing was set.
      }
    };
  }

  @Override
  public boolean fast() {
    return false;
  }
}
