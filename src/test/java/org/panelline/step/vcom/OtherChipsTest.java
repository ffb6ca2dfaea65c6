package org.panelline.step.vcom;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.panelline.Bench;
import org.panelline.Problems;
import org.panelline.SpecFiles;
import org.panelline.emulator.FastClock;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.emulator.panel.FlickerCurve;
import org.panelline.emulator.wire.Cable;
import org.panelline.emulator.wire.WireFault;
import org.panelline.files.WholeFiles;
import org.panelline.files.YamlValue;
import org.panelline.instrument.vcom.VcomChip;
import org.panelline.panel.PanelSpec;
import org.panelline.panel.TestPattern;
import org.panelline.plant.LineFile;
import org.panelline.trace.Findings;
import org.panelline.trace.Outcome;

/** Chips that are laid out otherwise than AUO's. */
class OtherChipsTest {
  /** As Linux's driver has it. */
  private static final String TPS65185 =
      "{address: 0x68, read: [{index: 4, data: xxxxxxxc}, {index: 3, data: cccccccc}], adjust:"
          + " [{index: 4, data: k0kkkkkc}, {index: 3, data: cccccccc}], store: {index: 4, data:"
          + " k1kkkkkk}, store-ms: 150, done: {index: 7, data: xxxxxxx1}}";

  /** A made-up chip with ten bits in one word. */
  private static final String WIDE =
      "{address: 0x75, read: {index: 0x12, data: xxxxxxcc cccccccc}, adjust: {index: 0x12, data:"
          + " 000000cc cccccccc}, store: {index: 0x12, data: 010000cc cccccccc}, reload: {index:"
          + " 0x52}, most-stores: 1}";

  private final Bench bench = new Bench();

  static Stream<Arguments> chips() {
    return Stream.of("stvm100", TPS65185, WIDE)
        .flatMap(chip -> Stream.of(Arguments.of(chip, "i2cdriver"), Arguments.of(chip, "usb-iss")));
  }

  @ParameterizedTest
  @MethodSource("chips")
  void theBestCodeIsStoredOnceAndProved(String chip, String bridge) {
    Bench own = new Bench(bridge, "ca310", new FastClock(Instant.EPOCH));
    PanelSpec spec = with(chip);
    int stride = Readings.stride(spec.vcom().chip().bits());
    EmulatedPanel panel =
        own.mount(
            spec,
            traits -> {
              traits.curve = new FlickerCurve(70, 1.4, 0, 1.2, 0);
              traits.storedCode = 59 * stride + stride / 2;
            });
    Findings first = own.trim();
    assertThat(first.verdict().outcome()).as("%s", first.verdict()).isEqualTo(Outcome.PASS);
    assertThat(panel.traits().storedCode)
        .isEqualTo((int) Bench.value(first, VcomTrim.CODE))
        .isCloseTo(70 * stride, within(stride));
    assertThat(own.trim().details()).containsEntry("stored", false);
    assertThat(panel.stores()).isOne();
    assertThat(panel.breaches()).isEmpty();
  }

  static Stream<Arguments> bytes() {
    return Stream.of(
        Arguments.of("stvm100", 0x45, "9e8b 9er 9er 9e8a"),
        Arguments.of(
            TPS65185,
            0x123,
            "d004r d004r d00405 d00323 d004r d004r d003r d003r d004r d004r d00444"),
        Arguments.of(WIDE, 0x2A5, "ea1202a5 ea12rr ea12rr ea1242a5"));
  }

  /** Every register reads 4 here, which a write must keep. */
  @ParameterizedTest
  @MethodSource("bytes")
  void theBytesAreThoseOfTheSources(String chip, int code, String expected) {
    List<String> sent = new ArrayList<>();
    VcomChip driver =
        new VcomChip(
            transfers ->
                transfers.stream()
                    .mapToInt(
                        t -> {
                          sent.add(
                              HexFormat.of().toHexDigits((byte) (t.address() << 1))
                                  + HexFormat.of().formatHex(t.written())
                                  + "r".repeat(t.readLength()));
                          return 4;
                        })
                    .toArray(),
            with(chip));
    driver.adjust(code);
    driver.read();
    driver.store(code);
    assertThat(String.join(" ", sent)).isEqualTo(expected);
  }

  @Test
  void noSearchWritesAnStvm100sMemoryWhateverBreaksOnTheWire() {
    PanelSpec spec = with("stvm100");
    for (WireFault fault : WireFault.values()) {
      boolean reached = true;
      for (int at = 0; reached; at++) {
        Bench faulty = new Bench();
        EmulatedPanel panel = faulty.mount(spec, traits -> traits.storedCode = 40);
        Cable cable = faulty.cables.get("bridge");
        long[] start = {0};
        int where = at;
        Iterator<VcomTrim.Key> keys =
            List.of(VcomTrim.Key.UP, VcomTrim.Key.UP, VcomTrim.Key.DOWN, VcomTrim.Key.GIVE_UP)
                .iterator();
        faulty.step(
            spec,
            TestPattern.FLICKER,
            (on, findings) -> {
              VcomChip chip = on.writableVcom();
              start[0] = cable.bytes();
              cable.failAfter(where, fault);
              try {
                faulty.trimmer(chip, findings).byEye(code -> keys.next());
              } finally {
                start[0] = cable.bytes() - start[0];
                cable.mend();
              }
            });
        reached = start[0] > at;
        assertThat(panel.stores()).as("%s at byte %d", fault, at).isZero();
      }
    }
    EmulatedPanel hopeless = bench.mount(spec, traits -> traits.curve = traits.curve.movedTo(140));
    assertThat(bench.trim().verdict().cause()).isEqualTo("vcom.at-end");
    VcomChip driver =
        new VcomChip(
            transfers -> {
              assertThat(transfers.get(0).written()[0] & 1).isOne();
              return new int[1];
            },
            spec);
    IntStream.range(0, 128).forEach(driver::adjust);
    assertThat(hopeless.stores()).isZero();
  }

  @Test
  void aStoreIsNotProvedByAPanelThatStayedOnOrWhoseMemoryIsWorn() {
    PanelSpec spec = with("stvm100");
    bench.mount(
        spec,
        traits -> {
          traits.storedCode = 40;
          traits.wornMemory = true;
        });
    assertThat(
            bench
                .step(
                    spec,
                    TestPattern.FLICKER,
                    (panel, findings) ->
                        bench
                            .trimmer(panel.writableVcom(), findings)
                            .byMeter(bench.meter, new LotPrior()))
                .verdict()
                .cause())
        .isEqualTo("vcom.unproven");
    assertThat(bench.trim().verdict().cause()).isEqualTo("vcom.not-stored");
  }

  @Test
  void anAdjustmentThatACrashLeftIsNotTakenForTheStoredCode() {
    PanelSpec spec = with("stvm100");
    EmulatedPanel panel =
        bench.mount(
            spec,
            traits -> {
              traits.curve = new FlickerCurve(70, 1.4, 0, 1.2, 0);
              traits.storedCode = 40;
            });
    Findings found =
        bench.step(
            spec,
            TestPattern.FLICKER,
            (on, findings) -> {
              VcomChip chip = on.writableVcom();
              chip.adjust(70);
              bench.trimmer(on, chip, findings).byMeter(bench.meter, new LotPrior());
            });
    assertThat(found.verdict().cause()).isEqualTo("vcom.was-adjusted");
    assertThat(panel.stores()).isZero();
  }

  @Test
  void aChipsOwnLimitOfStoresHolds() {
    EmulatedPanel panel = bench.mount(with(WIDE), traits -> traits.storedCode = 300);
    bench.storesCounted = 1;
    assertThat(bench.trim().verdict().cause()).isEqualTo("vcom.store-limit");
    assertThat(panel.stores()).isZero();
  }

  @Test
  void theKeysOfRelease1GiveTheSameChip() {
    assertThat(
            read(
                    "address: 0x74\n"
                        + "  max-clock-khz: 350\n"
                        + "  control-register: 0\n"
                        + "  code-register: 1\n"
                        + "  reset: 0x12\n"
                        + "  store: 0x0A",
                    "")
                .catalog()
                .get("OTHER")
                .vcom())
        .isEqualTo(Bench.CELL.vcom());
  }

  @Test
  void whatCouldStoreByMistakeIsRefusedAtTheStart() {
    Problems.assertRefused("chip.may-store", () -> with(TPS65185.replace("k0kkkkkc", "kkkkkkkc")));
    Problems.assertRefused("chip.bad-bits", () -> with(WIDE.replace("000000cc", "0000000c")));
    Problems.assertRefused("chip.bad-data", () -> with(WIDE.replace("000000cc", "00000cc")));
    String rack =
        "stations: [{id: R, kind: rack, slots: 8, bridge: 'i2cdriver:x', patterns: page%s}]";
    Problems.assertRefused("slot.chip-address", () -> read("chip: stvm100", rack.formatted("")));
    Problems.assertRefused(
        "slot.chip-address", () -> read("chip: " + WIDE, rack.formatted(", multiplexers: [0x75]")));
    assertThat(read("chip: stvm100", rack.formatted(", board: {ambient-sensor: 0x4E}")).stations())
        .hasSize(1);
  }

  @TempDir Path plant;

  private PanelSpec with(String chip) {
    return read("chip: " + chip, "").catalog().get("OTHER");
  }

  private LineFile read(String vcom, String line) {
    try {
      WholeFiles.write(
          plant.resolve("panels/other.yaml"),
          SpecFiles.spec("P500QVN04.0", "OTHER", null).replace("chip: auo", vcom).getBytes(UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return LineFile.read(YamlValue.parse("line", line), Optional.of(plant));
  }
}
