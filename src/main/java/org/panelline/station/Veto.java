package org.panelline.station;

import java.util.Optional;
import org.panelline.base.Message;

/** The MES's say before a step. */
public interface Veto {
  /**
   * May this unit take this step? {@code material} is the plant's number for the model, or else the
   * model.
   */
  record Question(
      String serial,
      String job,
      String model,
      String material,
      String step,
      String station,
      String operator) {}

  /**
   * Asks, and returns the reason if the answer was a silence that allows.
   *
   * @throws org.panelline.base.Problem if the unit may not go on
   */
  Optional<Message> ask(Question question);
}
