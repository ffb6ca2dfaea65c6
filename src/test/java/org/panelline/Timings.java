package org.panelline;

import java.util.Locale;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** Durations of repeated work, in milliseconds. */
public final class Timings {
  private final Queue<Double> millis = new ConcurrentLinkedQueue<>();

  public static Timings of(int times, Runnable work) {
    Timings timings = new Timings();
    for (int run = 0; run < times; run++) {
      timings.time(work);
    }
    return timings;
  }

  public void time(Runnable work) {
    long start = System.nanoTime();
    work.run();
    since(start);
  }

  public void since(long nanos) {
    millis.add((System.nanoTime() - nanos) / 1e6);
  }

  public double percentile(double share) {
    return millis.stream().sorted().toList().get((int) Math.ceil(share * millis.size()) - 1);
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "median %.1f ms, p99 %.1f ms, most %.1f ms, of %d",
        percentile(0.5),
        percentile(0.99),
        percentile(1),
        millis.size());
  }
}
