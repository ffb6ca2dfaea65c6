package org.panelline.base;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Tells how far a long task has come. It belongs to the thread that opened it, so the code that
 * does the work names its stages and counts its rows whether or not anyone is listening.
 */
public final class Headway implements AutoCloseable {
  private static final Duration EVERY = Duration.ofSeconds(5);
  private static final ThreadLocal<Headway> OPEN = new ThreadLocal<>();

  private final @Nullable Headway outer = OPEN.get();
  private final long began = System.nanoTime();
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(Daemons.named("headway"));
  private volatile @Nullable Stage stage;

  private record Stage(Message name, long expected, AtomicLong done) {}

  @SuppressWarnings("FutureReturnValueIgnored") // It runs until it is closed.
  Headway(Duration every, Consumer<Message> listener) {
    OPEN.set(this);
    timer.scheduleWithFixedDelay(
        () -> Optional.ofNullable(stage).map(this::told).ifPresent(listener),
        every.toMillis(),
        every.toMillis(),
        TimeUnit.MILLISECONDS);
  }

  /** A line on standard error every five seconds. A task that is over sooner says nothing. */
  public static Headway shown() {
    return new Headway(EVERY, line -> System.err.println(line.text()));
  }

  /** {@code expected} is about how many rows it will take, or 0 if that is not known. */
  public static void stage(Message name, long expected) {
    Headway open = OPEN.get();
    if (open != null) {
      open.stage = new Stage(name, expected, new AtomicLong());
    }
  }

  public static void rows(long count) {
    Headway open = OPEN.get();
    Stage now = open == null ? null : open.stage;
    if (now != null) {
      now.done.addAndGet(count);
    }
  }

  @Override
  public void close() {
    timer.shutdownNow();
    if (outer == null) {
      OPEN.remove();
    } else {
      OPEN.set(outer);
    }
  }

  private Message told(Stage now) {
    long seconds = Duration.ofNanos(System.nanoTime() - began).toSeconds();
    long done = now.done.get();
    return done == 0
        ? Message.of("headway.working", now.name, seconds)
        : done > now.expected
            ? Message.of("headway.rows", now.name, done, seconds)
            : Message.of("headway.of", now.name, done, now.expected, seconds);
  }
}
