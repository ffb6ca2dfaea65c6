package org.panelline.instrument.link;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jboss.logging.Logger;
import org.panelline.base.Daemons;

/**
 * A link whose opening, writes and closing each have a deadline. The system's own have none: a
 * serial write waits for CTS, closing waits for what is unsent, and a socket waits for its name and
 * for room. So they run on another thread, which is left behind if it does not return.
 */
public final class TimedLink implements Link {
  private static final ExecutorService CALLS = Executors.newCachedThreadPool(Daemons.named("port"));

  private final Link link;
  private final Duration limit;

  private TimedLink(Link link, Duration limit) {
    this.link = link;
    this.limit = limit;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Nobody waits for a port that opens too late.
  public static Link.Opener around(Link.Opener opener, Duration limit) {
    return (address, framing) -> {
      CompletableFuture<Link> opening = start(() -> opener.open(address, framing));
      try {
        return new TimedLink(await(opening, limit, "it did not open in time"), limit);
      } catch (IOException e) {
        // If it opens after all, it must not keep the port from the next try.

        opening.whenCompleteAsync(
            (late, failure) -> Optional.ofNullable(late).ifPresent(Link::close), CALLS);
        throw e;
      }
    };
  }

  @Override
  public void write(byte[] bytes) throws IOException {
    await(
        start(
            () -> {
              link.write(bytes);
              return true;
            }),
        limit,
        "it takes no data; with RTS/CTS, check the CTS wire or set \"rts-cts: false\"");
  }

  @Override
  public int read(byte[] into, int offset, int length, Duration wait) throws IOException {
    return link.read(into, offset, length, wait);
  }

  @Override
  public void close() {
    try {
      await(CompletableFuture.runAsync(link::close, CALLS), limit, "it did not close in time");
    } catch (IOException e) {
      Logger.getLogger(TimedLink.class).warn("A port was left closing", e);
    }
  }

  private static <T> CompletableFuture<T> start(Callable<T> call) {
    return CompletableFuture.supplyAsync(
        () -> {
          try {
            return call.call();
          } catch (Exception e) {
            throw new CompletionException(e);
          }
        },
        CALLS);
  }

  /** An interrupt is kept for the caller, and must not cut a power-down short. */
  private static <T> T await(Future<T> call, Duration limit, String late) throws IOException {
    long end = System.nanoTime() + limit.toNanos();
    boolean interrupted = false;
    try {
      while (true) {
        try {
          return call.get(end - System.nanoTime(), TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    } catch (TimeoutException e) {
      throw new IOException(late, e);
    } catch (ExecutionException e) {
      throw new IOException(requireNonNullElse(e.getCause(), e).getMessage(), e);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
