package org.panelline.step.optics;

import java.util.List;
import java.util.Optional;
import org.panelline.files.YamlValue;
import org.panelline.panel.Catalog;
import org.panelline.plant.StationKind;
import org.panelline.plant.StepKind;
import org.panelline.trace.Step;

/** The final test needs a fixture with a meter. */
public final class FinalTestKind implements StepKind {

  @Override
  public String key() {
    return Step.FINAL_TEST.kind();
  }

  @Override
  public List<StationKind> stations() {
    return List.of(
        StationKind.powered(key(), StationKind.Power.FIXTURE, FinalTest::patternsFor)
            .needing("meter")
            .besideFixture("patterns", "meter"));
  }

  @Override
  public List<String> settingKeys() {
    return OpticsSettings.KEYS;
  }

  @Override
  public Optional<Record> readSettings(YamlValue line, Catalog catalog) {
    return Optional.of(OpticsSettings.read(line));
  }
}
