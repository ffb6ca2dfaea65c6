package org.panelline.step.shipping;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.event.Event;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.panelline.base.Refusal;
import org.panelline.job.Job;
import org.panelline.job.Jobs;
import org.panelline.plant.MessageType;
import org.panelline.process.JobChanges;
import org.panelline.process.LineEvent;
import org.panelline.trace.Container;
import org.panelline.trace.Containers;
import org.panelline.trace.Entry;
import org.panelline.trace.History;
import org.panelline.trace.Shipment;
import org.panelline.trace.Stamp;
import org.panelline.trace.Units;

/**
 * Pallets that leave without the rest of their load. They then become a load of their own, so that
 * a load still leaves whole or not at all. The caller has locked their jobs.
 */
@Singleton
class EarlyPallets {
  /** The fact that lists the pallets which a supervisor has let leave early. */
  static final String FACT = "early";

  private final Jobs jobs;
  private final Units units;
  private final Containers containers;
  private final History history;
  private final Event<LineEvent> events;
  private final Event<JobChanges.Changed> changes;

  EarlyPallets(
      Jobs jobs,
      Units units,
      Containers containers,
      History history,
      Event<LineEvent> events,
      Event<JobChanges.Changed> changes) {
    this.jobs = jobs;
    this.units = units;
    this.containers = containers;
    this.history = history;
    this.events = events;
    this.changes = changes;
  }

  /** Those of a shipment's pallets whose load is open, or has a pallet that is not among them. */
  List<Container> among(List<Container> pallets) {
    return pallets.stream()
        .filter(
            pallet -> {
              Container load = containers.findById(requireNonNull(pallet.parentId));
              return !load.closed()
                  || pallets.stream().filter(other -> load.id.equals(other.parentId)).count()
                      < load.filled;
            })
        .toList();
  }

  /** Who let a pallet leave early in this shipment, and why. */
  Optional<Map<String, String>> leave(Shipment shipment, Container pallet) {
    return history
        .list(
            "subject = ?1 and subjectId = ?2 order by id desc", Entry.Subject.SHIPMENT, shipment.id)
        .stream()
        .map(Entry::facts)
        .filter(
            facts -> facts.path(FACT).valueStream().anyMatch(id -> id.asText().equals(pallet.id)))
        .findFirst()
        .map(
            facts ->
                Map.of(
                    "supervisor",
                    facts.path("supervisor").asText(),
                    "reason",
                    facts.path("reason").asText()));
  }

  static Refusal refusal(Container pallet) {
    return new Refusal("ship.part-of-load", pallet.id, pallet.parentId);
  }

  /** Afterwards each of the pallets is in a closed load that has no other. */
  void separate(Shipment shipment, List<Container> pallets, Stamp stamp) {
    among(pallets).stream()
        .collect(
            Collectors.groupingBy(
                pallet -> requireNonNull(pallet.parentId), TreeMap::new, Collectors.toList()))
        .forEach(
            (id, early) -> {
              Map<String, String> why = new HashMap<>();
              early.forEach(
                  pallet -> why.putAll(leave(shipment, pallet).orElseThrow(() -> refusal(pallet))));
              Container load = containers.findById(id);
              Job job = jobs.findById(load.jobId);
              Container own =
                  early.size() == load.filled ? load : moveOut(job, load, early, why, stamp);
              close(job, own, why, stamp);
              if (!job.completed() && !units.anyHeldPacked(job.id)) {
                changes.fire(new JobChanges.Changed(job, stamp));
              }
            });
  }

  private Container moveOut(
      Job job, Container load, List<Container> early, Map<String, String> why, Stamp stamp) {
    Container own = containers.open(Container.Kind.LOAD, job.id, stamp.station(), load.places);
    history.note(own, stamp);
    // The database lets a closed load be short only as a remainder.
    load.remainder = load.closed();
    for (Container pallet : early) {
      Map<String, String> facts =
          Map.of("pallet", pallet.id, "load", load.id, "reason", requireNonNull(why.get("reason")));
      load.filled--;
      load.panels -= pallet.panels;
      history.append(load, Entry.Kind.UNPACKED, stamp, facts);
      events.fire(
          new LineEvent.Repacked(
              job,
              Entry.Subject.CONTAINER,
              pallet.id,
              "unpacked",
              facts,
              units.within(pallet.id),
              stamp));
      pallet.parentId = own.id;
      own.filled++;
      own.panels += pallet.panels;
      history.append(pallet, Entry.Kind.PACKED, stamp, Map.of("load", own.id));
    }
    if (load.closed()) {
      close(job, load, why, stamp);
    }
    return own;
  }

  private void close(Job job, Container load, Map<String, String> why, Stamp stamp) {
    load.closedAt = stamp.at();
    load.remainder = true;
    Map<String, Object> facts = new HashMap<>(why);
    facts.putAll(Map.of("panels", load.panels, "remainder", true));
    history.append(load, Entry.Kind.CLOSED, stamp, facts);
    events.fire(new LineEvent.Contained(MessageType.LOAD_CLOSED, job, load, stamp));
  }
}
