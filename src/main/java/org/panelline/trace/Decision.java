package org.panelline.trace;

import org.panelline.base.Keyed;

/** What a person decided about a unit. */
public enum Decision implements Keyed {
  /** The failed step is taken again, or the last one if all were passed. */
  RETEST,
  /** The unit was mended, and takes every step again. */
  REPAIR,
  SCRAP,
  HOLD,
  RELEASE,
  /** A person has found it bad, as when it is cracked. */
  FAIL,
  /** It should not have joined its job, as when its serial was mistyped. */
  VOID,
  /** It has come back after it was shipped. */
  RETURN;

  /** Whether the unit then takes steps again. */
  public boolean sendsBack() {
    return this == RETEST || this == REPAIR;
  }
}
