package org.panelline.step.packing;

import io.quarkus.narayana.jta.QuarkusTransaction;
import jakarta.inject.Singleton;
import jakarta.transaction.Transactional;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.instrument.scale.Scale;
import org.panelline.job.Job;
import org.panelline.job.Jobs;
import org.panelline.label.Label;
import org.panelline.plant.LineSetup;
import org.panelline.process.Answer;
import org.panelline.process.StandingHolds;
import org.panelline.station.DecodedScan;
import org.panelline.station.Station;
import org.panelline.station.print.ScanBack;
import org.panelline.store.Sql;
import org.panelline.trace.Container;
import org.panelline.trace.Containers;
import org.panelline.trace.Entry;
import org.panelline.trace.Findings;
import org.panelline.trace.History;
import org.panelline.trace.Measurement;
import org.panelline.trace.Outcome;
import org.panelline.trace.Stamp;
import org.panelline.trace.Unit;
import org.panelline.trace.Units;
import org.panelline.trace.Weighings;

/** Weighs a closed carton, and puts it on a pallet. */
@Singleton
class Palletizing {
  private final LineSetup setup;
  private final Jobs jobs;
  private final Units units;
  private final Containers containers;
  private final ContainerStacking stacking;
  private final StandingHolds holds;
  private final History history;
  private final Numbering numbering;
  private final ScanBack scanBack;

  Palletizing(
      LineSetup setup,
      Jobs jobs,
      Units units,
      Containers containers,
      ContainerStacking stacking,
      StandingHolds holds,
      History history,
      Numbering numbering,
      ScanBack scanBack) {
    this.numbering = numbering;
    this.scanBack = scanBack;
    this.setup = setup;
    this.jobs = jobs;
    this.units = units;
    this.containers = containers;
    this.stacking = stacking;
    this.holds = holds;
    this.history = history;
  }

  /** Keeps a pallet for the one carton, or the pre-printed number, that is scanned next. */
  @Transactional
  Answer choose(DecodedScan scan) {
    scan.station().forget(Label.Kind.PALLET);
    String id = scan.require(Label.Kind.PALLET).field("id");
    Container pallet =
        containers
            .find("id = ?1 and kind = PALLET and filled > 0", id)
            .firstResultOptional()
            .orElseThrow(() -> new Refusal("pack.no-open-pallet", id));
    if (pallet.closed() && !numbering.lacks(pallet, jobs.findById(pallet.jobId))) {
      scanBack.require(pallet, scan.all(Label.Kind.PALLET));
      throw new Refusal("pack.no-open-pallet", id);
    }
    scan.station().choose(Label.Kind.PALLET, pallet.id);
    if (pallet.closed()) {
      return Answer.ok(pallet.id, "pack.scan-number", pallet.id);
    }
    return Answer.ok(pallet.id, "pack.pallet-chosen", pallet.id, pallet.filled, pallet.places);
  }

  Answer take(DecodedScan scan) {
    Station station = scan.station();
    Label label = scan.require(Label.Kind.CARTON);
    OptionalDouble kilograms = weight(station, label);
    Optional<String> pallet = station.chosen(Label.Kind.PALLET);
    station.forget(Label.Kind.PALLET);
    return QuarkusTransaction.requiringNew()
        .call(() -> stack(scan, kilograms, pallet, setup.stamp(station.id(), scan.operator())));
  }

  /** A failed weighing and a new hold are answered, not thrown, so that they stay on record. */
  private Answer stack(
      DecodedScan scan, OptionalDouble kilograms, Optional<String> chosen, Stamp stamp) {
    Station station = scan.station();
    Label label = scan.require(Label.Kind.CARTON);
    Job job = jobs.lock(containers.jobOfCarton(label.field("id")));
    Container carton = containers.findById(label.field("id"));
    // What an ended job has packed may still go out, once a supervisor has closed its remainder.
    if (!job.state.ended() || job.remainderBy == null) {
      job.requireWorkable();
    }
    PackingPlan plan = PackingPlan.of(setup.file(), job.model, job.product, job.freight);
    List<Unit> contents = units.inCarton(carton.id);
    scan.all(Label.Kind.CARTON)
        .forEach(
            symbol ->
                PackingRules.requirePalletable(
                    carton, symbol, contents, plan.spec(), setup.file().catalog()));
    if (numbering.lacks(carton, job)) {
      station.choose(Label.Kind.CARTON, carton.id);
      throw new Refusal("pack.scan-number", carton.id);
    }
    scanBack.require(carton, scan.all(Label.Kind.CARTON));
    List<Message> notes = new ArrayList<>();
    if (kilograms.isPresent()) {
      Measurement weight = weigh(carton, plan, kilograms.getAsDouble(), station, stamp);
      if (weight.outcome() != Outcome.PASS && !plan.packing().weightOnlyWarns()) {
        return Answer.of(
            carton.id,
            new Findings.Verdict(
                Outcome.FAIL,
                weight.name(),
                Message.of(
                    "pack.weight-wrong", carton.id, weight.value(), weight.limit().describe())));
      } else if (weight.outcome() != Outcome.PASS) {
        notes.add(Message.of("pack.weight-warning", weight.value(), weight.limit().describe()));
      } else if (plan.packing().expectedKg(carton.panels).isEmpty()) {
        notes.add(Message.of("pack.weight-unchecked", job.product));
      }
    }
    Weighings.requireNoFailure(Sql.of(jobs.getEntityManager()), setup.file().catalog(), carton.id);
    if (holds.coverIn(carton, stamp)) {
      return Answer.of(PackingRules.heldIn(carton, contents).orElseThrow());
    }
    Container pallet = stacking.onPallet(job, carton, chosen, stamp);
    stacking.finish(job, stamp);
    holds.coverIn(pallet, stamp);
    if (PackingRules.heldIn(carton, contents).isPresent()) {
      notes.add(Message.of("pack.now-held", pallet.id));
    }
    notes.addAll(stacking.notes(pallet, job));
    if (job.completed()) {
      notes.add(Message.of("pack.job-done", job.id));
    } else if (job.packed == job.wanted()
        && job.remainderBy == null
        && containers.countLoose(Container.Kind.CARTON, job.id) == 0) {
      notes.add(Message.of("pack.needs-remainder", job.id));
    }
    Answer answer =
        pallet.closed()
            ? Answer.ok(pallet.id, "pack.pallet-closed", pallet.id, pallet.filled, pallet.parentId)
            : Answer.ok(pallet.id, "pack.pallet-filling", pallet.id, pallet.filled, pallet.places);
    return answer.followedBy(notes);
  }

  private Measurement weigh(
      Container carton, PackingPlan plan, double kilograms, Station station, Stamp stamp) {
    Measurement weight = plan.weigh(carton.panels, kilograms);
    Map<String, Object> facts =
        new HashMap<>(
            Map.of(
                "kg",
                weight.reading(),
                "limit",
                weight.limit().describe(),
                "outcome",
                weight.outcome(),
                "instruments",
                station.equipment().describe()));
    if (weight.outcome() != Outcome.PASS && plan.packing().weightOnlyWarns()) {
      facts.put(Weighings.WARNING, true);
    }
    history.append(carton, Entry.Kind.WEIGHED, stamp, facts);
    return weight;
  }

  /** The scale's reading, or the weight that was typed just before. A weight is used once. */
  private static OptionalDouble weight(Station station, Label carton) {
    station.equipment().requireCalibrated();
    Optional<String> typed = station.chosen(Label.Kind.WEIGHT);
    station.forget(Label.Kind.WEIGHT);
    Optional<Scale> scale = station.equipment().find(Scale.class);
    if (typed.isEmpty() && station.settings().typedWeight()) {
      throw new Refusal("pack.weigh-first", carton.field("id"));
    }
    return scale
        .map(Scale::kilograms)
        .or(() -> typed.map(Double::valueOf))
        .map(OptionalDouble::of)
        .orElse(OptionalDouble.empty());
  }
}
