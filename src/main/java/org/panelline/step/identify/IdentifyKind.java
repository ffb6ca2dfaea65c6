package org.panelline.step.identify;

import java.util.List;
import org.panelline.plant.StationKind;
import org.panelline.plant.StepKind;

/** Every unit begins here. */
public final class IdentifyKind implements StepKind {
  static final String KEY = "identify";

  @Override
  public String key() {
    return KEY;
  }

  @Override
  public List<StationKind> stations() {
    return List.of(StationKind.unpowered(KEY, "printer"));
  }

  @Override
  public boolean inProcess() {
    return false;
  }
}
