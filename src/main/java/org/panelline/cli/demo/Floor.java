package org.panelline.cli.demo;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.panelline.cli.Server;
import org.panelline.emulator.EmulatedLine;
import org.panelline.emulator.LabelCamera;
import org.panelline.emulator.LabelMaker;
import org.panelline.emulator.PanelStock;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.label.Label;
import org.panelline.label.print.LabelUse;
import org.panelline.plant.LineSetup;
import org.panelline.plant.StationSettings;
import org.panelline.process.Answer;
import org.panelline.process.Goods;
import org.panelline.process.Progress;
import org.panelline.process.UnitRecords;
import org.panelline.process.UnitSnapshot;
import org.panelline.station.LineGateway;
import org.panelline.station.RawScan;
import org.panelline.step.aging.AgingKind;
import org.panelline.trace.Step;
import org.panelline.trace.Unit;

/**
 * Where the demo's panels are, and the moves that the crew and visitors make with them. Of a panel
 * they know only what the stations tell.
 */
final class Floor {
  static final Duration HANDLING = Duration.ofSeconds(2);
  private static final String NEXT_JOB =
      """
      select id, job.model, count(serial) from job left join unit on job_id = id
      where completed_at is null and job.state = 'RELEASED' group by id
      having count(serial) filter (where unit.state not in ('FAILED', 'SCRAPPED')) < quantity
      order by received_at, id limit 1
      """;
  final LineSetup setup;
  final EmulatedLine line;
  final Packer packer;
  final RackHands racks;
  final RoomHands rooms;
  final BenchHands bench;

  /** The station where panels join their jobs. */
  final String identifying;

  private final LabelMaker labels;
  private final LineGateway gateway = Server.bean(LineGateway.class);
  private final PanelStock stock;
  private final Map<String, Queue<EmulatedPanel>> waiting = new ConcurrentHashMap<>();
  private final Set<String> carried = ConcurrentHashMap.newKeySet();

  /** By serial, whether a panel that is aging goes straight to a final test. */
  private final Map<String, Boolean> forFinalTest = new ConcurrentHashMap<>();

  private volatile String chosenJob = "";
  private volatile boolean mayNeedPanels = true;

  /** The next panel out of the supplier's carton. */
  record Fresh(String job, EmulatedPanel panel) {}

  Floor(LineSetup setup, EmulatedLine line, PanelStock stock) {
    this.setup = setup;
    this.line = line;
    this.stock = stock;
    labels = new LabelMaker(setup.file().grammars());
    identifying = stations("identify").get(0).id();
    packer = new Packer(gateway, setup.file(), stations("packing").get(0), line, this::carryOn);
    racks = new RackHands(gateway, line, labels, this::carryOn);
    rooms =
        new RoomHands(
            gateway,
            stations(AgingKind.ROOM).stream().map(StationSettings::id).toList(),
            this::carryOn);
    bench = new BenchHands(setup, gateway, line);
  }

  /** A camera reads a label of the usual characters, and a scanner any other. */
  static RawScan scanOf(String station, String operator, EmulatedPanel panel) {
    return panel.label().matches("[0-9A-Z-]{8,24}")
        ? RawScan.ofPicture(station, operator, LabelCamera.panel(panel.label()))
        : RawScan.ofText(station, operator, panel.label());
  }

  /** Picks up what nobody is carrying: left by an earlier run, released, or sent to a retest. */
  void takeStock() {
    Shift.read(
            sql ->
                sql.list(
                    "select serial, job_id, job.model from job join unit on job.id = job_id where"
                        + " completed_at is null and job.state = 'RELEASED' and unit.state in"
                        + " ('IN_WORK', 'PASSED') and not held order by serial",
                    row ->
                        stock.panel(
                            row.getString(1), row.getString(2), setup.spec(row.getString(3)))))
        .stream()
        .filter(
            panel -> carried.add(panel.serial()) && !racks.putBack(panel) && !rooms.putBack(panel))
        .forEach(this::carryOn);
    packer.takeStock();
    mayNeedPanels = true;
  }

  /** For the first job that lacks good panels. */
  Optional<Fresh> fresh() {
    if (!mayNeedPanels) {
      return Optional.empty();
    }
    mayNeedPanels = false;
    Optional<Fresh> next =
        Shift.read(
            sql ->
                sql.first(
                    NEXT_JOB,
                    row ->
                        new Fresh(
                            row.getString(1),
                            stock.panel(
                                row.getString(1), row.getLong(3), setup.spec(row.getString(2))))));
    next.ifPresent(found -> mayNeedPanels = true);
    return next;
  }

  Answer identify(Fresh fresh, String operator) {
    if (!fresh.job().equals(chosenJob)) {
      chosenJob = fresh.job();
      gateway.scan(
          RawScan.ofText(
              identifying,
              operator,
              labels.of(Label.Kind.JOB, Map.of("id", chosenJob), "").text()));
    }
    carried.add(fresh.panel().serial());
    Answer answer = gateway.scan(scanOf(identifying, operator, fresh.panel()));
    if (answer.codes().contains("product.scan-serial")) {
      String product = Shift.read(sql -> Goods.of(sql, setup.file(), fresh.job(), "")).product();
      gateway.scan(
          RawScan.ofText(
              identifying,
              operator,
              LabelMaker.matching(
                  setup.file().products().prePrinted(LabelUse.UNIT, product).orElseThrow(),
                  fresh.panel().serial())));
    }
    if (answer.status() == Answer.Status.OK) {
      carryOn(fresh.panel());
    } else {
      chosenJob = "";
    }
    return answer;
  }

  /** The panels that a station of this step could take now. */
  List<EmulatedPanel> ready(Step step) {
    return Stream.concat(
            queue(step).stream(),
            step.equals(Step.FINAL_TEST)
                ? Stream.concat(
                        racks.panels(rack -> true, "ready").stream(), rooms.ready().stream())
                    .filter(this::forFinalTest)
                : Stream.empty())
        .toList();
  }

  /** Takes one of those. The caller then has it {@link #carryOn}. */
  Optional<EmulatedPanel> take(Step step, Predicate<EmulatedPanel> wanted, String operator) {
    return List.copyOf(queue(step)).stream()
        .filter(wanted)
        .filter(queue(step)::remove)
        .findFirst()
        .or(
            () ->
                step.equals(Step.FINAL_TEST)
                    ? aged(wanted.and(this::forFinalTest), operator)
                    : Optional.empty());
  }

  /** Moves on a panel that has aged, unless it waits for a final test. */
  boolean unloadAged() {
    return carryOn(aged(panel -> !forFinalTest(panel), Crew.OPERATOR));
  }

  /** The reference panel of a station that needs one. */
  Optional<EmulatedPanel> reference(StationSettings station) {
    return setup.file().references().values().stream()
        .filter(each -> station.referenceEvery() != null)
        .findFirst()
        .map(each -> stock.reference(each, station.id()));
  }

  boolean sendResult(Step step) {
    Optional<EmulatedPanel> panel = Optional.ofNullable(queue(step).poll());
    panel.ifPresent(next -> bench.sendResult(step, next));
    return carryOn(panel);
  }

  int queued() {
    return waiting.values().stream().mapToInt(Queue::size).sum();
  }

  /** One that a final test has found cold goes to be warmed. */
  void carryOn(EmulatedPanel panel, Answer last) {
    if (last.code().matches("final.(cooled|not-warm)")) {
      forFinalTest.put(panel.serial(), true);
      queue(Step.AGING).add(panel);
    } else {
      carryOn(panel);
    }
  }

  private boolean carryOn(Optional<EmulatedPanel> panel) {
    panel.ifPresent(this::carryOn);
    return panel.isPresent();
  }

  /** Takes a panel to where its record says, or sets it aside. */
  void carryOn(EmulatedPanel panel) {
    forFinalTest.remove(panel.serial());
    UnitSnapshot snapshot = Server.bean(UnitRecords.class).snapshot(panel.serial());
    Unit unit = snapshot.unit();
    boolean free =
        !unit.held
            && Shift.read(
                    sql ->
                        sql.first(
                            "select 1 from job where id = ? and state = 'RELEASED' and completed_at"
                                + " is null",
                            row -> 1,
                            unit.jobId))
                .isPresent();
    if (free && unit.state == Unit.State.PASSED) {
      packer.add(requireNonNull(unit.jobId), panel);
    } else if (free && unit.state == Unit.State.IN_WORK) {
      queue(requireNonNull(snapshot.progress().next())).add(panel);
    } else {
      carried.remove(panel.serial());
      mayNeedPanels |= unit.state != Unit.State.PACKED;
    }
  }

  Queue<EmulatedPanel> queue(Step step) {
    return waiting.computeIfAbsent(step.name(), name -> new ConcurrentLinkedQueue<>());
  }

  private Optional<EmulatedPanel> aged(Predicate<EmulatedPanel> wanted, String operator) {
    return racks.takeReady(wanted, operator).or(() -> rooms.takeReady(wanted, operator));
  }

  private boolean forFinalTest(EmulatedPanel panel) {
    return forFinalTest.computeIfAbsent(
        panel.serial(),
        serial -> {
          Progress progress = Server.bean(UnitRecords.class).snapshot(serial).progress();
          return Step.FINAL_TEST.equals(progress.next())
              || Collections.indexOfSubList(progress.steps(), List.of(Step.AGING, Step.FINAL_TEST))
                  >= 0;
        });
  }

  private List<StationSettings> stations(String kind) {
    return setup.file().stations().stream()
        .filter(station -> station.kind().key().equals(kind))
        .toList();
  }
}
