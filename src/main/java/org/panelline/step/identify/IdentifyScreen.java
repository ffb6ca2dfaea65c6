package org.panelline.step.identify;

import jakarta.inject.Singleton;
import org.panelline.base.Message;
import org.panelline.label.Label;
import org.panelline.station.Station;
import org.panelline.station.StationHooks;

/** An identify station's screen names the job that its panels join. */
@Singleton
class IdentifyScreen implements StationHooks {
  @Override
  public String stationKind() {
    return IdentifyKind.KEY;
  }

  @Override
  public Screen screen(Station station, boolean whole) {
    return Screen.saying(
        station
            .chosen(Label.Kind.PANEL)
            .map(panel -> Message.of("next.serial", panel))
            .or(() -> station.chosen(Label.Kind.JOB).map(job -> Message.of("next.panel-for", job)))
            .orElse(Message.of("next.job")));
  }
}
