package org.panelline.mes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.quarkus.narayana.jta.QuarkusTransaction;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.panelline.Bench;
import org.panelline.Program;
import org.panelline.emulator.EmulatedMes;
import org.panelline.emulator.panel.Defect;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.job.JobFormat;
import org.panelline.line.Answer;
import org.panelline.line.Decisions;
import org.panelline.line.Factory;
import org.panelline.line.Troubles;
import org.panelline.quality.Trace;
import org.panelline.trace.Decision;

@QuarkusTest
class MesTest {
  private static final String CELL = "P500QVN04.0";

  @Inject Factory factory;
  @Inject Troubles troubles;
  @Inject Outbox outbox;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          <ID>BAD</ID><MaterialRequirement><MaterialDefinitionID>P999</MaterialDefinitionID><Quantity>4</Quantity></MaterialRequirement>          | no model "P999"
          <ID>BAD</ID><MaterialRequirement><MaterialDefinitionID>P500QVN04.0</MaterialDefinitionID><Quantity>2.5</Quantity></MaterialRequirement> | quantity "2.5"
          <ID>BAD</ID><MaterialRequirement><MaterialDefinitionID>P500QVN04.0</MaterialDefinitionID><Quantity>4</Quantity>                         | XML is broken
          """)
  void aBadJobIsRefusedByNameWithNothingStored(String request, String reason) throws Exception {
    factory.mes.offer(
        ("<OperationsSchedule><OperationsRequest>"
                + request
                + "</OperationsRequest></OperationsSchedule>")
            .getBytes(UTF_8));
    Program.await(reason, () -> troubles.all().toString().contains(reason));
    assertThat(factory.trace("BAD")).isNull();
    assertThat(
            factory.<List<Integer>>read(
                sql -> sql.list("select 1 from history where subject_id = 'BAD'", row -> 1)))
        .isEmpty();
    factory.mes.offer(new byte[0]);
    Program.await("the trouble to clear", () -> !troubles.all().toString().contains(reason));
  }

  @Test
  void aResultIsSentUntilTheMesHasAnsweredItAndAlwaysUnderOneId() throws Exception {
    drained();
    int repeats = factory.mes.repeats();
    factory.mes.plan(
        EmulatedMes.Reply.SERVER_ERROR,
        EmulatedMes.Reply.TOO_MANY_REQUESTS,
        EmulatedMes.Reply.REDIRECT,
        EmulatedMes.Reply.HANG_UP);
    EmulatedPanel panel = failed();
    Program.await(
        "the acknowledgement",
        () -> factory.unit(panel).mes().get(0).state().equals("acknowledged"));
    assertThat(factory.unit(panel).mes().get(0).attempts()).isEqualTo(5);
    assertThat(factory.mes.repeats()).isEqualTo(repeats + 1);
    assertThat(factory.mes.documents())
        .filteredOn(document -> document.contains(panel.serial()))
        .singleElement()
        .asString()
        .contains(factory.unit(panel).mes().get(0).messageId());
  }

  @Test
  void aRejectionInsideHttp200IsNoAcknowledgementAndHoldsUpOnlyItsOwnUnit() throws Exception {
    drained();
    factory.mes.plan(EmulatedMes.Reply.REJECT);
    EmulatedPanel rejected = failed();
    factory.send(
        "decide",
        new Decisions.Request(
            rejected.serial(), Decision.SCRAP, "electrical", null, "supervisor 1"));
    EmulatedPanel other = failed();
    Program.await(
        "the other unit", () -> factory.unit(other).mes().get(0).state().equals("acknowledged"));
    assertThat(factory.unit(rejected).mes())
        .extracting(Trace.Delivered::state)
        .containsExactly("rejected", "pending");
    assertThat(factory.unit(rejected).mes().get(0).answer())
        .contains("Rejected by the emulated MES");
  }

  @Test
  void emulatedResultsAreKeptFromAnMesThatDoesNotTakeThem() {
    String job = factory.job(CELL, 1);
    QuarkusTransaction.begin();
    try {
      Report.Segment segment =
          new Report.Segment("S", "unit", Instant.EPOCH, Map.of(), List.of(), List.of(), null);
      outbox.add(
          OutboxMessage.Kind.UNIT,
          "S",
          new Report(UUID.randomUUID(), Instant.EPOCH, job, CELL, "", true, List.of(segment)),
          JobFormat.TABLE);
      assertThat(outbox.sendable(true)).anyMatch(message -> message.subjectId.equals("S"));
      assertThat(outbox.sendable(false)).isEmpty();
    } finally {
      QuarkusTransaction.rollback();
    }
  }

  private EmulatedPanel failed() {
    EmulatedPanel panel =
        factory.identified(
            factory.job(CELL, 1), CELL, traits -> Defect.OVER_CURRENT.afflict(traits, Bench.CELL));
    assertThat(factory.test("ON", panel).status()).isEqualTo(Answer.Status.FAIL);
    return panel;
  }

  private void drained() throws Exception {
    Program.await("an empty outbox", () -> outbox.sendable(true).isEmpty());
  }
}
