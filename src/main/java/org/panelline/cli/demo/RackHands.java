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
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.panelline.cli.Server;
import org.panelline.emulator.EmulatedLine;
import org.panelline.emulator.LabelMaker;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.label.Label;
import org.panelline.process.Answer;
import org.panelline.station.LineGateway;
import org.panelline.station.RawScan;
import org.panelline.station.Stations;
import org.panelline.step.aging.Rack;
import org.panelline.step.aging.Racks;

/** What is done at the demo's racks. */
final class RackHands {
  private final LineGateway gateway;
  private final EmulatedLine line;
  private final LabelMaker labels;
  private final Consumer<EmulatedPanel> carryOn;
  private final List<Rack> racks = Server.bean(Racks.class).all();

  /** The slots that hold a panel, oldest first. */
  private final Map<Place, EmulatedPanel> loaded = new LinkedHashMap<>();

  private final Set<String> scanners = new HashSet<>();

  private record Place(Rack rack, int slot) {
    Rack.View view() {
      return rack.view(slot);
    }
  }

  RackHands(
      LineGateway gateway, EmulatedLine line, LabelMaker labels, Consumer<EmulatedPanel> carryOn) {
    this.labels = labels;
    this.gateway = gateway;
    this.line = line;
    this.carryOn = carryOn;
  }

  /** Puts a panel in the slot where an earlier run left it, if there is one. */
  synchronized boolean putBack(EmulatedPanel panel) {
    Optional<Place> place =
        places().filter(each -> panel.serial().equals(each.view().serial())).findFirst();
    place.ifPresent(found -> mount(found, panel));
    return place.isPresent();
  }

  /** Clears a slot that the guard has ended, wakes one that needs a scan, or loads a panel. */
  boolean tend(Queue<EmulatedPanel> waiting) {
    Optional<Place> stopped =
        claim(
            () ->
                loaded.keySet().stream()
                    .filter(
                        place ->
                            Set.of("empty", "unplugged", "failed", "stopped")
                                .contains(place.view().state())));
    if (stopped.isPresent()) {
      Place place = stopped.get();
      if (place.view().serial() == null
          || scan(place, Crew.OPERATOR).status() != Answer.Status.OK) {
        carryOn.accept(unmount(place));
      }
      release(place);
      return true;
    }
    return !waiting.isEmpty() && load(rack -> true, waiting::remove, Crew.OPERATOR).isPresent();
  }

  /** Empty, and no panel taken, if none of these racks has a free slot. */
  Optional<Answer> load(Predicate<String> rack, Supplier<EmulatedPanel> panel, String operator) {
    return claim(
            () ->
                places()
                    .filter(place -> rack.test(place.rack().id()) && !loaded.containsKey(place)))
        .map(
            place -> {
              mount(place, panel.get());
              Answer answer = scan(place, operator);
              release(place);
              return answer;
            });
  }

  /** Scans out the panel that has been ready longest. */
  Optional<EmulatedPanel> takeReady(Predicate<EmulatedPanel> wanted, String operator) {
    return claim(
            () ->
                loaded.keySet().stream()
                    .filter(
                        place ->
                            place.view().state().equals("ready")
                                && wanted.test(requireNonNull(loaded.get(place)))))
        .flatMap(
            place -> {
              Answer.Status status = scan(place, operator).status();
              Optional<EmulatedPanel> panel =
                  status == Answer.Status.PASS ? Optional.of(unmount(place)) : Optional.empty();
              release(place);
              return panel;
            });
  }

  /** The panels whose slots are in this state, in the racks that are asked for. */
  synchronized List<EmulatedPanel> panels(Predicate<String> rack, String state) {
    return loaded.entrySet().stream()
        .filter(
            slot ->
                rack.test(slot.getKey().rack().id()) && slot.getKey().view().state().equals(state))
        .map(Map.Entry::getValue)
        .toList();
  }

  synchronized boolean anyRunning() {
    return loaded.keySet().stream().anyMatch(place -> place.view().state().equals("running"));
  }

  private Answer scan(Place place, String operator) {
    String rack = place.rack().id();
    gateway.scan(
        RawScan.ofText(
            rack,
            operator,
            labels
                .of(Label.Kind.SLOT, Map.of("rack", rack, "slot", String.valueOf(place.slot())), "")
                .text()));
    return gateway.scan(
        RawScan.ofText(
            rack, operator, line.bus(rack).board(place.slot()).panel().orElseThrow().label()));
  }

  private Stream<Place> places() {
    return racks.stream()
        .flatMap(
            rack ->
                IntStream.rangeClosed(
                        1, Server.bean(Stations.class).listed(rack.id()).orElseThrow().slots())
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
