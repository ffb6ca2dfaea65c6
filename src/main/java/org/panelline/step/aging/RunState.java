package org.panelline.step.aging;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Keyed;
import org.panelline.instrument.power.Slot;
import org.panelline.station.PowerFacts;

/** What is stored of a run, as JSON, so that it goes on after a restart. */
public final class RunState {
  /** Where a run stands. */
  public enum Phase implements Keyed {
    RUNNING,
    /** Off through no fault of the panel. The rack powers it up again. */
    WAITING,
    /** Off, and the panel may have been changed. Someone must scan it again. */
    UNPLUGGED
  }

  public String serial = "";
  public String model = "";
  public String operator = "";
  public int slot;

  /** The unit has aged already, and is here to warm up for its final test. */
  public boolean warmUpOnly;

  public Phase phase = Phase.WAITING;
  public Instant startedAt = Instant.EPOCH;
  public Instant lastGoodAt = Instant.EPOCH;
  public long requiredNanos;
  public long creditedNanos;

  /** The part of the credit that was earned since a power-up that no scan went with. */
  public long unconfirmedNanos;

  /** Whether a scan showed which panel this power-up went to. */
  public boolean confirmed;

  /** Credited time since the last power-up. */
  public long warmNanos;

  public int samples;
  public int pauses;
  public int restarts;

  /** The lowest and highest of each quantity over the good samples. */
  public Map<String, double[]> ranges = new LinkedHashMap<>();

  public List<Slot.Sequence> powerUps = new ArrayList<>();

  /** Absent until the first power-up, and in a run that release 1 began. */
  public @Nullable PowerFacts power;
}
