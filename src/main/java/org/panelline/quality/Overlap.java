package org.panelline.quality;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.panelline.base.Daemons;

/**
 * Works on items on a second thread while the caller fetches the next ones, and hands the results
 * over in order on the caller's thread.
 */
final class Overlap<T, R> {
  private static final int BATCH = 500;

  private final Function<T, R> work;
  private final Sink<R> sink;
  private List<T> gathered = new ArrayList<>();
  private CompletableFuture<List<R>> underWay = CompletableFuture.completedFuture(List.of());

  /** Takes each result. */
  interface Sink<R> {
    void take(R result) throws IOException;
  }

  Overlap(Function<T, R> work, Sink<R> sink) {
    this.work = work;
    this.sink = sink;
  }

  void add(T item) throws IOException {
    gathered.add(item);
    if (gathered.size() == BATCH) {
      turn();
    }
  }

  void finish() throws IOException {
    turn();
    turn();
  }

  private void turn() throws IOException {
    List<R> done = underWay.join();
    List<T> batch = gathered;
    gathered = new ArrayList<>();
    underWay =
        CompletableFuture.supplyAsync(
            () -> batch.stream().map(work).toList(), task -> Daemons.start("export", task));
    for (R result : done) {
      sink.take(result);
    }
  }
}
