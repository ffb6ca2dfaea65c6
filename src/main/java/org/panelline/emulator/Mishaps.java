package org.panelline.emulator;

import org.panelline.emulator.panel.Defect;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.trace.Step;

/** Faults that the demo's visitors can cause, without looking inside a panel. */
public final class Mishaps {
  private Mishaps() {}

  /** Gives a panel a defect that this step finds. */
  public static void spoil(EmulatedPanel panel, Step step) {
    if (step.equals(Step.AGING)) {
      panel.traits().warmingCelsius = 500;

    } else {
      (step.equals(Step.POWER_ON)
              ? Defect.OVER_CURRENT
              : step.equals(Step.VCOM) ? Defect.FLICKERS : Defect.LOW_CONTRAST)
          .afflict(panel.traits(), panel.spec());
    }
  }
}
