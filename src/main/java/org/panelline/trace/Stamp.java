package org.panelline.trace;

import java.time.Instant;

/** Where, by whom and when something was done, and whether the line was emulated. */
public record Stamp(String station, String operator, Instant at, boolean emulated) {}
