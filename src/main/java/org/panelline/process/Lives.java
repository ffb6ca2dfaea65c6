package org.panelline.process;

import static java.util.Objects.requireNonNull;

import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.panelline.base.Refusal;
import org.panelline.job.Jobs;
import org.panelline.trace.Container;
import org.panelline.trace.Containers;
import org.panelline.trace.Entry;
import org.panelline.trace.ProductSerials;
import org.panelline.trace.Stamp;
import org.panelline.trace.Unit;

/** Ends a serial's life in its job, so that it can begin another: after a mistake, or a return. */
@Singleton
class Lives {
  private final Jobs jobs;
  private final Containers containers;
  private final UnitRecords records;

  Lives(Jobs jobs, Containers containers, UnitRecords records) {
    this.jobs = jobs;
    this.containers = containers;
    this.records = records;
  }

  /** It frees the unit's place in its job. */
  void voidUnit(UnitSnapshot locked, Map<String, String> decision, Stamp stamp) {
    Map<String, String> facts = new HashMap<>(decision);
    Optional.ofNullable(locked.progress().firstFailure())
        .ifPresent(cause -> facts.put("failure", cause));
    jobs.findById(requireNonNull(locked.unit().jobId)).joined = null;
    // Its label may have gone on another panel.
    Optional.ofNullable(locked.unit().productSerial)
        .ifPresent(serial -> facts.put(ProductSerials.FORMER, serial));
    locked.unit().productSerial = null;
    end(locked, facts, stamp);
  }

  /** Its job and its containers keep their counts, since it did leave in them. */
  Answer takeBack(UnitSnapshot locked, Map<String, String> decision, Stamp stamp) {
    Unit unit = locked.unit();
    Map<String, String> facts = new HashMap<>(decision);
    boolean shipped = false;
    for (String id = unit.cartonId; id != null; ) {
      Container container = containers.findById(id);
      facts.put(container.kind.key(), id);
      shipped = container.shippedAt != null;
      id = container.parentId;
    }
    if (!shipped) {
      throw new Refusal("decision.not-shipped", unit.serial);
    }
    Optional.ofNullable(unit.productSerial)
        .ifPresent(serial -> facts.put(ProductSerials.FACT, serial));
    end(locked, facts, stamp);
    return Answer.ok(unit.serial, "decision.returned", unit.serial, facts.get("load"));
  }

  /** The record keeps what the unit's row can no longer be derived from. */
  private void end(UnitSnapshot locked, Map<String, String> facts, Stamp stamp) {
    Unit unit = locked.unit();
    facts.putAll(Map.of("job", requireNonNull(unit.jobId), "model", unit.model, "lot", unit.lot));
    records.move(locked, Entry.Kind.DECISION, stamp, facts);
    unit.jobId = null;
    unit.cartonId = null;
  }
}
