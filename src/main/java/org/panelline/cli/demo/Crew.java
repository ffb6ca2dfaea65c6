package org.panelline.cli.demo;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.panelline.base.LineClock;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.instrument.power.Multiplexers;
import org.panelline.plant.StationSettings;
import org.panelline.process.Answer;
import org.panelline.step.tester.TesterKind;
import org.panelline.trace.Step;

/**
 * The demo's operators, a thread each. They stand back from the stations that a visitor has taken.
 */
final class Crew {
  static final String OPERATOR = "demo";

  private static final Duration IDLE = Duration.ofSeconds(10);
  private static final Duration STOCK_TAKING = Duration.ofMinutes(20);
  final Set<String> taken = ConcurrentHashMap.newKeySet();
  private final Set<String> occupied = ConcurrentHashMap.newKeySet();
  private final Floor floor;
  private final LineClock clock;
  private final AtomicBoolean stopping;
  private final List<Thread> threads = new ArrayList<>();
  private final AtomicReference<RuntimeException> failure = new AtomicReference<>();
  private volatile boolean dismissed;
  private volatile long workedAt;
  private long stockAtLine;
  private long stockAtWall;

  Crew(Floor floor, AtomicBoolean stopping) {
    this.floor = floor;
    this.stopping = stopping;
    clock = floor.setup.clock();
  }

  void start() {
    try (LineClock.Hold ignored = clock.hold()) {
      floor.setup.file().stations().forEach(this::checkReference);
      floor.takeStock();
      hire(() -> takeStock() || at("identify", floor.identifying, this::identify));
      for (StationSettings station : floor.setup.file().stations()) {
        Step step = station.step();
        if (step != null && !step.equals(Step.AGING)) {
          // A panel leaves its rack only when a final test is free, so that it stays warm.
          hire(
              () ->
                  at(
                      station.kind().key(),
                      station.id(),
                      () -> test(station, floor.take(step, panel -> true, OPERATOR))));
        }
      }
      TesterKind.stepsOf(floor.setup.file())
          .keySet()
          .forEach(step -> hire(() -> floor.sendResult(step)));
      hire(
          () ->
              at("rack", "racks", () -> floor.racks.tend(floor.queue(Step.AGING)))
                  || at("room", "rooms", () -> floor.rooms.tend(floor.queue(Step.AGING)))
                  || floor.unloadAged());
      hire(() -> at("packing", floor.packer.station(), floor.packer::pack));
    }
  }

  /** Does the work unless someone else is at that place. */
  <T> Optional<T> alone(String place, Supplier<T> work) {
    if (!occupied.add(place)) {
      return Optional.empty();
    }
    try {
      return Optional.of(work.get());
    } finally {
      occupied.remove(place);
    }
  }

  /** Whether anything is under way that is worth hurrying the clock for. */
  boolean active() {
    return clock.nanos() - workedAt < 3 * IDLE.toNanos()
        || floor.racks.anyRunning()
        || floor.rooms.anyIn();
  }

  void rethrow() {
    Optional.ofNullable(failure.get())
        .filter(e -> !stopping.get())
        .ifPresent(
            e -> {
              throw e;
            });
  }

  void dismiss() {
    dismissed = true;
    for (Thread thread : threads) {
      try {
        thread.join(5000);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private boolean at(String kind, String place, BooleanSupplier task) {
    return !taken.contains(kind) && alone(place, task::getAsBoolean).orElse(false);
  }

  /** {@code task} does one thing, or returns false if there was nothing to do. */
  private void hire(BooleanSupplier task) {
    Thread thread =
        new Thread(
            () -> {
              try (LineClock.Hold ignored = clock.hold()) {
                while (!dismissed && !stopping.get()) {
                  boolean worked = task.getAsBoolean();
                  workedAt = worked ? clock.nanos() : workedAt;
                  clock.sleep(worked ? Floor.HANDLING : IDLE);
                }
              } catch (RuntimeException e) {
                failure.compareAndSet(null, e);
              }
            },
            "crew-" + threads.size());
    thread.setDaemon(true);
    threads.add(thread);
    thread.start();
  }

  private boolean takeStock() {
    if (clock.nanos() - stockAtLine > STOCK_TAKING.toNanos()
        || System.nanoTime() - stockAtWall > IDLE.toNanos()) {
      stockAtLine = clock.nanos();
      stockAtWall = System.nanoTime();
      floor.takeStock();
    }
    return false;
  }

  private boolean identify() {
    return floor.queued() < Multiplexers.MAX_SLOTS
        && floor
            .fresh()
            .filter(fresh -> floor.identify(fresh, OPERATOR).status() == Answer.Status.OK)
            .isPresent();
  }

  private boolean test(StationSettings station, Optional<EmulatedPanel> panel) {
    panel.ifPresent(
        taken -> {
          Answer answer = floor.bench.work(station, taken, OPERATOR, null);
          floor.carryOn(taken, answer);
          if (answer.code().startsWith("reference.")) {
            checkReference(station);
          }
        });
    return panel.isPresent();
  }

  private void checkReference(StationSettings station) {
    floor.reference(station).ifPresent(panel -> floor.bench.work(station, panel, OPERATOR, null));
  }
}
