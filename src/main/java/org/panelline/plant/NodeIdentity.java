package org.panelline.plant;

import java.util.Optional;
import java.util.Set;
import java.util.UUID;

/**
 * This process among those that share a database.
 *
 * @param shared false where no other process can run the line, so that it needs no lease
 * @param predecessor the run before on this host and data folder, which is known to be dead
 * @param only the stations that it was told to run; absent for all of its line file
 * @param stationsOnly whether it must keep away from the MES and the plant's folders
 */
public record NodeIdentity(
    boolean shared,
    UUID holder,
    String host,
    Optional<UUID> predecessor,
    Optional<Set<String>> only,
    boolean stationsOnly) {
  public NodeIdentity(
      boolean shared,
      UUID holder,
      String host,
      Optional<UUID> predecessor,
      Optional<Set<String>> only) {
    this(shared, holder, host, predecessor, only, false);
  }

  /** It queues its messages, and leaves sending them to the line. */
  public static NodeIdentity calibrator() {
    return new NodeIdentity(false, UUID.randomUUID(), "", Optional.empty(), Optional.empty(), true);
  }

  public static NodeIdentity alone(Optional<Set<String>> only) {
    return new NodeIdentity(false, UUID.randomUUID(), "", Optional.empty(), only);
  }

  public boolean wants(StationSettings station) {
    return only.map(ids -> ids.contains(station.id())).orElse(true);
  }
}
