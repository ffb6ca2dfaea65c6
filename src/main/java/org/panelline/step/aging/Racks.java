package org.panelline.step.aging;

import io.quarkus.runtime.ShutdownEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import jakarta.persistence.EntityManager;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.panelline.base.FreeText;
import org.panelline.base.LineClock;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.instrument.modbus.ModbusPart;
import org.panelline.instrument.pattern.PatternSource;
import org.panelline.label.Label;
import org.panelline.plant.LineSetup;
import org.panelline.process.Answer;
import org.panelline.process.LitTime;
import org.panelline.process.UnitRecords;
import org.panelline.process.UnitSnapshot;
import org.panelline.station.DecodedScan;
import org.panelline.station.Equipment;
import org.panelline.station.Permission;
import org.panelline.station.Station;
import org.panelline.station.StationRequest;
import org.panelline.station.lease.Leases;
import org.panelline.trace.Entry;
import org.panelline.trace.Findings;
import org.panelline.trace.Outcome;
import org.panelline.trace.Sealer;
import org.panelline.trace.Step;

/** The aging racks of this process. */
@Singleton
@Named("racks")
public class Racks {
  /** After this long a panel has cooled, and the same two scans start its warm-up. */
  private static final Duration REPEAT = Duration.ofMinutes(5);

  private final ExecutorService sweepers =
      Executors.newCachedThreadPool(task -> new Thread(task, "rack-sweep"));

  private final UnitRecords records;
  private final Permission permission;
  private final LineSetup setup;
  private final Leases leases;
  private final Sealer sealer;
  private final EntityManager entities;
  private final Map<String, Rack> racks = new ConcurrentSkipListMap<>();
  private volatile long lookedAt = System.nanoTime();

  /** A request to end a slot's run without a verdict. */
  public record Abort(String rack, int slot, String operator) implements StationRequest {
    @Override
    public String route() {
      return "abort-slot";
    }
  }

  Racks(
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

  /** Takes up the runs that are on record for it. */
  Rack add(Station station) {
    Equipment equipment = station.equipment();
    Rack rack =
        new Rack(
            station.id(),
            equipment.slots(),
            equipment.find(PatternSource.class),
            equipment.part(ModbusPart.AIR),
            setup.file().settings(AgingSettings.class),
            setup.file().catalog(),
            setup.clock(),
            new StoredRuns(station, setup, records, leases, sealer, entities));
    racks.put(station.id(), rack);
    return rack;
  }

  void remove(String id) {
    racks.remove(id);
  }

  Optional<Rack> find(String id) {
    return Optional.ofNullable(racks.get(id));
  }

  /** How long ago the route that guards the racks last ran. */
  Duration sinceLook() {
    return Duration.ofNanos(System.nanoTime() - lookedAt);
  }

  public List<Rack> all() {
    return List.copyOf(racks.values());
  }

  /** The racks whose next sweep is due. */
  public List<Rack> due() {
    lookedAt = System.nanoTime();
    return racks.values().stream().filter(Rack::due).toList();
  }

  /** Each rack sweeps on a thread of its own, so that a slow bridge delays no other. */
  public void startSweep(Rack rack) {
    if (!sweepers.isShutdown()) {
      sweepers.execute(rack::sweep);
    }
  }

  public void save(Rack rack) {
    rack.save();
  }

  /** Chooses the slot for the panel that is scanned next. */
  public Answer chooseSlot(DecodedScan scan) {
    Label label = scan.require(Label.Kind.SLOT);
    Station station = scan.station();
    station.forget(Label.Kind.SLOT);
    if (!label.field("rack").equals(station.id())) {
      throw new Refusal("aging.other-rack", label.field("rack"), station.id());
    }
    String slot = label.field("slot");
    if (!slot.matches("\\d{1,4}")
        || Integer.parseInt(slot) < 1
        || Integer.parseInt(slot) > station.settings().slots()) {
      throw new Refusal("aging.no-slot", station.id(), slot, station.settings().slots());
    }
    station.choose(Label.Kind.SLOT, slot);
    return Answer.ok(null, "aging.slot-chosen", slot);
  }

  /**
   * Takes any scan at a rack: a panel goes into its slot or comes out, and a slot's label alone
   * chooses it.
   */
  public Answer scan(DecodedScan scan) {
    Station station = scan.station();
    if (scan.find(Label.Kind.SLOT).isPresent()) {
      Answer chosen = chooseSlot(scan);
      if (scan.find(Label.Kind.PANEL).isEmpty()) {
        return chosen;
      }
    }
    String serial = scan.serial();
    int slot =
        station
            .chosen(Label.Kind.SLOT)
            .map(Integer::parseInt)
            .orElseThrow(() -> new Refusal("aging.slot-first"));
    station.forget(Label.Kind.SLOT);
    UnitSnapshot snapshot = records.snapshot(serial);
    Optional<Answer> recorded =
        failedIn(get(station.id()), slot, scan)
            .or(() -> justPassed(snapshot, station.id(), slot, setup.clock()));
    if (recorded.isPresent()) {
      return recorded.get();
    }
    station.equipment().requireCalibrated();
    boolean warmUpOnly = Step.FINAL_TEST.equals(snapshot.progress().next());
    if (!warmUpOnly && snapshot.racked().isEmpty()) {
      permission.require(
          scan, Step.AGING.name(), unit -> unit.progress().requireNext(serial, Step.AGING));
    }
    Rack.ScanResult result =
        get(station.id()).scan(slot, serial, snapshot.spec(), warmUpOnly, scan.operator());
    return result
        .ended()
        .map(
            findings ->
                Answer.of(serial, findings.verdict()).onTo(records.snapshot(serial).progress()))
        .orElseGet(
            () -> Answer.ok(serial, "aging.started", serial, slot, result.left().toMinutes()));
  }

  /**
   * Scans a failed panel out. Another panel there may mean a wrong slot's label, which would power
   * the failed one. A program is trusted to have emptied the slot.
   */
  private static Optional<Answer> failedIn(Rack rack, int slot, DecodedScan scan) {
    LeftPanel left = rack.left(slot).orElse(null);
    if (left != null && !left.serial().equals(scan.serial()) && !scan.byProgram()) {
      throw new Refusal("aging.still-in", slot, left.serial());
    } else if (left == null || !left.serial().equals(scan.serial()) || !left.failed()) {
      return Optional.empty();
    }
    rack.clear(slot);
    return Optional.of(Answer.of(left.serial(), left.verdict()));
  }

  /**
   * The scans that took a panel out, made again, get their verdict again and switch nothing on. A
   * room has only the slot 0.
   */
  static Optional<Answer> justPassed(UnitSnapshot unit, String rack, int slot, LineClock clock) {
    return unit.last(
            entry ->
                entry.kind == Entry.Kind.RACKED
                    || entry.kind == Entry.Kind.UNRACKED
                    || entry.kind == Entry.Kind.STEP
                    || entry.kind == Entry.Kind.DECISION)
        .filter(
            last ->
                last.kind == Entry.Kind.UNRACKED
                    && last.station.equals(rack)
                    && last.facts().path("slot").asInt() == slot)
        .flatMap(last -> LitTime.of(unit, clock).stream().findFirst())
        .filter(stay -> !stay.lit().isZero() && stay.ago().abs().compareTo(REPEAT) < 0)
        .map(
            stay ->
                Answer.of(
                        unit.unit().serial,
                        new Findings.Verdict(
                            Outcome.PASS,
                            null,
                            Message.of(slot == 0 ? "room.passed-already" : "aging.passed-already")))
                    .onTo(unit.progress()));
  }

  public Answer abort(Abort request) {
    Rack.View slot = get(request.rack()).view(request.slot());
    if (slot.trouble() != null
        && !slot.unguarded()
        && slot.state().matches("empty|failed|stopped")) {
      get(request.rack()).clear(request.slot());
      return Answer.ok(request.rack() + "/" + request.slot(), "aging.cleared", request.slot());
    }
    Findings findings =
        get(request.rack()).abort(request.slot(), FreeText.of("operator", request.operator(), 64));
    return Answer.of(request.rack() + "/" + request.slot(), findings.verdict());
  }

  private Rack get(String id) {
    return Optional.ofNullable(racks.get(id))
        .orElseThrow(
            () ->
                new Refusal(
                    "station.unknown", Message.excerpt(id), String.join(", ", racks.keySet())));
  }

  void stop(@Observes ShutdownEvent event) {
    sweepers.shutdown();
  }
}
