package org.panelline.station;

import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.panelline.base.Message;

/** The person at a station, who is asked to move a probe or cap it. */
@FunctionalInterface
public interface Attendant {

  /** Waits until the instruction was carried out. False if it was declined or not done in time. */
  boolean ask(Message instruction, Duration patience);

  /**
   * The same, and also false as soon as {@code fine} is. That is asked now, and then every few
   * seconds.
   */
  default boolean ask(Message instruction, Duration patience, BooleanSupplier fine) {
    return fine.getAsBoolean() && ask(instruction, patience);
  }
}
