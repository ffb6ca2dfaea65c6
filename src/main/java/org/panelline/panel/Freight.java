package org.panelline.panel;

import org.panelline.base.Keyed;

/** How a job is shipped. It decides how many pallets are stacked into one load. */
public enum Freight implements Keyed {
  AIR,
  SEA,
  ROAD
}
