package org.panelline.trace;

import org.panelline.base.Keyed;

/** What a person decided about a unit. */
public enum Decision implements Keyed {
  /** The failed step is taken again. */
  RETEST,
  /** The unit was mended, and takes every step again. */
  REPAIR,
  SCRAP,
  HOLD,
  RELEASE
}
