package org.panelline.step.identify;

import static java.util.Objects.requireNonNullElse;
import static java.util.Objects.requireNonNullElseGet;

import io.quarkus.narayana.jta.QuarkusTransaction;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Event;
import jakarta.inject.Named;
import jakarta.persistence.LockModeType;
import jakarta.transaction.Transactional;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import org.panelline.base.Fault;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.files.Json;
import org.panelline.job.Job;
import org.panelline.job.JobState;
import org.panelline.job.Jobs;
import org.panelline.label.Label;
import org.panelline.panel.PanelSpec;
import org.panelline.plant.AskSettings;
import org.panelline.plant.LineSetup;
import org.panelline.process.Answer;
import org.panelline.process.JobProcess;
import org.panelline.process.LineEvent;
import org.panelline.process.OpenJobs;
import org.panelline.process.Progress;
import org.panelline.process.Trim;
import org.panelline.process.UnitRecords;
import org.panelline.process.UnitSnapshot;
import org.panelline.station.DecodedScan;
import org.panelline.station.Permission;
import org.panelline.station.SecondNames;
import org.panelline.station.Station;
import org.panelline.trace.Entry;
import org.panelline.trace.History;
import org.panelline.trace.ProductSerials;
import org.panelline.trace.Stamp;
import org.panelline.trace.Step;
import org.panelline.trace.Tags;
import org.panelline.trace.Unit;
import org.panelline.trace.Units;

/** The identify station: a scanned panel joins a job. */
@ApplicationScoped
@Named("identify")
public class IdentifyStation {
  private final LineSetup setup;
  private final Jobs jobs;
  private final Units units;
  private final UnitRecords records;
  private final Permission permission;
  private final History history;
  private final SerialNaming naming;
  private final Event<LineEvent> events;

  IdentifyStation(
      LineSetup setup,
      Jobs jobs,
      Units units,
      UnitRecords records,
      History history,
      Event<LineEvent> events,
      Permission permission,
      SerialNaming naming) {
    this.naming = naming;
    this.permission = permission;
    this.events = events;
    this.setup = setup;
    this.jobs = jobs;
    this.units = units;
    this.records = records;
    this.history = history;
  }

  /**
   * A job's label chooses the job, and a supplier's carton applies to the panels after it. A
   * pre-printed serial goes to the panel before it.
   */
  public Answer take(DecodedScan scan) {
    Station station = scan.station();
    Optional<Label> serial = scan.find(Label.Kind.PRODUCT_SERIAL);
    if (serial.isPresent() && scan.find(Label.Kind.PANEL).isEmpty()) {
      return bind(scan, serial.get());
    }
    // The panel before is let go first, so that a refused panel's serial cannot go to it.
    if (station.chosen(Label.Kind.PANEL).isPresent()
        && scan.all(Label.Kind.PANEL).stream()
            .noneMatch(label -> label.optional(SecondNames.BY_PRODUCT).isPresent())) {
      station.forget(Label.Kind.PANEL);
    }
    Answer answer = admit(scan);
    return serial.isEmpty() ? answer : bind(scan, serial.get());
  }

  /** For the warm-up: a panel joins in the caller's transaction, and nobody is asked. */
  @Transactional(Transactional.TxType.MANDATORY)
  public Answer practise(DecodedScan scan, String job) {
    return join(scan, jobs.lock(job));
  }

  private Answer bind(DecodedScan scan, Label label) {
    Station station = scan.station();
    String panel =
        station
            .chosen(Label.Kind.PANEL)
            .orElseThrow(() -> new Refusal("product.panel-first", label.text()));
    Answer answer =
        QuarkusTransaction.joiningExisting()
            .call(
                () ->
                    naming.bind(
                        records.lockWithJob(panel),
                        jobs.findById(units.jobOf(panel)),
                        label,
                        setup.stamp(station.id(), scan.operator())));
    station.forget(Label.Kind.PANEL);
    return answer;
  }

  private Answer admit(DecodedScan scan) {
    if (!permission.needed(AskSettings.IDENTIFY) || scan.find(Label.Kind.PANEL).isEmpty()) {
      return QuarkusTransaction.joiningExisting()
          .call(() -> take(scan, jobOf(scan), Optional.empty()));
    }
    Job job =
        QuarkusTransaction.requiringNew()
            .call(
                () -> {
                  String id = jobOf(scan);
                  return jobs.findByIdOptional(id)
                      .orElseThrow(() -> new Refusal("job.unknown", Message.excerpt(id)));
                });
    // A finished job is refused under its lock, where the station forgets it.
    Optional<Message> silence = job.finished() ? Optional.empty() : ask(scan, job);
    return QuarkusTransaction.joiningExisting()
        .call(
            () -> {
              if (job.finished() && !jobs.lock(job.id).finished()) {
                throw new Fault("unit.moved", scan.serial());
              }
              return take(scan, job.id, silence);
            });
  }

  private Optional<Message> ask(DecodedScan scan, Job job) {
    job.requireWorkable();
    return permission.ask(
        scan.serial(),
        job,
        AskSettings.IDENTIFY,
        setup.stamp(scan.station().id(), scan.operator()));
  }

  private String jobOf(DecodedScan scan) {
    return scan.find(Label.Kind.JOB)
        .map(label -> label.field("id"))
        .or(() -> scan.station().chosen(Label.Kind.JOB))
        .orElseGet(this::onlyOpenJob);
  }

  private Answer take(DecodedScan scan, String id, Optional<Message> silence) {
    Station station = scan.station();
    Job job = jobs.lock(id);
    if (job.finished()) {
      station.forget(Label.Kind.SUPPLIER_CARTON);
      station.forget(Label.Kind.JOB);
      throw new Refusal(
          "identify.job-done", job.id, job.completed() ? "completed" : job.state.key());
    }
    job.requireWorkable();
    PanelSpec spec = setup.spec(job.model);
    for (Label label : scan.labels()) {
      boolean namesModel =
          label.kind() == Label.Kind.PANEL
              || label.fields().containsKey("model")
              || (label.kind() == Label.Kind.PART_NUMBER && spec.partNumber() != null);
      if (namesModel
          && label.kind() != Label.Kind.CARTON
          && label.optional(SecondNames.BY_PRODUCT).isEmpty()
          && !setup.file().grammars().belongsTo(label, spec)) {
        throw new Refusal("identify.other-model", label.text(), job.id, job.model);
      }
    }
    if (station.chosen(Label.Kind.JOB).filter(job.id::equals).isEmpty()) {
      station.forget(Label.Kind.SUPPLIER_CARTON);
      station.choose(Label.Kind.JOB, job.id);
    }
    scan.find(Label.Kind.SUPPLIER_CARTON)
        .ifPresent(label -> station.choose(Label.Kind.SUPPLIER_CARTON, label.field("id")));
    Set<Label.Kind> context =
        EnumSet.of(
            Label.Kind.JOB, Label.Kind.SUPPLIER_CARTON, Label.Kind.MODEL, Label.Kind.PART_NUMBER);
    if (scan.labels().stream().allMatch(label -> context.contains(label.kind()))) {
      return Answer.ok(job.id, "identify.ready", job.id, job.model);
    }
    Answer answer = join(scan, job);
    silence.ifPresent(
        reason ->
            permission.record(
                scan.serial(),
                AskSettings.IDENTIFY,
                reason,
                setup.stamp(station.id(), scan.operator())));
    return answer;
  }

  private Answer join(DecodedScan scan, Job job) {
    String serial = scan.serial();
    int joined = requireNonNullElseGet(job.joined, () -> units.countIn(job.id));
    long good = joined - units.countLost(job.id);
    units.lockName(serial);
    Optional<String> former = units.findJobOf(serial);
    Stamp stamp = setup.stamp(scan.station().id(), scan.operator());
    if (former.filter(job.id::equals).isPresent() && naming.lacks(units.lock(serial), job)) {
      return naming.follow(
          Answer.ok(serial, "identify.in-job", serial, job.id),
          records.lock(serial),
          job,
          scan.station(),
          stamp);
    }
    Label panel = scan.require(Label.Kind.PANEL);
    if (panel.optional(SecondNames.BY_PRODUCT).isPresent()
        && scan.station().chosen(Label.Kind.PANEL).isPresent()) {
      throw new Refusal("product.used", panel.field(SecondNames.BY_PRODUCT));
    }
    former.ifPresent(id -> requireLeftOver(serial, id, good < job.quantity));
    Unit unit = units.findById(serial, LockModeType.PESSIMISTIC_WRITE);
    if (unit == null) {
      unit = Unit.of(serial, job.model, "", setup.file().emulated());
      units.persist(unit);
    }
    UnitSnapshot known = records.snapshot(unit);
    requireFree(known, job);
    jobs.requireListed(job.id, serial);
    if (good >= job.quantity) {
      throw new Refusal("identify.job-full", job.id, job.quantity);
    }
    if (!job.started) {
      job.started = true;
      events.fire(new LineEvent.JobStarted(job, stamp));
    }
    Map<String, Object> facts =
        new HashMap<>(Map.of("job", job.id, JobProcess.FACT, freeze(job, stamp)));
    if (!unit.lot.isEmpty()) {
      facts.put("formerLot", unit.lot);
    }

    if (unit.jobId == null && Trim.standsMetered(known)) {
      facts.put(Progress.BENCH_TRIM, true);
    }
    job.joined = joined + 1;
    unit.jobId = job.id;
    unit.lot = requireNonNullElse(job.lot, job.id);
    String supplierCarton = scan.station().chosen(Label.Kind.SUPPLIER_CARTON).orElse(null);
    if (supplierCarton != null && unit.supplierCarton == null) {
      unit.supplierCarton = supplierCarton;
      facts.put("supplierCarton", supplierCarton);
    }
    facts.putAll(factsOf(panel));
    naming.dropOther(known, job).ifPresent(ended -> facts.put(ProductSerials.FORMER, ended));
    UnitSnapshot after =
        records.cover(
            records.move(
                new UnitSnapshot(unit, setup.spec(job.model), known.history()),
                Entry.Kind.IDENTIFIED,
                stamp,
                facts),
            stamp);
    return naming.follow(joined(after, job, good + 1), after, job, scan.station(), stamp);
  }

  private static Answer joined(UnitSnapshot unit, Job job, long good) {
    String serial = unit.unit().serial;
    Progress progress = unit.progress();
    if (progress.held()) {
      return Answer.ok(
          serial,
          "identify.joined-held",
          serial,
          job.id,
          String.join(", ", new TreeSet<>(progress.holds())));
    }
    Step next = progress.next();
    return Answer.ok(
        serial,
        "identify.joined",
        serial,
        job.id,
        good,
        job.quantity,
        next == null ? "packing" : next.name());
  }

  private static Map<String, Object> factsOf(Label label) {
    Map<String, Object> facts = new HashMap<>(Map.of("label", label.text()));
    Map<String, String> fields = new TreeMap<>(label.fields());
    label.optional("lot").ifPresent(lot -> facts.put("labelLot", lot));
    fields
        .keySet()
        .removeAll(Set.of("serial", "lot", "internal", SecondNames.BY_PRODUCT, Label.PRINTED));
    if (!fields.isEmpty()) {
      facts.put(Tags.LABEL_FIELDS, fields);
    }
    return facts;
  }

  /** From its first unit on, a job keeps its steps whatever the line file comes to say. */
  private JobProcess freeze(Job job, Stamp stamp) {
    if (job.process != null) {
      return JobProcess.parse(job.process);
    }
    PanelSpec spec = setup.spec(job.model);
    JobProcess process =
        JobProcess.of(
            OpenJobs.unfrozen(setup.file(), spec, job.product, units.countIn(job.id) > 0), spec);
    job.process = Json.write(process);
    history.append(job, Entry.Kind.FROZEN, stamp, Map.of(JobProcess.FACT, process));
    return process;
  }

  /**
   * The first look takes no lock, so that two open jobs never wait for each other: of the two, one
   * has room and the other too many units.
   */
  private void requireLeftOver(String serial, String jobId, boolean room) {
    Job former = jobs.findById(jobId);
    BooleanSupplier letsGo = () -> former.finished() || (room && hasSurplus(former));
    if (letsGo.getAsBoolean()) {
      jobs.getEntityManager().refresh(former, LockModeType.PESSIMISTIC_WRITE);
    }
    if (!letsGo.getAsBoolean()) {
      throw new Refusal("identify.already", serial, jobId);
    }
    former.joined = null;
  }

  private boolean hasSurplus(Job job) {
    return job.state == JobState.RELEASED
        && units.countIn(job.id) - units.countLost(job.id) > job.quantity;
  }

  /**
   * A known unit may join only from a bench, after a void or a return, or as one that its job has
   * left over.
   */
  private static void requireFree(UnitSnapshot known, Job job) {
    Unit unit = known.unit();
    if (known.voidedAfterFailing(job.model)) {
      throw new Refusal("identify.failed-before", unit.serial, job.model);
    } else if (known.progress().state() == Unit.State.VOIDED
        && known.last(entry -> entry.kind == Entry.Kind.STEP).isEmpty()) {
      unit.model = job.model;
    } else if (!unit.model.equals(job.model)) {
      throw new Refusal("identify.other-model", unit.serial, job.id, job.model);
    } else if (unit.jobId != null || unit.state == Unit.State.SCRAPPED) {
      known.progress().requireMovable(unit.serial);
    }
  }

  private String onlyOpenJob() {
    List<String> open =
        jobs.getEntityManager()
            .createQuery(
                "select id from Job where completedAt is null and state = RELEASED", String.class)
            .getResultList();
    if (open.size() != 1) {
      throw new Refusal("identify.choose-job", open.size());
    }
    return open.get(0);
  }
}
