package org.panelline.process;

import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Event;
import jakarta.persistence.LockModeType;
import jakarta.transaction.Transactional;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Keyed;
import org.panelline.base.Message;
import org.panelline.job.Instruction;
import org.panelline.job.Job;
import org.panelline.job.JobOrder;
import org.panelline.job.JobState;
import org.panelline.job.Jobs;
import org.panelline.trace.Containers;
import org.panelline.trace.Entry;
import org.panelline.trace.History;
import org.panelline.trace.Stamp;
import org.panelline.trace.Units;

/** Applies what the MES says about a job, and records each change. */
@ApplicationScoped
public class JobChanges {
  private final Jobs jobs;
  private final Units units;
  private final Containers containers;
  private final History history;
  private final Event<Changed> changed;

  /**
   * An open job has changed, and what it has packed may now be all that it needs. Observers hold
   * its lock.
   */
  public record Changed(Job job, Stamp stamp) {}

  /** What an instruction did. */
  public enum Effect implements Keyed {
    CREATED,
    CHANGED,
    UNCHANGED,
    REFUSED
  }

  /** A refused change may still have held or cancelled its job. */
  public record Applied(Effect effect, @Nullable Message reason) {}

  JobChanges(
      Jobs jobs, Units units, Containers containers, History history, Event<Changed> changed) {
    this.jobs = jobs;
    this.units = units;
    this.containers = containers;
    this.history = history;
    this.changed = changed;
  }

  @Transactional(Transactional.TxType.MANDATORY)
  public Applied apply(Instruction instruction, String source, Stamp stamp) {
    if (instruction instanceof Instruction.WholeSchedule) {
      return new Applied(Effect.REFUSED, Message.of("jobs.unknown-schedule"));
    }
    jobs.lockName(instruction.id());
    Job job = jobs.findById(instruction.id(), LockModeType.PESSIMISTIC_WRITE);
    if (job == null && instruction instanceof JobOrder order) {
      Job made = Job.of(order, stamp.at(), stamp.emulated());
      jobs.persist(made);
      jobs.listSerials(order.id(), order.serials());
      history.append(made, Entry.Kind.RECEIVED, stamp, Map.of("order", order, "source", source));
      return new Applied(Effect.CREATED, null);
    } else if (job == null) {
      return new Applied(Effect.REFUSED, Message.of("jobs.state-of-unknown"));
    }
    Map<String, Object> changes = new LinkedHashMap<>();
    JobState state = instruction.state();
    if (job.state.ended() && state != null && !state.ended()) {
      return new Applied(Effect.REFUSED, Message.of("jobs.ended-for-good", job.state.key()));
    }

    Optional<Message> obstacle =
        instruction instanceof JobOrder order ? obstacle(job, order) : Optional.empty();
    // A stop is obeyed even when the rest of its order cannot be. A release is not.
    if (state != null && (obstacle.isEmpty() || state != JobState.RELEASED)) {
      note(changes, "state", job.state.key(), state.key());
      job.state = state;
      job.joined = state.ended() ? null : job.joined;
    }
    if (obstacle.isEmpty() && instruction instanceof JobOrder order) {
      change(job, order, changes);
    }
    if (!changes.isEmpty()) {
      changes.put("source", source);
      if (job.packed < job.wanted() || (!job.completed() && changes.containsKey("freight"))) {
        job.reopen();
      }
      history.append(job, Entry.Kind.CHANGED, stamp, changes);
      settle(job, stamp);
    } else {
      history.note(job, stamp);
    }
    return obstacle
        .map(reason -> new Applied(Effect.REFUSED, reason))
        .orElse(new Applied(changes.isEmpty() ? Effect.UNCHANGED : Effect.CHANGED, null));
  }

  /** What is on record cannot be made untrue by a later order. */
  private Optional<Message> obstacle(Job job, JobOrder order) {
    boolean otherProduct =
        !order.model().equals(job.model)
            || namesOtherProduct(order, job)
            || (order.lot() != null && !order.lot().equals(job.lot));
    if (otherProduct && units.countIn(job.id) > 0) {
      return Optional.of(
          Message.of(
              "jobs.in-work",
              requireNonNullElse(job.product, job.model),
              requireNonNullElse(job.lot, job.id)));
    } else if (order.freight() != job.freight
        && containers.count("jobId = ?1 and kind = LOAD and filled > 0", job.id) > 0) {
      return Optional.of(Message.of("jobs.freight-fixed", job.freight.key()));
    } else if (order.quantity() < job.packed) {
      return Optional.of(Message.of("jobs.below-packed", job.packed, order.quantity()));
    }
    Set<String> listed = Set.copyOf(order.serials());
    return (listed.isEmpty() ? List.<String>of() : units.goodSerials(job.id))
        .stream()
            .filter(serial -> !listed.contains(serial))
            .findFirst()
            .map(serial -> Message.of("jobs.serial-in-work", serial));
  }

  /** A job that has begun keeps its meaning, when the line file makes a product of its material. */
  private static boolean namesOtherProduct(JobOrder order, Job job) {
    return order.material() != null
        && !order.material().equalsIgnoreCase(job.material)
        && !Objects.equals(order.sale().product(), job.product);
  }

  /** An optional value that the order leaves out stays as it is. */
  private void change(Job job, JobOrder order, Map<String, Object> changes) {
    JobOrder.Sale sale = order.sale();
    if ((order.material() != null || !order.model().equals(job.model))
        && !Objects.equals(sale.product(), job.product)
        && units.countIn(job.id) == 0) {
      note(changes, "product", job.product, requireNonNullElse(sale.product(), "none"));
      job.product = sale.product();
      job.process = null;
    }
    job.customerOrder = given(changes, "customerOrder", job.customerOrder, sale.customerOrder());
    job.customerPart = given(changes, "customerPart", job.customerPart, sale.customerPart());
    job.address = given(changes, "address", job.address, sale.address());
    if (order.material() != null) {
      job.material = note(changes, "material", job.material, order.material());
    } else if (job.material != null && !order.model().equals(job.model)) {
      note(changes, "material", job.material, "none");
      job.material = null;
    }
    job.schedule = order.schedule() == null ? job.schedule : order.schedule();
    // Only a job with no unit can change its model.
    job.process = order.model().equals(job.model) ? job.process : null;
    job.model = note(changes, "model", job.model, order.model());
    job.quantity = note(changes, "quantity", job.quantity, order.quantity());
    note(changes, "freight", job.freight.key(), order.freight().key());
    job.freight = order.freight();
    job.lot = given(changes, "lot", job.lot, order.lot());
    job.due = given(changes, "due", job.due, order.due());
    job.customer = given(changes, "customer", job.customer, order.customer());
    if (!order.serials().isEmpty()
        && !Set.copyOf(order.serials()).equals(Set.copyOf(jobs.serials(job.id)))) {
      changes.put("serials", order.serials());
      jobs.listSerials(job.id, order.serials());
    }
  }

  private void settle(Job job, Stamp stamp) {
    if (!job.completed()
        && job.packed > 0
        && job.state != JobState.HELD
        && !units.anyHeldPacked(job.id)) {
      changed.fire(new Changed(job, stamp));
    }
  }

  private static <T> @Nullable T given(
      Map<String, Object> changes, String name, @Nullable T before, @Nullable T after) {
    return after == null ? before : note(changes, name, before, after);
  }

  private static <T> T note(Map<String, Object> changes, String name, @Nullable T before, T after) {
    if (!after.equals(before)) {
      changes.put(name, (before == null ? "none" : before) + " → " + after);
    }
    return after;
  }
}
