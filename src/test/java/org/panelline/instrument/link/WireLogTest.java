package org.panelline.instrument.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.panelline.Bench;
import org.panelline.Problems;
import org.panelline.emulator.wire.DirectLink;
import org.panelline.emulator.wire.WireFault;
import org.panelline.instrument.Drivers;
import org.panelline.instrument.InstrumentSettings;
import org.panelline.instrument.bridge.I2cBridge;
import org.panelline.panel.TestPattern;
import org.panelline.step.vcom.LotPrior;
import org.panelline.trace.Findings;

class WireLogTest {
  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(names = {"GARBAGE", "HALF_REPLY", "UNPLUG"})
  void aTrimIsReplayedWithNoPanelAndEndsTheSame(WireFault fault) throws IOException {
    Bench bench = new Bench();
    bench.mount(Bench.CELL, traits -> traits.storedCode = 50);
    bench.cables.get("meter").failAfter(150, fault);
    List<Object> recorded;
    try (WireLog log = new WireLog(folder.resolve("wire.log"), 1 << 20)) {
      recorded =
          trims(bench, log.around((address, framing) -> new DirectLink(bench.cables.get(address))));
    }
    assertThat(recorded.toString()).contains("outcome=PASS");
    Bench empty = new Bench();
    assertThat(trims(empty, new Replay(folder.resolve("wire.log")))).isEqualTo(recorded);
  }

  @Test
  void theNewestBytesAreKeptWithinTheLimit() throws IOException {
    Bench bench = new Bench();
    try (WireLog log = new WireLog(folder.resolve("wire.log"), 20_000);
        I2cBridge bridge =
            new Drivers(log.around((address, framing) -> new DirectLink(bench.cables.get(address))))
                .bridge(InstrumentSettings.parse("bridge", "i2cdriver:bridge"))) {
      IntStream.range(0, 1000).forEach(i -> bridge.ping());
    }
    assertThat(Files.size(folder.resolve("wire.log")) + Files.size(folder.resolve("wire.log.1")))
        .isBetween(10_000L, 20_200L);
    assertThat(
            Files.readString(folder.resolve("wire.log.1"))
                + Files.readString(folder.resolve("wire.log")))
        .endsWith("\tbridge\tclose\t\n");
    Problems.assertRefused(
        "instrument.no-log", () -> new WireLog(folder.resolve("no/wire.log"), 1000));
  }

  private static List<Object> trims(Bench bench, Link.Opener opener) {
    Drivers drivers = new Drivers(opener);
    bench.use(
        drivers.bridge(InstrumentSettings.parse("bridge", "i2cdriver:bridge")),
        drivers.meter(InstrumentSettings.parse("meter", "ca310:meter")));
    return Stream.generate(() -> trim(bench))
        .limit(2)
        .<Object>map(found -> List.of(found.verdict(), found.measurements(), found.details()))
        .toList();
  }

  private static Findings trim(Bench bench) {
    return bench.step(
        Bench.CELL,
        TestPattern.FLICKER,
        (panel, findings) ->
            bench.trimmer(panel.writableVcom(), findings).byMeter(bench.meter, new LotPrior()));
  }
}
