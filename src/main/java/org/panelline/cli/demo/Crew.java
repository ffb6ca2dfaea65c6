package org.panelline.cli.demo;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.panelline.base.Fault;
import org.panelline.base.LineClock;
import org.panelline.cli.Server;
import org.panelline.emulator.EmulatedLine;
import org.panelline.emulator.LabelCamera;
import org.panelline.emulator.PanelStock;
import org.panelline.emulator.device.EmulatedBoard;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.instrument.slot.Multiplexers;
import org.panelline.line.Answer;
import org.panelline.line.Entrance;
import org.panelline.line.LineSetup;
import org.panelline.line.Scan;
import org.panelline.line.StationSettings;
import org.panelline.line.UnitRecords;
import org.panelline.trace.Progress;
import org.panelline.trace.Step;
import org.panelline.trace.Unit;

/**
 * The demo's operators, a thread each. They carry panels and scan labels, and know of a panel only
 * what the stations tell them.
 */
final class Crew {
  static final String OPERATOR = "demo";
  private static final List<String> FINAL_TESTS = List.of("FINAL-1", "FINAL-2");
  private static final Duration HANDLING = Duration.ofSeconds(2);
  private static final Duration IDLE = Duration.ofSeconds(10);
  private static final int MOST_ERRORS = 5;

  private static final String NEXT_JOB =
      """
      select id, job.model, count(serial) from job left join unit on job_id = id
      where completed_at is null group by id
      having count(serial) filter (where state not in ('FAILED', 'SCRAPPED')) < quantity
      order by received_at, id limit 1\
      """;

  private final LineSetup setup;
  private final EmulatedLine line;
  private final PanelStock stock;
  private final AtomicBoolean stopping;
  private final Entrance entrance = Server.bean(Entrance.class);
  private final Map<Step, Queue<EmulatedPanel>> waiting = new EnumMap<>(Step.class);
  private final Map<String, Integer> errors = new ConcurrentHashMap<>();
  private final Packer packer;
  private final RackHands racks;
  private final List<Thread> threads = new ArrayList<>();
  private final AtomicReference<RuntimeException> failure = new AtomicReference<>();
  private String job = "";
  private volatile boolean dismissed;
  private volatile boolean mayNeedPanels = true;

  Crew(LineSetup setup, EmulatedLine line, PanelStock stock, AtomicBoolean stopping) {
    this.setup = setup;
    this.line = line;
    this.stock = stock;
    this.stopping = stopping;
    packer = new Packer(entrance, setup.file().catalog(), line.scale(Packer.STATION));
    racks = new RackHands(entrance, line);
    Stream.of(Step.values()).forEach(step -> waiting.put(step, new ConcurrentLinkedQueue<>()));
  }

  static void build(EmulatedLine line, int racks) {
    line.add("IDENTIFY", StationSettings.Kind.IDENTIFY)
        .add("POWER-ON", StationSettings.Kind.POWER_ON)
        .add("VCOM", StationSettings.Kind.VCOM);
    for (int i = 1; i <= racks; i++) {
      line.add("RACK-" + i, StationSettings.Kind.RACK, Multiplexers.MAX_SLOTS);
    }
    FINAL_TESTS.forEach(id -> line.add(id, StationSettings.Kind.FINAL_TEST));
    line.add(Packer.STATION, StationSettings.Kind.PACKING).withScaleAndPrinter(Packer.STATION);
  }

  /** Picks up whatever an earlier run left on the line, and starts. */
  void start() {
    try (LineClock.Hold ignored = setup.clock().hold()) {
      Shift.read(
              sql ->
                  sql.list(
                      "select serial, job_id, model from unit where state in ('IN_WORK', 'PASSED')"
                          + " order by serial",
                      row ->
                          stock.panel(
                              row.getString(1), row.getString(2), setup.spec(row.getString(3)))))
          .stream()
          .filter(panel -> !racks.putBack(panel))
          .forEach(this::carryOn);
      packer.resume();
      hire(() -> next(Step.POWER_ON, "POWER-ON") || identify());
      hire(() -> next(Step.VCOM, "VCOM"));
      hire(() -> racks.tend(queue(Step.AGING), this::carryOn));
      FINAL_TESTS.forEach(station -> hire(() -> finalTest(station)));
      hire(packer::pack);
    }
  }

  void rethrow() {
    Optional.ofNullable(failure.get())
        .filter(e -> !stopping.get())
        .ifPresent(
            e -> {
              throw e;
            });
  }

  void dismiss() {
    dismissed = true;
    for (Thread thread : threads) {
      try {
        thread.join(5000);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }

  static Answer expect(Answer answer, Answer.Status... fine) {
    if (!List.of(fine).contains(answer.status())) {
      throw new Fault("demo.unexpected", answer.message());
    }
    return answer;
  }

  /** {@code task} does one thing, or returns false if there was nothing to do. */
  private void hire(BooleanSupplier task) {
    Thread thread =
        new Thread(
            () -> {
              try (LineClock.Hold ignored = setup.clock().hold()) {
                while (!dismissed && !stopping.get()) {
                  setup.clock().sleep(task.getAsBoolean() ? HANDLING : IDLE);
                }
              } catch (RuntimeException e) {
                failure.compareAndSet(null, e);
              }
            },
            "crew-" + threads.size());
    thread.setDaemon(true);
    threads.add(thread);
    thread.start();
  }

  /** Starts a panel in the first job that lacks good ones. */
  private boolean identify() {
    if (!mayNeedPanels || queue(Step.AGING).size() > Multiplexers.MAX_SLOTS) {
      return false;
    }
    mayNeedPanels = false;
    Optional<Map.Entry<String, EmulatedPanel>> next =
        Shift.read(
            sql ->
                sql.first(
                    NEXT_JOB,
                    row ->
                        Map.entry(
                            row.getString(1),
                            stock.panel(
                                PanelStock.serial(row.getString(1), row.getLong(3)),
                                row.getString(1),
                                setup.spec(row.getString(2))))));
    next.ifPresent(
        start -> {
          mayNeedPanels = true;
          if (!start.getKey().equals(job)) {
            job = start.getKey();
            expect(
                entrance.scan(Scan.ofText("IDENTIFY", OPERATOR, "JOB/" + job)), Answer.Status.OK);
          }
          expect(
              entrance.scan(
                  Scan.ofPicture(
                      "IDENTIFY", OPERATOR, LabelCamera.panel(start.getValue().label()))),
              Answer.Status.OK);
          queue(Step.POWER_ON).add(start.getValue());
        });
    return next.isPresent();
  }

  private boolean next(Step step, String station) {
    Optional<EmulatedPanel> panel = Optional.ofNullable(queue(step).poll());
    panel.ifPresent(taken -> test(station, taken));
    return panel.isPresent();
  }

  /** A panel leaves its rack only when a final test is free, so that it stays warm. */
  private boolean finalTest(String station) {
    Optional<EmulatedPanel> panel = racks.takeReady(this::carryOn);
    panel.ifPresent(
        taken -> {
          setup.clock().sleep(HANDLING);
          test(station, taken);
        });
    return panel.isPresent();
  }

  private void test(String station, EmulatedPanel panel) {
    EmulatedBoard board = line.bus(station).board(1);
    board.mount(panel);
    Answer answer =
        entrance.scan(
            Scan.ofText(station, OPERATOR, panel.label()).attendedBy(line.attendant(station)));
    board.mount(null);
    boolean trouble =
        answer.status() != Answer.Status.PASS && answer.status() != Answer.Status.FAIL;
    if (trouble && errors.merge(panel.serial(), 1, Integer::sum) >= MOST_ERRORS) {
      expect(answer, Answer.Status.PASS);
    }
    setup.clock().sleep(HANDLING);
    carryOn(panel);
  }

  /** Takes a panel to where its record says. One that is due for its final test must be warmed. */
  private void carryOn(EmulatedPanel panel) {
    Unit unit = Server.bean(UnitRecords.class).standing(panel.serial()).unit();
    if (unit.state == Progress.State.PASSED) {
      packer.add(requireNonNull(unit.jobId), panel);
    } else if (unit.state == Progress.State.IN_WORK) {
      queue(unit.nextStep == Step.FINAL_TEST ? Step.AGING : requireNonNull(unit.nextStep))
          .add(panel);
    } else {
      mayNeedPanels = true;
    }
  }

  private Queue<EmulatedPanel> queue(Step step) {
    return requireNonNull(waiting.get(step));
  }
}
