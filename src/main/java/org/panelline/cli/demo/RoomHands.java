package org.panelline.cli.demo;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.panelline.cli.Server;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.process.Answer;
import org.panelline.station.LineGateway;
import org.panelline.station.RawScan;
import org.panelline.station.StationView;
import org.panelline.station.StationViews;

/** What is done at the demo's aging rooms. */
final class RoomHands {
  private final LineGateway gateway;
  private final List<String> rooms;
  private final Consumer<EmulatedPanel> carryOn;

  /** The panels in the rooms, by serial. */
  private final Map<String, EmulatedPanel> inside = new ConcurrentHashMap<>();

  RoomHands(LineGateway gateway, List<String> rooms, Consumer<EmulatedPanel> carryOn) {
    this.gateway = gateway;
    this.rooms = rooms;
    this.carryOn = carryOn;
  }

  /** Puts a panel in the room where an earlier run left it, if there is one. */
  boolean putBack(EmulatedPanel panel) {
    boolean there =
        rooms.stream()
            .flatMap(RoomHands::stays)
            .anyMatch(stay -> panel.serial().equals(stay.serial()));
    if (there) {
      inside.put(panel.serial(), panel);
    }
    return there;
  }

  boolean tend(Queue<EmulatedPanel> waiting) {
    Optional<EmulatedPanel> panel = rooms.stream().findFirst().map(room -> waiting.poll());
    panel.ifPresent(next -> load(rooms.get(inside.size() % rooms.size()), next, Crew.OPERATOR));
    return panel.isPresent();
  }

  Answer load(String room, EmulatedPanel panel, String operator) {
    Answer answer = gateway.scan(RawScan.ofText(room, operator, panel.label()));
    if (answer.status() == Answer.Status.OK) {
      inside.put(panel.serial(), panel);
    } else {
      carryOn.accept(panel);
    }
    return answer;
  }

  List<EmulatedPanel> ready() {
    return rooms.stream().flatMap(this::readyIn).toList();
  }

  /** Scans out a panel whose time is up. */
  Optional<EmulatedPanel> takeReady(Predicate<EmulatedPanel> wanted, String operator) {
    for (String room : rooms) {
      Optional<EmulatedPanel> panel =
          readyIn(room)
              .filter(wanted)
              .filter(each -> inside.remove(each.serial()) != null)
              .findFirst();
      if (panel.isPresent()) {
        gateway.scan(RawScan.ofText(room, operator, panel.get().label()));
        return panel;
      }
    }
    return Optional.empty();
  }

  boolean anyIn() {
    return !inside.isEmpty();
  }

  private Stream<EmulatedPanel> readyIn(String room) {
    return anyIn()
        ? stays(room)
            .filter(stay -> stay.left().isZero())
            .flatMap(stay -> Stream.ofNullable(inside.get(stay.serial())))
            .toList()
            .stream()
        : Stream.empty();
  }

  private static Stream<StationView.SlotState> stays(String room) {
    return Server.bean(StationViews.class).of(room).slots().stream();
  }
}
