package org.panelline.station;

import static java.util.stream.Collectors.joining;

import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.instrument.meter.LightMeter;
import org.panelline.plant.LineSetup;
import org.panelline.plant.Reference;
import org.panelline.plant.StationSettings;
import org.panelline.store.Sql;
import org.panelline.trace.Findings;
import org.panelline.trace.Outcome;
import org.panelline.trace.ReferenceCheck;

/** Keeps units off a station whose meter is not known to read true. */
@Singleton
@Named("referenceGate")
public class ReferenceGate {
  /** Clocks that are kept in step differ by less. */
  private static final Duration SKEW = Duration.ofMinutes(1);

  private final LineSetup setup;
  private final DataSource database;
  private final Stations stations;
  private final BackgroundFaults troubles;

  ReferenceGate(
      LineSetup setup, DataSource database, Stations stations, BackgroundFaults troubles) {
    this.setup = setup;
    this.database = database;
    this.stations = stations;
    this.troubles = troubles;
  }

  /** Shows on each station's screen whether it needs its reference, before a unit is brought. */
  public void watch() {
    for (StationSettings settings : setup.file().stations()) {
      stations
          .find(settings.id())
          .ifPresentOrElse(this::show, () -> troubles.clear(source(settings.id())));
    }
  }

  /**
   * Refuses unless the station may take a unit. Returns its meter, for {@link #requireSameMeter}.
   */
  String require(Station station) {
    if (station.settings().referenceEvery() != null) {
      station.equipment().get(LightMeter.class).identify();
    }
    show(station)
        .ifPresent(
            reason -> {
              throw Refusal.of(reason);
            });
    return meterOf(station);
  }

  /** A driver reconnects by itself, and may then find another meter. */
  void requireSameMeter(Station station, String before, Findings findings) {
    if (station.settings().referenceEvery() != null && !meterOf(station).equals(before)) {
      findings.stop(
          Outcome.ERROR, Message.of("reference.meter-changed", station.id(), names(station)));
    }
  }

  /** A meter that comes back from calibration has another due date, and so counts as another. */
  static String meterOf(Station station) {
    return station
        .equipment()
        .find(LightMeter.class)
        .map(
            meter ->
                Stream.of(
                        meter.settings().name(),
                        meter.settings().assetId(),
                        meter.settings().calibrationDue(),
                        meter.lastIdentity())
                    .filter(Objects::nonNull)
                    .map(Object::toString)
                    .collect(joining(" | ")))
        .orElse("");
  }

  /** One at a time, so that a look which began before a check cannot undo what the check showed. */
  synchronized Optional<Message> show(Station station) {
    Optional<Message> reason =
        Optional.ofNullable(station.settings().referenceEvery())
            .flatMap(interval -> barrier(station, interval));
    troubles.note(source(station.id()), reason.orElse(null));
    return reason;
  }

  private Optional<Message> barrier(Station station, Duration interval) {
    ReferenceCheck last =
        Sql.direct(database::getConnection, sql -> ReferenceCheck.latest(sql, station.id()))
            .orElse(null);
    Instant now = setup.clock().now();
    if (last != null && !last.passed()) {
      return Optional.of(
          Message.of("reference.stopped", station.id(), last.reference(), last.at()));
    } else if (last == null
        || last.at().isAfter(now.plus(SKEW))
        || last.at().plus(interval).isBefore(now)) {
      return Optional.of(Message.of("reference.due", station.id(), names(station)));
    }
    boolean connected = !station.equipment().get(LightMeter.class).lastIdentity().isEmpty();
    return connected && !last.meter().equals(meterOf(station))
        ? Optional.of(Message.of("reference.meter-changed", station.id(), names(station)))
        : Optional.empty();
  }

  private String names(Station station) {
    return setup.file().references().values().stream()
        .filter(each -> !each.valuesAt(station.settings().step()).isEmpty())
        .map(Reference::id)
        .collect(joining(", "));
  }

  private static String source(String station) {
    return BackgroundFaults.source(station, "reference");
  }
}
