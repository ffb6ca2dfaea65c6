package org.panelline.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.test.common.http.TestHTTPResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.net.URI;
import java.net.URLEncoder;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.panelline.Api;
import org.panelline.Factory;
import org.panelline.Program;
import org.panelline.access.Role;
import org.panelline.emulator.EmulatedMes;
import org.panelline.mes.jobs.Receipt;
import org.panelline.process.JobChanges;
import org.panelline.quality.Trace;

@QuarkusTest
class MesPageTest {
  private static final String MODEL = "P650QVN01.0";

  @TestHTTPResource("/")
  URI root;

  @Inject Factory factory;
  private Api api;

  @BeforeEach
  void signInWithNothingWaiting() throws Exception {
    api = factory.session(root, "ines", Role.INTEGRATION);
    Program.await(
        "the backlog",
        () ->
            factory
                .read(
                    sql ->
                        sql.first(
                            "select 1 from outbox where state = 'PENDING' and receiver = 'mes' and"
                                + " job_id not in (select job_id from outbox where state ="
                                + " 'REJECTED' and job_id is not null)",
                            row -> 1))
                .isEmpty());
  }

  @Test
  void aMessageThatIsGivenUpCountsAsThatWithWhoAndWhy() throws Exception {
    String job = started(EmulatedMes.Reply.REJECT);
    Program.await("the refusal", () -> state(job).equals("rejected"));
    api.post(
            "messages/" + message(job).messageId() + "/dismiss", Map.of("reason", "Booked by hand"))
        .ok();
    assertThat(api.get("/?jobs=all").words())
        .containsPattern(job + " [^/]*/[^/]* 0 / 1 1 given up");
    assertThat(api.get("/mes?state=dismissed&limit=500").words())
        .contains("by ines: Booked by hand");
  }

  @Test
  void aTryThatSucceedsAfterItWasGivenUpIsRecorded() throws Exception {
    factory.mes.down(true);
    String job = started();
    Program.await("a failed try", () -> message(job).attempts() > 0);
    // The emulated MES answers under its own lock, so the next try waits here.
    synchronized (factory.mes) {
      factory.mes.down(false);
      Program.await(
          "a try to be under way",
          () ->
              Thread.getAllStackTraces().entrySet().stream()
                  .anyMatch(
                      thread ->
                          thread.getKey().getState() == Thread.State.BLOCKED
                              && thread.getValue()[0].getMethodName().equals("result")));
      api.post("messages/" + message(job).messageId() + "/dismiss", Map.of("reason", "Too slow"))
          .ok();
    }
    Program.await("the acknowledgement", () -> state(job).equals("acknowledged"));
    assertThat(factory.read(factory::verify).finding()).isNull();
  }

  @Test
  void aPauseIsShownAndCanBeEnded() throws Exception {
    String job = started(EmulatedMes.Reply.PAUSE);
    Program.await("the pause", () -> api.get("/mes").words().contains("Paused until 20"));
    assertThat(api.get("/").words()).contains("Paused until");
    Thread.sleep(1500);
    assertThat(message(job).attempts()).isOne();
    api.post("backlog/mes/resume", "").ok();
    Program.await("the acknowledgement", () -> state(job).equals("acknowledged"));
    assertThat(api.get("/mes").words()).doesNotContain("Paused");
    assertThat(api.post("backlog/mes/resume", "").code()).isEqualTo("mes.not-paused");
  }

  @Test
  void aBadRowIsRefusedAloneAndStaysListed() {
    JsonNode jobs =
        upload("ROW-1,%s,4\nROW-2,%s,1,440\nROW-3,%s,4\n,%s,4\n,%s,5\n").ok().get("jobs");
    assertThat(jobs)
        .extracting(job -> job.get("id").asText() + " " + job.get("effect").asText())
        .containsExactlyInAnyOrder(
            "ROW-1 created", "ROW-3 created", "ROW-2 refused", " refused", " refused");
    upload("ROW-2,%s,1440\n").ok();
    assertThat(api.get("/mes").words())
        .contains("No ID, line 5 rows.csv", "No ID, line 6 rows.csv")
        .doesNotContain("ROW-2", "The whole file rows.csv");
    assertThat(api.with("Accept-Language", "zh").get("/mes").words()).contains("rows.csv，第 5 行");
  }

  @Test
  void aJobIsNotTakenWithoutItsRowThatHasShifted() {
    assertThat(
            factory
                .offer(
                    "customer,job,model,qty,serial\nA,SHIFTED,"
                        + MODEL
                        + ",1,SHIFTED00001\nA,Inc,SHIFTED,"
                        + MODEL
                        + ",1,SHIFTED00002")
                .receipt()
                .jobs())
        .extracting(line -> line.id() + " " + line.code())
        .containsExactly("SHIFTED sheet.extra-cells");
  }

  @Test
  void aCancelThatNamesOnlyItsScheduleCancelsThatOnesJobs() {
    String request =
        "<ProductionRequest><ID>%s</ID><MaterialProducedRequirement><MaterialDefinitionID>"
            + MODEL
            + "</MaterialDefinitionID><Quantity>4</Quantity></MaterialProducedRequirement></ProductionRequest>";
    String schedule = "<ProductionSchedule><ID>%s</ID>%s</ProductionSchedule>";
    String cancel =
        "<CancelProductionSchedule><DataArea><Cancel/>"
            + schedule
            + "</DataArea></CancelProductionSchedule>";
    factory.offer(
        schedule.formatted("WEEK-1", request.formatted("PLAN-1") + request.formatted("PLAN-2")));
    assertThat(
            factory
                .offer(schedule.formatted("WEEK-2", request.formatted("PLAN-2")))
                .receipt()
                .jobs())
        .extracting(Receipt.Line::effect)
        .containsExactly(JobChanges.Effect.UNCHANGED);

    assertThat(factory.offer(cancel.formatted("WEEK-1", "")).receipt().jobs())
        .extracting(Receipt.Line::id, Receipt.Line::effect)
        .containsExactly(tuple("PLAN-1", JobChanges.Effect.CHANGED));
    assertThat(
            factory.<List<String>>read(
                sql ->
                    sql.list(
                        "select state from job where id like 'PLAN-_' order by id",
                        row -> row.getString(1))))
        .containsExactly("CANCELLED", "RELEASED");
    assertThat(factory.offer(cancel.formatted("WEEK-9", "")).receipt().refused())
        .extracting(Receipt.Line::code)
        .containsExactly("jobs.unknown-schedule");
  }

  @Test
  void aKeptMappingHoldsForLaterFilesUntilItIsForgotten() {
    String file = "Työ,Tuote,Kpl\nKEPT-%d," + MODEL + ",4\n";
    api.post("jobs", file.formatted(1).getBytes(UTF_8)).expect(422);
    api.post(
            "jobs?keep=true&mapping=" + URLEncoder.encode("{job: Työ, quantity: Kpl}", UTF_8),
            file.formatted(1).getBytes(UTF_8))
        .ok();
    assertThat(factory.offer(file.formatted(2)).receipt().refused()).isEmpty();
    api.send(
        "DELETE",
        "job-mappings/" + api.get("job-mappings").ok().get(0).get("signature").asText(),
        null);
    assertThat(factory.offer(file.formatted(3)).receipt().refused())
        .extracting(Receipt.Line::code)
        .containsExactly("jobs.no-column");
  }

  private Api.Reply upload(String rows) {
    return api.post(
        "jobs?name=rows.csv", ("job,model,qty\n" + rows.replace("%s", MODEL)).getBytes(UTF_8));
  }

  /** A job whose one message tells of its start. */
  private String started(EmulatedMes.Reply... replies) {
    String job = factory.job(MODEL, 1);
    factory.mes.plan(replies);
    factory.identified(job, MODEL, traits -> {});
    return job;
  }

  private Trace.Delivered message(String job) {
    return ((Trace.OfGroup) factory.trace(job)).mes().get(0);
  }

  private String state(String job) {
    return message(job).state();
  }
}
