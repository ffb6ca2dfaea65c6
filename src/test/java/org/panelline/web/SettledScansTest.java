package org.panelline.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.panelline.Factory.expect;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.test.common.http.TestHTTPResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import javax.sql.DataSource;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.panelline.Api;
import org.panelline.Bench;
import org.panelline.Factory;
import org.panelline.ServedLine;
import org.panelline.access.Role;
import org.panelline.emulator.panel.Defect;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.process.Answer;
import org.panelline.store.Sql;

/** What the line can say of a scan whose answer did not arrive. */
@QuarkusTest
class SettledScansTest {
  private static final String MODEL = "P650QVN01.0";

  @TestHTTPResource("/")
  URI root;

  @Inject Factory factory;
  @Inject DataSource database;
  private Api page;

  @BeforeEach
  void signIn() {
    page = factory.session(root, "anna", Role.OPERATOR);
  }

  @Test
  void aScanWithAKeyIsTakenOnceAndItsAnswerIsKept() {
    String job = factory.job(MODEL, 2);
    factory.scan("DESK", "JOB/" + job);
    JsonNode first = scan("DESK", "KEPT00000001", "a").ok();
    assertThat(scan("DESK", "KEPT00000001", "a").ok()).isEqualTo(first);
    assertThat(settle("DESK", "a").get("answer")).isEqualTo(first);
    assertThat(scan("DESK", "?", "b").code()).isEqualTo("label.unknown");
    assertThat(settle("DESK", "b").at("/answer/status").asText()).isEqualTo("refused");
    assertThat(factory.summary(job).units()).isOne();
  }

  @Test
  void aScanThatWasAskedAboutBeforeItArrivedIsNeverTaken() {
    factory.scan("DESK", "JOB/" + factory.job(MODEL, 1));
    assertThat(settle("DESK", "c").get("state").asText()).isEqualTo("lost");
    assertThat(scan("DESK", "BARRED000001", "c").code()).isEqualTo("station.late");
    assertThat(factory.trace("BARRED000001")).isNull();
  }

  @Test
  void historyAnswersForAProgramThatDiedBeforeItKeptTheAnswer() {
    EmulatedPanel bad =
        factory.identified(
            factory.job(MODEL, 2),
            MODEL,
            traits -> Defect.OVER_CURRENT.afflict(traits, Bench.CATALOG.get(MODEL)));
    factory.line.bus("ON").board(1).mount(bad);
    JsonNode verdict = scan("ON", bad.label(), "d").ok();
    factory.line.bus("ON").board(1).mount(null);
    assertThat(scan("ON", bad.label(), "e").code()).isEqualTo("unit.failed");
    scan("IN", "DIED00000001", "f").ok();
    Sql.direct(database::getConnection, sql -> sql.update("update scan set answer = null"));

    assertThat(settle("ON", "d").get("answer")).isEqualTo(verdict);
    assertThat(settle("ON", "e").get("state").asText())
        .as("the verdict was the scan's before")
        .isEqualTo("lost");
    assertThat(settle("IN", "f").at("/answer/message").asText())
        .contains("DIED00000001 is on record: identified");
  }

  @Test
  void aScanThatWasHeldUpMovesNoPower() {
    EmulatedPanel panel = factory.identified(factory.job(MODEL, 1), MODEL, traits -> {});
    factory.line.bus("ON").board(1).mount(panel);
    String[] now = page.get("stations/ON").ok().get("moment").asText().split("@");
    for (String moment :
        List.of(
            now[0] + "@" + (Long.parseLong(now[1]) - 16_000_000_000L), "another run@" + now[1])) {
      factory.clock.sleep(Duration.ofSeconds(2));
      assertThat(
              page.post("stations/ON/scans", Map.of("text", panel.label(), "moment", moment))
                  .code())
          .isEqualTo("station.late");
    }
    assertThat(factory.unit(panel).steps()).isEmpty();
    factory.clock.sleep(Duration.ofSeconds(2));
    ServedLine.expect(
        "pass",
        page.post(
                "stations/ON/scans",
                Map.of(
                    "text",
                    panel.label(),
                    "moment",
                    page.get("stations/ON").ok().get("moment").asText()))
            .ok());
    factory.line.bus("ON").board(1).mount(null);
  }

  @Test
  void scanningAPanelOutAgainShowsItsVerdictAndPowersNothing() {
    EmulatedPanel panel = factory.readyToAge(factory.job(MODEL, 1), MODEL, traits -> {});
    expect("aging.started", factory.atSlot(30, panel));
    factory.clock.sleep(Duration.ofMinutes(63));
    expect("result.pass", factory.atSlot(30, panel));
    for (int again = 0; again < 2; again++) {
      Answer answer = factory.atSlot(30, panel);
      assertThat(answer.status()).isEqualTo(Answer.Status.PASS);
      assertThat(answer.codes()).containsExactly("aging.passed-already", "result.next");
      assertThat(panel.pins().vdd()).isFalse();
    }
    factory.line.bus("RACK").board(30).mount(null);
    expect("result.pass", factory.test("FINAL", panel));
  }

  private Api.Reply scan(String station, String text, String key) {
    factory.clock.sleep(Duration.ofSeconds(2));
    return page.post("stations/" + station + "/scans", Map.of("text", text, "key", key));
  }

  private JsonNode settle(String station, String key) {
    return page.post("stations/" + station + "/scans/" + key + "/settlement", "").ok();
  }
}
