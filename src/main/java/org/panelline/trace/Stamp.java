package org.panelline.trace;

import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** Where, by whom and when something was done, and whether the line was emulated. */
public record Stamp(String station, String operator, Instant at, boolean emulated) {
  /** The station of what is done at none. */
  public static final String OFFICE = "office";

  /** The database keeps no finer time, and a working copy must equal its record. */
  public Stamp {
    at = at.truncatedTo(ChronoUnit.MICROS);
  }
}
