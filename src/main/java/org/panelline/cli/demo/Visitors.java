package org.panelline.cli.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Daemons;
import org.panelline.base.LineClock;
import org.panelline.base.Refusal;
import org.panelline.base.SystemClock;
import org.panelline.cli.Server;
import org.panelline.emulator.EmulatedMes;
import org.panelline.emulator.Mishaps;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.instrument.modbus.ModbusPart;
import org.panelline.label.Label;
import org.panelline.mes.jobs.JobInbox;
import org.panelline.plant.StationSettings;
import org.panelline.process.Answer;
import org.panelline.station.Station;
import org.panelline.station.Stations;
import org.panelline.trace.Step;
import org.panelline.web.Sandbox;

/** Lets visitors work the demo's stations, and slows the clock for them. */
final class Visitors implements Sandbox {
  private static final int SHOWN = 6;

  /** A meter that reads this much too bright passes dim panels, and fails none. */
  private static final double DRIFT = 1.08;

  private static final Duration TICK = Duration.ofMillis(50);

  private final EmulatedMes mes;
  private final String model;
  private final Set<String> armed = ConcurrentHashMap.newKeySet();

  /** By station, the panel that a fault there has left untested. */
  private final Map<String, EmulatedPanel> untested = new ConcurrentHashMap<>();

  private final AtomicInteger clicks = new AtomicInteger();
  private volatile @Nullable Floor floor;
  private volatile @Nullable Crew crew;

  /** {@code model} is that of the small jobs which keep them supplied. */
  Visitors(EmulatedMes mes, String model) {
    this.model = model;
    this.mes = mes;
  }

  /** Starts pacing the clock. With nothing under way it runs in real time, or it would run off. */
  void open(Floor opened, Crew working) {
    crew = working;
    floor = opened;
    LineClock clock = opened.setup.clock();
    Daemons.start(
        "pacer",
        () -> {
          while (true) {
            try (LineClock.Hold ignored = clock.hold()) {
              for (int speed = speed(); speed > 0; speed = speed()) {
                SystemClock.pause(TICK);
                clock.sleep(TICK.multipliedBy(speed));
              }
            }
            SystemClock.pause(TICK);
          }
        });
  }

  @Override
  public Bench bench(String station) {
    if (floor == null || !crew().taken.contains(kind(station))) {
      return new Bench(false, List.of(), List.of());
    }
    List<String> faults =
        new ArrayList<>(
            switch (kind(station)) {
              case "identify", "room", "parts", "route", "visual", "dock" -> List.of();
              case "rack" ->
                  settings(station).board() != null
                          || settings(station).instruments().containsKey(ModbusPart.SURFACE)
                      ? List.of("overheat")
                      : List.of();
              case "packing" -> armed.contains(station) ? List.of() : List.of("light-carton");
              default ->
                  Stream.concat(
                          Stream.of("bad-panel").filter(fault -> !armed.contains(station)),
                          Stream.ofNullable(settings(station).instruments().get("bridge"))
                              .map(
                                  bridge ->
                                      floor().line.cable(station, "bridge").connected()
                                          ? "pull-cable"
                                          : "mend-cable"))
                      .toList();
            });
    if (settings(station).referenceEvery() != null) {
      faults.add(floor().line.probe(station).drifted() ? "mend-meter" : "drift-meter");
    }
    faults.add(mes.isDown() ? "mes-up" : "mes-down");
    Stream<Clickable> cartons =
        kind(station).equals("packing")
            ? floor().packer.cartons().stream().map(label -> new Clickable(label, "carton"))
            : Stream.empty();
    return new Bench(
        true,
        Stream.concat(
                Stream.concat(
                        cartons,
                        withinReach(station)
                            .map(panel -> new Clickable(panel.label(), panel.spec().model())))
                    .limit(SHOWN),
                floor().reference(settings(station)).stream()
                    .map(panel -> new Clickable(panel.label(), "reference-panel")))
            .toList(),
        faults);
  }

  @Override
  public synchronized void take(String station, boolean taken) {
    String kind = kind(station);
    if (taken) {
      crew().taken.add(kind);
      keepWorkComing();
    } else {
      Server.bean(Stations.class).all().stream()
          .filter(each -> each.settings().kind().key().equals(kind))
          .forEach(
              each -> {
                if (each.settings().instruments().containsKey("bridge")) {
                  floor().line.cable(each.id(), "bridge").mend();
                }
                if (each.settings().referenceEvery() != null) {
                  floor().line.probe(each.id()).drift(1);
                }
                Optional.ofNullable(untested.remove(each.id())).ifPresent(floor()::carryOn);
              });
      crew().taken.remove(kind);
    }
  }

  @Override
  public Answer click(String station, String label, String operator) {
    clicks.incrementAndGet();
    try (LineClock.Hold ignored = floor().setup.clock().hold()) {
      Answer answer =
          crew()
              .alone(
                  kind(station).equals("rack") ? "racks" : station,
                  () -> move(station, label, operator))
              .orElseThrow(() -> new Refusal("station.busy", station));
      keepWorkComing();
      return answer;
    } finally {
      clicks.decrementAndGet();
    }
  }

  @Override
  public Optional<String> offered(String station, Label label) {
    String id = label.optional("serial").or(() -> label.optional("id")).orElse(label.text());
    return bench(station).labels().stream()
        .map(Clickable::text)
        .filter(
            text ->
                text.equals(label.text()) || text.startsWith(id + "-") || text.startsWith(id + "/"))
        .findFirst();
  }

  @Override
  public void inject(String station, String fault) {
    if (!bench(station).faults().contains(fault)) {
      throw new Refusal("demo.gone");
    }
    switch (fault) {
      case "mes-down", "mes-up" -> mes.down(fault.equals("mes-down"));
      case "drift-meter", "mend-meter" ->
          floor().line.probe(station).drift(fault.equals("drift-meter") ? DRIFT : 1);
      case "pull-cable" -> floor().line.cable(station, "bridge").pull();
      case "mend-cable" -> floor().line.cable(station, "bridge").mend();
      case "overheat" ->
          Mishaps.spoil(
              floor().racks.panels(station::equals, "running").stream()
                  .reduce((older, newer) -> newer)
                  .orElseThrow(() -> new Refusal("demo.empty-rack")),
              Step.AGING);
      default -> armed.add(station);
    }
  }

  private Answer move(String station, String label, String operator) {
    String kind = kind(station);
    if (kind.equals("packing") && floor().packer.cartons().contains(label)) {
      return floor().packer.ontoPallet(label, armed.remove(station) ? 1 : 0, operator);
    }
    Optional<EmulatedPanel> reference =
        floor()
            .reference(settings(station))
            .filter(each -> each.label().equals(label) && crew().taken.contains(kind));
    if (reference.isPresent()) {
      return floor()
          .bench
          .work(
              settings(station),
              reference.get(),
              operator,
              Server.bean(Stations.class).get(station));
    }
    EmulatedPanel panel =
        withinReach(station)
            .filter(each -> each.label().equals(label) && crew().taken.contains(kind))
            .findFirst()
            .orElseThrow(() -> new Refusal("demo.gone"));
    return switch (kind) {
      case "identify" ->
          floor().identify(floor().fresh().orElseThrow(() -> new Refusal("demo.gone")), operator);
      case "packing" -> floor().packer.intoCarton(panel, operator);
      case "room" -> {
        floor().queue(Step.AGING).remove(panel);
        yield floor().rooms.load(station, panel, operator);
      }
      case "rack" ->
          floor()
              .racks
              .load(
                  station::equals,
                  () -> {
                    floor().queue(Step.AGING).remove(panel);
                    return panel;
                  },
                  operator)
              .orElseThrow(() -> new Refusal("demo.full-rack", station));
      default -> test(station, step(station), panel, operator);
    };
  }

  private Answer test(String station, Step step, EmulatedPanel panel, String operator) {
    if (!untested.remove(station, panel) && floor().take(step, panel::equals, operator).isEmpty()) {
      throw new Refusal("demo.gone");
    }
    if (armed.remove(station)) {
      Mishaps.spoil(panel, step);
    }
    Station screen = Server.bean(Stations.class).get(station);
    Answer answer = floor().bench.work(screen.settings(), panel, operator, screen);
    if (answer.status() == Answer.Status.ERROR || answer.status() == Answer.Status.ABORTED) {
      Optional.ofNullable(untested.put(station, panel)).ifPresent(floor()::carryOn);
    } else {
      floor().carryOn(panel, answer);
    }
    return answer;
  }

  private Stream<EmulatedPanel> withinReach(String station) {
    return Stream.concat(Stream.ofNullable(untested.get(station)), panels(station).stream());
  }

  private List<EmulatedPanel> panels(String station) {
    return switch (kind(station)) {
      case "identify" -> floor().fresh().map(Floor.Fresh::panel).stream().toList();

      case "packing" -> floor().packer.panels();
      case "dock" -> List.of();
      default -> floor().ready(step(station));
    };
  }

  /** Sends a small job when the stations that are taken have run dry. */
  private synchronized void keepWorkComing() {
    if (floor().fresh().isEmpty() && (crew().taken.contains("identify") || !anythingToClick())) {
      String id =
          "TRY-"
              + Shift.read(
                      sql ->
                          sql.first(
                              "select count(*) + 1 from job where id like 'TRY-%'",
                              row -> row.getLong(1)))
                  .orElseThrow();
      Server.bean(JobInbox.class)
          .take(
              new JobInbox.Offer(
                  "The demo",
                  Crew.OPERATOR,
                  ("job,model,quantity,freight\n" + id + ",\"" + model + "\",36,air\n")
                      .getBytes(UTF_8),
                  null));
      floor().takeStock();
    }
  }

  private boolean anythingToClick() {
    return Server.bean(Stations.class).all().stream()
        .filter(each -> crew().taken.contains(each.settings().kind().key()))
        .anyMatch(
            each ->
                each.settings().kind().key().equals("identify") || !panels(each.id()).isEmpty());
  }

  /** Line seconds for each real one, or 0 for as fast as it goes. */
  private int speed() {
    if (clicks.get() > 0) {
      return 3;
    }
    if (!crew().active()) {
      return 1;
    }
    return !crew().taken.isEmpty() && anythingToClick() ? 30 : 0;
  }

  private static StationSettings settings(String station) {
    return Server.bean(Stations.class).get(station).settings();
  }

  private static String kind(String station) {
    return settings(station).kind().key();
  }

  private static Step step(String station) {
    return requireNonNull(settings(station).step());
  }

  private Floor floor() {
    return Optional.ofNullable(floor).orElseThrow(() -> new Refusal("demo.starting"));
  }

  private Crew crew() {
    return Optional.ofNullable(crew).orElseThrow(() -> new Refusal("demo.starting"));
  }
}
