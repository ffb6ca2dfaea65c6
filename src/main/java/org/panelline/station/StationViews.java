package org.panelline.station;

import io.quarkus.arc.All;
import jakarta.inject.Singleton;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.panelline.base.Fault;
import org.panelline.base.Message;
import org.panelline.instrument.pattern.PatternPage;
import org.panelline.plant.LineSetup;

/** Makes the stations' views. They are made even while the database is down. */
@Singleton
public class StationViews {
  private final LineSetup setup;
  private final Stations stations;
  private final BackgroundFaults troubles;
  private final Map<String, StationHooks> hooks;

  StationViews(
      LineSetup setup,
      Stations stations,
      @All List<StationHooks> hooks,
      BackgroundFaults troubles) {
    this.troubles = troubles;
    this.setup = setup;
    this.stations = stations;
    this.hooks = hooks.stream().collect(Collectors.toMap(StationHooks::stationKind, each -> each));
  }

  public List<StationView> all() {
    return stations.all().stream().map(station -> of(station, false)).toList();
  }

  public StationView of(String id) {
    return of(stations.get(id), true);
  }

  private StationView of(Station station, boolean whole) {
    Message trouble = station.trouble().orElse(null);
    Map<String, String> chosen = new LinkedHashMap<>();
    Choices.LASTING.forEach(
        kind -> station.chosen(kind).ifPresent(id -> chosen.put(kind.key(), id)));
    StationHooks.Screen screen;
    try {
      screen = screen(station, whole);
      if (whole && station.settings().hasFeeds()) {
        chosen.put("operator", stations.feedOperator(station).orElse(""));
      }
    } catch (Fault fault) {
      trouble = fault.reason();
      screen = screen(station, false);
    }
    // Each route that needs a database which is down reports that in its own words.
    Set<String> codes = new HashSet<>();
    List<StationView.Said> faults =
        Stream.concat(
                screen.faults().stream(),
                Stream.concat(Stream.ofNullable(trouble), troubles.at(station.id()).stream())
                    .filter(reason -> codes.add(reason.code()))
                    .map(StationView.Said::error))
            .toList();
    LastAnswer.Seen last =
        station.lastBeside(
            faults.stream()
                .map(fault -> fault.reason().code() + " " + fault.subject())
                .collect(Collectors.toSet()));
    return new StationView(
        station.id(),
        station.settings().kind().key(),
        setup.file().emulated(),
        station.equipment().find(PatternPage.class).isPresent(),
        station.busy(),
        station.testing(),
        station.waiting().isPresent(),
        station.waiting().orElse(screen.next()),
        station.prompt().orElse(null),
        trouble,
        last.count(),
        last.answer() == null ? null : StationView.Said.of(last.answer()),
        station.curve(),
        screen.slots(),
        screen.containers(),
        faults,
        last.outdated(),
        chosen,
        Moments.now(),
        station.settings().stepName(),
        screen.sheet());
  }

  private StationHooks.Screen screen(Station station, boolean whole) {
    StationHooks own = hooks.get(station.settings().kind().key());
    return own != null
        ? own.screen(station, whole)
        : StationHooks.Screen.saying(station.usualNext());
  }
}
