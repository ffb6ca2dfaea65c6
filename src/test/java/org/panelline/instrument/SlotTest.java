package org.panelline.instrument;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.panelline.Problems.assertRefused;
import static org.panelline.Problems.assertSays;

import java.time.Instant;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.panelline.Bench;
import org.panelline.Sweep;
import org.panelline.emulator.FastClock;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.emulator.wire.Cable;
import org.panelline.emulator.wire.WireFault;
import org.panelline.files.YamlValue;
import org.panelline.instrument.power.BoardSettings;
import org.panelline.instrument.power.BoardSlot;
import org.panelline.instrument.power.Multiplexers;
import org.panelline.instrument.power.Slot;
import org.panelline.panel.PanelSpec;
import org.panelline.panel.TestPattern;

class SlotTest {

  static Stream<Arguments> modelsAndBridges() {
    return Bench.CATALOG.all().stream()
        .flatMap(
            spec ->
                Stream.of("i2cdriver", "usb-iss")
                    .map(bridge -> Arguments.of(spec.model(), bridge)));
  }

  @ParameterizedTest
  @MethodSource("modelsAndBridges")
  void noFaultAtAnyByteBreachesASequenceOrLeavesThePanelOn(String model, String bridge) {
    PanelSpec spec = Bench.CATALOG.get(model);
    for (WireFault fault : WireFault.values()) {
      for (int at = fault.ordinal() % Sweep.STEP; ; at += Sweep.STEP) {
        Bench bench = new Bench(bridge, "ca310", new FastClock(Instant.EPOCH));
        EmulatedPanel panel = bench.mount(spec, traits -> {});
        bench.slot.powerDown();
        Cable cable = bench.cables.get("bridge");
        long start = cable.bytes();
        cable.failAfter(at, fault);
        bench.step(spec, TestPattern.BLACK, (on, findings) -> on.sample());
        boolean reached = cable.bytes() - start > at;
        assertThat(panel.pins()).as("%s at byte %d", fault, at).isEqualTo(EmulatedPanel.Pins.OFF);
        bench.step(spec, TestPattern.BLACK, (on, findings) -> on.sample());
        assertThat(panel.breaches()).as("%s at byte %d", fault, at).isEmpty();
        if (!reached) {
          assertThat(panel.litTime()).isPositive();
          break;
        }
      }
    }
  }

  @Test
  void anExceptionInAStepStillPowersDown() {
    Bench bench = new Bench();
    EmulatedPanel panel = bench.mount(Bench.CELL, traits -> {});
    assertThatThrownBy(
            () ->
                bench.step(
                    Bench.CELL,
                    TestPattern.BLACK,
                    (on, findings) -> {
                      on.writableVcom().reload();
                      throw new IllegalStateException("a bug");
                    }))
        .hasMessage("a bug");
    assertThat(panel.pins()).isEqualTo(EmulatedPanel.Pins.OFF);
    assertThat(panel.breaches()).isEmpty();
  }

  @Test
  void aPowerDownThatCannotGetThroughWarnsAndIsDoneLater() {
    Bench bench = new Bench();
    EmulatedPanel panel = bench.mount(Bench.CELL, traits -> {});
    assertSays(
        "slot.maybe-live",
        bench
            .step(
                Bench.CELL, TestPattern.BLACK, (on, findings) -> bench.cables.get("bridge").pull())
            .verdict()
            .message());
    assertThat(bench.slot.mayBeLive()).isTrue();
    bench.cables.get("bridge").mend();
    bench.slot.powerDown();
    assertThat(panel.pins()).isEqualTo(EmulatedPanel.Pins.OFF);
  }

  @Test
  void noI2cGoesToAModelWithoutAVcomProcedure() {
    Bench bench = new Bench();
    PanelSpec module = Bench.CATALOG.get("P500QVF01.0");
    EmulatedPanel panel = bench.mount(module, traits -> {});
    assertRefused(
        "vcom.no-procedure",
        () -> bench.step(module, TestPattern.BLACK, (on, findings) -> on.writableVcom()));
    assertThat(panel.breaches()).isEmpty();
  }

  @Test
  void aMultiplexerCannotHaveTheVcomChipsAddress() {
    assertRefused(
        "slot.vcom-address",
        () -> Multiplexers.addresses(YamlValue.parse("line", "[0x70, 0x74]"), 16));
    assertThat(Multiplexers.addresses(YamlValue.empty(), 56)).hasSize(7).doesNotContain(0x74);
  }

  @Test
  void aBoardWithoutABacklightMonitorTakesOnlyOpenCells() {
    Bench bench = new Bench();
    Slot slot =
        new BoardSlot(
            "A",
            bench.bridge,
            BoardSettings.read(YamlValue.parse("line", "backlight-monitor: none")),
            bench.clock);
    assertRefused("slot.open-cells-only", () -> slot.powerUp(Bench.CATALOG.get("T650HVN04.1")));
    slot.powerUp(Bench.CELL).close();
  }

  @Test
  void aMonitorThatCannotSeeTheLimitIsRefusedBeforePowerComesOn() {
    Bench bench = new Bench();
    PanelSpec ccfl = Bench.CATALOG.get("P645HW03 V0");
    Slot slot =
        new BoardSlot(
            "A",
            bench.bridge,
            BoardSettings.read(YamlValue.parse("line", "backlight-shunt-milliohms: 10")),
            bench.clock);
    assertRefused("slot.shunt-too-large", () -> slot.powerUp(ccfl));
  }
}
