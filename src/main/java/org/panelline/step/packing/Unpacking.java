package org.panelline.step.packing;

import io.quarkus.narayana.jta.QuarkusTransaction;
import jakarta.enterprise.event.Event;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.panelline.base.FreeText;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.job.Job;
import org.panelline.job.Jobs;
import org.panelline.label.Label;
import org.panelline.plant.LineSetup;
import org.panelline.process.Answer;
import org.panelline.process.LineEvent;
import org.panelline.process.UnitRecords;
import org.panelline.process.UnitSnapshot;
import org.panelline.station.DecodedScan;
import org.panelline.station.RawScan;
import org.panelline.station.StationRequest;
import org.panelline.station.Stations;
import org.panelline.station.print.PrintQueue;
import org.panelline.trace.Container;
import org.panelline.trace.Containers;
import org.panelline.trace.Entry;
import org.panelline.trace.History;
import org.panelline.trace.Stamp;
import org.panelline.trace.Unit;
import org.panelline.trace.Units;

/** Takes a panel out of its carton, or a carton off its pallet. What held it is open again. */
@Singleton
@Named("unpacking")
public class Unpacking {
  private final LineSetup setup;
  private final Stations stations;
  private final Jobs jobs;
  private final Units units;
  private final Containers containers;
  private final UnitRecords records;
  private final History history;
  private final PrintQueue queue;
  private final Event<LineEvent> events;

  /** {@code text} is the label of the panel or the carton. */
  public record Request(String station, String text, String supervisor, String reason)
      implements StationRequest {
    @Override
    public String route() {
      return "unpack";
    }
  }

  Unpacking(
      LineSetup setup,
      Stations stations,
      Jobs jobs,
      Units units,
      Containers containers,
      UnitRecords records,
      History history,
      PrintQueue queue,
      Event<LineEvent> events) {
    this.queue = queue;
    this.setup = setup;
    this.stations = stations;
    this.jobs = jobs;
    this.units = units;
    this.containers = containers;
    this.records = records;
    this.history = history;
    this.events = events;
  }

  public Answer unpack(Request request) {
    DecodedScan scan =
        stations.read(
            RawScan.ofText(
                request.station(),
                FreeText.of("supervisor", request.supervisor(), 64),
                request.text()));
    if (!scan.station().settings().kind().key().equals(PackingKind.KEY)) {
      throw new Refusal("pack.not-packing", request.station());
    }
    String reason = FreeText.of("reason", request.reason(), 500);
    Stamp stamp = setup.stamp(request.station(), scan.operator());
    return scan.station()
        .alone(
            scan,
            () ->
                QuarkusTransaction.requiringNew()
                    .call(
                        () ->
                            scan.find(Label.Kind.CARTON)
                                .map(label -> offPallet(label.field("id"), reason, stamp))
                                .orElseGet(() -> outOfCarton(scan.serial(), reason, stamp))));
  }

  private Answer outOfCarton(String serial, String reason, Stamp stamp) {
    Job job = jobs.lock(units.jobOf(serial));
    UnitSnapshot snapshot = records.lock(serial);
    Unit unit = snapshot.unit();
    if (unit.cartonId == null) {
      throw new Refusal("pack.not-packed", serial);
    }
    Container carton = containers.findById(unit.cartonId);
    if (carton.parentId != null) {
      throw new Refusal("pack.carton-on-pallet", carton.id, carton.parentId);
    }
    if (!carton.closed() && !carton.aside() && !carton.station.equals(stamp.station())) {
      throw new Refusal("pack.open-elsewhere", carton.id, carton.station);
    }
    containers
        .openCartonAt(stamp.station())
        .filter(open -> !open.id.equals(carton.id))
        .ifPresent(
            open -> {
              throw new Refusal("pack.finish-first", open.id);
            });
    carton.station = stamp.station();
    take(job, carton, 1, stamp);
    history.note(carton, stamp);
    job.packed--;
    unit.cartonId = null;
    Map<String, String> facts = Map.of("carton", carton.id, "reason", reason);
    records.move(snapshot, Entry.Kind.UNPACKED, stamp, facts);
    events.fire(
        new LineEvent.Repacked(
            job, Entry.Subject.UNIT, serial, "unpacked", facts, List.of(serial), stamp));
    return takenOut(serial, carton);
  }

  private Answer offPallet(String id, String reason, Stamp stamp) {
    Job job = jobs.lock(containers.jobOfCarton(id));
    Container carton = containers.findById(id);
    if (carton.parentId == null) {
      throw new Refusal("pack.not-packed", id);
    }
    Container pallet = containers.findById(carton.parentId);
    Map<String, String> facts =
        new HashMap<>(Map.of("carton", id, "pallet", pallet.id, "reason", reason));
    if (pallet.parentId != null) {
      Container load = containers.findById(pallet.parentId);
      load.requireHere();
      pallet.requireUnlisted();
      facts.put("load", load.id);
      take(job, load, pallet.panels, stamp);
      pallet.parentId = null;
      history.append(load, Entry.Kind.UNPACKED, stamp, facts);
    }
    take(job, pallet, carton.panels, stamp);
    carton.parentId = null;
    Stream.of(carton, pallet)
        .forEach(each -> history.append(each, Entry.Kind.UNPACKED, stamp, facts));

    events.fire(
        new LineEvent.Repacked(
            job,
            Entry.Subject.CONTAINER,
            id,
            "unpacked",
            facts,
            units.inCarton(id).stream().map(unit -> unit.serial).toList(),
            stamp));
    return takenOut(id, pallet);
  }

  private static Answer takenOut(String what, Container from) {
    return Answer.ok(
        from.id,
        "pack.unpacked",
        what,
        from.id,
        from.filled,
        Message.of(from.filled == 0 ? "pack.emptied" : "pack.open-again"));
  }

  private void take(Job job, Container from, int panels, Stamp stamp) {
    queue.drop(from.id);
    from.filled--;
    from.panels -= panels;
    from.closedAt = null;
    from.remainder = false;
    job.reopen();
    history.note(job, stamp);
  }
}
