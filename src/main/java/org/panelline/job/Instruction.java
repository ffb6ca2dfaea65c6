package org.panelline.job;

import com.fasterxml.jackson.annotation.JsonProperty;
import org.jspecify.annotations.Nullable;

/** What the MES says about one job, or about all of a schedule. */
public sealed interface Instruction
    permits JobOrder, Instruction.StateOnly, Instruction.WholeSchedule {
  String id();

  @Nullable JobState state();

  /** A hold, release or cancellation that gives nothing else of its job. */
  record StateOnly(String id, JobState state) implements Instruction {}

  /** A state for each unfinished job that last came in the schedule with this ID. */
  record WholeSchedule(String id, JobState state) implements Instruction {
    @JsonProperty
    public boolean schedule() {
      return true;
    }
  }
}
