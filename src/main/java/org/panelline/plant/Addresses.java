package org.panelline.plant;

import java.util.HashMap;
import java.util.Map;
import org.panelline.files.YamlValue;
import org.panelline.instrument.InstrumentSettings;
import org.panelline.instrument.bridge.I2cChannel;
import org.panelline.instrument.modbus.ModbusBus;
import org.panelline.instrument.modbus.ModbusPart;
import org.panelline.instrument.modbus.Placement;
import org.panelline.instrument.power.BoardSettings;
import org.panelline.panel.Catalog;
import org.panelline.panel.PanelSpec;
import org.panelline.panel.VcomProcedure;

/** Refuses a line file that gives two things one address. */
final class Addresses {
  private final Catalog catalog;
  private final Map<String, String> owners = new HashMap<>();

  Addresses(Catalog catalog) {
    this.catalog = catalog;
  }

  void add(StationSettings station, YamlValue yaml) {
    take("station " + station.id(), yaml, station.id());
    station
        .instruments()
        .forEach(
            (role, instrument) -> {
              if (ModbusPart.ROLES.contains(role)) {
                addModbus(station, instrument, yaml.get(role));
              } else if (!instrument.address().isEmpty()) {
                take(instrument.address(), yaml.get(role), instrument.address());
              }
            });
    BoardSettings board = station.board();
    for (PanelSpec spec : catalog.all()) {
      VcomProcedure vcom = spec.vcom();
      if (board != null
          && vcom != null
          && (board.addresses().contains(vcom.chip().address())
              || station.multiplexers().contains(vcom.chip().address()))) {
        throw yaml.refuse(
            "slot.chip-address", I2cChannel.hex(vcom.chip().address()), spec.model(), station.id());
      }
    }
  }

  /**
   * A station's parts share a serial bus, and stations share a server. Only a sensor of the air may
   * serve twice.
   */
  private void addModbus(StationSettings station, InstrumentSettings part, YamlValue yaml) {
    String owner = part.driver().equals(ModbusBus.TCP) ? ModbusBus.TCP : "bus of " + station.id();
    if (!owners.computeIfAbsent(part.address(), address -> owner).equals(owner)) {
      throw yaml.refuse("line.used-twice", part.address());
    }
    for (Placement.Place place : Placement.read(part, station.slots()).slots()) {
      place.cells().values().stream()
          .filter(cell -> !part.role().equals(ModbusPart.AIR))
          .map(
              cell ->
                  part.address()
                      + " "
                      + place.unit()
                      + "/"
                      + cell.table().key()
                      + "/"
                      + cell.address())
          .forEach(cell -> take(cell, yaml, cell));
    }
  }

  private void take(String address, YamlValue yaml, String shown) {
    if (owners.put(address, "") != null) {
      throw yaml.refuse("line.used-twice", shown);
    }
  }
}
