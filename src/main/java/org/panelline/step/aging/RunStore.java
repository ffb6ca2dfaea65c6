package org.panelline.step.aging;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.panelline.trace.Findings;

/** Where one rack's runs are kept. Each call is all or nothing. */
public interface RunStore {

  /** A run as it stands, with the samples taken since it was last saved. */
  record Snapshot(
      String serial,
      int slot,
      boolean warmUpOnly,
      Duration warm,
      String state,
      byte[] newSamples,
      int version,
      int sampleCount) {}

  /** The state of each run that has not ended. */
  List<RunState> open();

  /** Refuses a unit that may not age now, or that is in another slot. */
  void start(Snapshot run, String operator);

  void save(List<Snapshot> runs);

  /**
   * Records the result. {@code at} and {@code nanos} are when the panel's power went off. One that
   * {@code stays} is then among those that are {@link #left}.
   */
  void finish(
      Snapshot run, Findings findings, String operator, Instant at, long nanos, boolean stays);

  List<LeftPanel> left();

  void takeOut(int slot);
}
