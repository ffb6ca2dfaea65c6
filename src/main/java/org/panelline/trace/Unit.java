package org.panelline.trace;

import jakarta.persistence.Convert;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.Id;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Keyed;

/** A panel. Its state is a copy of its progress, kept for counting and never for deciding. */
@Entity
public class Unit {
  /** Where a unit stands. */
  public enum State implements Keyed {
    /** Known only from a calibration bench, and in no job. */
    BENCH,
    IN_WORK,
    /** Waiting for a decision. */
    FAILED,
    SCRAPPED,
    PASSED,
    PACKED,
    /** Taken out of the job that it had joined by mistake, and in no other. */
    VOIDED,
    /** Back from its customer, and in no job yet. */
    RETURNED
  }

  @Id public String serial;
  public String model;
  public @Nullable String jobId;
  public String lot;
  public @Nullable String supplierCarton;
  public @Nullable String cartonId;
  public @Nullable String productSerial;
  public boolean emulated;

  @Enumerated(EnumType.STRING)
  public State state;

  @Convert(converter = Step.Spelling.class)
  public @Nullable String nextStep;

  public @Nullable String firstFailure;
  public @Nullable Instant judgedAt;
  public boolean held;

  public Unit() {}

  public static Unit of(String serial, String model, String lot, boolean emulated) {
    Unit unit = new Unit();
    unit.serial = serial;
    unit.model = model;
    unit.lot = lot;
    unit.emulated = emulated;
    unit.state = State.BENCH;
    return unit;
  }
}
