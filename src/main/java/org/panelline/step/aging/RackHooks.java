package org.panelline.step.aging;

import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import org.jboss.logging.Logger;
import org.panelline.base.Message;
import org.panelline.label.Label;
import org.panelline.station.Station;
import org.panelline.station.StationHooks;
import org.panelline.station.StationView;

/**
 * A rack is guarded for as long as this program has its station, and its screen shows every slot.
 */
@Singleton
class RackHooks implements StationHooks {
  private final Racks racks;

  RackHooks(Racks racks) {
    this.racks = racks;
  }

  @Override
  public String stationKind() {
    return AgingKind.RACK;
  }

  @Override
  public Screen screen(Station station, boolean whole) {
    List<Rack.View> slots = racks.find(station.id()).map(Rack::view).orElse(List.of());
    return new Screen(
        station
            .chosen(Label.Kind.SLOT)
            .map(slot -> Message.of("next.panel-in", slot))
            .orElse(Message.of("next.slot")),
        slots.stream()
            .map(
                slot ->
                    new StationView.SlotState(
                        slot.slot(),
                        slot.serial(),
                        slot.state(),
                        slot.credited(),
                        slot.left(),
                        slot.trouble()))
            .toList(),
        List.of(),
        RackFaults.of(slots));
  }

  @Override
  public Optional<Duty> start(Station station) {
    Rack rack = racks.add(station);
    return Optional.of(
        new Duty() {
          @Override
          public long pulse() {
            return rack.pulse();
          }

          @Override
          public void stop() {
            racks.remove(rack.id());
            rack.shutDown();
          }

          @Override
          public void handOver(boolean stillOurs) {
            if (stillOurs) {
              rack.save();
            } else {
              rack.view().stream()
                  .filter(slot -> slot.state().equals("ending"))
                  .forEach(
                      slot ->
                          Logger.getLogger(RackHooks.class)
                              .error(
                                  Message.of("lease.unsaved", rack.id(), slot.slot(), slot.serial())
                                      .text()));
            }
          }
        });
  }
}
