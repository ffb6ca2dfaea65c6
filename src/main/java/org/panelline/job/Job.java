package org.panelline.job;

import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.Id;
import java.time.Instant;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;
import org.panelline.panel.Freight;

/** A job on record. */
@Entity
public class Job {
  @Id public String id;
  public String model;
  public int quantity;

  @Enumerated(EnumType.STRING)
  public Freight freight;

  public @Nullable String lot;
  public @Nullable LocalDate due;

  @Enumerated(EnumType.STRING)
  public JobFormat format;

  public boolean emulated;
  public Instant receivedAt;
  public @Nullable Instant completedAt;
  public int packed;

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
    job.receivedAt = receivedAt;
    job.emulated = emulated;
    return job;
  }

  public boolean completed() {
    return completedAt != null;
  }
}
