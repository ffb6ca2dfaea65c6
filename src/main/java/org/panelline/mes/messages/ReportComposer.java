package org.panelline.mes.messages;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Stream;
import org.panelline.job.Job;
import org.panelline.job.Jobs;
import org.panelline.plant.AskSettings;
import org.panelline.plant.Customers;
import org.panelline.plant.LineSetup;
import org.panelline.plant.MessageType;
import org.panelline.plant.Receiver;
import org.panelline.process.LineEvent;
import org.panelline.trace.Container;
import org.panelline.trace.Containers;
import org.panelline.trace.Entry;
import org.panelline.trace.Stamp;
import org.panelline.trace.Unit;
import org.panelline.trace.Units;

/** Turns what has happened into a message for each receiver that wants it. */
@Singleton
class ReportComposer {
  private final LineSetup setup;
  private final Outbox outbox;
  private final Jobs jobs;
  private final Containers containers;
  private final Units units;

  /** A message before it has a receiver. */
  private record Draft(
      MessageType topic,
      Job job,
      Entry.Subject subject,
      boolean emulated,
      List<Report.Segment> segments,
      List<String> about,
      List<String> follows) {}

  ReportComposer(LineSetup setup, Outbox outbox, Jobs jobs, Containers containers, Units units) {
    this.setup = setup;
    this.outbox = outbox;
    this.jobs = jobs;
    this.containers = containers;
    this.units = units;
  }

  void tell(@Observes LineEvent event) {
    if (event instanceof LineEvent.StepEnded
        && setup.file().mes().receivers().stream()
            .noneMatch(receiver -> receiver.topics().contains(MessageType.STEP_RESULT))) {
      return;
    }
    Draft draft = draft(event);
    Job job = draft.job();
    boolean emulated = draft.emulated() || event.stamp().emulated();
    Report report =
        new Report(
            UUID.randomUUID(),
            draft.topic(),
            event.stamp().at(),
            job.id,
            job.model,
            Objects.requireNonNullElse(job.material, job.model),
            Objects.requireNonNullElse(job.lot, ""),
            emulated,
            draft.segments());
    Envelope envelope =
        new Envelope(
            draft.topic(),
            job.id,
            draft.subject(),
            report.first().id(),
            draft.about(),
            draft.follows(),
            report.at(),
            emulated);
    String named = requireNonNullElse(job.customer, report.first().fact("customer"));
    Customers.Customer customer = setup.file().customers().get(named);
    for (Receiver receiver : setup.file().mes().receivers()) {
      if (Stream.of(named, customer.id(), customer.name())
              .anyMatch(name -> receiver.wants(draft.topic(), name))
          && (receiver.format() != Receiver.Format.EPCIS || isEpcisEvent(receiver, report))) {
        outbox.add(receiver.name(), envelope, report.withId(UUID.randomUUID()));
      }
    }
  }

  /**
   * Only a good unit is commissioned, once, only what was told as packed is told as unpacked, and
   * only a shipment as shipped.
   */
  private boolean isEpcisEvent(Receiver receiver, Report report) {
    Report.Segment first = report.first();
    return switch (report.type()) {
      case UNIT_RESULT ->
          first.fact("outcome").equals("pass") && !outbox.toldOfUnit(receiver.name(), first.id());
      case LOAD_SHIPPED -> !first.fact("shipment").isEmpty();
      case CORRECTION ->
          !first.fact("shipment").isEmpty()
              || (first.kind().equals("unpacked")
                  && outbox.toldOf(
                      receiver.name(),
                      report.job(),
                      first.facts().getOrDefault("pallet", first.fact("carton"))));
      default -> true;
    };
  }

  private Draft draft(LineEvent event) {
    if (event instanceof LineEvent.UnitFinished finished) {
      return unit(finished);
    } else if (event instanceof LineEvent.StepEnded ended) {
      return stepResult(ended.unit(), ended.entry());
    } else if (event instanceof LineEvent.Contained contained) {
      return contained(contained.topic(), contained.job(), contained.container(), List.of());
    } else if (event instanceof LineEvent.Shipped shipped) {
      return shipped(shipped);
    } else if (event instanceof LineEvent.Repacked repacked) {
      return correction(repacked);
    } else if (event instanceof LineEvent.ResultReversed reversed) {
      return reversal(reversed);
    } else if (event instanceof LineEvent.HoldChanged hold) {
      Unit unit = hold.unit();
      Map<String, String> facts = new TreeMap<>(hold.facts());
      facts.putAll(Map.of("held", String.valueOf(unit.held), "operator", hold.stamp().operator()));
      return ofUnit(
          MessageType.HOLD,
          unit,
          List.of(
              new Report.Segment(
                  unit.serial,
                  Objects.requireNonNullElse(facts.remove("decision"), "hold"),
                  hold.stamp().at(),
                  facts,
                  List.of(),
                  List.of(unit.serial),
                  null)));
    } else if (event instanceof LineEvent.JobStarted started) {
      return ofJob(MessageType.JOB_STARTED, started.job(), event.stamp());
    }
    return ofJob(MessageType.JOB_COMPLETED, ((LineEvent.JobCompleted) event).job(), event.stamp());
  }

  private Draft ofJob(MessageType topic, Job job, Stamp stamp) {
    Map<String, String> facts =
        new TreeMap<>(
            Map.of(
                "quantity",
                String.valueOf(job.quantity),
                "packed",
                String.valueOf(job.packed),
                "state",
                job.state.key()));
    return new Draft(
        topic,
        job,
        Entry.Subject.JOB,
        topic == MessageType.JOB_COMPLETED && units.count("jobId = ?1 and emulated", job.id) > 0,
        List.of(
            new Report.Segment(job.id, topic.key(), stamp.at(), facts, List.of(), List.of(), null)),
        List.of(Envelope.jobKey(job.id)),
        List.of());
  }

  private Draft ofUnit(MessageType topic, Unit unit, List<Report.Segment> segments) {
    Job job = jobs.findById(requireNonNull(unit.jobId));
    return new Draft(
        topic,
        job,
        Entry.Subject.UNIT,
        unit.emulated,
        segments,
        List.of(unit.serial),
        List.of(Envelope.jobKey(job.id)));
  }

  private Draft unit(LineEvent.UnitFinished event) {
    Unit unit = event.snapshot().unit();
    boolean passed = unit.state == Unit.State.PASSED;
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("outcome", passed ? "pass" : unit.state == Unit.State.SCRAPPED ? "scrapped" : "fail");
    facts.put("first-pass", String.valueOf(passed && unit.firstFailure == null));
    facts.put("emulated", String.valueOf(unit.emulated));
    Optional.ofNullable(unit.productSerial)
        .ifPresent(serial -> facts.put("product-serial", serial));
    Entry newest = event.snapshot().newest();
    if (unit.state == Unit.State.FAILED && newest.kind == Entry.Kind.DECISION) {
      facts.put("reason", newest.facts().path("reason").asText());
    }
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
    event.snapshot().life().stream()
        .filter(entry -> entry.kind == Entry.Kind.STEP)
        .map(ReportComposer::step)
        .forEach(segments::add);
    return ofUnit(MessageType.UNIT_RESULT, unit, segments);
  }

  /** To a system that follows a route, being identified and being packed are steps too. */
  private Draft stepResult(Unit unit, Entry entry) {
    Report.Segment step =
        entry.kind == Entry.Kind.STEP
            ? step(entry)
            : new Report.Segment(
                "",
                entry.kind == Entry.Kind.PACKED ? AskSettings.PACKING : AskSettings.IDENTIFY,
                entry.at,
                new TreeMap<>(
                    Map.of(
                        "outcome", "pass", "station", entry.station, "operator", entry.operator)),
                List.of(),
                List.of(),
                null);
    return ofUnit(
        MessageType.STEP_RESULT,
        unit,
        List.of(
            new Report.Segment(
                unit.serial,
                step.kind(),
                step.at(),
                step.facts(),
                step.measurements(),
                List.of(unit.serial),
                null)));
  }

  private Draft reversal(LineEvent.ResultReversed event) {
    List<String> serial = List.of(event.unit().serial);
    Map<String, String> facts =
        new TreeMap<>(Map.of("why", event.why(), "operator", event.stamp().operator()));
    return new Draft(
        MessageType.CORRECTION,
        jobs.findById(event.job()),
        Entry.Subject.UNIT,
        event.unit().emulated,
        List.of(
            new Report.Segment(
                event.unit().serial,
                "reversed",
                event.stamp().at(),
                facts,
                List.of(),
                serial,
                event.produced())),
        serial,
        List.of());
  }

  private Draft shipped(LineEvent.Shipped event) {
    Map<String, String> facts = new TreeMap<>(event.facts());
    facts.put("operator", event.stamp().operator());
    if (event.former() != null) {
      facts.putAll(
          Map.of("former", event.former(), "shipped-at", String.valueOf(event.load().shippedAt)));
    }
    return contained(
        event.former() == null ? MessageType.LOAD_SHIPPED : MessageType.CORRECTION,
        event.job(),
        event.load(),
        List.of(
            new Report.Segment(
                event.load().id,
                event.former() == null ? "shipped" : "reference",
                event.stamp().at(),
                facts,
                List.of(),
                List.of(),
                null)));
  }

  /** {@code head} says what has happened to the container, if that is more than its closing. */
  private Draft contained(
      MessageType topic, Job job, Container container, List<Report.Segment> head) {
    List<Report.Segment> segments = new ArrayList<>(head);
    List<Unit> inside = new ArrayList<>();
    collect(container, job, segments, inside);
    List<String> about =
        segments.stream()
            .filter(segment -> segment.id().equals(container.id) || segment.kind().equals("pallet"))
            .map(Report.Segment::id)
            .distinct()
            .toList();
    return new Draft(
        topic,
        job,
        Entry.Subject.CONTAINER,
        inside.stream().anyMatch(unit -> unit.emulated),
        segments,
        about,
        Stream.concat(
                segments.stream().map(Report.Segment::id), inside.stream().map(unit -> unit.serial))
            .toList());
  }

  private void collect(
      Container container, Job job, List<Report.Segment> segments, List<Unit> inside) {
    Map<String, String> facts = new LinkedHashMap<>();
    if (container.kind == Container.Kind.LOAD) {
      facts.put("freight", job.freight.key());
    } else if (container.parentId != null) {
      facts.put(container.kind == Container.Kind.CARTON ? "pallet" : "load", container.parentId);
    }
    if (container.sscc != null) {
      facts.put("sscc", container.sscc);
    }
    Optional.ofNullable(container.prePrinted).ifPresent(number -> facts.put("pre-printed", number));
    facts.put("panels", String.valueOf(container.panels));
    facts.put("remainder", String.valueOf(container.remainder));
    boolean carton = container.kind == Container.Kind.CARTON;
    List<Unit> contents = carton ? units.inCarton(container.id) : List.of();
    inside.addAll(contents);
    if (contents.stream().anyMatch(unit -> unit.productSerial != null)) {
      facts.put(
          "product-serials",
          contents.stream()
              .map(unit -> requireNonNullElse(unit.productSerial, unit.serial))
              .collect(joining(" ")));
    }
    segments.add(
        new Report.Segment(
            container.id,
            container.kind.key(),
            requireNonNull(container.closedAt),
            facts,
            List.of(),
            contents.stream().map(unit -> unit.serial).toList(),
            null));
    if (!carton) {
      containers.inside(container.id).forEach(child -> collect(child, job, segments, inside));
    }
  }

  private Draft correction(LineEvent.Repacked event) {
    Map<String, String> facts = new TreeMap<>(event.facts());
    facts.put("operator", event.stamp().operator());
    Optional.ofNullable(facts.get("pallet"))
        .map(pallet -> containers.findById(pallet).sscc)
        .ifPresent(sscc -> facts.put("sscc", sscc));
    List<String> about =
        Stream.concat(
                Stream.of(event.subjectId()),
                Stream.of("carton", "pallet", "load")
                    .flatMap(kind -> Stream.ofNullable(facts.get(kind))))
            .distinct()
            .toList();
    return new Draft(
        MessageType.CORRECTION,
        event.job(),
        event.subject(),
        event.serials().stream().anyMatch(serial -> units.findById(serial).emulated),
        List.of(
            new Report.Segment(
                event.subjectId(),
                event.what(),
                event.stamp().at(),
                facts,
                List.of(),
                event.serials(),
                null)),
        about,
        List.of());
  }

  private static Report.Segment step(Entry entry) {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("outcome", requireNonNull(entry.outcome).key());
    if (entry.cause != null) {
      facts.put("cause", entry.cause);
    }
    facts.put("station", entry.station);
    facts.put("operator", entry.operator);
    Entry.Readings readings = entry.readings();
    facts.put("spec", readings.spec());
    Stream.ofNullable(readings.remarks())
        .flatMap(JsonNode::propertyStream)
        .forEach(remark -> facts.putIfAbsent(remark.getKey(), remark.getValue().asText()));
    return new Report.Segment(
        entry.subjectId + "-" + entry.id,
        requireNonNull(entry.step),
        entry.at,
        facts,
        readings.measurements(),
        List.of(),
        null);
  }
}
