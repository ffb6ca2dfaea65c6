package org.panelline.station;

import java.util.List;
import org.apache.camel.Exchange;

/**
 * A bean that takes one kind of step while the panel is at the station. {@link AttemptStages}
 * admits the unit before, and powers down and records after.
 */
public interface FixtureStep {
  /** The key of its kind of step. */
  String kind();

  /** May refuse a unit that is due for the step. Nothing is then recorded. */
  default void admit(Attempt attempt) {}

  /**
   * Adds the readings to the attempt's findings. Whatever it throws is recorded as the station's
   * error.
   */
  void takeReadings(Attempt attempt);

  /** The readings without which there is no pass. */
  List<String> requiredReadings(Attempt attempt);

  /** False only for a bench, which takes a panel that is in no job, or not yet due. */
  default boolean inTurn() {
    return true;
  }

  /** The stage that its route calls. */
  default void measure(Exchange exchange) {
    AttemptStages.of(exchange).measure(kind());
  }
}
