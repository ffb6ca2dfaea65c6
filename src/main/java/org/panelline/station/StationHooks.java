package org.panelline.station;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;

/** A bean by which a kind of step fills its stations' screens, and works there between scans. */
public interface StationHooks {
  /** The key of the kind of station. */
  String stationKind();

  /**
   * What to scan next, and what else the screen shows. Unless {@code whole}, it must not use the
   * database.
   */
  Screen screen(Station station, boolean whole);

  /** Called when this program has gained the station. */
  default Optional<Duty> start(Station station) {
    return Optional.empty();
  }

  /** A kind's part of a {@link StationView}. */
  record Screen(
      Message next,
      List<StationView.SlotState> slots,
      List<StationView.Filling> containers,
      List<StationView.Said> faults,
      StationView.@Nullable Sheet sheet) {
    public Screen(
        Message next,
        List<StationView.SlotState> slots,
        List<StationView.Filling> containers,
        List<StationView.Said> faults) {
      this(next, slots, containers, faults, null);
    }

    public Screen with(StationView.Sheet shown) {
      return new Screen(next, slots, containers, faults, shown);
    }

    public static Screen saying(Message next) {
      return new Screen(next, List.of(), List.of(), List.of());
    }
  }

  /** Work that goes on between scans, such as guarding a rack. */
  interface Duty {
    /** A count that stands still only while work is owed and not done. The program then ends. */
    long pulse();

    /** Powers everything down in order. It must not wait for the database. */
    void stop();

    /**
     * After {@link #stop}: stores how it was left, unless another program has had the station
     * since.
     */
    void handOver(boolean stillOurs);
  }
}
