package org.panelline.notice;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.icegreen.greenmail.util.GreenMail;
import com.icegreen.greenmail.util.ServerSetup;
import jakarta.mail.internet.MimeMessage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.panelline.Api;
import org.panelline.MockServer;
import org.panelline.Node;
import org.panelline.Program;
import org.panelline.Seed;
import org.panelline.ServedLine;
import org.panelline.files.Json;
import org.panelline.instrument.Instrument;
import org.panelline.store.LocalPostgres;
import org.panelline.store.Sql;

/** Notices, to a real mail server and to a webhook. */
@Tag("long")
class NoticesIT {
  @TempDir Path folder;
  private int mailPort;
  private GreenMail mail;

  @BeforeEach
  void prepare() throws IOException {
    mailPort = Program.freePort();
    mail = new GreenMail(new ServerSetup(mailPort, "127.0.0.1", ServerSetup.PROTOCOL_SMTP));
  }

  @AfterEach
  void stop() {
    mail.stop();
  }

  @Test
  void inTheDemoADriftedMeterStopsItsStationAndAMailSaysSo() throws Exception {
    mail.start();
    Files.writeString(folder.resolve("jobs.csv"), "job,model,quantity\nA,P650QVN01.0,12\n");
    int port = Program.freePort();
    try (Program demo =
        Program.start(
            folder,
            "demo",
            "--jobs",
            "jobs.csv",
            "--port",
            port,
            "--mail-server",
            "smtp://127.0.0.1:" + mailPort,
            "--mail-to",
            "qa@plant.example")) {
      demo.awaitOutput("stay up");
      Api browser = new Api("http://127.0.0.1:" + port).with("X-Requested-With", "test");
      Api visitor =
          browser.with(
              "Cookie", browser.post("/api/demo/session", Map.of("role", "supervisor")).cookie());
      String station = "/api/demo/stations/FINAL-1";
      visitor.post(station, Map.of("taken", true)).expect(204);
      visitor.post(station, Map.of("fault", "drift-meter")).expect(204);
      assertThat(visitor.post(station, Map.of("label", "GOLDEN-1")).code())
          .isEqualTo("reference.failed");

      assertThat(visitor.get("stations/FINAL-1").text()).contains("reference.stopped");
      Program.await("the mail", () -> !mails("FINAL-1 failed its check").isEmpty());
      assertThat(mails("FINAL-1 failed its check"))
          .singleElement()
          .asString()
          .contains(Instrument.EMULATED_MARK, "GOLDEN-1");
      long check = visitor.get("reference-checks").ok().at("/0/atRisk/0/check").asLong();
      visitor.post("reference-checks/" + check + "/hold", Map.of("reason", "optical")).ok();
      Map<Boolean, List<JsonNode>> units =
          visitor
              .get("trace?id=A")
              .ok()
              .get("units")
              .valueStream()
              .map(serial -> visitor.get("trace?id=" + serial.asText()).ok())
              .collect(
                  Collectors.partitioningBy(
                      unit ->
                          unit.get("steps")
                              .valueStream()
                              .anyMatch(
                                  step ->
                                      step.get("station").asText().equals("FINAL-1")
                                          && step.get("outcome").asText().equals("pass"))));
      try (LocalPostgres database = LocalPostgres.open(folder.resolve("data/demo"))) {
        assertThat(
                Sql.<List<String>>direct(
                    database::connect,
                    sql -> sql.list("select serial from unit where held", row -> row.getString(1))))
            .isNotEmpty()
            .containsExactlyInAnyOrderElementsOf(
                units.get(true).stream().map(unit -> unit.get("serial").asText()).toList());
      }
      assertThat(units.get(false)).isNotEmpty();
    }
  }

  @Test
  void eachConcernIsToldOnceThoughAServerIsDownAndTheLineRestarts() throws Exception {
    List<JsonNode> hooked = new CopyOnWriteArrayList<>();
    try (MockServer hook =
            new MockServer(
                0,
                (exchange, body) -> {
                  hooked.add(Json.tree(body));
                  MockServer.answer(exchange, 200, "ok");
                });
        MockServer mes =
            new MockServer(
                0,
                (exchange, body) ->
                    MockServer.answer(
                        exchange,
                        exchange.getRequestURI().getPath().equals("/down") ? 503 : 422,
                        "no such order"));
        Node node = new Node(folder, "data", Map.of("MAIL_PASSWORD", "secret"))) {
      Files.writeString(
          folder.resolve("line.yaml"),
          """
          name: 一号线
          notify:
            webhook: %s/hook
            mail: {server: 'smtp://127.0.0.1:%d', from: line@plant.example, to: qa@plant.example, user: line, password: {env: MAIL_PASSWORD}}
            language: zh
            backlog-minutes: 1
            pages: https://line.example/
          mes: {results-url: '%3$s/results', send: [job-started]}
          epcis: [{name: acme, id-prefix: 'https://plant.example/', url: '%3$s/down'}]
          references: {GOLDEN-1: {model: P650QVN01.0, calibration-due: %4$s, values: {white-x: {value: 0.3, tolerance: 0.01}}}}
          processes: {P650QVN01.0: []}
          stations:
            - {id: IN, kind: identify}
            - {id: PACK, kind: packing}
            - {id: RACK, kind: rack, slots: 8, bridge: 'i2cdriver:%5$s', patterns: page}
          """
              .formatted(
                  hook.url(),
                  mailPort,
                  mes.url(),
                  LocalDate.now(ZoneOffset.UTC).plusDays(5),
                  folder.resolve("unplugged")));
      Api admin = node.start().admin();
      admin.post(
          "jobs", Map.of("job", "A", "model", "P650QVN01.0", "quantity", 5, "freight", "air"));
      ServedLine.expect("ok", admin.scan("IN", "JOB/A").json());
      for (String serial : Seed.serials("A", 5)) {
        ServedLine.expect("ok", admin.scan("IN", serial + "-0000").json());
        ServedLine.expect("ok", admin.scan("PACK", serial + "-0000").json());
      }
      Program.await("three concerns", () -> hooked.size() >= 3);
      assertThat(admin.post("notices/test", Map.of()).code()).isEqualTo("notice.not-sent");

      node.program.killHard();
      mail.start();
      mail.setUser("line@plant.example", "line", "secret");
      node.start();
      Program.await(
          "the backlog, and each mail", () -> mails("").size() >= 4 && hooked.size() >= 5);
      Thread.sleep(Duration.ofSeconds(21).toMillis());

      assertThat(hooked)
          .extracting(notice -> notice.get("kind").asText())
          .containsExactlyInAnyOrder(
              "calibration-due", "rack-stopped", "message-parked", "backlog", "test-notice");
      assertThat(mails("一号线")).hasSize(4);
      assertThat(mails("no such order"))
          .singleElement()
          .asString()
          .contains("https://line.example/mes");
      admin.post("notices/test", Map.of()).ok();
      assertThat(mails("")).hasSize(5);
    }
  }

  private List<String> mails(String containing) throws Exception {
    List<String> all = new ArrayList<>();
    for (MimeMessage message : mail.getReceivedMessages()) {
      all.add(message.getSubject() + "\n" + message.getContent());
    }
    return all.stream().filter(text -> text.contains(containing)).toList();
  }
}
