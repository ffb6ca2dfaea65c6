package org.panelline.station;

import org.panelline.plant.Reference;

/** A step with a meter, which can read a reference panel too. */
public interface ReferenceReader {
  /** The key of its kind of step. */
  String kind();

  /** Adds the readings to the attempt's findings. It leaves the panel's VCOM chip alone. */
  void readReference(Attempt attempt, Reference reference);
}
