package org.panelline.plant;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.panelline.instrument.modbus.ModbusPart;
import org.panelline.panel.PanelSpec;
import org.panelline.panel.TestPattern;

/**
 * What one kind of station needs. A scan there goes to the route that is named like its key.
 *
 * @param instruments the roles of the instruments that it must have
 * @param optional the roles of those that it may have
 * @param patterns the pictures that its pattern source must offer for a model
 * @param besideFixture the roles that it must have in place of {@code instruments}, where a fixture
 *     keeps the power order
 */
public record StationKind(
    String key,
    Power power,
    List<String> instruments,
    List<String> optional,
    Function<PanelSpec, List<TestPattern>> patterns,
    List<String> besideFixture) {
  public StationKind(
      String key,
      Power power,
      List<String> instruments,
      List<String> optional,
      Function<PanelSpec, List<TestPattern>> patterns) {
    this(key, power, instruments, optional, patterns, List.of());
  }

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
    return new StationKind(
        key,
        power,
        List.of("bridge", "patterns"),
        List.of(),
        patterns,
        List.of("patterns", ModbusPart.VDD));
  }

  public StationKind besideFixture(String... roles) {
    return new StationKind(key, power, instruments, optional, patterns, List.of(roles));
  }

  public StationKind needing(String role) {
    return new StationKind(
        key,
        power,
        Stream.concat(instruments.stream(), Stream.of(role)).toList(),
        optional,
        patterns,
        besideFixture);
  }

  public StationKind allowing(String role) {
    return new StationKind(
        key,
        power,
        instruments,
        Stream.concat(optional.stream(), Stream.of(role)).toList(),
        patterns,
        besideFixture);
  }

  /** The instruments that only a slot without our board has. */
  List<String> fixtureRoles() {
    return switch (power) {
      case NONE -> List.of();
      case FIXTURE, OPTIONAL -> List.of(ModbusPart.RELAYS, ModbusPart.VDD, ModbusPart.BACKLIGHT);
      case SLOTS ->
          List.of(ModbusPart.RELAYS, ModbusPart.VDD, ModbusPart.BACKLIGHT, ModbusPart.SURFACE);
    };
  }

  /** The keys that such a station may have in the line file. */
  List<String> keys() {
    List<String> board =
        switch (power) {
          case NONE -> List.of();
          case FIXTURE, OPTIONAL -> List.of("board", "power-order", "fixture");
          case SLOTS -> List.of("board", "power-order", "fixture", "slots", "multiplexers");
        };
    return Stream.of(
            List.of("id", "kind", "step", "scanner", "camera-folder"),
            instruments,
            optional,
            board,
            fixtureRoles(),
            instruments.contains("meter")
                ? List.of(StationSettings.REFERENCE_HOURS)
                : List.<String>of())
        .flatMap(List::stream)
        .toList();
  }
}
