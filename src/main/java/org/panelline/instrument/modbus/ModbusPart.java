package org.panelline.instrument.modbus;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.panelline.base.Fault;
import org.panelline.base.Message;
import org.panelline.instrument.Instrument;
import org.panelline.instrument.InstrumentSettings;

/**
 * A station's relays, meters or sensors of one role, on a bus that they may share with its others.
 */
public final class ModbusPart implements Instrument {
  public static final String RELAYS = "relays";
  public static final String VDD = "vdd-meter";
  public static final String BACKLIGHT = "backlight-meter";
  public static final String SURFACE = "surface-sensor";
  public static final String AIR = "air-sensor";
  public static final List<String> ROLES = List.of(RELAYS, VDD, BACKLIGHT, SURFACE, AIR);

  private final InstrumentSettings settings;
  private final Placement placement;
  private final ModbusBus bus;

  public ModbusPart(InstrumentSettings settings, Placement placement, ModbusBus bus) {
    this.settings = settings;
    this.placement = placement;
    this.bus = bus;
  }

  /** Slots count from 0. Cells that lie side by side are read together. */
  public Map<Quantity, Double> read(int slot) {
    Placement.Place place = placement.slots().get(slot);
    List<Map.Entry<Quantity, Cell>> cells =
        place.cells().entrySet().stream()
            .sorted(
                Map.Entry.comparingByValue(
                    Comparator.comparing(Cell::table).thenComparing(Cell::address)))
            .toList();
    Map<Quantity, Double> values = new EnumMap<>(Quantity.class);
    for (int from = 0, to; from < cells.size(); from = to) {
      Cell first = cells.get(from).getValue();
      int end = first.address();
      for (to = from;
          to < cells.size()
              && cells.get(to).getValue().table() == first.table()
              && cells.get(to).getValue().address() == end;
          to++) {
        end += cells.get(to).getValue().width();
      }
      int count = end - first.address();
      int[] words = at(place, () -> bus.read(place.unit(), first.table(), first.address(), count));
      cells
          .subList(from, to)
          .forEach(
              each ->
                  values.put(
                      each.getKey(),
                      each.getValue().value(words, each.getValue().address() - first.address())));
    }
    if (!values.values().stream().allMatch(Double::isFinite)) {
      throw new Fault("modbus.at", place.unit(), settings.named(), Message.of("modbus.no-number"));
    }
    return values;
  }

  public boolean gives(Quantity quantity) {
    return placement.slots().get(0).cells().containsKey(quantity);
  }

  public boolean closed(int slot) {
    return requireNonNull(read(slot).get(Quantity.SWITCH)) != 0;
  }

  public void set(int slot, boolean closed) {
    Placement.Place place = placement.slots().get(slot);
    at(
        place,
        () -> bus.write(place.unit(), requireNonNull(place.cells().get(Quantity.SWITCH)), closed));
  }

  private <T> T at(Placement.Place place, Supplier<T> exchange) {
    try {
      return exchange.get();
    } catch (Fault fault) {
      throw new Fault("modbus.at", place.unit(), settings.named(), fault.reason()).because(fault);
    }
  }

  @Override
  public InstrumentSettings settings() {
    return settings;
  }

  @Override
  public String identify() {
    read(0);
    return lastIdentity();
  }

  /** With its first slot's values, by which a person can tell a wrong map. */
  @Override
  public String examine() {
    return lastIdentity()
        + ": "
        + read(0).entrySet().stream()
            .map(value -> value.getKey().key() + " " + Message.number(value.getValue()))
            .collect(joining(", "));
  }

  /** Modbus devices seldom name themselves. */
  @Override
  public String lastIdentity() {
    List<Integer> units = placement.slots().stream().map(Placement.Place::unit).distinct().toList();
    return units.size() == 1
        ? "Modbus unit " + units.get(0)
        : units.size() + " Modbus units from " + units.get(0);
  }

  @Override
  public void close() {
    bus.close();
  }
}
