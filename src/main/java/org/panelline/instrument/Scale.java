package org.panelline.instrument;

/** A scale for cartons. */
public interface Scale extends Instrument {

  /** The weight once it is stable, in kilograms. */
  double kilograms();
}
