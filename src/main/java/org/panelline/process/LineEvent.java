package org.panelline.process;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.panelline.job.Job;
import org.panelline.plant.MessageType;
import org.panelline.trace.Container;
import org.panelline.trace.Entry;
import org.panelline.trace.Stamp;
import org.panelline.trace.Unit;

/** What others are told of. Observers run in the transaction that records it. */
public sealed interface LineEvent {
  Stamp stamp();

  /** A job's first unit was identified. */
  record JobStarted(Job job, Stamp stamp) implements LineEvent {}

  /** A unit was identified, passed or failed a step, or was packed. */
  record StepEnded(Unit unit, Entry entry, Stamp stamp) implements LineEvent {}

  /** A unit passed its last step, failed, or was scrapped. */
  record UnitFinished(UnitSnapshot snapshot, Stamp stamp) implements LineEvent {}

  /**
   * What the MES was told of a unit in a job no longer holds. {@code produced} is -1 if that was a
   * pass. It is 0 for a failure, and for a return, since the job did make and ship that unit.
   */
  record ResultReversed(Unit unit, String job, String why, int produced, Stamp stamp)
      implements LineEvent {}

  /** A unit was put on hold or released. {@link Unit#held} says whether any hold is left. */
  record HoldChanged(Unit unit, Map<String, String> facts, Stamp stamp) implements LineEvent {}

  /**
   * A load was shipped, or with a {@code former} reference, its reference was corrected. The facts
   * are those of its leaving.
   */
  record Shipped(
      Job job, Container load, Map<String, String> facts, @Nullable String former, Stamp stamp)
      implements LineEvent {}

  /** A carton or a load was closed. */
  record Contained(MessageType topic, Job job, Container container, Stamp stamp)
      implements LineEvent {}

  /**
   * A unit, a carton or a pallet was {@code what}: unpacked or repacked. The facts name the
   * containers.
   */
  record Repacked(
      Job job,
      Entry.Subject subject,
      String subjectId,
      String what,
      Map<String, String> facts,
      List<String> serials,
      Stamp stamp)
      implements LineEvent {}

  /** A job's last container was closed. */
  record JobCompleted(Job job, Stamp stamp) implements LineEvent {}
}
