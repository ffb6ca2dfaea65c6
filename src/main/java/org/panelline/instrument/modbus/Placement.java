package org.panelline.instrument.modbus;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.panelline.base.Keyed;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.files.Build;
import org.panelline.files.YamlValue;
import org.panelline.instrument.InstrumentSettings;

/** For each slot of a station, the unit and the cells of one kind of Modbus part. */
public record Placement(List<Place> slots) {
  private static final List<String> PACKAGED = List.of("waveshare-relay", "pzem-017", "xy-md02");
  private static final int LAST_UNIT = 255;

  /** One channel of one device. */
  public record Place(int unit, Map<Quantity, Cell> cells) {}

  /**
   * The slots fill each device's channels in turn. One unit stands for it and those that follow.
   */
  public static Placement read(InstrumentSettings settings, int slots) {
    YamlValue options = settings.allowing("map", "unit", "channels", "parity", "stop-bits");
    if (!options.present()) {
      throw new Refusal("modbus.no-map", settings.role());
    }
    YamlValue map = map(options.get("map").required());
    int channels =
        options.get("channels").integer(1, 1000, map.get("channels").integer(1, 1000, 1));
    Map<Quantity, Cell> cells = cells(map, settings.role(), options.get("map"));
    int stride = map.get("stride").integer(1, 1000, 1);
    int count = settings.role().equals(ModbusPart.AIR) ? 1 : slots;
    List<Integer> units =
        units(
            options.get("unit"),
            (count + channels - 1) / channels,
            settings.driver().equals(ModbusBus.RTU) ? 1 : 0);
    List<Place> places = new ArrayList<>();
    Set<List<Object>> taken = new HashSet<>();
    for (int slot = 0; slot < count; slot++) {
      Map<Quantity, Cell> own = new EnumMap<>(Quantity.class);
      for (Map.Entry<Quantity, Cell> each : cells.entrySet()) {
        Cell cell = each.getValue().moved(slot % channels * stride);
        for (int address = cell.address(); address < cell.address() + cell.width(); address++) {
          if (address > 0xFFFF
              || !taken.add(List.of(units.get(slot / channels), cell.table(), address))) {
            throw options.get("map").refuse("modbus.overlap", address);
          }
        }
        own.put(each.getKey(), cell);
      }
      places.add(new Place(units.get(slot / channels), own));
    }
    return new Placement(List.copyOf(places));
  }

  private static YamlValue map(YamlValue yaml) {
    if (!yaml.isText()) {
      return yaml;
    }
    String name = yaml.text().toLowerCase(Locale.ROOT);
    if (!PACKAGED.contains(name)) {
      throw yaml.refuse(
          "yaml.not-choice", "map", Message.excerpt(name), String.join(", ", PACKAGED));
    }
    return YamlValue.parse(name, Build.resource("modbus/" + name + ".yaml"));
  }

  /** Those that the role uses. A sensor of the air needs any one of its own, and the others all. */
  private static Map<Quantity, Cell> cells(YamlValue map, String role, YamlValue named) {
    map.only(
        Stream.concat(Stream.of("channels", "stride"), Keyed.keys(Quantity.class).stream())
            .toList());
    List<Quantity> used =
        switch (role) {
          case ModbusPart.RELAYS -> List.of(Quantity.SWITCH);
          case ModbusPart.SURFACE -> List.of(Quantity.CELSIUS);
          case ModbusPart.AIR -> List.of(Quantity.CELSIUS, Quantity.HUMIDITY, Quantity.POWERED);
          default -> List.of(Quantity.VOLTS, Quantity.AMPS);
        };
    Map<Quantity, Cell> cells = new EnumMap<>(Quantity.class);
    used.forEach(
        quantity ->
            map.get(quantity.key())
                .optional(Cell::read)
                .ifPresent(cell -> cells.put(quantity, cell)));
    if (cells.size() < (role.equals(ModbusPart.AIR) ? 1 : used.size())) {
      throw named.refuse(
          "modbus.lacks", role, used.stream().map(Quantity::key).collect(joining(", ")));
    }
    Cell relay = cells.get(Quantity.SWITCH);
    if (relay != null
        && !(EnumSet.of(Cell.Table.COIL, Cell.Table.HOLDING).contains(relay.table())
            && relay.equals(
                new Cell(relay.table(), relay.address(), Cell.Type.UINT16, false, 1, 0)))) {
      throw named.refuse("modbus.bad-switch");
    }
    return cells;
  }

  /** On a serial bus, unit 0 is every device at once. */
  private static List<Integer> units(YamlValue yaml, int needed, int lowest) {
    List<Integer> units =
        yaml.required().isText()
            ? IntStream.iterate(yaml.integer(lowest, LAST_UNIT + 1 - needed), unit -> unit + 1)
                .limit(needed)
                .boxed()
                .toList()
            : yaml.items().stream().map(item -> item.integer(lowest, LAST_UNIT)).toList();
    if (units.size() < needed) {
      throw yaml.refuse("modbus.few-units", needed);
    }
    return units;
  }
}
