package org.panelline.step.vcom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.panelline.Factory.expect;

import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import org.junit.jupiter.api.Test;
import org.panelline.Bench;
import org.panelline.Factory;
import org.panelline.cli.Server;
import org.panelline.emulator.panel.Defect;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.process.Answer;
import org.panelline.process.UnitRecords;
import org.panelline.station.RawScan;
import org.panelline.trace.Entry;
import org.panelline.trace.Step;

/** The calibrator's trim of a unit that is in a job. */
@QuarkusTest
class BenchTrimTest {
  private static final String CELL = "P500QVN04.0";
  @Inject Factory factory;

  @Test
  void itCountsInItsTurnOrOnceThatComesAndNeverAfterIt() {
    String job = factory.job(CELL, 2);
    EmulatedPanel early = factory.identified(job, CELL, traits -> {});
    expect("result.pass", onBench(early, ""));
    assertThat(factory.unit(early).nextStep()).isEqualTo("power-on");
    expect("result.pass", factory.test("ON", early));
    assertThat(factory.unit(early).nextStep()).isEqualTo("aging");
    expect("bench.in-job", onBench(early, ""));
    Entry pass =
        Server.bean(UnitRecords.class)
            .snapshot(early.serial())
            .last(entry -> entry.passed(Step.VCOM))
            .orElseThrow();
    LotPrior.Panel lesson = VcomTrim.lesson(pass, Bench.CELL.vcom().chip());
    assertThat(lesson.trusted())
        .as("what its lot learns after a restart")
        .extracting(Reading::code)
        .contains(lesson.own(), early.traits().storedCode);
    EmulatedPanel due = factory.identified(job, CELL, traits -> {});
    factory.test("ON", due);
    expect("result.pass", onBench(due, CELL));
    assertThat(factory.unit(due).nextStep()).isEqualTo("aging");
    assertThat(factory.read(factory::verify).finding()).isNull();
  }

  @Test
  void aFailureCountsAndAnErrorTakesAnEarlyPassAway() {
    String job = factory.job(CELL, 2);
    EmulatedPanel bad =
        factory.identified(job, CELL, traits -> Defect.FLICKERS.afflict(traits, Bench.CELL));
    expect("result.limit", onBench(bad, ""));
    expect("unit.failed", onBench(bad, ""));
    EmulatedPanel doubted = factory.identified(job, CELL, traits -> {});
    expect("result.pass", onBench(doubted, ""));
    factory.line.cable("VCOM", "meter").pull();
    assertThat(onBench(doubted, "").status()).isEqualTo(Answer.Status.ERROR);
    factory.line.cable("VCOM", "meter").mend();
    factory.test("ON", doubted);
    assertThat(factory.unit(doubted).nextStep()).isEqualTo("vcom");
  }

  @Test
  void aLabelThatFitsSeveralModelsGetsNoI2c() {
    expect("bench.which-model", onBench(factory.panel("P650QVN01.0", traits -> {}), ""));
  }

  private Answer onBench(EmulatedPanel panel, String model) {
    factory.line.bus("VCOM").board(1).mount(panel);
    Answer answer =
        factory.send(
            "bench",
            new VcomStation.Mounted(
                RawScan.ofText("VCOM", "anna", panel.label())
                    .attendedBy(factory.line.attendant("VCOM")),
                model,
                "bench",
                null));
    factory.line.bus("VCOM").board(1).mount(null);
    return answer;
  }
}
