package org.panelline.plant;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.panelline.panel.PanelSpec;
import org.panelline.panel.TestPattern;

/**
 * What one kind of station needs. A scan there goes to the route that is named like its key.
 *
 * @param instruments the roles of the instruments that it must have
 * @param optional the roles of those that it may have
 * @param patterns the pictures that its pattern source must offer for a model
 */
public record StationKind(
    String key,
    Power power,
    List<String> instruments,
    List<String> optional,
    Function<PanelSpec, List<TestPattern>> patterns) {

  /** How many panels it powers. */
  public enum Power {
    NONE,
    /** One, for the length of a step. */
    FIXTURE,
    /** As a fixture if it has a bridge, and else none. Either way, a step there takes a while. */
    OPTIONAL,
    /** One in each of its numbered slots, between scans too. */
    SLOTS
  }

  public static StationKind unpowered(String key, String... optional) {
    return new StationKind(key, Power.NONE, List.of(), List.of(optional), spec -> List.of());
  }

  /** A station with slot boards, and so with a bridge and a pattern source. */
  public static StationKind powered(
      String key, Power power, Function<PanelSpec, List<TestPattern>> patterns) {
    return new StationKind(key, power, List.of("bridge", "patterns"), List.of(), patterns);
  }

  public StationKind needing(String role) {
    return new StationKind(
        key,
        power,
        Stream.concat(instruments.stream(), Stream.of(role)).toList(),
        optional,
        patterns);
  }

  public StationKind allowing(String role) {
    return new StationKind(
        key,
        power,
        instruments,
        Stream.concat(optional.stream(), Stream.of(role)).toList(),
        patterns);
  }

  /** The keys that such a station may have in the line file. */
  List<String> keys() {
    List<String> board =
        switch (power) {
          case NONE -> List.of();
          case FIXTURE, OPTIONAL -> List.of("board");
          case SLOTS -> List.of("board", "slots", "multiplexers");
        };
    return Stream.of(
            List.of("id", "kind", "step", "scanner", "camera-folder"), instruments, optional, board)
        .flatMap(List::stream)
        .toList();
  }
}
