package org.panelline.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.quarkus.runtime.Quarkus;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.eclipse.microprofile.config.ConfigProvider;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Daemons;
import org.panelline.base.Message;
import org.panelline.base.SystemClock;
import org.panelline.station.MonotonicTimers;
import org.panelline.station.lease.StationOwnership;

/**
 * Ends a program that cannot guard its racks, so that a restart or a standby can. It judges by the
 * outcome, whatever the cause. It counts its own looks and not the time between them, so a computer
 * that was paused is not taken for a guard that has stopped.
 *
 * <p>It must work in a full heap. So its threads and its last words are made at the start, and it
 * keeps some memory to power down with.
 */
final class GuardWatchdog {
  private static final Duration LOOK = Duration.ofSeconds(1);
  private static final Duration POWER_DOWN_LIMIT = Duration.ofSeconds(30);
  private static final Duration EXIT_LIMIT = Duration.ofSeconds(60);
  private static final int RESERVE_BYTES = 8 << 20;

  private final StationOwnership ownership = Server.bean(StationOwnership.class);
  private final MonotonicTimers timers = Server.bean(MonotonicTimers.class);
  private final Runtime runtime = Runtime.getRuntime();
  private final int patience =
      ConfigProvider.getConfig().getValue("panelline.guard-seconds", Integer.class);
  private final byte[] heapFull =
      (Exit.line(Message.of("guard.no-memory", runtime.maxMemory() >> 20, patience))
              + System.lineSeparator())
          .getBytes(UTF_8);
  private final Map<String, Pulse> pulses = new HashMap<>();

  @SuppressWarnings("UnusedVariable") // It is there to be let go.
  private byte @Nullable [] reserve = new byte[RESERVE_BYTES];

  private volatile boolean ending;

  /** A duty's count, and at how many looks in a row it has stood still. */
  private record Pulse(long count, int missed) {}

  private GuardWatchdog() {}

  static void start() {
    GuardWatchdog watchdog = new GuardWatchdog();
    Daemons.start("guard-watchdog", watchdog::watch);
    Daemons.start("exit-deadline", watchdog::haltIfLate);
  }

  private void watch() {
    for (int starved = 0; starved < patience; ) {
      SystemClock.pause(LOOK);
      try {
        Optional<String> stalled = stalledStation();
        if (stalled.isPresent()) {
          Exit.report(Message.of("guard.stopped", stalled.get(), patience));
          end();
          return;
        }
        starved = hasRoom() ? 0 : starved + 1;
      } catch (OutOfMemoryError full) {
        starved++;
      }
    }
    System.err.write(heapFull, 0, heapFull.length);
    end();
  }

  private Optional<String> stalledStation() {
    Map<String, Long> counts = ownership.pulses();
    pulses.keySet().retainAll(counts.keySet());
    counts.forEach(
        (station, count) ->
            pulses.merge(
                station,
                new Pulse(count, 0),
                (last, now) -> last.count == now.count ? new Pulse(count, last.missed + 1) : now));
    return pulses.entrySet().stream()
        .filter(pulse -> pulse.getValue().missed >= patience)
        .map(Map.Entry::getKey)
        .findFirst();
  }

  /** What looks full may be garbage, and only a collection tells. */
  private boolean hasRoom() {
    if (freeBytes() < RESERVE_BYTES) {
      runtime.gc();
    }
    return freeBytes() >= RESERVE_BYTES;
  }

  private long freeBytes() {
    return runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory();
  }

  private void end() {
    ending = true;
    // A route may be what fills the heap.
    timers.halt();
    reserve = null;
    try {
      ownership.giveUp(POWER_DOWN_LIMIT);
    } finally {
      Quarkus.asyncExit(Exit.SYSTEM);
    }
  }

  private void haltIfLate() {
    while (!ending) {
      SystemClock.pause(LOOK);
    }
    SystemClock.pause(EXIT_LIMIT);
    runtime.halt(Exit.SYSTEM);
  }
}
