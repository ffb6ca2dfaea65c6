package org.panelline.step.aging;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.LineClock;
import org.panelline.base.Message;
import org.panelline.panel.Catalog;
import org.panelline.panel.PanelSpec;

/**
 * The time that counts in an aging room, for one stretch in which this program runs its station.
 * With a sensor, that is only the time between two samples of air that suits the model.
 */
final class RoomClock {
  private final String id = UUID.randomUUID().toString();
  private final Optional<AirSensor> sensor;
  private final Catalog catalog;
  private final AgingSettings settings;
  private final LineClock clock;
  private final LineClock.Alarm alarm;
  private final long since;
  private final Map<String, Count> counts = new ConcurrentHashMap<>();
  private volatile long sampledAt;
  private volatile @Nullable Long lastCut;
  private volatile AirSensor.Air air = AirSensor.Air.UNMEASURED;
  private boolean stopped;

  private record Count(long nanos, boolean good) {}

  RoomClock(Optional<AirSensor> sensor, Catalog catalog, AgingSettings settings, LineClock clock) {
    this.sensor = sensor;
    this.catalog = catalog;
    this.settings = settings;
    this.clock = clock;
    since = clock.nanos();
    sampledAt = since - settings.samplePeriod().toNanos();
    alarm = clock.alarm();
    sensor.ifPresent(present -> alarm.set(since));
  }

  String id() {
    return id;
  }

  boolean sensed() {
    return sensor.isPresent();
  }

  boolean due() {
    return sensed() && clock.nanos() - sampledAt >= settings.samplePeriod().toNanos();
  }

  synchronized void sample() {
    if (sensor.isEmpty() || stopped) {
      return;
    }
    long now = clock.nanos();
    long interval = now - sampledAt;
    air = sensor.get().read();
    for (PanelSpec spec : catalog.all()) {
      Count before = counts.getOrDefault(spec.model(), new Count(0, false));
      boolean good = air.obstacle(spec).isEmpty();
      counts.put(
          spec.model(),
          new Count(
              before.nanos
                  + (good && before.good && interval <= settings.longestInterval().toNanos()
                      ? interval
                      : 0),
              good));
    }
    lastCut = air.fault().isPresent() ? Long.valueOf(now) : lastCut;
    sampledAt = now;
    alarm.set(now + settings.samplePeriod().toNanos());
  }

  /** How much has counted for a model since this stretch began. */
  long nanos(String model) {
    return sensed() ? counts.getOrDefault(model, new Count(0, false)).nanos : clock.nanos() - since;
  }

  /** The part of a stay since the power may last have been off. */
  Duration unbroken(Duration stay) {
    Long cut = lastCut;
    return cut == null
        ? stay
        : Collections.min(List.of(stay, Duration.ofNanos(clock.nanos() - cut)));
  }

  /** Why the count stands still for any of these models, if it does. */
  Optional<Message> obstacle(Stream<String> models) {
    AirSensor.Air now = air;
    return now.fault()
        .or(
            () ->
                models
                    .distinct()
                    .flatMap(model -> catalog.find(model).flatMap(now::obstacle).stream())
                    .findFirst());
  }

  synchronized void stop() {
    stopped = true;
    alarm.clear();
  }
}
