package org.panelline.station;

import static org.assertj.core.api.Assertions.assertThat;
import static org.panelline.Factory.expect;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.narayana.jta.QuarkusTransaction;
import io.quarkus.test.common.http.TestHTTPResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.panelline.Api;
import org.panelline.Factory;
import org.panelline.access.Role;
import org.panelline.base.Message;
import org.panelline.cli.Server;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.panel.Metric;
import org.panelline.process.Answer;
import org.panelline.trace.Entry;
import org.panelline.trace.Findings;
import org.panelline.trace.History;
import org.panelline.trace.Outcome;
import org.panelline.trace.ReferenceCheck;
import org.panelline.trace.Stamp;

/** Reference panels, at a station that needs one every eight hours. */
@QuarkusTest
public class ReferencesTest {
  private static final String STATION = "CHECKED";
  private static final String MODEL = "P650QVN01.0";
  @Inject Factory factory;
  @TestHTTPResource URI root;

  @AfterEach
  void mendTheMeter() {
    factory.line.probe(STATION).drift(1);
    assertThat(factory.breaches()).isEmpty();
  }

  /** The panel that the line file knows as GOLDEN-1. */
  public static EmulatedPanel golden(Factory factory) {
    return named(
        "GOLDEN-1",
        factory.panel(MODEL, traits -> traits.values.put(Metric.WHITE_LUMINANCE, 500.0)),
        factory);
  }

  @Test
  void aDriftedMeterStopsItsStationAndOneActionHoldsExactlyWhatItPassed() throws Exception {
    Api supervisor = factory.api(root, Role.SUPERVISOR);
    String job = factory.job(MODEL, 6);
    List<EmulatedPanel> panels =
        IntStream.range(0, 6)
            .mapToObj(
                i ->
                    factory.readyToAge(
                        job,
                        MODEL,
                        traits -> traits.values.put(Metric.WHITE_LUMINANCE, i == 4 ? 200.0 : 450)))
            .toList();
    factory.age(panels, 63, panel -> {});
    expect("reference.passed", check());
    expect("result.pass", factory.test(STATION, panels.get(0)));
    expect("reference.passed", check());
    factory.line.probe(STATION).drift(1.08);
    expect("result.pass", factory.test(STATION, panels.get(1)));
    expect("result.pass", factory.test(STATION, panels.get(2)));
    expect("result.pass", factory.test("FINAL", panels.get(3)));
    assertThat(factory.test(STATION, panels.get(4)).status()).isEqualTo(Answer.Status.FAIL);

    assertThat(expect("reference.failed", check()).message()).contains("white-luminance", "485");
    expect("reference.stopped", factory.test(STATION, panels.get(5)));
    factory.restart(STATION);
    expect("reference.stopped", factory.test(STATION, panels.get(5)));
    expect("reference.failed", check());
    factory.line.probe(STATION).drift(1);
    expect("reference.passed", check());
    expect("result.pass", factory.test(STATION, panels.get(5)));

    JsonNode shown = checks(supervisor);
    JsonNode risk = shown.at("/atRisk/0");
    assertThat(risk.get("units").asInt()).isEqualTo(2);
    String hold = "reference-checks/" + risk.get("check") + "/hold";
    assertThat(
            supervisor
                .post(
                    "reference-checks/" + shown.at("/checks/0/entry") + "/hold",
                    Map.of("reason", "optical"))
                .code())
        .isEqualTo("reference.not-failed");
    factory.api(root, Role.OPERATOR).post(hold, Map.of("reason", "optical")).expect(403);
    supervisor.post(hold, Map.of("reason", "optical")).ok();
    assertThat(supervisor.post(hold, Map.of("reason", "optical")).code())
        .isEqualTo("reference.held-already");

    assertThat(
            factory.<List<String>>read(
                sql ->
                    sql.list(
                        "select serial from unit where job_id = ? and held",
                        row -> row.getString(1),
                        job)))
        .containsExactlyInAnyOrder(panels.get(1).serial(), panels.get(2).serial());
    assertThat(supervisor.get("/references").expect(200).words())
        .contains(checks(supervisor).at("/atRisk/0/hold").asText(), "GOLDEN-1");
    assertThat(factory.read(factory::verify).intact()).isTrue();
  }

  @Test
  void aCheckLastsForItsIntervalAndItsMeter() throws Exception {
    EmulatedPanel panel = factory.readyToAge(factory.job(MODEL, 1), MODEL, traits -> {});
    factory.age(List.of(panel), 63, aged -> {});
    expect("reference.passed", check());
    factory.clock.sleep(Duration.ofHours(8));
    assertThat(expect("reference.due", factory.test(STATION, panel)).message())
        .contains("GOLDEN-1");

    // No panel is connected, so this says nothing of the meter.
    assertThat(factory.scan(STATION, "GOLDEN-1").status()).isEqualTo(Answer.Status.ERROR);
    expect("reference.due", factory.test(STATION, panel));

    onRecord("another meter", factory.clock.now());
    expect("reference.meter-changed", factory.test(STATION, panel));
    onRecord(
        ReferenceGate.meterOf(Server.bean(Stations.class).get(STATION)),
        factory.clock.now().plus(Duration.ofDays(365)));
    expect("reference.due", factory.test(STATION, panel));

    expect("reference.passed", check());
    // The station takes it again, and finds that it has cooled meanwhile.
    expect("final.cooled", factory.test(STATION, panel));
  }

  @Test
  void aReferenceIsNoUnit() {
    expect("identify.ready", factory.scan("IN", "JOB/" + factory.job(MODEL, 1)));
    for (String station : List.of("IN", "ON", "VCOM", "RACK", "PACK-1", "DOCK")) {
      expect("reference.not-here", factory.scan(station, "golden-1"));
    }
    expect("reference.overdue", factory.scan(STATION, "GOLDEN-OLD"));

    EmulatedPanel cell =
        named(
            "GOLDEN-CELL",
            factory.panel("P500QVN04.0", traits -> traits.storedCode = traits.curve.bestCode() + 1),
            factory);
    expect("reference.passed", factory.test("VCOM", cell));
    expect("reference.passed", check());

    assertThat(cell.stores()).isZero();
    assertThat(
            factory.<List<String>>read(
                sql ->
                    sql.list(
                        "select serial from unit where serial like 'GOLDEN%' union all select"
                            + " subject_id from outbox where report::text like '%GOLDEN%'",
                        row -> row.getString(1))))
        .isEmpty();
  }

  private Answer check() {
    return factory.test(STATION, golden(factory));
  }

  private static EmulatedPanel named(String id, EmulatedPanel like, Factory factory) {
    return new EmulatedPanel(id, id, like.spec(), like.traits(), factory.clock);
  }

  private static JsonNode checks(Api api) {
    return api.get("reference-checks")
        .ok()
        .valueStream()
        .filter(each -> each.get("station").asText().equals(STATION))
        .findFirst()
        .orElseThrow();
  }

  /** A good check, as another meter or a wrong clock would have left it. */
  private void onRecord(String meter, Instant at) {
    Findings none = new Findings();
    Entry entry =
        ReferenceCheck.entry(
            "GOLDEN-1",
            meter,
            new Findings.Verdict(
                Outcome.PASS, null, Message.of("reference.passed", "GOLDEN-1", STATION)),
            none,
            new Stamp(STATION, "test", at, true));
    QuarkusTransaction.requiringNew().run(() -> Server.bean(History.class).append(List.of(entry)));
  }
}
