package org.panelline.step.aging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.panelline.Bench;
import org.panelline.Problems;
import org.panelline.base.Message;
import org.panelline.emulator.panel.Defect;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.emulator.wire.WireFault;
import org.panelline.files.YamlValue;
import org.panelline.instrument.Drivers;
import org.panelline.instrument.InstrumentSettings;
import org.panelline.instrument.link.Link;
import org.panelline.instrument.modbus.ModbusPart;
import org.panelline.instrument.modbus.Placement;
import org.panelline.instrument.power.Slot;
import org.panelline.panel.PanelSpec;
import org.panelline.plant.LineFile;
import org.panelline.plant.LineSetup;
import org.panelline.station.Equipment;
import org.panelline.trace.Entry;
import org.panelline.trace.Findings;
import org.panelline.trace.Outcome;

/** Racks and rooms on a plant's own relays, meters and sensors. */
class ModbusRackTest {
  static final String RELAYS =
      "slots: 2, power-order: fixture, relays: {use: 'modbus-rtu:bus', map: waveshare-relay, unit:"
          + " 1}, vdd-meter: {use: 'modbus-rtu:bus', map: pzem-017, unit: 11}";
  private static final String AIR = "air-sensor: {use: 'modbus-rtu:bus', map: xy-md02, unit: 40}";
  private static final String PLC =
      "slots: 2, power-order: fixture, relays: {use: 'modbus-tcp:plc', unit: 0, map: {channels: 2,"
          + " switch: {holding: 100}}}, vdd-meter: {use: 'modbus-tcp:plc', unit: 0, map: {channels:"
          + " 2, stride: 4, volts: {holding: 0, type: float32, low-word-first: true}, amps:"
          + " {holding: 2, type: int32, scale: 0.001}}}, backlight-meter: {use: 'modbus-tcp:plc',"
          + " unit: [7, 9], map: pzem-017}, surface-sensor: {use: 'modbus-tcp:plc', unit: 0,"
          + " channels: 2, map: {celsius: {input: 0, scale: 0.1, offset: -40}}}";

  @Test
  void aCellAgesAndItsRecordSaysWhoKeptTheOrderAndWhatWasNotWatched() {
    TestRack rack = TestRack.like(RELAYS + ", " + AIR);
    EmulatedPanel panel = rack.load(2, Bench.CELL, traits -> {});
    rack.runMinutes(61);
    Findings findings = rack.scan(2).ended().orElseThrow();
    assertThat(findings.verdict().outcome()).isEqualTo(Outcome.PASS);
    assertThat(findings.details())
        .containsEntry(
            Entry.REMARKS, Map.of(Slot.KEEPER, "fixture", "not-monitored", "surface-temperature"));
    assertThat(Bench.value(findings, "humidity-highest")).isEqualTo(45);
    assertThat(rack.store.finished.get(0).curve())
        .allMatch(point -> point.surfaceCelsius() == null && point.ambientCelsius() == 25);
    assertThat(panel.pins()).isEqualTo(EmulatedPanel.Pins.OFF);
    assertThat(panel.breaches()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"SHORTS_WHILE_AGING, vdd-current", "OVERHEATS, surface-temperature"})
  void aPlcGuardsAModule(Defect defect, String cause) {
    TestRack rack = TestRack.like(PLC);
    PanelSpec spec = Bench.CATALOG.get("P650QVN01.0");
    EmulatedPanel good = rack.load(1, spec, traits -> {});
    EmulatedPanel bad = rack.load(2, spec, traits -> defect.afflict(traits, spec));
    rack.runMinutes(30);
    assertThat(rack.store.finished)
        .singleElement()
        .satisfies(run -> assertThat(run.findings().verdict().cause()).isEqualTo(cause));
    assertThat(List.of(good.pins().vdd(), bad.pins().vdd())).containsExactly(true, false);
    assertThat(rack.minutes(1)).isBetween(29.5, 30.5);
  }

  @ParameterizedTest
  @CsvSource({
    "25, 91, humidity",
    "25, 9, humidity",
    "45, 69, wet-bulb",
    "51, 20, ambient-temperature",
    "45, 65,"
  })
  void badAirPausesARackOfEitherKind(double celsius, double humidity, String cause) {
    for (String slots : List.of(RELAYS, "slots: 2, bridge: 'i2cdriver:x', patterns: page")) {
      TestRack rack = TestRack.like(slots + ", " + AIR);
      EmulatedPanel panel = rack.load(1, Bench.CELL, traits -> traits.warmingCelsius = 5);
      rack.bus.board(1).ambient(celsius);
      rack.bus.board(1).humidity(humidity);
      rack.clock.sleep(Duration.ofSeconds(2));
      rack.runMinutes(2);
      assertThat(rack.rack.view(1).trouble())
          .isEqualTo(cause == null ? null : Message.of("aging.paused", cause));
      assertThat(rack.minutes(1) > 0).isEqualTo(cause == null);
      assertThat(panel.pins().vdd()).isTrue();
    }
  }

  @Test
  void theWetBulbIsThatOfStullsExample() {
    assertThat(AirSensor.wetBulb(20, 50)).isCloseTo(13.7, within(0.01));
  }

  @Test
  void aSilentMeterSwitchesOnlyItsSlotOffAndASilentAirSensorLeavesTheGuard() {
    TestRack rack = TestRack.like(RELAYS + ", " + AIR);
    EmulatedPanel blind = rack.load(1, Bench.CELL, traits -> {});
    EmulatedPanel shorted =
        rack.load(2, Bench.CELL, traits -> Defect.SHORTS_WHILE_AGING.afflict(traits, Bench.CELL));
    rack.line.modbus("R", "air-sensor").silence(11, true);
    rack.runMinutes(2);
    assertThat(List.of(blind.pins().vdd(), shorted.pins().vdd())).containsExactly(false, true);
    rack.line.modbus("R", "air-sensor").silence(11, false);
    rack.line.modbus("R", "air-sensor").silence(40, true);
    rack.runMinutes(25);
    assertThat(rack.minutes(1)).isZero();
    assertThat(List.of(blind.pins().vdd(), shorted.pins().vdd())).containsExactly(true, false);
  }

  @Test
  void timeBetweenTwoSpellsThatNobodyWatchedIsNotCredited() {
    TestRack rack = TestRack.like(RELAYS);
    rack.load(1, Bench.CELL, traits -> {});
    for (int spell = 0; spell < 2; spell++) {
      rack.runMinutes(10);
      rack.line.cable("R", "relays").pull();
      rack.runMinutes(2);
      assertThat(rack.rack.view(1).unguarded()).isTrue();
      rack.line.cable("R", "relays").mend();
    }
    rack.runMinutes(1);
    assertThat(rack.minutes(1)).isBetween(10.0, 11.0);
  }

  @ParameterizedTest
  @ValueSource(strings = {RELAYS, PLC})
  void noMishapEarnsMoreThanThePanelWasLit(String station) {
    for (int seed = 0; seed < 12; seed++) {
      Random random = new Random(seed);
      TestRack rack = TestRack.like(station);
      List<EmulatedPanel> panels =
          List.of(rack.load(1, Bench.CELL, traits -> {}), rack.load(2, Bench.CELL, traits -> {}));
      for (int event = 0; event < 40; event++) {
        switch (random.nextInt(8)) {
          case 0 -> {
            rack.bus.cutPower();
            rack.run(Duration.ofSeconds(random.nextInt(90)));
            rack.bus.restorePower();
          }
          case 1 -> rack.restart();
          default ->
              rack.line
                  .cable("R", "relays")
                  .failAfter(
                      random.nextInt(120),
                      WireFault.values()[random.nextInt(WireFault.values().length)]);
        }
        rack.run(Duration.ofSeconds(random.nextInt(90)));
        for (int slot = 1; slot <= 2; slot++) {
          assertThat(rack.rack.view(slot).credited())
              .as("seed %d", seed)
              .isLessThanOrEqualTo(panels.get(slot - 1).litTime());
        }
      }
      assertThat(rack.store.finished).as("no garbled reply ends a run").isEmpty();
    }
  }

  @Test
  void aRelayIsClosedWithItsMakersBytesAndOneThatSticksIsFound() {
    Echo echo = new Echo();
    ModbusPart relays =
        new Drivers(echo)
            .modbus(
                InstrumentSettings.read(
                    "relays",
                    YamlValue.parse(
                        "line", "{use: 'modbus-rtu:bus', map: waveshare-relay, unit: 1}")),
                1);
    relays.set(0, true);
    assertThat(echo.sent).containsExactly("01050000ff008c3a");
    TestRack rack = TestRack.like(RELAYS);
    rack.line
        .modbus("R", "relays")
        .wire(
            "vdd-meter",
            new Placement(
                List.of(
                    Placement.read(rack.file.stations().get(0).instruments().get("vdd-meter"), 2)
                        .slots()
                        .get(1))));
    rack.load(1, Bench.CELL, traits -> {});
    rack.load(2, Bench.CELL, traits -> {});
    assertThat(rack.store.finished.get(0).findings().verdict().cause())
        .as("its meter is another slot's")
        .isEqualTo("slot.not-switched");
  }

  /** Echoes what it is sent. */
  private static final class Echo implements Link.Opener, Link {
    final List<String> sent = new ArrayList<>();
    private ByteBuffer echo = ByteBuffer.allocate(0);

    @Override
    public Link open(String address, Framing framing) {
      return this;
    }

    @Override
    public void write(byte[] bytes) {
      sent.add(HexFormat.of().formatHex(bytes));
      echo = ByteBuffer.wrap(bytes);
    }

    @Override
    public int read(byte[] into, int offset, int length, Duration wait) {
      int count = Math.min(length, echo.remaining());
      echo.get(into, offset, count);
      return count;
    }

    @Override
    public void close() {}
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          power-order: fixture,      | bridge: 'i2cdriver:x', patterns: page,  | line.fixture-key
          slots: 2,                  | slots: 2, board: {},                    | line.board-key
          pzem-017                   | xy-md02                                 | modbus.lacks
          unit: 11                   | unit: [11]                              | modbus.few-units
          unit: 11                   | unit: [11, 11]                          | modbus.overlap
          unit: 11                   | unit: 0                                 | yaml.out-of-range
          waveshare-relay            | {switch: {input: 0}}                    | modbus.bad-switch
          waveshare-relay            | {switch: {coil: 0, holding: 0}}         | modbus.bad-cell
          pzem-017                   | pzem-017, baud: 19200                   | modbus.unalike
          """)
  void aWrongSettingIsRefused(String right, String wrong, String code) {
    Problems.assertRefused(
        code,
        () -> {
          LineFile file = read("{id: R, kind: rack, " + RELAYS.replace(right, wrong) + "}");
          new Equipment(file.stations().get(0), LineSetup.real(file)).close();
        });
  }

  @Test
  void twoRacksShareAServerButNoRelay() {
    String both =
        "{id: A, kind: rack, "
            + RELAYS
            + "}, {id: B, kind: rack, "
            + RELAYS.replace("unit: 11", "unit: 21").replace("unit: 1}", "unit: %d}")
            + "}";
    Problems.assertRefused("line.used-twice", () -> read(both.formatted(2)));
    Problems.assertRefused("line.used-twice", () -> read(both.formatted(1).replace("rtu", "tcp")));
    assertThat(read(both.formatted(2).replace("rtu", "tcp")).stations()).hasSize(2);
  }

  @Test
  void aRoomCountsOnlyTimeWithPowerAndAirThatSuitsTheModel() {
    TestRack room = TestRack.like(RELAYS + ", " + AIR);
    Equipment equipment =
        new Equipment(
            room.file.stations().get(0), new LineSetup(room.file, room.clock, room.line.opener()));
    RoomClock count =
        new RoomClock(
            equipment.part(ModbusPart.AIR).map(part -> new AirSensor(part, room.clock)),
            room.file.catalog(),
            room.file.settings(AgingSettings.class),
            room.clock);
    Stream.<Runnable>of(
            () -> {},
            room.bus::cutPower,
            room.bus::restorePower,
            () -> room.bus.board(1).humidity(85))
        .forEach(
            change -> {
              change.run();
              for (int second = 0; second < 600; second++) {
                if (count.due()) {
                  count.sample();
                }
                room.clock.sleep(Duration.ofSeconds(1));
              }
            });
    assertThat(
            Stream.of("P500QVN04.0", "P650QVN01.0")
                .map(model -> count.nanos(model) / 1_000_000_000))
        .containsExactly(590L + 1190, 590L + 590);
    assertThat(count.obstacle(Stream.of("P500QVN04.0"))).isEmpty();
    assertThat(count.obstacle(Stream.of("P650QVN01.0")))
        .contains(Message.of("aging.paused", "humidity"));
    assertThat(count.unbroken(Duration.ofHours(1)).toMinutes()).isEqualTo(20);
  }

  private static LineFile read(String stations) {
    return LineFile.read(YamlValue.parse("line", "stations: [" + stations + "]"), Optional.empty());
  }
}
