package org.panelline.step.aging;

import io.quarkus.narayana.jta.QuarkusTransaction;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import jakarta.persistence.EntityManager;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.panelline.base.FreeText;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.instrument.modbus.ModbusPart;
import org.panelline.plant.LineSetup;
import org.panelline.process.Answer;
import org.panelline.process.LitTime;
import org.panelline.process.UnitRecords;
import org.panelline.process.UnitSnapshot;
import org.panelline.station.DecodedScan;
import org.panelline.station.Equipment;
import org.panelline.station.Permission;
import org.panelline.station.Station;
import org.panelline.station.StationHooks;
import org.panelline.station.StationRequest;
import org.panelline.station.StationView;
import org.panelline.station.lease.Leases;
import org.panelline.store.NamedLock;
import org.panelline.store.Sql;
import org.panelline.trace.Entry;
import org.panelline.trace.Findings;
import org.panelline.trace.Outcome;
import org.panelline.trace.Sealer;
import org.panelline.trace.Stamp;
import org.panelline.trace.Step;

/** Aging in a room of plain sockets: a unit is scanned in, and scanned out once its time is up. */
@Singleton
@Named("rooms")
public class Rooms implements StationHooks {
  private final LineSetup setup;
  private final UnitRecords records;
  private final Permission permission;
  private final Leases leases;
  private final Sealer sealer;
  private final EntityManager entities;
  private final Map<String, RoomClock> watches = new ConcurrentHashMap<>();

  /** A request to take a unit out before its time, with no verdict. */
  public record TakeOut(String station, String serial, String operator) implements StationRequest {
    @Override
    public String route() {
      return "leave-room";
    }
  }

  Rooms(
      LineSetup setup,
      UnitRecords records,
      Leases leases,
      Sealer sealer,
      EntityManager entities,
      Permission permission) {
    this.permission = permission;
    this.setup = setup;
    this.records = records;
    this.leases = leases;
    this.sealer = sealer;
    this.entities = entities;
  }

  @Override
  public String stationKind() {
    return AgingKind.ROOM;
  }

  @Override
  public Screen screen(Station station, boolean whole) {
    List<Stay> stays =
        whole
            ? QuarkusTransaction.requiringNew()
                .call(() -> now(stored(station.id()), watch(station.id())))
            : List.of();
    return new Screen(
        Message.of("next.room"),
        stays.stream()
            .sorted(Comparator.comparing(Stay::left))
            .map(
                stay ->
                    new StationView.SlotState(
                        stay.slot(),
                        stay.serial(),
                        stay.left().isZero() ? "ready" : "running",
                        stay.counted(),
                        stay.left(),
                        null))
            .toList(),
        List.of(),
        Optional.ofNullable(watches.get(station.id()))
            .flatMap(watch -> watch.obstacle(stays.stream().map(Stay::model)))
            .map(StationView.Said::error)
            .stream()
            .toList());
  }

  @Override
  public Optional<Duty> start(Station station) {
    RoomClock watch =
        new RoomClock(
            station
                .equipment()
                .part(ModbusPart.AIR)
                .map(part -> new AirSensor(part, setup.clock())),
            setup.file().catalog(),
            setup.file().settings(AgingSettings.class),
            setup.clock());
    watches.put(station.id(), watch);
    return Optional.of(
        new Duty() {
          @Override
          public long pulse() {
            return System.nanoTime();
          }

          @Override
          public void stop() {
            watches.remove(station.id());
            watch.stop();
          }

          @Override
          public void handOver(boolean stillOurs) {
            if (stillOurs) {
              save(station.id(), watch);
            }
          }
        });
  }

  /** Reads each sensor that is due. */
  public void sample() {
    watches.values().stream().filter(RoomClock::due).forEach(RoomClock::sample);
  }

  /** Stores each stay's time, so that a crash loses little of it. */
  public void save() {
    watches.forEach(this::save);
  }

  private void save(String room, RoomClock watch) {
    inRoom(
        room,
        stays -> {
          stays.put(now(stays, watch));
          return room;
        });
  }

  public Answer scan(DecodedScan scan) {
    String room = scan.station().id();
    String serial = scan.serial();
    scan.station().equipment().requireCalibrated();
    if (permission.needed(Step.AGING.name())) {
      UnitSnapshot unit = records.snapshot(serial);
      if (unit.racked().isEmpty() && Step.AGING.equals(unit.progress().next())) {
        permission.require(
            scan, Step.AGING.name(), due -> due.progress().requireNext(serial, Step.AGING));
      }
    }
    watch(room).sample();
    return inRoom(
        room,
        stays -> {
          UnitSnapshot unit = records.lock(serial);
          Stamp stamp = setup.stamp(room, scan.operator());
          return isIn(unit, room)
              ? leave(unit, stays, stamp, scan.station().equipment())
              : Racks.justPassed(unit, room, 0, setup.clock())
                  .orElseGet(() -> enter(unit, stays, stamp));
        });
  }

  public Answer takeOut(TakeOut request) {
    watch(request.station());
    return inRoom(
        request.station(),
        stays -> {
          UnitSnapshot unit = records.lock(request.serial());
          if (!isIn(unit, request.station())) {
            throw new Refusal("room.not-in", request.serial(), request.station());
          }
          return abandon(
              unit,
              stays,
              setup.stamp(request.station(), FreeText.of("operator", request.operator(), 64)),
              Message.of("room.taken-out"));
        });
  }

  /** A unit that is due for its final test has cooled, and comes only to warm up. */
  private Answer enter(UnitSnapshot unit, StoredStays stays, Stamp stamp) {
    String serial = unit.unit().serial;
    unit.requireUnracked("aging.in-other-slot");
    boolean warmUpOnly = Step.FINAL_TEST.equals(unit.progress().next());
    unit.progress().requireNext(serial, warmUpOnly ? Step.FINAL_TEST : Step.AGING);
    records.requireJobWorkable(unit.unit());
    Duration needed =
        warmUpOnly
            ? unit.spec().warmUp()
            : setup.file().settings(AgingSettings.class).requiredFor(unit.spec());
    if (unit.progress().takes(Step.AGING, Step.FINAL_TEST)) {
      needed = Collections.max(List.of(needed, unit.spec().warmUp()));
    }
    stays.put(
        List.of(
            new Stay(
                serial,
                unit.spec().model(),
                stays.freeSlot(),
                warmUpOnly,
                needed,
                Duration.ZERO,
                watch(stays.room()).id(),
                watch(stays.room()).nanos(unit.spec().model()),
                stamp.at(),
                stamp.at())));
    records.event(
        serial,
        Entry.Kind.RACKED,
        stamp,
        Map.of(
            "instruments",
            List.of(),
            "for",
            warmUpOnly ? "warm-up" : "aging",
            Entry.REMARKS,
            Stay.REMARK));
    return Answer.ok(serial, "room.entered", serial, needed.toMinutes());
  }

  private Answer leave(UnitSnapshot unit, StoredStays stays, Stamp stamp, Equipment equipment) {
    String serial = unit.unit().serial;
    Stay stay =
        now(stays, watch(stays.room())).stream()
            .filter(each -> each.serial().equals(serial))
            .findFirst()
            .orElse(null);
    if (stay == null) {
      return abandon(unit, stays, stamp, Message.of("copy.run", serial));
    } else if (!unit.progress().dueFor(stay.warmUpOnly() ? Step.FINAL_TEST : Step.AGING)) {
      return abandon(unit, stays, stamp, Message.of("step.overtaken", serial, Step.AGING.name()));
    } else if (!stay.left().isZero()) {
      throw new Refusal("room.not-done", serial, stay.minutesLeft());
    }
    Findings findings = stay.findings(watch(stays.room()).sensed());
    findings.note("instruments", equipment.describe());
    if (!stay.warmUpOnly()) {
      records.result(unit, Step.AGING, findings, stamp);
    }
    return Answer.of(serial, findings.verdict())
        .followedBy(List.of(Message.of("room.timed")))
        .onTo(unrack(unit, stays, stamp, watch(stays.room()).unbroken(stay.counted())).progress());
  }

  private Answer abandon(UnitSnapshot unit, StoredStays stays, Stamp stamp, Message reason) {
    Findings findings = new Findings();
    findings.stop(Outcome.ABORTED, reason);
    if (unit.progress().dueFor(Step.AGING)) {
      records.result(unit, Step.AGING, findings, stamp);
    }
    unrack(unit, stays, stamp, Duration.ZERO);
    return Answer.of(unit.unit().serial, findings.verdict());
  }

  private UnitSnapshot unrack(UnitSnapshot unit, StoredStays stays, Stamp stamp, Duration warm) {
    String serial = unit.unit().serial;
    stays.remove(serial);
    records.event(
        serial,
        Entry.Kind.UNRACKED,
        stamp,
        Map.of(
            "instruments",
            List.of(),
            "since",
            unit.racked().orElseThrow().at,
            LitTime.FACT,
            LitTime.facts(warm, setup.clock().nanos(), setup.clock())));
    return records.cover(records.lock(serial), stamp);
  }

  private static boolean isIn(UnitSnapshot unit, String room) {
    return unit.racked().filter(racked -> racked.station.equals(room)).isPresent();
  }

  private List<Stay> now(StoredStays stays, RoomClock watch) {
    return stays.all().stream().map(stay -> stay.at(watch, setup.clock())).toList();
  }

  private RoomClock watch(String room) {
    return Optional.ofNullable(watches.get(room))
        .orElseThrow(() -> new Refusal("room.none", Message.excerpt(room)));
  }

  private StoredStays stored(String room) {
    return new StoredStays(Sql.of(entities), room, sealer);
  }

  /** One at a time, so that a save cannot bring back a stay that has just ended. */
  private <T> T inRoom(String room, Function<StoredStays, T> work) {
    return QuarkusTransaction.requiringNew()
        .call(
            () -> {
              StoredStays stays = stored(room);
              NamedLock.ROOM.take(stays.sql(), room);
              leases.require(stays.sql(), room);
              return work.apply(stays);
            });
  }
}
