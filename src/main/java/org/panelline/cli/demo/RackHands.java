package org.panelline.cli.demo;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.panelline.aging.Rack;
import org.panelline.cli.Server;
import org.panelline.emulator.EmulatedLine;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.instrument.slot.Multiplexers;
import org.panelline.line.Answer;
import org.panelline.line.Entrance;
import org.panelline.line.Racks;
import org.panelline.line.Scan;

/** What the demo's operators do at the racks. */
final class RackHands {
  private final Entrance entrance;
  private final EmulatedLine line;
  private final List<Rack> racks = Server.bean(Racks.class).all();

  /** The slots that hold a panel, oldest first. */
  private final Map<Place, EmulatedPanel> loaded = new LinkedHashMap<>();

  private final Set<String> scanners = new HashSet<>();

  private record Place(Rack rack, int slot) {
    Rack.View view() {
      return rack.view(slot);
    }
  }

  RackHands(Entrance entrance, EmulatedLine line) {
    this.entrance = entrance;
    this.line = line;
  }

  /** Puts a panel in the slot where an earlier run left it, if there is one. */
  synchronized boolean putBack(EmulatedPanel panel) {
    Optional<Place> place =
        places().filter(each -> panel.serial().equals(each.view().serial())).findFirst();
    place.ifPresent(found -> mount(found, panel));
    return place.isPresent();
  }

  /** Clears a slot that the guard has ended, wakes one that needs a scan, or loads a panel. */
  boolean tend(Queue<EmulatedPanel> waiting, Consumer<EmulatedPanel> carryOn) {
    Optional<Place> stopped =
        claim(
            () ->
                loaded.keySet().stream()
                    .filter(place -> Set.of("empty", "unplugged").contains(place.view().state())));
    if (stopped.isPresent()) {
      Place place = stopped.get();
      if (place.view().serial() == null || scan(place).status() != Answer.Status.OK) {
        carryOn.accept(unmount(place));
      }
      release(place);
      return true;
    }
    Optional<Place> free =
        waiting.isEmpty()
            ? Optional.empty()
            : claim(() -> places().filter(place -> !loaded.containsKey(place)));
    free.ifPresent(
        place -> {
          mount(place, waiting.remove());
          Crew.expect(scan(place), Answer.Status.OK, Answer.Status.FAIL);
          release(place);
        });
    return free.isPresent();
  }

  /** Scans out the panel that has been ready longest. */
  Optional<EmulatedPanel> takeReady(Consumer<EmulatedPanel> carryOn) {
    return claim(
            () -> loaded.keySet().stream().filter(place -> place.view().state().equals("ready")))
        .flatMap(
            place -> {
              Answer answer = Crew.expect(scan(place), Answer.Status.PASS, Answer.Status.FAIL);
              EmulatedPanel panel = unmount(place);
              release(place);
              if (answer.status() == Answer.Status.FAIL) {
                carryOn.accept(panel);
                return Optional.empty();
              }
              return Optional.of(panel);
            });
  }

  private Answer scan(Place place) {
    String rack = place.rack().id();
    String label = line.bus(rack).board(place.slot()).panel().orElseThrow().label();
    Crew.expect(
        entrance.scan(Scan.ofText(rack, Crew.OPERATOR, "SLOT/" + rack + "/" + place.slot())),
        Answer.Status.OK);
    return entrance.scan(Scan.ofText(rack, Crew.OPERATOR, label));
  }

  private Stream<Place> places() {
    return racks.stream()
        .flatMap(
            rack ->
                IntStream.rangeClosed(1, Multiplexers.MAX_SLOTS)
                    .mapToObj(slot -> new Place(rack, slot)));
  }

  /** A rack has one scanner, so one person works at it at a time. */
  private synchronized Optional<Place> claim(Supplier<Stream<Place>> candidates) {
    return candidates.get().filter(place -> scanners.add(place.rack().id())).findFirst();
  }

  private synchronized void release(Place place) {
    scanners.remove(place.rack().id());
  }

  private synchronized void mount(Place place, EmulatedPanel panel) {
    line.bus(place.rack().id()).board(place.slot()).mount(panel);
    loaded.put(place, panel);
  }

  private synchronized EmulatedPanel unmount(Place place) {
    line.bus(place.rack().id()).board(place.slot()).mount(null);
    return requireNonNull(loaded.remove(place));
  }
}
