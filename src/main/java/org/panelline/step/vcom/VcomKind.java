package org.panelline.step.vcom;

import java.util.List;
import java.util.Optional;
import org.panelline.files.YamlValue;
import org.panelline.instrument.vcom.VcomChip;
import org.panelline.panel.Catalog;
import org.panelline.panel.PanelSpec;
import org.panelline.panel.TestPattern;
import org.panelline.plant.StationKind;
import org.panelline.plant.StepKind;
import org.panelline.trace.Step;

/** The trim needs a fixture with a meter, and a model with a VCOM procedure. */
public final class VcomKind implements StepKind {

  @Override
  public String key() {
    return Step.VCOM.kind();
  }

  @Override
  public List<StationKind> stations() {
    return List.of(
        StationKind.powered(key(), StationKind.Power.FIXTURE, spec -> List.of(TestPattern.FLICKER))
            .needing("meter")
            .besideFixture("bridge", "meter"));
  }

  @Override
  public void requireFit(PanelSpec spec) {
    VcomChip.procedureOf(spec);
  }

  @Override
  public List<String> settingKeys() {
    return VcomSettings.KEYS;
  }

  @Override
  public Optional<Record> readSettings(YamlValue line, Catalog catalog) {
    return Optional.of(VcomSettings.read(line.get("vcom")));
  }
}
