package org.panelline.web;

import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.panelline.plant.LineSetup;
import org.panelline.quality.Flow;
import org.panelline.store.Sql;

/**
 * The flow of a shift as it was a few seconds ago, since every open line's page asks again and
 * again.
 */
@Singleton
class RecentFlow {
  private static final Duration KEPT = Duration.ofSeconds(5);

  private final LineSetup setup;
  private final Map<Integer, Kept> flows = new ConcurrentHashMap<>();

  private record Kept(Flow flow, long nanos) {}

  RecentFlow(LineSetup setup) {
    this.setup = setup;
  }

  Flow of(Sql sql, int back) {
    flows.values().removeIf(kept -> System.nanoTime() - kept.nanos > KEPT.toNanos());
    return flows.computeIfAbsent(
            back,
            key ->
                new Kept(Flow.of(sql, setup.file(), setup.clock().now(), back), System.nanoTime()))
        .flow;
  }
}
