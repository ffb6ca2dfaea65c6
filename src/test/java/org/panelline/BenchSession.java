package org.panelline;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.emulator.wire.Outlet;
import org.panelline.panel.TestPattern;

/** {@code calibrate} running against a bench, with an operator who powers each panel. */
public final class BenchSession implements AutoCloseable {
  public final Program program;

  /** From typing the last serial to its result. */
  public long lastNanos;

  private final Bench bench;
  private final Outlet bridge;
  private final Outlet meter;

  public BenchSession(Path folder, Bench bench, boolean withMeter) throws Exception {
    this.bench = bench;
    bridge = Outlet.open(bench.cables.get("bridge"), folder, "bridge");
    meter = Outlet.open(bench.cables.get("meter"), folder, "meter");
    bench.bus.show(TestPattern.FLICKER);
    program =
        Program.start(
            folder,
            "calibrate",
            "--model",
            Bench.CELL.model(),
            "--json",
            "--bridge",
            "i2cdriver:" + bridge.address(),
            withMeter ? "--meter=ca310:" + meter.address() : "--manual");
    program.awaitOutput("Ready");
  }

  public JsonNode calibrate(EmulatedPanel panel, String... keys) throws Exception {
    int seen = program.out().length();
    bench.board.mount(panel);
    panel.force(new EmulatedPanel.Pins(false, true, true, true, true), bench.clock.nanos(), 0);
    long start = System.nanoTime();
    program.type(panel.label() + Stream.of(keys).map(key -> "\n" + key).collect(joining()));
    while (program.out().indexOf('\n', seen) < 0) {
      assertThat(program.process.isAlive() && System.nanoTime() - start < 120e9)
          .as(program.err())
          .isTrue();
      Thread.sleep(2);
    }
    lastNanos = System.nanoTime() - start;
    panel.drive(EmulatedPanel.Pins.OFF, bench.clock.nanos(), 0);
    return Program.parse(program.out().substring(seen));
  }

  @Override
  public void close() {
    program.close();
    bridge.close();
    meter.close();
  }
}
