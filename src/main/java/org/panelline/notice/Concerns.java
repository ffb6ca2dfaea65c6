package org.panelline.notice;

import static java.util.Objects.requireNonNullElse;

import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.plant.LineFile;
import org.panelline.plant.LineSetup;
import org.panelline.plant.Receiver;
import org.panelline.plant.StationKind;
import org.panelline.plant.StepKinds;
import org.panelline.process.Answer;
import org.panelline.quality.Alerts;
import org.panelline.quality.AtRisk;
import org.panelline.station.StationView;
import org.panelline.station.lease.StationDispatcher;
import org.panelline.store.Sql;
import org.panelline.trace.Outcome;
import org.panelline.trace.ReferenceCheck;

/** Finds all that people should hear of now, in any process of the line. */
@Singleton
class Concerns {
  private final LineSetup setup;
  private final DataSource database;
  private final Alerts alerts;
  private final StationDispatcher dispatcher;

  Concerns(LineSetup setup, DataSource database, Alerts alerts, StationDispatcher dispatcher) {
    this.setup = setup;
    this.database = database;
    this.alerts = alerts;
    this.dispatcher = dispatcher;
  }

  List<Concern> current() {
    StationDispatcher.Overview line = dispatcher.overview();
    List<StationView> stations = line.stations();
    Stream<Concern> recorded =
        Sql.report(
            database::getConnection,
            sql ->
                Stream.of(references(sql, stations), parked(sql), backlogs(sql))
                    .flatMap(some -> some)
                    .toList())
            .stream();
    return Stream.of(
            recorded,
            racks(stations),
            calibrations(),
            backups(line.troubles()),
            alerts.current().stream()
                .map(
                    alert ->
                        new Concern(
                            Concern.Kind.ALERT,
                            String.join(
                                    " ",
                                    alert.subject(),
                                    alert.model(),
                                    alert.step(),
                                    alert.measurement())
                                .strip(),
                            alert.reason(),
                            "/quality")))
        .flatMap(some -> some)
        .toList();
  }

  /** A panel that failed in its slot is the rack's daily work, and no concern. */
  private Stream<Concern> racks(List<StationView> stations) {
    return stations.stream()
        .filter(
            station ->
                StepKinds.station(station.kind())
                    .filter(kind -> kind.power() == StationKind.Power.SLOTS)
                    .isPresent())
        .flatMap(
            rack ->
                rack.faults().stream()
                    .filter(fault -> fault.status() == Answer.Status.ERROR)
                    .limit(1)
                    .map(
                        fault ->
                            new Concern(
                                Concern.Kind.RACK_STOPPED,
                                rack.id(),
                                Message.of("page.at-station", rack.id(), fault.reason()),
                                "/stations/" + rack.id())));
  }

  /**
   * A failure is told even if a good check has followed it within a day, as its units are still at
   * risk.
   */
  private Stream<Concern> references(Sql sql, List<StationView> stations) {
    Instant since = setup.clock().now().minus(Duration.ofDays(1));
    return stations.stream()
        .filter(station -> !setup.file().references().isEmpty())
        .flatMap(
            station -> {
              List<ReferenceCheck> checks = ReferenceCheck.newest(sql, station.id(), 20);
              Optional<ReferenceCheck> latest = ReferenceCheck.latest(sql, station.id());
              return Stream.concat(
                      latest.stream(), checks.stream().filter(check -> check.at().isAfter(since)))
                  .filter(check -> check.outcome() == Outcome.FAIL)
                  .map(check -> AtRisk.of(sql, check.entry()).failed())
                  .distinct();
            })
        .map(
            failed ->
                new Concern(
                    Concern.Kind.REFERENCE_FAILED,
                    failed.station() + " #" + failed.entry(),
                    failed.reason(),
                    "/references"));
  }

  /** One for each job, or a thousand refusals would be a thousand mails. */
  private static Stream<Concern> parked(Sql sql) {
    return sql
        .list(
            "select receiver, coalesce(job_id, subject_id), count(*), min(answer) from outbox where"
                + " state = 'REJECTED' group by 1, 2 order by min(id) limit 20",
            row ->
                new Concern(
                    Concern.Kind.MESSAGE_PARKED,
                    row.getString(1) + " " + row.getString(2),
                    Message.of(
                        "notice.parked",
                        row.getString(1),
                        row.getLong(3),
                        row.getString(2),
                        requireNonNullElse(row.getString(4), "")),
                    "/mes"))
        .stream();
  }

  private Stream<Concern> backlogs(Sql sql) {
    Duration age = setup.file().notices().backlog();
    return setup.file().mes().receivers().stream()
        .filter(Receiver::reachable)
        .flatMap(
            receiver ->
                sql
                    .first(
                        "select count(*), min(created_at) oldest from outbox where receiver = ? and"
                            + " state = 'PENDING' and (? or not emulated) having min(created_at) <"
                            + " ?",
                        row ->
                            new Concern(
                                Concern.Kind.BACKLOG,
                                receiver.name(),
                                Message.of(
                                    "notice.backlog",
                                    receiver.name(),
                                    row.getLong(1),
                                    Sql.instant(row, "oldest")),
                                "/mes"),
                        receiver.name(),
                        receiver.acceptsEmulated(),
                        setup.clock().now().minus(age))
                    .stream());
  }

  /** A single failure is tried again, and is no concern until the last good backup is too old. */
  private static Stream<Concern> backups(List<Message> troubles) {
    return troubles.stream()
        .filter(trouble -> trouble.code().matches("backup.(stale|none)"))
        .map(
            late ->
                new Concern(
                    Concern.Kind.BACKUP_LATE,
                    late.values().get(0),
                    troubles.stream()
                        .filter(trouble -> trouble.code().equals("backup.failed"))
                        .reduce(late, (first, why) -> Message.of("message.joined", first, why)),
                    "/"));
  }

  private Stream<Concern> calibrations() {
    LineFile line = setup.file();
    return Stream.concat(
        line.stations().stream()
            .flatMap(
                station ->
                    station.instruments().values().stream()
                        .flatMap(
                            each ->
                                due(
                                    each.calibrationDue(),
                                    station.id()
                                        + " "
                                        + requireNonNullElse(each.assetId(), each.role()),
                                    Message.of(
                                        "notice.instrument",
                                        each.role(),
                                        requireNonNullElse(each.assetId(), each.name()),
                                        station.id())))),
        line.references().values().stream()
            .flatMap(
                each ->
                    due(
                        each.calibrationDue(),
                        each.id(),
                        Message.of("notice.reference", each.id()))));
  }

  private Stream<Concern> due(@Nullable LocalDate date, String subject, Message what) {
    LocalDate horizon =
        LocalDate.ofInstant(setup.clock().now(), setup.file().zone())
            .plusDays(setup.file().notices().calibrationDays());
    return Stream.ofNullable(date)
        .filter(day -> !day.isAfter(horizon))
        .map(
            day ->
                new Concern(
                    Concern.Kind.CALIBRATION_DUE,
                    subject + " " + day,
                    Message.of("notice.calibration", what, day),
                    "/"));
  }
}
