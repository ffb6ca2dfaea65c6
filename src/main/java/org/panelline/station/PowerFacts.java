package org.panelline.station;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.panelline.instrument.power.Slot;
import org.panelline.panel.Metric;
import org.panelline.panel.PanelSpec;
import org.panelline.trace.Entry;
import org.panelline.trace.Findings;

/** What a record says of how its panel was powered. */
public record PowerFacts(boolean byFixture, List<String> unmonitored) {
  /** The remark that lists what a station did not measure. */
  public static final String UNMONITORED = "not-monitored";

  /**
   * Only aging watches temperatures. {@code air} is whether the station has a sensor beside its
   * slots.
   */
  public static PowerFacts of(Slot slot, PanelSpec spec, boolean aging, boolean air) {
    Slot.Abilities can = slot.abilities();
    List<String> unmonitored = new ArrayList<>();
    if (!can.measures()) {
      unmonitored.add("supply");
    }
    if (!can.status() && spec.hasBacklight()) {
      unmonitored.add("backlight-fault");
    }
    if (aging && !can.surface()) {
      unmonitored.add(Metric.SURFACE_TEMPERATURE.key());
    }
    if (aging && !can.air() && !air) {
      unmonitored.add(Metric.AMBIENT_TEMPERATURE.key());
    }
    return new PowerFacts(!can.sequences(), unmonitored);
  }

  /** The certificate and the MES are told of all that falls short of our own board. */
  public void noteIn(Findings findings) {
    if (byFixture) {
      Map<String, String> remarks = new TreeMap<>(Map.of(Slot.KEEPER, "fixture"));
      if (!unmonitored.isEmpty()) {
        remarks.put(UNMONITORED, String.join(", ", unmonitored));
      }
      findings.note(Entry.REMARKS, remarks);
    } else {
      findings.note(Slot.KEEPER, "PanelLine");
    }
  }
}
