package org.panelline.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.panelline.Bench;
import org.panelline.BenchSession;
import org.panelline.Program;
import org.panelline.base.SystemClock;
import org.panelline.emulator.panel.Defect;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.panel.Metric;

/** The batch calibrator as a user runs it, on real ports and the real clock. */
@Tag("long")
class CalibrateIT {
  @TempDir Path folder;

  private final Bench bench = new Bench("i2cdriver", "ca310", new SystemClock());

  @Test
  void aBatchGoesOnAfterBadPanelsAndKeepsItsRecords() throws Exception {
    List<EmulatedPanel> panels =
        List.of(
            Bench.panel(Bench.CELL, 1, bench.clock, traits -> traits.storedCode = 40),
            Bench.panel(
                Bench.CELL, 2, bench.clock, traits -> Defect.FLICKERS.afflict(traits, Bench.CELL)),
            Bench.panel(
                Bench.CELL,
                3,
                bench.clock,
                traits -> traits.values.put(Metric.WHITE_LUMINANCE, 1.0)),
            Bench.panel(Bench.CELL, 4, bench.clock, traits -> traits.storedCode = 80));
    try (BenchSession session = new BenchSession(folder, bench, true)) {
      List<JsonNode> results = new ArrayList<>();
      for (EmulatedPanel panel : panels) {
        results.add(session.calibrate(panel));
      }
      assertThat(results)
          .extracting(result -> result.get("outcome").asText())
          .containsExactly("pass", "fail", "error", "pass");
      assertThat(results.get(3).get("code").asInt())
          .isEqualTo(panels.get(3).traits().storedCode)
          .isCloseTo(panels.get(3).traits().curve.bestCode(), within(1));
      assertThat(results.get(3).get("emulated").asBoolean()).isTrue();
      JsonNode again = session.calibrate(panels.get(0));
      assertThat(List.of(again.get("stored").asText(), again.get("stores").asText()))
          .containsExactly("false", "1");
      session.program.type("not a serial");
      Program.Result end = session.program.finish();
      assertThat(end.exit()).isEqualTo(Exit.SYSTEM);
      assertThat(end.out().lines()).hasSize(6);
      assertThat(end.err()).contains("pass 3, fail 1, error 2");
    }
    assertThat(panels).extracting(EmulatedPanel::stores).containsExactly(1, 0, 0, 1);
    assertThat(panels).allSatisfy(panel -> assertThat(panel.breaches()).isEmpty());
    assertThat(Program.run(folder, "trace", panels.get(0).serial()).out())
        .containsPattern("vcom-code-before +40")
        .contains("readings");
  }

  @Test
  void adjustingByEyeIsRecordedAsManual() throws Exception {
    EmulatedPanel panel = Bench.panel(Bench.CELL, 1, bench.clock, traits -> traits.storedCode = 40);
    try (BenchSession session = new BenchSession(folder, bench, false)) {
      JsonNode result = session.calibrate(panel, "uuu", "SUDDENSCAN00", "d", "s");
      assertThat(List.of(result.get("code").asText(), result.get("manual").asText()))
          .containsExactly("42", "true");
      assertThat(session.program.finish().exit()).isZero();
    }
    assertThat(panel.traits().storedCode).isEqualTo(42);
  }
}
