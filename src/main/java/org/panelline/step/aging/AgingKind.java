package org.panelline.step.aging;

import java.util.List;
import java.util.Optional;
import org.panelline.files.YamlValue;
import org.panelline.instrument.modbus.ModbusPart;
import org.panelline.panel.Catalog;
import org.panelline.plant.StationKind;
import org.panelline.plant.StepKind;
import org.panelline.trace.Step;

/** Aging needs a rack of slots, or a room of plain sockets, where it is only timed. */
public final class AgingKind implements StepKind {
  static final String RACK = "rack";
  public static final String ROOM = "room";

  @Override
  public String key() {
    return Step.AGING.kind();
  }

  @Override
  public List<StationKind> stations() {
    return List.of(
        StationKind.powered(RACK, StationKind.Power.SLOTS, spec -> Rack.PATTERNS)
            .allowing(ModbusPart.AIR)
            .besideFixture(ModbusPart.RELAYS, ModbusPart.VDD),
        StationKind.unpowered(ROOM, ModbusPart.AIR));
  }

  @Override
  public List<String> settingKeys() {
    return List.of("aging");
  }

  @Override
  public Optional<Record> readSettings(YamlValue line, Catalog catalog) {
    return Optional.of(AgingSettings.read(line.get("aging"), catalog));
  }
}
