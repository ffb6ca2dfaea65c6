package org.panelline.step.aging;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.panelline.base.LineClock;
import org.panelline.panel.Limit;
import org.panelline.trace.Entry;
import org.panelline.trace.Findings;
import org.panelline.trace.Measurement;

/**
 * A unit's time in an aging room. Only time on the monotonic clock counts, while a program runs the
 * station, so no change of the date can shorten it.
 *
 * @param counted its time up to {@code nanos}
 * @param watch the ID of the {@link RoomClock} that {@code nanos} is of
 * @param lastGoodAt when it was last stored
 */
record Stay(
    String serial,
    String model,
    int slot,
    boolean warmUpOnly,
    Duration needed,
    Duration counted,
    String watch,
    long nanos,
    Instant startedAt,
    Instant lastGoodAt) {
  /** The name of its reading, and what the certificate and the MES are told. */
  static final String READING = "timed-not-monitored";

  static final Map<String, String> REMARK = Map.of("aging", "timed, not monitored");

  /** With the time since it was stored, or since this watch began. */
  Stay at(RoomClock now, LineClock clock) {
    long read = now.nanos(model);
    return new Stay(
        serial,
        model,
        slot,
        warmUpOnly,
        needed,
        counted.plusNanos(read - (watch.equals(now.id()) ? nanos : 0)),
        now.id(),
        read,
        startedAt,
        clock.now());
  }

  Duration left() {
    return Collections.max(List.of(Duration.ZERO, needed.minus(counted)));
  }

  long minutesLeft() {
    return left().plusMinutes(1).minusNanos(1).toMinutes();
  }

  Findings findings(boolean sensed) {
    Findings findings = new Findings();
    findings.add(
        Measurement.of(
            READING,
            (double) counted.toMinutes(),
            "min",
            Limit.atLeast((double) needed.toMinutes())));
    Map<String, String> remarks = new TreeMap<>(REMARK);
    if (sensed) {
      remarks.put("room-air", "monitored");
    }
    findings.note(Entry.REMARKS, remarks);
    findings.note("since", startedAt);
    return findings;
  }
}
