package org.panelline.trace;

import org.panelline.base.Keyed;

/** How a step ended. */
public enum Outcome implements Keyed {
  PASS,
  /** The panel is bad. */
  FAIL,
  /** The station is bad. The panel keeps its place and its yield. */
  ERROR,
  ABORTED
}
