package org.panelline.mes.connector;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;

/**
 * Each connector's open client of one kind. One that has failed or was too slow is never used
 * again.
 */
final class Clients<T> implements AutoCloseable {
  private final Map<String, T> open = new ConcurrentHashMap<>();
  private final Use<T, ?> closer;

  /** What is done with a client. */
  interface Use<T, R> {
    R on(T client) throws Exception;
  }

  Clients(Use<T, ?> closer) {
    this.closer = closer;
  }

  /** One caller at a time uses a connector's client. */
  <R> R use(Visit visit, Use<Visit, T> opener, Use<T, R> work) {
    String name = visit.connector().name();
    AtomicBoolean abandoned = new AtomicBoolean();
    return visit.within(
        () -> {
          T client = open.get(name);
          if (client == null) {
            client = opener.on(visit);
            synchronized (abandoned) {
              if (abandoned.get()) {
                close(client);
                throw visit.call().tooSlow();
              }
              open.put(name, client);
            }
          }
          return work.on(client);
        },
        () -> {
          synchronized (abandoned) {
            abandoned.set(true);
            drop(name);
          }
        });
  }

  /** Drops the client if it has lost its server since it was last used. */
  void dropUnless(Visit visit, Predicate<T> alive) {
    T client = open.get(visit.connector().name());
    if (client != null && !alive.test(client)) {
      drop(visit.connector().name());
    }
  }

  void drop(String name) {
    Optional.ofNullable(open.remove(name)).ifPresent(this::close);
  }

  @Override
  public void close() {
    open.keySet().forEach(this::drop);
  }

  private void close(T client) {
    Visit.inBackground(() -> closer.on(client));
  }
}
