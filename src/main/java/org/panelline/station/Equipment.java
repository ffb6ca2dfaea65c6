package org.panelline.station;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.panelline.base.Fault;
import org.panelline.instrument.Drivers;
import org.panelline.instrument.Instrument;
import org.panelline.instrument.InstrumentSettings;
import org.panelline.instrument.bridge.I2cBridge;
import org.panelline.instrument.bridge.I2cChannel;
import org.panelline.instrument.label.LabelPrinter;
import org.panelline.instrument.label.WiredScanner;
import org.panelline.instrument.meter.LightMeter;
import org.panelline.instrument.modbus.ModbusPart;
import org.panelline.instrument.pattern.PatternSource;
import org.panelline.instrument.power.BoardSettings;
import org.panelline.instrument.power.BoardSlot;
import org.panelline.instrument.power.FixtureSettings;
import org.panelline.instrument.power.FixtureSlot;
import org.panelline.instrument.power.Multiplexers;
import org.panelline.instrument.power.Slot;
import org.panelline.panel.PanelSpec;
import org.panelline.panel.PowerSequence;
import org.panelline.panel.TestPattern;
import org.panelline.plant.LineSetup;
import org.panelline.plant.StationSettings;
import org.panelline.plant.StepKinds;
import org.panelline.trace.Step;

/** A station's instruments and slots. Making it checks the settings and touches no port. */
public final class Equipment implements AutoCloseable {
  private final LineSetup setup;
  private final Map<String, Instrument> instruments = new LinkedHashMap<>();
  private final List<Slot> slots = new ArrayList<>();

  public Equipment(StationSettings station, LineSetup setup) {
    this.setup = setup;
    Drivers drivers = new Drivers(setup.opener());
    station
        .instruments()
        .forEach(
            (role, settings) ->
                instruments.put(
                    role,
                    switch (role) {
                      case "bridge" -> drivers.bridge(settings);
                      case "meter" -> drivers.meter(settings);
                      case "patterns" -> drivers.patterns(settings);
                      case "scale" -> drivers.scale(settings);
                      case "printer" -> drivers.printer(settings);
                      case "scanner" -> drivers.scanner(settings);
                      case "supply" -> drivers.supply(settings);
                      default -> drivers.modbus(settings, station.slots());
                    }));
    find(PatternSource.class).ifPresent(source -> requirePatterns(station, source));
    if (Step.VCOM.equals(station.step())) {
      find(LightMeter.class).ifPresent(LightMeter::requireFlicker);
    }
    Optional.ofNullable(station.board()).ifPresent(board -> addBoards(station, board));
    Optional.ofNullable(station.fixture()).ifPresent(fixture -> addFixtures(station, fixture));
  }

  private void addBoards(StationSettings station, BoardSettings board) {
    I2cChannel bus = bus();
    Multiplexers multiplexers = new Multiplexers(bus, station.multiplexers(), board);
    PowerSequence.Down any =
        setup.file().catalog().all().stream()
            .map(spec -> spec.power().downOrNone())
            .reduce(PowerSequence.Down.NONE, PowerSequence.Down::and);
    for (int i = 0; i < station.slots(); i++) {
      BoardSlot slot =
          new BoardSlot(
              slotName(station, i),
              station.hasSlots() ? multiplexers.channel(i) : bus,
              board,
              setup.clock());
      slot.expect(any);
      slots.add(slot);
    }
  }

  private void addFixtures(StationSettings station, FixtureSettings fixture) {
    FixtureSlot.Wiring wiring =
        new FixtureSlot.Wiring(
            part(ModbusPart.RELAYS),
            part(ModbusPart.VDD),
            part(ModbusPart.BACKLIGHT),
            part(ModbusPart.SURFACE),
            find(I2cBridge.class).map(bridge -> bus()));
    for (int i = 0; i < station.slots(); i++) {
      slots.add(new FixtureSlot(slotName(station, i), i, wiring, fixture, setup.clock()));
    }
  }

  private static String slotName(StationSettings station, int index) {
    return station.hasSlots()
        ? String.format(Locale.ROOT, "%s/%02d", station.id(), index + 1)
        : station.id();
  }

  public Optional<ModbusPart> part(String role) {
    return Optional.ofNullable(instruments.get(role)).map(ModbusPart.class::cast);
  }

  public Collection<Instrument> instruments() {
    return instruments.values();
  }

  public List<Slot> slots() {
    return slots;
  }

  public <T extends Instrument> Optional<T> find(Class<T> type) {
    return instruments.values().stream().filter(type::isInstance).map(type::cast).findFirst();
  }

  public <T extends Instrument> T get(Class<T> type) {
    return find(type).orElseThrow();
  }

  /** The bridge's bus. On a fast clock, whose delays are no delays, it serves only an emulator. */
  private I2cChannel bus() {
    I2cBridge bridge = get(I2cBridge.class);
    return transfers -> {
      if (setup.clock().fast()
          && !bridge.emulated()
          && !bridge.identify().contains(Instrument.EMULATED_MARK)) {
        throw new Fault("line.fast-clock");
      }
      return bridge.run(transfers);
    };
  }

  /** An instrument past its calibration date blocks its station. */
  public void requireCalibrated() {
    LocalDate today = LocalDate.ofInstant(setup.clock().now(), setup.file().zone());
    instruments.values().forEach(instrument -> instrument.settings().requireCalibrated(today));
  }

  public boolean emulated() {
    return setup.file().emulated() || instruments.values().stream().anyMatch(Instrument::emulated);
  }

  /** The instruments as a result records them. */
  public List<Map<String, String>> describe() {
    return instruments.values().stream()
        .filter(
            instrument ->
                !(instrument instanceof LabelPrinter || instrument instanceof WiredScanner))
        .map(
            instrument -> {
              InstrumentSettings settings = instrument.settings();
              Map<String, String> facts = new LinkedHashMap<>();
              facts.put("role", settings.role());
              facts.put("address", settings.name());
              facts.put("identity", instrument.lastIdentity());
              Optional.ofNullable(settings.assetId()).ifPresent(id -> facts.put("id", id));
              Optional.ofNullable(settings.calibrationDue())
                  .ifPresent(due -> facts.put("calibrationDue", due.toString()));
              return facts;
            })
        .toList();
  }

  @Override
  public void close() {
    instruments.values().forEach(Instrument::close);
  }

  private void requirePatterns(StationSettings station, PatternSource source) {
    Step step = station.step();
    List<TestPattern> own =
        step == null
            ? List.of()
            : StepKinds.find(step.kind()).orElseThrow().patterns(setup.file().processes(), step);
    for (PanelSpec spec : setup.file().catalog().all()) {
      Stream.of(station.kind().patterns().apply(spec), own, List.of(TestPattern.BLACK))
          .flatMap(List::stream)
          .filter(pattern -> !source.offers(pattern))
          .findFirst()
          .ifPresent(
              pattern -> {
                throw source
                    .settings()
                    .options()
                    .get("commands")
                    .refuse("patterns.not-offered", source.settings().name(), pattern.key());
              });
    }
  }
}
