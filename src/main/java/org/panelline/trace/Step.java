package org.panelline.trace;

import java.util.Arrays;
import java.util.List;
import org.panelline.base.Keyed;
import org.panelline.panel.PanelSpec;

/** What a unit must pass before it is packed, in order. */
public enum Step implements Keyed {
  POWER_ON,
  VCOM,
  AGING,
  FINAL_TEST;

  public static List<Step> of(PanelSpec spec) {
    return Arrays.stream(values()).filter(step -> step != VCOM || spec.vcom() != null).toList();
  }
}
