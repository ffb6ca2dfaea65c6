package org.panelline.step.aging;

import com.fasterxml.jackson.core.type.TypeReference;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.panelline.Bench;
import org.panelline.base.Fault;
import org.panelline.base.Refusal;
import org.panelline.emulator.EmulatedLine;
import org.panelline.emulator.FastClock;
import org.panelline.emulator.device.EmulatedBus;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.emulator.panel.Traits;
import org.panelline.files.Json;
import org.panelline.files.YamlValue;
import org.panelline.instrument.modbus.ModbusPart;
import org.panelline.instrument.pattern.PatternSource;
import org.panelline.panel.PanelSpec;
import org.panelline.plant.LineFile;
import org.panelline.plant.LineSetup;
import org.panelline.station.Equipment;
import org.panelline.trace.Findings;
import org.panelline.trace.Outcome;

/** A rack on emulated boards, with a store in memory, swept by hand on a fast clock. */
final class TestRack {
  final FastClock clock = new FastClock(Instant.parse("2027-03-14T00:00:00Z"));
  final EmulatedLine line = new EmulatedLine(clock, Optional.empty());
  final EmulatedBus bus;
  final Store store = new Store();
  final LineFile file;
  Rack rack;

  record Finished(String serial, Findings findings, Duration warm, List<AgingCurve.Point> curve) {
    Outcome outcome() {
      return findings.verdict().outcome();
    }

    double minutes() {
      return Bench.value(findings, "aged");
    }
  }

  /** Keeps runs as the database does, and can be down. */
  static final class Store implements RunStore {
    final Map<String, String> states = new LinkedHashMap<>();
    final Map<String, ByteArrayOutputStream> samples = new HashMap<>();
    final List<Finished> finished = new ArrayList<>();
    final Map<Integer, LeftPanel> left = new HashMap<>();
    boolean down;

    @Override
    public synchronized List<RunState> open() {
      return states.values().stream()
          .map(json -> Json.read(json, new TypeReference<RunState>() {}))
          .toList();
    }

    @Override
    public synchronized void start(Snapshot run, String operator) {
      requireUp();
      if (states.putIfAbsent(run.serial(), run.state()) != null) {
        throw new Refusal("aging.in-other-slot", run.serial(), "R", 0);
      }
      samples.put(run.serial(), new ByteArrayOutputStream());
    }

    @Override
    public synchronized void save(List<Snapshot> runs) {
      requireUp();
      for (Snapshot run : runs) {
        states.put(run.serial(), run.state());
        samples.get(run.serial()).writeBytes(run.newSamples());
      }
    }

    @Override
    public synchronized void finish(
        Snapshot run, Findings findings, String operator, Instant at, long nanos, boolean stays) {
      save(List.of(run));
      if (stays) {
        left.put(run.slot(), new LeftPanel(run.slot(), run.serial(), findings.verdict()));
      }
      states.remove(run.serial());
      finished.add(
          new Finished(
              run.serial(),
              findings,
              run.warm(),
              AgingCurve.unpack(samples.remove(run.serial()).toByteArray())));
    }

    @Override
    public synchronized List<LeftPanel> left() {
      return List.copyOf(left.values());
    }

    @Override
    public synchronized void takeOut(int slot) {
      requireUp();
      left.remove(slot);
    }

    private void requireUp() {
      if (down) {
        throw new Fault("store.failed", "It is down.");
      }
    }
  }

  TestRack(int slots, String settings) {
    this(slots, settings, "");
  }

  TestRack(int slots, String settings, String board) {
    this(line -> line.add("R", "rack", slots).with("board: {" + board + "}"), settings);
  }

  /** A rack as a plant's line file has it, but for its ID and kind. */
  static TestRack like(String station) {
    return new TestRack(
        line ->
            line.addLike(
                LineFile.read(
                        YamlValue.parse("line", "stations: [{id: R, kind: rack, " + station + "}]"),
                        Optional.empty())
                    .stations()
                    .get(0)),
        "");
  }

  private TestRack(Consumer<EmulatedLine> build, String settings) {
    clock.ignoreAlarms();
    build.accept(line);
    bus = line.bus("R");
    file = LineFile.read(YamlValue.parse("line", line.lineFile(settings)), Optional.empty());
    restart();
  }

  /** As after kill -9: nothing is saved or switched off, and every driver is new. */
  void restart() {
    Equipment equipment =
        new Equipment(file.stations().get(0), new LineSetup(file, clock, line.opener()));
    rack =
        new Rack(
            "R",
            equipment.slots(),
            equipment.find(PatternSource.class),
            equipment.part(ModbusPart.AIR),
            file.settings(AgingSettings.class),
            file.catalog(),
            clock,
            store);
    rack.sweep();
  }

  EmulatedPanel load(int slot, PanelSpec spec, Consumer<Traits> change) {
    EmulatedPanel panel = Bench.panel(spec, slot, clock, change);
    bus.board(slot).mount(panel);
    scan(slot);
    return panel;
  }

  /** Scans the slot, and the panel that is really in it. */
  Rack.ScanResult scan(int slot) {
    EmulatedPanel panel = bus.board(slot).panel().orElseThrow();
    return rack.scan(slot, panel.serial(), panel.spec(), false, "test");
  }

  void run(Duration time) {
    for (long end = clock.nanos() + time.toNanos(); clock.nanos() < end; ) {
      clock.sleep(Duration.ofSeconds(1));
      if (rack.due()) {
        rack.sweep();
        if (!store.down) {
          rack.save();
        }
      }
    }
  }

  void runMinutes(double minutes) {
    run(Duration.ofSeconds(Math.round(minutes * 60)));
  }

  double minutes(int slot) {
    return rack.view(slot).credited().toMillis() / 60_000.0;
  }
}
