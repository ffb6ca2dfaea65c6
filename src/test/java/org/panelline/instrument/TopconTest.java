package org.panelline.instrument;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.panelline.Bench;
import org.panelline.Problems;
import org.panelline.base.Fault;
import org.panelline.emulator.FastClock;
import org.panelline.emulator.panel.Traits;
import org.panelline.emulator.wire.WireFault;
import org.panelline.files.YamlValue;
import org.panelline.instrument.meter.LightMeter;
import org.panelline.panel.Metric;
import org.panelline.panel.TestPattern;
import org.panelline.plant.LineFile;
import org.panelline.plant.LineSetup;
import org.panelline.station.Equipment;

class TopconTest {
  @ParameterizedTest
  @ValueSource(strings = {"bm7a", "sr3ar"})
  void noFaultAtAnyByteGivesAWrongLight(String driver) {
    Bench bench = lit(driver);
    LightMeter.Light truth = bench.meter.light();
    Traits traits = bench.board.panel().orElseThrow().traits();
    assertThat(truth.luminance()).isCloseTo(traits.value(Metric.WHITE_LUMINANCE), within(0.1));
    assertThat(truth.x()).isCloseTo(traits.value(Metric.WHITE_X), within(1e-4));
    assertThat(truth.y()).isCloseTo(traits.value(Metric.WHITE_Y), within(1e-4));
    int faults = 0;
    for (WireFault fault :
        List.of(
            WireFault.GARBAGE,
            WireFault.HALF_REPLY,
            WireFault.LATE_REPLY,
            WireFault.SILENCE,
            WireFault.UNPLUG)) {
      for (int at = 0; at < 160; at++) {
        Bench faulty = lit(driver);
        faulty.meter.identify();
        faulty.cables.get("meter").failAfter(at, fault);
        try {
          LightMeter.Light light = faulty.meter.light();
          assertThat(light.luminance())
              .as("%s at %d", fault, at)
              .isCloseTo(truth.luminance(), within(1.0));
          assertThat(light.x() + light.y()).isCloseTo(truth.x() + truth.y(), within(0.001));
        } catch (Fault expected) {
          faults++;
        }
      }
    }
    assertThat(faults).isGreaterThan(400);
  }

  @Test
  void aBm7aOutOfRangeGivesABoundOrAFault() {
    Bench bench = lit("bm7a");
    assertThat(bench.meter.identify()).isEqualTo("BM-7A EMULATED");
    bench.board.panel().orElseThrow().traits().values.put(Metric.WHITE_LUMINANCE, 20_000.0);
    assertThatThrownBy(bench.meter::light).isInstanceOf(Fault.class).hasMessageContaining("D2");
    bench.slot.powerDown();
    assertThat(bench.meter.light().belowRange()).isTrue();
  }

  @Test
  void aVcomStationCannotHaveOne() {
    LineFile file =
        LineFile.read(
            YamlValue.parse(
                "line",
                "stations: [{id: V, kind: vcom, power-order: fixture, bridge: 'i2cdriver:a', meter:"
                    + " 'sr3ar:b'}]"),
            Optional.empty());
    Problems.assertRefused(
        "meter.cannot-flicker", () -> new Equipment(file.stations().get(0), LineSetup.real(file)));
  }

  private static Bench lit(String driver) {
    Bench bench = new Bench("i2cdriver", driver, new FastClock(Instant.EPOCH));
    bench.patterns.show(TestPattern.WHITE);
    bench.slot.powerUp(bench.mount(Bench.CATALOG.get("P650QVN01.0"), traits -> {}).spec());
    return bench;
  }
}
