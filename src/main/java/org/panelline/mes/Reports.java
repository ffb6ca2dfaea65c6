package org.panelline.mes;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import org.panelline.job.Job;
import org.panelline.job.Jobs;
import org.panelline.line.LoadClosed;
import org.panelline.line.Repacked;
import org.panelline.line.UnitFinished;
import org.panelline.trace.Container;
import org.panelline.trace.Containers;
import org.panelline.trace.Entry;
import org.panelline.trace.Progress;
import org.panelline.trace.Stamp;
import org.panelline.trace.Unit;
import org.panelline.trace.Units;

/** Puts each result in the outbox, inside the transaction that records it. */
@Singleton
class Reports {
  private final Outbox outbox;
  private final Jobs jobs;
  private final Containers containers;
  private final Units units;

  Reports(Outbox outbox, Jobs jobs, Containers containers, Units units) {
    this.outbox = outbox;
    this.jobs = jobs;
    this.containers = containers;
    this.units = units;
  }

  void unit(@Observes UnitFinished event) {
    Unit unit = event.standing().unit();
    Job job = jobs.findById(requireNonNull(unit.jobId));
    boolean passed = unit.state == Progress.State.PASSED;
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put(
        "outcome", passed ? "pass" : unit.state == Progress.State.SCRAPPED ? "scrapped" : "fail");
    facts.put("first-pass", String.valueOf(passed && unit.firstFailure == null));
    facts.put("emulated", String.valueOf(unit.emulated));
    List<Report.Segment> segments = new ArrayList<>();
    segments.add(
        new Report.Segment(
            unit.serial,
            "unit",
            event.stamp().at(),
            facts,
            List.of(),
            List.of(unit.serial),
            passed ? 1 : 0));
    event.standing().history().stream()
        .filter(entry -> entry.kind == Entry.Kind.STEP)
        .map(Reports::step)
        .forEach(segments::add);
    outbox.add(
        OutboxMessage.Kind.UNIT,
        unit.serial,
        report(job, event.stamp(), unit.emulated, segments),
        job.format);
  }

  void load(@Observes LoadClosed event) {
    Job job = event.job();
    List<Report.Segment> segments =
        new ArrayList<>(List.of(container(event.load(), job, List.of())));
    boolean emulated = event.stamp().emulated();
    for (Container pallet : containers.inside(event.load().id)) {
      segments.add(container(pallet, job, List.of()));
      for (Container carton : containers.inside(pallet.id)) {
        List<Unit> contents = units.inCarton(carton.id);
        emulated |= contents.stream().anyMatch(unit -> unit.emulated);
        segments.add(container(carton, job, contents.stream().map(unit -> unit.serial).toList()));
      }
    }
    outbox.add(
        OutboxMessage.Kind.CONTAINER,
        event.load().id,
        report(job, event.stamp(), emulated, segments),
        job.format);
  }

  void repacked(@Observes Repacked event) {
    Map<String, String> facts = new TreeMap<>(event.facts());
    facts.put("operator", event.stamp().operator());
    Report.Segment segment =
        new Report.Segment(
            event.subjectId(),
            event.what(),
            event.stamp().at(),
            facts,
            List.of(),
            event.serials(),
            null);
    outbox.add(
        event.subject() == Entry.Subject.UNIT
            ? OutboxMessage.Kind.UNIT
            : OutboxMessage.Kind.CONTAINER,
        event.subjectId(),
        report(event.job(), event.stamp(), event.stamp().emulated(), List.of(segment)),
        event.job().format);
  }

  private static Report report(
      Job job, Stamp stamp, boolean emulated, List<Report.Segment> segments) {
    return new Report(
        UUID.randomUUID(),
        stamp.at(),
        job.id,
        job.model,
        requireNonNullElse(job.lot, ""),
        emulated,
        segments);
  }

  private static Report.Segment step(Entry entry) {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("outcome", requireNonNull(entry.outcome).key());
    if (entry.cause != null) {
      facts.put("cause", entry.cause);
    }
    facts.put("station", entry.station);
    facts.put("operator", entry.operator);
    facts.put("spec", entry.facts().path("spec").asText());
    return new Report.Segment(
        entry.subjectId + "-" + entry.id,
        requireNonNull(entry.step).key(),
        entry.at,
        facts,
        entry.measurements(),
        List.of(),
        null);
  }

  private static Report.Segment container(Container container, Job job, List<String> serials) {
    Map<String, String> facts = new LinkedHashMap<>();
    if (container.parentId == null) {
      facts.put("freight", job.freight.key());
    } else {
      facts.put(container.kind == Container.Kind.CARTON ? "pallet" : "load", container.parentId);
    }
    if (container.sscc != null) {
      facts.put("sscc", container.sscc);
    }
    facts.put("panels", String.valueOf(container.panels));
    facts.put("remainder", String.valueOf(container.remainder));
    return new Report.Segment(
        container.id,
        container.kind.key(),
        requireNonNull(container.closedAt),
        facts,
        List.of(),
        serials,
        null);
  }
}
