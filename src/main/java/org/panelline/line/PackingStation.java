package org.panelline.line;

import static java.util.stream.Collectors.joining;

import io.quarkus.narayana.jta.QuarkusTransaction;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Named;
import jakarta.transaction.Transactional;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.panelline.base.FreeText;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.job.Job;
import org.panelline.job.Jobs;
import org.panelline.label.Label;
import org.panelline.packing.PackingRules;
import org.panelline.trace.Container;
import org.panelline.trace.Containers;
import org.panelline.trace.Entry;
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
  private final Stacking stacking;

  /** A supervisor's leave to close a job's last carton, pallet and load short. */
  public record Remainder(String job, String supervisor, String reason) {}

  PackingStation(
      LineSetup setup,
      Jobs jobs,
      Units units,
      Containers containers,
      UnitRecords records,
      Stacking stacking) {
    this.setup = setup;
    this.jobs = jobs;
    this.units = units;
    this.containers = containers;
    this.records = records;
    this.stacking = stacking;
  }

  public Answer scan(Scanned scan) {
    Stamp stamp = setup.stamp(scan.station().id(), scan.operator());
    return scan.station()
        .alone(
            () ->
                QuarkusTransaction.requiringNew()
                    .call(
                        () ->
                            scan.find(Label.Kind.CARTON)
                                .map(label -> ontoPallet(label, stamp))
                                .orElseGet(() -> intoCarton(scan.serial(), stamp))));
  }

  @Transactional
  public Answer closeRemainder(Remainder request) {
    String supervisor = FreeText.of("supervisor", request.supervisor(), 64);
    String reason = FreeText.of("reason", request.reason(), 500);
    Job job = jobs.lock(request.job());
    if (job.completed()) {
      throw new Refusal("pack.job-done", job.id);
    }
    if (job.packed < job.quantity) {
      throw new Refusal("pack.no-remainder-yet", job.id, job.packed, job.quantity);
    }
    job.remainderBy = supervisor;
    job.remainderReason = reason;
    Stamp stamp = setup.stamp("office", supervisor);
    List<Container> cartons = containers.stillOpen(Container.Kind.CARTON, job.id);
    cartons.forEach(carton -> stacking.close(job, carton, stamp));
    stacking.finish(job, stamp);
    Answer answer = Answer.ok(job.id, "pack.remainder", job.id);
    return cartons.isEmpty()
        ? answer
        : answer.withLabel(
            cartons.stream()
                .map(carton -> PackingRules.cartonLabel(carton, job.model))
                .collect(joining("\n")));
  }

  private Answer intoCarton(String serial, Stamp stamp) {
    Job job =
        jobs.lock(
            jobOf("Unit", "serial", serial).orElseThrow(() -> new Refusal("unit.unknown", serial)));
    Standing standing = records.lock(serial);
    Unit unit = standing.unit();
    Optional<Container> open = containers.openCartonAt(stamp.station());
    PackingRules.requirePackable(unit, standing.progress());
    open.ifPresent(
        carton -> PackingRules.requireSameJob(unit, carton, jobs.findById(carton.jobId)));
    PackingRules.requireRoom(unit, job);
    Container carton = open.orElseGet(() -> stacking.open(Container.Kind.CARTON, job, stamp));
    carton.filled++;
    carton.panels++;
    job.packed++;
    unit.cartonId = carton.id;
    records.move(standing, Entry.Kind.PACKED, stamp, Map.of("carton", carton.id));
    if (carton.filled == carton.places) {
      stacking.close(job, carton, stamp);
      return Answer.ok(carton.id, "pack.carton-full", carton.id, carton.filled)
          .withLabel(PackingRules.cartonLabel(carton, job.model));
    }
    return Answer.ok(
        carton.id,
        job.packed == job.quantity ? "pack.carton-short" : "pack.carton-filling",
        carton.id,
        carton.filled,
        carton.places);
  }

  private Answer ontoPallet(Label label, Stamp stamp) {
    String id = label.field("id");
    Job job =
        jobs.lock(
            jobOf("Container", "id", id).orElseThrow(() -> new Refusal("pack.unknown-carton", id)));
    Container carton = containers.findById(id);
    if (carton.kind != Container.Kind.CARTON) {
      throw new Refusal("pack.unknown-carton", id);
    }
    PackingRules.requirePalletable(
        carton, label, units.inCarton(id), setup.spec(job.model), setup.file().catalog());
    Container pallet = stacking.place(job, carton, stamp);
    stacking.finish(job, stamp);
    Answer answer =
        pallet.closed()
            ? Answer.ok(pallet.id, "pack.pallet-closed", pallet.id, pallet.filled, pallet.parentId)
            : Answer.ok(pallet.id, "pack.pallet-filling", pallet.id, pallet.filled, pallet.places);
    if (job.completed()) {
      return answer.followedBy(Message.of("pack.job-done", job.id));
    }
    return job.packed == job.quantity
            && job.remainderBy == null
            && containers.countLoose(Container.Kind.CARTON, job.id) == 0
        ? answer.followedBy(Message.of("pack.needs-remainder", job.id))
        : answer;
  }

  /** Only the job's ID is read before its lock is held, so that nothing stale is in the session. */
  private Optional<String> jobOf(String entity, String key, String id) {
    return jobs
        .getEntityManager()
        .createQuery(
            "select jobId from " + entity + " where " + key + " = ?1 and jobId is not null",
            String.class)
        .setParameter(1, id)
        .getResultList()
        .stream()
        .findFirst();
  }
}
