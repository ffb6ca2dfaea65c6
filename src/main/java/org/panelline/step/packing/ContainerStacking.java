package org.panelline.step.packing;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.event.Event;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.job.Job;
import org.panelline.label.Gs1;
import org.panelline.plant.LineSetup;
import org.panelline.plant.MessageType;
import org.panelline.process.JobChanges;
import org.panelline.process.LineEvent;
import org.panelline.process.StandingHolds;
import org.panelline.station.print.Printing;
import org.panelline.trace.Container;
import org.panelline.trace.Containers;
import org.panelline.trace.Entry;
import org.panelline.trace.History;
import org.panelline.trace.Stamp;

/** Opens, nests and closes a job's containers. The caller holds the job's lock. */
@Singleton
class ContainerStacking {
  private final LineSetup setup;
  private final Containers containers;
  private final History history;
  private final Printing printing;
  private final StandingHolds holds;
  private final Numbering numbering;
  private final Event<LineEvent> events;

  ContainerStacking(
      LineSetup setup,
      Containers containers,
      History history,
      Event<LineEvent> events,
      Printing printing,
      StandingHolds holds,
      Numbering numbering) {
    this.numbering = numbering;
    this.holds = holds;
    this.printing = printing;
    this.setup = setup;
    this.containers = containers;
    this.history = history;
    this.events = events;
  }

  Container open(Container.Kind kind, Job job, Stamp stamp) {
    Container container = containers.open(kind, job.id, stamp.station(), plan(job).places(kind));
    String prefix = setup.file().gs1Prefix();
    container.sscc =
        kind == Container.Kind.PALLET && prefix != null
            ? Gs1.sscc(
                setup.file().settings(SsccSettings.class).extension(), prefix, container.number())
            : null;
    history.note(container, stamp);
    return container;
  }

  /**
   * Puts a closed carton on the pallet that was chosen, or on the job's only open one. Returns
   * that.
   */
  Container onPallet(Job job, Container carton, Optional<String> chosen, Stamp stamp) {
    return place(
        job,
        carton,
        PackingRules.pallet(carton, containers.stillOpen(Container.Kind.PALLET, job.id), chosen)
            .orElseGet(() -> open(Container.Kind.PALLET, job, stamp)),
        stamp);
  }

  private Container place(Job job, Container child, Container parent, Stamp stamp) {
    child.parentId = parent.id;
    parent.filled++;
    parent.panels += child.panels;
    history.append(child, Entry.Kind.PACKED, stamp, Map.of(parent.kind.key(), parent.id));
    if (parent.filled == parent.places) {
      close(job, parent, stamp);
    }
    return parent;
  }

  void close(Job job, Container container, Stamp stamp) {
    if (container.kind != Container.Kind.CARTON) {
      containers.requireNoHold(container);
    }
    container.closedAt = stamp.at();
    // Its own places count, as the spec may have changed since it was opened.
    container.remainder =
        container.filled < container.places
            || containers.inside(container.id).stream().anyMatch(child -> child.remainder);
    Map<String, Object> facts =
        new HashMap<>(Map.of("panels", container.panels, "remainder", container.remainder));
    if (container.remainder && job.remainderBy == null) {
      // It is full of cartons, but one was closed short under a leave that has ended.
      throw new Refusal("pack.short-inside", container.id, job.id);
    } else if (container.remainder) {
      facts.put("supervisor", requireNonNull(job.remainderBy));
      facts.put("reason", requireNonNull(job.remainderReason));
    }
    history.append(container, Entry.Kind.CLOSED, stamp, facts);
    if (container.kind == Container.Kind.PALLET) {
      place(
          job,
          container,
          containers.stillOpen(Container.Kind.LOAD, job.id).stream()
              .findFirst()
              .orElseGet(() -> open(Container.Kind.LOAD, job, stamp)),
          stamp);
    } else {
      events.fire(
          new LineEvent.Contained(
              container.kind == Container.Kind.LOAD
                  ? MessageType.LOAD_CLOSED
                  : MessageType.CARTON_CLOSED,
              job,
              container,
              stamp));
    }
    // One that lacks its pre-printed number is labelled once it has that.
    if (container.kind != Container.Kind.LOAD && !numbering.lacks(container, job)) {
      printing.closed(container, stamp);
    }
  }

  /** Once every carton is on a pallet: closes what a remainder allows, and completes the job. */
  void finish(Job job, Stamp stamp) {
    if (job.packed < job.wanted() || containers.countLoose(Container.Kind.CARTON, job.id) > 0) {
      return;
    }
    List<Container> pallets = containers.stillOpen(Container.Kind.PALLET, job.id);
    if (job.remainderBy != null) {
      pallets.forEach(pallet -> close(job, pallet, stamp));
      containers.stillOpen(Container.Kind.LOAD, job.id).forEach(load -> close(job, load, stamp));
      // They may have joined a load that is on hold.
      pallets.forEach(pallet -> holds.coverIn(pallet, stamp));
    } else if (!pallets.isEmpty() || !containers.stillOpen(Container.Kind.LOAD, job.id).isEmpty()) {
      return;
    }
    job.complete(stamp.at());
    history.append(job, Entry.Kind.COMPLETED, stamp, Map.of("packed", job.packed));
    events.fire(new LineEvent.JobCompleted(job, stamp));
  }

  /** What the operator should know of a container that has just taken something. */
  List<Message> notes(Container container) {
    return printing.unprinted(container.id).stream().toList();
  }

  /** As {@link #notes(Container)}, and that it lacks its pre-printed number. */
  List<Message> notes(Container container, Job job) {
    return numbering.lacks(container, job)
        ? List.of(Message.of("pack.scan-number", container.id))
        : notes(container);
  }

  void jobChanged(@Observes JobChanges.Changed event) {
    finish(event.job(), event.stamp());
  }

  private PackingPlan plan(Job job) {
    return PackingPlan.of(setup.file(), job.model, job.product, job.freight);
  }
}
