package org.panelline.station;

import io.quarkus.runtime.ShutdownEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;
import org.panelline.base.Daemons;
import org.panelline.base.Message;
import org.panelline.base.Problem;

/**
 * Runs work for other systems, each on a thread of its own, so that one that is silent delays no
 * other.
 */
@Singleton
public class Errands {
  private static final Logger LOG = Logger.getLogger(Errands.class);

  private final BackgroundFaults troubles;
  private final Set<String> running = ConcurrentHashMap.newKeySet();
  private final ExecutorService threads = Executors.newCachedThreadPool(Daemons.named("errand"));

  Errands(BackgroundFaults troubles) {
    this.troubles = troubles;
  }

  /**
   * Does nothing while work of this name is running. What the work throws is a trouble until it
   * next ends well.
   */
  public synchronized void start(String name, Runnable work) {
    if (!threads.isShutdown() && running.add(name)) {
      threads.execute(
          () -> {
            try {
              work.run();
              troubles.clear(name);
            } catch (RuntimeException e) {
              Message reason = Problem.explain(e);
              if (!threads.isShutdown()) {
                LOG.debug(name, e);
                troubles.report(name, reason);
              }
            } finally {
              running.remove(name);
            }
          });
    }
  }

  /** What is cut off is tried again after the next start. */
  synchronized void end(@Observes ShutdownEvent event) throws InterruptedException {
    threads.shutdown();
    threads.awaitTermination(1, TimeUnit.SECONDS);
  }
}
