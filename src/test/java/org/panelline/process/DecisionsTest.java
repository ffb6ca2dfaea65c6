package org.panelline.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.panelline.Factory.expect;

import io.quarkus.narayana.jta.QuarkusTransaction;
import io.quarkus.test.common.http.TestHTTPResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.io.IOException;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.panelline.Api;
import org.panelline.Factory;
import org.panelline.access.Role;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.panel.Limit;
import org.panelline.plant.LineSetup;
import org.panelline.quality.Trace;
import org.panelline.trace.CopiedTable;
import org.panelline.trace.Decision;
import org.panelline.trace.Findings;
import org.panelline.trace.History;
import org.panelline.trace.Measurement;
import org.panelline.trace.Stamp;
import org.panelline.trace.Step;
import org.panelline.trace.Unit;
import org.panelline.trace.Units;

/** The ways out of ordinary mistakes. */
@QuarkusTest
class DecisionsTest {
  private static final String CELL = "P500QVN04.0";

  @TestHTTPResource("/")
  URI root;

  @Inject Factory factory;
  @Inject LineSetup setup;
  @Inject Units units;
  @Inject History history;
  @Inject UnitRecords records;

  @Test
  void aUnitThatIsFailedByHandCountsInYieldAndIsTestedAgainBeforeItIsPacked() throws IOException {
    String job = factory.job(Factory.STICKERED, 1);
    EmulatedPanel panel = passed(job);
    expect("decision.recorded", decide(panel, Decision.FAIL, null));
    expect("decision.unfitting", decide(panel, Decision.FAIL, null));
    expect("unit.failed", factory.scan("PACK-1", panel.label()));
    assertThat(factory.summary(job).failures()).containsOnlyKeys("manual check: other");
    assertThat(factory.unit(panel).mes())
        .extracting(Trace.Delivered::type)
        .containsExactly("unit-result", "correction", "unit-result");

    assertThat(expect("decision.back", decide(panel, Decision.RETEST, null)).message())
        .endsWith("power-on.");
    expect("pack.step-missing", factory.scan("PACK-1", panel.label()));
    expect("result.pass", factory.test("ON", panel));
    assertThat(factory.certificate(panel.serial(), setup.file()))
        .contains("after failed attempts: 1");
  }

  @Test
  void aUnitThatHasPassedStartsAgainFromAStepThatItHasReached() {
    EmulatedPanel panel = passed(factory.job(Factory.STICKERED, 1));
    expect("decision.step-not-reached", decide(panel, Decision.RETEST, "aging"));
    expect("decision.no-step", decide(panel, Decision.SCRAP, "sticker"));
    for (int time = 0; time <= setup.file().inspection().maxRetests(); time++) {
      expect("decision.back", decide(panel, Decision.REPAIR, "power-on"));
      expect("result.pass", factory.test("ON", panel));
    }
    expect("decision.back", decide(panel, Decision.REPAIR, null));
    assertThat(factory.unit(panel).nextStep()).isEqualTo("sticker");
    expect("decision.step-not-reached", decide(panel, Decision.RETEST, "power-on"));
    assertThat(factory.summary(factory.unit(panel).job()).failures()).isEmpty();
  }

  @Test
  void aUnitInARackIsTakenOutBeforeItIsFailedOrSentBack() {
    EmulatedPanel panel = factory.readyToAge(factory.job(CELL, 1), CELL, traits -> {});
    expect("aging.started", factory.atSlot(21, panel));
    expect("decision.in-rack", decide(panel, Decision.FAIL, null));
    expect("decision.in-rack", decide(panel, Decision.REPAIR, "power-on"));
    factory.api(root, Role.SUPERVISOR).post("stations/RACK/slots/21/abort", Map.of()).ok();
    factory.line.bus("RACK").board(21).mount(null);
    expect("decision.recorded", decide(panel, Decision.FAIL, null));
  }

  @Test
  void aSupervisorDecidesAtAStationWhereAnOperatorIsSignedIn() {
    EmulatedPanel panel = passed(factory.job(Factory.STICKERED, 1));
    String supervisor = factory.account(Role.SUPERVISOR);
    Api operator = factory.session(root, factory.account(Role.OPERATOR), Role.OPERATOR);
    Map<String, String> form =
        new HashMap<>(
            Map.of("text", panel.label(), "decision", "fail", "reason", "other", "step", ""));
    assertThat(operator.post("stations/ON/decisions", form).code()).isEqualTo("access.override");
    form.putAll(Map.of("supervisor", supervisor, "password", Factory.PASSWORD));
    operator.post("stations/ON/decisions", form).ok();
    assertThat(factory.unit(panel).events())
        .last()
        .extracting(Trace.Happening::station, Trace.Happening::operator)
        .containsExactly("ON", supervisor);
    assertThat(factory.unit(panel).state()).isEqualTo("failed");
  }

  @Test
  void theUnitsThatACutLeavesOverJoinAnotherJobAtOnce() {
    String first = factory.job(Factory.SMALL, 3);
    List<String> labels = factory.small(first, 3);
    String urgent = factory.job(Factory.SMALL, 3);
    expect("identify.ready", factory.scan("IN", "JOB/" + urgent));
    expect("identify.already", factory.scan("IN", labels.get(0)));
    factory.changeQuantity(first, Factory.SMALL, 2, "air");
    expect("identify.joined", factory.scan("IN", labels.get(1)));
    expect("identify.already", factory.scan("IN", labels.get(2)));
    assertThat(List.of(factory.summary(first).units(), factory.summary(urgent).units()))
        .containsExactly(2L, 1L);
  }

  @ParameterizedTest
  @CsvSource({"3, aging", "by-eye, vcom", "3 30, vcom", "30 3, aging"})
  void aBenchTrimCountsIfTheNewestPassedUnderAMeter(String flickers, String next) {
    EmulatedPanel panel = factory.panel(CELL, traits -> {});
    Stamp stamp = setup.stamp("bench", "operator");
    QuarkusTransaction.requiringNew()
        .run(
            () -> {
              units.persistAndFlush(Unit.of(panel.serial(), CELL, "", true));
              history.rows(stamp).made(CopiedTable.UNIT, panel.serial());
              for (String flicker : flickers.split(" ")) {
                Findings trim = new Findings();
                trim.add(Measurement.of(Trim.CODE, 60, "", Limit.exactly(60)));
                if (!flicker.equals("by-eye")) {
                  trim.add(
                      Measurement.of(
                          Trim.FLICKER, Double.parseDouble(flicker), "%", Limit.atMost(10)));
                }
                records.result(records.lock(panel.serial()), Step.VCOM, trim, stamp);
              }
            });
    expect("identify.joined", join(factory.job(CELL, 1), panel));
    expect("result.pass", factory.test("ON", panel));
    assertThat(factory.unit(panel).nextStep()).isEqualTo(next);
    assertThat(factory.read(factory::verify).finding()).isNull();
  }

  @Test
  void aVoidFreesThePlaceAndTheSerialAndTakesThePassBack() {
    String wrong = factory.job(Factory.STICKERED, 1);
    EmulatedPanel panel = passed(wrong);
    expect("decision.recorded", decide(panel, Decision.VOID, null));
    expect("decision.unfitting", decide(panel, Decision.VOID, null));
    expect("unit.voided", factory.test("ON", panel));
    assertThat(factory.summary(wrong).judged()).isZero();
    assertThat(factory.unit(panel).mes())
        .extracting(Trace.Delivered::type)
        .containsExactly("unit-result", "correction");
    assertThat(factory.api(root, Role.AUDITOR).get("/trace?id=" + panel.serial()).text())
        .contains("Voided", wrong);
    assertThat(factory.read(factory::verify).finding()).isNull();
    factory.identified(wrong, Factory.STICKERED, traits -> {});

    expect("identify.joined", join(factory.job(Factory.SMALL, 1), panel));
    assertThat(factory.read(factory::verify).finding()).isNull();
    expect("pack.step-missing", factory.scan("PACK-1", panel.label()));
    expect("result.pass", factory.scan("STICKER", panel.label()));
    assertThat(factory.unit(panel).model()).isEqualTo(Factory.SMALL);
  }

  @Test
  void aVoidWashesNoBadPanelClean() {
    String job = factory.job(Factory.STICKERED, 1);
    EmulatedPanel panel = factory.identified(job, Factory.STICKERED, traits -> {});
    expect("result.limit", factory.scan("STICKER", panel.serial()));
    expect("decision.recorded", decide(panel, Decision.VOID, null));
    assertThat(factory.unit(panel).mes())
        .extracting(Trace.Delivered::type)
        .containsExactly("unit-result", "correction");
    expect("identify.failed-before", join(job, panel));

    String other = factory.job(Factory.SMALL, 1);
    expect("identify.joined", join(other, panel));
    expect("decision.recorded", decide(panel, Decision.HOLD, null));
    expect("decision.recorded", decide(panel, Decision.VOID, null));
    expect("identify.failed-before", join(job, panel));
    expect("identify.joined-held", join(other, panel));
    expect("decision.recorded", decide(panel, Decision.SCRAP, null));
    expect("decision.unfitting", decide(panel, Decision.VOID, null));
    assertThat(factory.read(factory::verify).finding()).isNull();
  }

  private Answer join(String job, EmulatedPanel panel) {
    expect("identify.ready", factory.scan("IN", "JOB/" + job));
    return factory.scan("IN", panel.label());
  }

  private EmulatedPanel passed(String job) {
    EmulatedPanel panel = factory.identified(job, Factory.STICKERED, traits -> {});
    expect("result.pass", factory.scan("STICKER", panel.label()));
    expect("result.pass", factory.test("ON", panel));
    return panel;
  }

  private Answer decide(EmulatedPanel panel, Decision decision, String step) {
    return factory.send(
        "decide",
        new Decisions.Request(
            panel.serial(), decision, "other", null, "supervisor", step, Stamp.OFFICE));
  }
}
