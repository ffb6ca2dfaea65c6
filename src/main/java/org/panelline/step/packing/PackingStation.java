package org.panelline.step.packing;

import static java.util.stream.Collectors.joining;

import io.quarkus.narayana.jta.QuarkusTransaction;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Event;
import jakarta.inject.Named;
import jakarta.transaction.Transactional;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.panelline.base.FreeText;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.job.Job;
import org.panelline.job.JobState;
import org.panelline.job.Jobs;
import org.panelline.label.Label;
import org.panelline.plant.AskSettings;
import org.panelline.plant.LineSetup;
import org.panelline.process.Answer;
import org.panelline.process.LineEvent;
import org.panelline.process.UnitRecords;
import org.panelline.process.UnitSnapshot;
import org.panelline.station.DecodedScan;
import org.panelline.station.Permission;
import org.panelline.station.Station;
import org.panelline.station.StationRequest;
import org.panelline.station.print.ScanBack;
import org.panelline.trace.Container;
import org.panelline.trace.Containers;
import org.panelline.trace.Entry;
import org.panelline.trace.History;
import org.panelline.trace.Stamp;
import org.panelline.trace.Unit;
import org.panelline.trace.Units;

/**
 * Packing: panels go into the station's carton, and closed cartons onto their job's pallet. Every
 * change locks the job first, so two stations cannot both take the last place, or the same panel.
 */
@ApplicationScoped
@Named("packing")
public class PackingStation {
  private final LineSetup setup;
  private final Jobs jobs;
  private final Units units;
  private final Containers containers;
  private final UnitRecords records;
  private final Permission permission;
  private final ContainerStacking stacking;
  private final Palletizing palletizing;
  private final History history;
  private final Numbering numbering;
  private final ScanBack scanBack;
  private final Event<LineEvent> events;

  /** A supervisor's leave to close a job's last carton, pallet and load short. */
  public record Remainder(String job, String supervisor, String reason) implements StationRequest {
    @Override
    public String route() {
      return "close-remainder";
    }
  }

  PackingStation(
      LineSetup setup,
      Jobs jobs,
      Units units,
      Containers containers,
      UnitRecords records,
      ContainerStacking stacking,
      Palletizing palletizing,
      History history,
      Event<LineEvent> events,
      Permission permission,
      Numbering numbering,
      ScanBack scanBack) {
    this.numbering = numbering;
    this.scanBack = scanBack;
    this.permission = permission;
    this.palletizing = palletizing;
    this.history = history;
    this.events = events;
    this.setup = setup;
    this.jobs = jobs;
    this.units = units;
    this.containers = containers;
    this.records = records;
    this.stacking = stacking;
  }

  /** Takes any scan at a packing station, as the route's branches do. */
  public Answer scan(DecodedScan scan) {
    return scan.find(Label.Kind.WEIGHT).isPresent()
        ? noteWeight(scan)
        : scan.find(Label.Kind.CARTON).isPresent()
            ? ontoPallet(scan)
            : scan.find(Label.Kind.PALLET).isPresent()
                ? choosePallet(scan)
                : scan.has(Label.Kind.CARTON_NUMBER.key())
                        || scan.has(Label.Kind.PALLET_NUMBER.key())
                    ? bindNumber(scan)
                    : intoCarton(scan);
  }

  /**
   * Takes a pre-printed number. A carton's may be scanned before its first panel, or once it is
   * closed, which also puts it on the pallet.
   */
  public Answer bindNumber(DecodedScan scan) {
    Station station = scan.station();
    boolean carton = scan.has(Label.Kind.CARTON_NUMBER.key());
    Label number = scan.require(carton ? Label.Kind.CARTON_NUMBER : Label.Kind.PALLET_NUMBER);
    return station.alone(
        scan,
        () -> {
          Container bound =
              numbering
                  .take(
                      station,
                      carton ? Container.Kind.CARTON : Container.Kind.PALLET,
                      number,
                      setup.stamp(station.id(), scan.operator()))
                  .orElse(null);
          if (bound == null && !carton) {
            throw new Refusal("pack.no-pallet-yet", number.text());
          } else if (bound == null) {
            station.choose(Label.Kind.CARTON_NUMBER, number.text());
            return Answer.ok(null, "pack.next-carton", number.text());
          }
          return carton && bound.closed()
              ? palletizing.take(
                  new DecodedScan(
                      station,
                      scan.operator(),
                      List.of(new Label(Label.Kind.CARTON, bound.id, Map.of("id", bound.id))),
                      scan.attendant(),
                      scan.byProgram()))
              : Answer.ok(bound.id, "pack.numbered", bound.id, bound.prePrinted)
                  .followedBy(stacking.notes(bound));
        });
  }

  public Answer choosePallet(DecodedScan scan) {
    return palletizing.choose(scan);
  }

  /** Keeps a typed weight for the carton that is scanned next. */
  public Answer noteWeight(DecodedScan scan) {
    Label label = scan.require(Label.Kind.WEIGHT);
    String kilograms = label.field("kg").replace(',', '.');
    scan.station().forget(Label.Kind.WEIGHT);
    if (!kilograms.matches("\\d+(\\.\\d+)?")) {
      throw new Refusal("label.wrong-kind", label.kind().key(), Label.Kind.PANEL.key());
    }
    scan.station().choose(Label.Kind.WEIGHT, kilograms);
    return Answer.ok(null, "pack.weight-noted", kilograms);
  }

  public Answer intoCarton(DecodedScan scan) {
    Station station = scan.station();
    return station.alone(
        scan,
        () -> {
          station.forget(Label.Kind.WEIGHT);
          station.forget(Label.Kind.PALLET);
          station.forget(Label.Kind.CARTON);
          permission.require(
              scan,
              AskSettings.PACKING,
              unit -> PackingRules.requirePackable(unit.unit(), unit.progress()));
          return QuarkusTransaction.requiringNew()
              .call(() -> pack(scan, setup.stamp(station.id(), scan.operator())));
        });
  }

  /** For the warm-up: a panel is packed in the caller's transaction, and nobody is asked. */
  @Transactional(Transactional.TxType.MANDATORY)
  public Answer practise(DecodedScan scan) {
    return pack(scan, setup.stamp(scan.station().id(), scan.operator()));
  }

  /** A picture may show the pallet's label too. */
  public Answer ontoPallet(DecodedScan scan) {
    return scan.station()
        .alone(
            scan,
            () -> {
              if (scan.find(Label.Kind.PALLET).isPresent()) {
                palletizing.choose(scan);
              }
              return palletizing.take(scan);
            });
  }

  @Transactional
  public Answer closeRemainder(Remainder request) {
    String supervisor = FreeText.of("supervisor", request.supervisor(), 64);
    String reason = FreeText.of("reason", request.reason(), 500);
    Job job = jobs.lock(request.job().strip().replaceFirst("^JOB/", ""));
    if (job.completed()) {
      throw new Refusal("pack.job-done", job.id);
    }
    if (job.packed < job.wanted() || job.packed == 0) {
      throw new Refusal("pack.no-remainder-yet", job.id, job.packed, job.quantity);
    }
    if (job.state == JobState.HELD) {
      job.requireWorkable();
    }
    job.remainderBy = supervisor;
    job.remainderReason = reason;
    Stamp stamp = setup.stamp(Stamp.OFFICE, supervisor);
    history.note(job, stamp);
    List<Container> cartons = containers.stillOpen(Container.Kind.CARTON, job.id);
    List<Container> pallets = containers.stillOpen(Container.Kind.PALLET, job.id);
    cartons.forEach(carton -> stacking.close(job, carton, stamp));
    stacking.finish(job, stamp);
    Answer answer = Answer.ok(job.id, "pack.remainder", job.id, leftToDo(job, pallets));
    return cartons.isEmpty()
        ? answer
        : answer.withLabel(
            cartons.stream().map(carton -> carton.label(job.model)).collect(joining("\n")));
  }

  private static Message leftToDo(Job job, List<Container> wereOpen) {
    if (!job.completed()) {
      return Message.of("pack.label-short");
    }
    Message done = Message.of("pack.job-done", job.id);
    return wereOpen.isEmpty()
        ? done
        : Message.of(
            "message.joined",
            Message.of(
                "pack.label-pallets",
                wereOpen.stream().map(pallet -> pallet.id).collect(joining(", ")),
                wereOpen.size()),
            done);
  }

  private Answer pack(DecodedScan scan, Stamp stamp) {
    String serial = scan.serial();
    Job job = jobs.lock(units.jobOf(serial));
    UnitSnapshot snapshot = records.lock(serial);
    Unit unit = snapshot.unit();
    PackingRules.requirePackable(unit, snapshot.progress());
    job.requireWorkable();
    PackingRules.requireSerial(unit, setup.file().products().find(job.product));
    scanBack.require(unit, scan.all(Label.Kind.PANEL));
    if (records.cover(snapshot, stamp).progress().held()) {
      // Not thrown, so that the hold stays on record.
      return Answer.of(new Refusal("unit.held", serial));
    }
    List<Message> notes = new ArrayList<>();
    Optional<Container> open = cartonAt(stamp.station(), job, notes);
    open.ifPresent(
        carton -> PackingRules.requireSameJob(unit, carton, jobs.findById(carton.jobId)));
    PackingRules.requireRoom(unit, job);
    Container carton = open.orElseGet(() -> begin(scan.station(), job, stamp));
    carton.filled++;
    carton.panels++;
    job.packed++;
    unit.cartonId = carton.id;
    if (records
        .cover(records.move(snapshot, Entry.Kind.PACKED, stamp, Map.of("carton", carton.id)), stamp)
        .progress()
        .held()) {
      notes.add(Message.of("pack.now-held", carton.id));
    }
    if (snapshot.last(entry -> entry.kind == Entry.Kind.UNPACKED).isPresent()) {
      events.fire(
          new LineEvent.Repacked(
              job,
              Entry.Subject.UNIT,
              serial,
              "repacked",
              Map.of("carton", carton.id),
              List.of(serial),
              stamp));
    }
    if (carton.filled == carton.places) {
      stacking.close(job, carton, stamp);
      notes.addAll(stacking.notes(carton, job));
      return Answer.ok(carton.id, "pack.carton-full", carton.id, carton.filled)
          .followedBy(notes)
          .withLabel(carton.label(job.model));
    }
    return Answer.ok(
            carton.id,
            job.packed == job.quantity ? "pack.carton-short" : "pack.carton-filling",
            carton.id,
            carton.filled,
            carton.places)
        .followedBy(notes);
  }

  /** With two closed cartons that lack their numbers, nobody could tell which is which. */
  private Container begin(Station station, Job job, Stamp stamp) {
    for (String waiting : numbering.waiting(Container.Kind.CARTON, station.id())) {
      if (containers.findById(waiting).jobId.equals(job.id)) {
        throw new Refusal("pack.scan-number", waiting);
      }
    }
    Optional<String> number = station.chosen(Label.Kind.CARTON_NUMBER);
    station.forget(Label.Kind.CARTON_NUMBER);
    Container carton = stacking.open(Container.Kind.CARTON, job, stamp);
    number.ifPresent(scanned -> numbering.bind(carton, job, scanned, stamp));
    return carton;
  }

  /**
   * A stopped job's open carton must not block the station, and is taken up again after a release.
   */
  private Optional<Container> cartonAt(String station, Job job, List<Message> notes) {
    Container open = containers.openCartonAt(station).orElse(null);
    if (open != null && jobs.findById(open.jobId).state == JobState.RELEASED) {
      return Optional.of(open);
    }
    if (open != null) {
      containers.setAside(open);
      notes.add(Message.of("pack.set-aside", open.id));
    }
    Optional<Container> waiting =
        containers.stillOpen(Container.Kind.CARTON, job.id).stream()
            .filter(Container::aside)
            .findFirst();
    waiting.ifPresent(
        carton -> {
          carton.station = station;
          notes.add(Message.of("pack.taken-up", carton.id));
        });
    return waiting;
  }
}
