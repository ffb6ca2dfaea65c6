package org.panelline.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.panelline.Factory.expect;
import static org.panelline.Problems.assertRefused;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.panelline.Factory;
import org.panelline.Together;
import org.panelline.base.LineClock;
import org.panelline.cli.Server;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.files.Json;
import org.panelline.plant.LineFile;
import org.panelline.plant.LineSetup;
import org.panelline.quality.Period;
import org.panelline.quality.Series;
import org.panelline.quality.Trace;
import org.panelline.station.StationView;
import org.panelline.station.StationViews;
import org.panelline.trace.KeptSpecs;
import org.panelline.trace.Measurement;
import org.panelline.trace.Step;

@QuarkusTest
class ProcessTest {
  @Inject Factory factory;
  @Inject LineSetup setup;

  @AfterEach
  void noPanelWasMistreated() {
    assertThat(factory.breaches()).isEmpty();
  }

  @Test
  void aKindOfStepFromTheTestSourcesIsTakenInItsTurnLikeAnyOther() throws IOException {
    String job = factory.job(Factory.STICKERED, 1);
    EmulatedPanel panel = factory.identified(job, Factory.STICKERED, traits -> {});
    assertThat(factory.summary(job).waiting()).containsOnlyKeys("sticker");
    expect("unit.wrong-step", factory.test("ON", panel));
    expect("unit.not-in-process", factory.test("VCOM", panel));
    assertThat(expect("result.pass", factory.scan("STICKER", panel.label())).message())
        .contains("power-on");
    expect("pack.step-missing", factory.scan("PACK-1", panel.label()));
    expect("result.pass", factory.test("ON", panel));

    assertThat(factory.unit(panel).state()).isEqualTo("passed");
    assertThat(factory.unit(panel).mes()).hasSize(1);
    assertThat(
            factory.<List<Series.Name>>read(
                sql -> Series.names(sql, Factory.STICKERED, Period.ALWAYS, Step.PACKAGED)))
        .contains(new Series.Name("sticker", "length"));
    assertThat(factory.certificate(panel.serial(), LineFile.defaults()))
        .as("with a line file that knows neither the model nor the step")
        .contains(
            "Process Sticker, power-on check",
            "Left out VCOM trim, aging, final test",
            "Sticker: pass",
            "Length 17");
  }

  @Test
  void aLineFileThatDropsAStepOfAnOpenJobIsRefusedUntilTheJobEnds() {
    String job = factory.job(Factory.STICKERED, 1);
    factory.identified(job, Factory.STICKERED, traits -> {});
    Runnable start =
        () ->
            OpenJobs.requireSteps(
                factory.read(
                    sql ->
                        OpenJobs.of(sql, LineFile.defaults()).stream()
                            .filter(open -> open.job().equals(job))
                            .toList()),
                LineFile.defaults());
    assertThat(assertRefused("process.dropped", start::run)).contains(job, "sticker");
    factory.offer("job,model,quantity,state\n" + job + "," + Factory.STICKERED + ",1,cancelled");
    start.run();
  }

  @Test
  void anEmptyProcessPassesAtIdentifyTellsTheMesAndIsCertifiedAsUntested() throws IOException {
    EmulatedPanel panel =
        factory.identified(factory.job(Factory.UNTESTED, 1), Factory.UNTESTED, traits -> {});
    expect("unit.all-passed", factory.test("ON", panel));

    assertThat(factory.unit(panel).mes())
        .extracting(Trace.Delivered::type)
        .containsExactly("unit-result");
    assertThat(factory.certificate(panel.serial(), setup.file()))
        .contains(
            "Not tested: only identified and packed",
            "Left out Power-on check, VCOM trim, aging, final test")
        .doesNotContain("Passed");
  }

  @Test
  void withNoAgingAndNoTrimTheFinalTestWaitsOutTheWarmUpAndJudgesFlickerByThePlainLimit() {
    String job = factory.job(Factory.UNTRIMMED, 2);
    EmulatedPanel good = untrimmed(job, 0);
    expect("result.pass", factory.test("FINAL", good));
    assertThat(good.litTime()).isBetween(good.spec().warmUp(), good.spec().warmUp().plusMinutes(2));
    assertThat(factory.unit(good).steps().get(1).measurements())
        .filteredOn(m -> m.name().equals("flicker"))
        .extracting(Measurement::max)
        .containsExactly(10.0);

    EmulatedPanel flickering = untrimmed(job, 25);
    assertThat(expect("result.limit", factory.test("FINAL", flickering)).message())
        .contains("flicker");
    assertThat(factory.unit(flickering).state()).isEqualTo("failed");
  }

  @Test
  void aWarmUpCanBeAbortedAndItsTimeCountsForTheNextTry() throws Exception {
    EmulatedPanel panel = untrimmed(factory.job(Factory.UNTRIMMED, 1), 0);
    CompletableFuture<Answer> first;
    try (LineClock.Hold ignored = factory.clock.hold()) {
      first = Together.start(() -> factory.test("FINAL", panel));
      while (panel.litTime().toMinutes() < 20) {
        factory.clock.sleep(Duration.ofSeconds(5));
      }
      StationView view = Server.bean(StationViews.class).of("FINAL");
      assertThat(view.next().code()).isEqualTo("next.warming");
      expect("station.answered", factory.scan("FINAL", "CMD/ABORT"));
    }
    expect("step.aborted", first.get());
    assertThat(factory.line.bus("FINAL").board(1).pins()).isEqualTo(EmulatedPanel.Pins.OFF);

    long start = factory.clock.nanos();
    expect("result.pass", factory.test("FINAL", panel));
    assertThat(Duration.ofNanos(factory.clock.nanos() - start).toMinutes())
        .isBetween(panel.spec().warmUp().toMinutes() - 21, panel.spec().warmUp().toMinutes() - 18);
  }

  @Test
  void theSpecThatAResultNamesIsKeptByItsDigest() {
    EmulatedPanel panel = untrimmed(factory.job(Factory.UNTRIMMED, 1), 0);
    String digest = factory.unit(panel).steps().get(0).spec();
    JsonNode kept =
        factory.read(sql -> KeptSpecs.find(sql, Factory.UNTRIMMED, digest)).orElseThrow();
    assertThat(kept).isEqualTo(Json.tree(Json.write(panel.spec())));
  }

  /** A cell whose own code is this far from its best, after its power-on check. */
  private EmulatedPanel untrimmed(String job, int off) {
    EmulatedPanel panel =
        factory.identified(
            job, Factory.UNTRIMMED, traits -> traits.storedCode = traits.curve.bestCode() + off);
    expect("result.pass", factory.test("ON", panel));
    return panel;
  }
}
