package org.panelline.job;

import static java.util.Objects.requireNonNullElse;

import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.Id;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Refusal;
import org.panelline.panel.Freight;
import org.panelline.trace.Entry;
import org.panelline.trace.TrackedRow;

/** A job on record. */
@Entity
public class Job extends TrackedRow {
  @Id public String id;
  public String model;
  public int quantity;

  @Enumerated(EnumType.STRING)
  public Freight freight;

  public @Nullable String lot;
  public @Nullable LocalDate due;

  @Enumerated(EnumType.STRING)
  public JobFormat format;

  @Enumerated(EnumType.STRING)
  public JobState state;

  /** The plant's own number for the model, if the job came with that. */
  public @Nullable String material;

  /** The product that it makes, if it names more than a model. */
  public @Nullable String product;

  public @Nullable String customer;
  public @Nullable String customerOrder;
  public @Nullable String customerPart;

  /** Where it goes, if not to the customer's address in the line file. */
  public @Nullable String address;

  /** The B2MML schedule that it last came in. */
  public @Nullable String schedule;

  /** A digest of what polling last said of it. The same again is no news, and undoes no push. */
  public @Nullable String polledAs;

  /** A copy of its frozen process, as JSON. Absent until its first unit joins. */
  public @Nullable String process;

  public boolean started;
  public boolean emulated;
  public Instant receivedAt;
  public @Nullable Instant completedAt;
  public int packed;

  /**
   * How many units it has, or absent if they must be counted. It is dropped when a unit leaves, and
   * when the job finishes.
   */
  public @Nullable Integer joined;

  /** Who allowed the job's last containers to close short, and why. */
  public @Nullable String remainderBy;

  public @Nullable String remainderReason;

  public Job() {}

  public static Job of(JobOrder order, Instant receivedAt, boolean emulated) {
    Job job = new Job();
    job.id = order.id();
    job.model = order.model();
    job.quantity = order.quantity();
    job.freight = order.freight();
    job.lot = order.lot();
    job.due = order.due();
    job.format = order.format();
    job.state = requireNonNullElse(order.state(), JobState.RELEASED);
    job.material = order.material();
    job.customer = order.customer();
    job.product = order.sale().product();
    job.customerOrder = order.sale().customerOrder();
    job.customerPart = order.sale().customerPart();
    job.address = order.sale().address();
    job.schedule = order.schedule();
    job.receivedAt = receivedAt;
    job.emulated = emulated;
    return job;
  }

  public boolean completed() {
    return completedAt != null;
  }

  /** How many panels it still ends with. One that the MES has ended takes no more than it has. */
  public int wanted() {
    return state.ended() ? packed : quantity;
  }

  public void requireWorkable() {
    if (state != JobState.RELEASED) {
      throw state.ended() ? new Refusal("job.ended", id, state.key()) : new Refusal("job.held", id);
    }
  }

  /** Whether it takes no more units, and lets go of those that it has not packed. */
  public boolean finished() {
    return completed() || state.ended();
  }

  public void complete(Instant at) {
    completedAt = at;
    joined = null;
  }

  /** A leave to close short was for the quantity and the containers as they were. */
  public void reopen() {
    completedAt = null;
    remainderBy = null;
    remainderReason = null;
  }

  @Override
  protected Entry.Subject subject() {
    return Entry.Subject.JOB;
  }

  @Override
  protected String subjectId() {
    return id;
  }

  @Override
  protected void columns(Map<String, @Nullable Object> row) {
    row.put("model", model);
    row.put("quantity", quantity);
    row.put("freight", freight.name());
    row.put("lot", lot);
    row.put("due", due);
    row.put("format", format.name());
    row.put("state", state.name());
    row.put("material", material);
    row.put("customer", customer);
    row.put("product", product);
    row.put("customer_order", customerOrder);
    row.put("customer_part", customerPart);
    row.put("address", address);
    row.put("schedule", schedule);
    row.put("process", process);
    row.put("started", started);
    row.put("emulated", emulated);
    row.put("received_at", receivedAt);
    row.put("completed_at", completedAt);
    row.put("remainder_by", remainderBy);
    row.put("remainder_reason", remainderReason);
  }
}
