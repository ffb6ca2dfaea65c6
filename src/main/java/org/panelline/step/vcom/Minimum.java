package org.panelline.step.vcom;

import java.util.List;

/** What a search found. The code of a {@link Found} has always been measured. */
public sealed interface Minimum {

  /** Slope and floor are 0 if the curve was not fitted. */
  record Found(int code, double flicker, double slope, double floor, List<Reading> trusted)
      implements Minimum {}

  /** The flicker still falls at this end of the range. */
  record AtEnd(int code, double flicker) implements Minimum {}

  /** The code makes no difference. */
  record Flat(double flicker) implements Minimum {}

  /** Readings at one code disagree. */
  record Unstable(int code) implements Minimum {}
}
