package org.panelline.plant;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.panelline.Problems.assertRefused;

import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.panelline.Bench;
import org.panelline.emulator.EmulatedLine;
import org.panelline.emulator.FastClock;
import org.panelline.emulator.device.Device;
import org.panelline.emulator.device.I2cDriverDevice;
import org.panelline.emulator.wire.Cable;
import org.panelline.emulator.wire.DirectLink;
import org.panelline.files.YamlValue;
import org.panelline.instrument.link.Link;
import org.panelline.station.Equipment;

class LineFileTest {

  @Test
  void theLineFileInTheDocsIsValid() {
    LineSetup setup = LineSetup.real(LineFile.read(Path.of("docs/line.yaml")));
    assertThat(setup.file().stations())
        .extracting(station -> station.kind().key())
        .containsAll(
            StepKinds.stations().stream()
                .map(StationKind::key)
                .filter(key -> !key.matches("label-check|route|parts|visual|room|dock"))
                .toList());
    assertThat(setup.file().stations())
        .allSatisfy(
            station ->
                assertThat(new Equipment(station, setup).instruments())
                    .hasSameSizeAs(station.instruments().values()));
    LineFile defaults = LineFile.read(YamlValue.parse("line", "name: Line 1"), Optional.empty());
    assertThat(List.of(setup.file().stepSettings(), setup.file().inspection()))
        .as("it shows the true defaults")
        .containsExactly(defaults.stepSettings(), defaults.inspection());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          vcom: {setle-ms: 5}                                                                  | yaml.misspelt-key
          vcom: {settle-ms: 5 ms}                                                              | yaml.not-number
          time-zone: Mars                                                                      | line.bad-zone
          mes: {jobs-url: ftp://mes/jobs}                                                      | line.bad-url
          processes: {P9: []} | spec.unknown-model
          processes: {P500QVN04.0: [agin]} | process.unknown-step
          processes: {P500QVN04.0: [aging, Aging]} | process.step-twice
          processes: {P500QVN04.0: [identify, aging]} | process.always
          processes: {P500QVN04.0: } | process.not-list
          processes: {P500QVN04.0: aging} | process.not-list
          processes: {P650QVN01.0: [vcom]} | process.unfit
          processes: {P645HW03 V0: [], p645hw03v0: []} | process.model-twice
          steps: {aging: {kind: label-check}} | process.bad-name
          steps: {burn-in: {kind: aging}} | process.bad-kind
          steps: {sticker: {kind: label-check, lest: 3}} | yaml.misspelt-key
          stations: [{id: A, kind: label-check}] | process.none-of-kind
          stations: [{id: A, kind: power-on, step: vcom, bridge: 'i2cdriver:x', patterns: page}] | process.which-step
          stations: [{id: A, kind: packing, step: vcom}] | line.key-not-for-kind
          inspection: {max-colling-minutes: 1} | yaml.misspelt-key
          stations: [{id: a b, kind: packing}]                                                 | line.bad-station-id
          stations: [{id: A, kind: packing}, {id: A, kind: identify}]                          | line.used-twice
          stations: [{id: A, kind: packing, slots: 3}]                                         | line.key-not-for-kind
          stations: [{id: A, kind: rack, slots: 57, bridge: 'i2cdriver:x', patterns: page}]    | yaml.out-of-range
          stations: [{id: A, kind: vcom, bridge: 'i2cdriver:x', patterns: page}]               | yaml.missing
          stations: [{id: A, kind: vcom, bridge: 'usb-iss:x', patterns: page, meter: ca310:x}] | line.used-twice
          """)
  void aBadSettingIsRefusedWithItsLine(String setting, String code) {
    assertThat(
            assertRefused(
                code,
                () ->
                    LineFile.read(
                        YamlValue.parse("line.yaml", "name: L\n" + setting), Optional.empty())))
        .startsWith("line.yaml, line 2:");
  }

  @Test
  void aFastClockIsOnlyForEmulatedInstruments() {
    FastClock clock = new FastClock(Instant.EPOCH);
    assertRefused(
        "line.fast-clock", () -> new LineSetup(LineFile.defaults(), clock, Link.Opener.SYSTEM));
    EmulatedLine line = new EmulatedLine(clock, Optional.empty()).add("ON", "power-on");
    LineFile claimed = LineFile.read(YamlValue.parse("line", line.lineFile("")), Optional.empty());
    Device unmarked =
        new Device() {
          private final Device bridge = new I2cDriverDevice(line.bus("ON"));

          @Override
          public void arrival() {
            bridge.arrival();
          }

          @Override
          public void receive(int value, ByteArrayOutputStream reply) {
            ByteArrayOutputStream own = new ByteArrayOutputStream();
            bridge.receive(value, own);
            reply.writeBytes(
                own.toString(ISO_8859_1).replace("EMULATED", "DO01JUOO").getBytes(ISO_8859_1));
          }

          @Override
          public void unplugged() {}
        };
    Cable cable = new Cable(unmarked, line.bus("ON"));
    Equipment equipment =
        new Equipment(
            claimed.stations().get(0),
            new LineSetup(claimed, clock, (address, framing) -> new DirectLink(cable)));
    assertRefused("line.fast-clock", () -> equipment.slots().get(0).powerUp(Bench.CELL));
  }

  @Test
  void noBreakSpacesInTheLayoutAreSpacesAndThoseInAValueStay() {
    YamlValue yaml =
        YamlValue.parse("f", "stations:\n~~-~id:~A\n~~~~name:~Line~1".replace('~', '\u00A0'));
    YamlValue station = yaml.get("stations").items().get(0);
    assertThat(station.get("id").text()).isEqualTo("A");
    assertThat(station.get("name").text()).isEqualTo("Line\u00A01");
  }
}
