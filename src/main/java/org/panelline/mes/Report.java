package org.panelline.mes;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.panelline.trace.Measurement;

/** A result for the MES, in the shape that every B2MML version shares. */
record Report(
    UUID id,
    Instant at,
    String job,
    String model,
    String lot,
    boolean emulated,
    List<Segment> segments) {

  /** A step, a unit's outcome, or a container. {@code produced} is given once for each unit. */
  record Segment(
      String id,
      String kind,
      Instant at,
      Map<String, String> facts,
      List<Measurement> measurements,
      List<String> serials,
      @Nullable Integer produced) {}
}
