package org.panelline.mes;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpExchange;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.panelline.Api;
import org.panelline.B2mmlSchemas;
import org.panelline.MockServer;
import org.panelline.Node;
import org.panelline.Program;
import org.panelline.Together;
import org.panelline.base.SystemClock;
import org.panelline.files.Json;
import org.panelline.files.WholeFiles;
import org.panelline.job.JobFormat;
import org.panelline.mes.messages.B2mmlWriter;
import org.panelline.mes.messages.Report;
import org.panelline.plant.MessageValues;

/** An MES that is asked over HTTP before each step. */
@Tag("long")
class VetoIT {
  private static final String SERIAL = "UNIT00000001";
  @TempDir Path folder;
  private final List<String> heard = new CopyOnWriteArrayList<>();
  private final List<Report> results = new CopyOnWriteArrayList<>();
  private volatile MockServer.Handler answer =
      (exchange, body) -> MockServer.answer(exchange, 200, "OK");

  @Test
  void onlyAnExplicitYesLetsAUnitGoOn() throws Exception {
    try (MockServer mes = new MockServer(0, this::receive);
        Node node = new Node(folder, "data", Map.of())) {
      Files.writeString(
          folder.resolve("line.yaml"),
          """
          mes: {ask-url: '%1$s/ask', results-url: '%1$s/results', results-format: json, send: [step-result], ask: {timeout-seconds: 2}}
          steps:
            boards: {kind: parts, parts: {board: 'MB[0-9]'}}
            hi-pot: {kind: tester}
          processes: {P650QVN01.0: [boards, hi-pot, aging]}
          stations: [{id: IN, kind: identify}, {id: IN2, kind: identify}, {id: BOARDS, kind: parts}, {id: ROOM, kind: room}]
          """
              .formatted(mes.url()));
      Api api = node.start().admin();
      api.post("jobs", Map.of("id", "J", "model", "P650QVN01.0", "quantity", 15)).ok();
      for (String reply :
          List.of("", "{}", "NOK", "<html>Welcome</html>", "{\"code\": 7}", "NG;工單已關閉")) {
        answer =
            (exchange, body) ->
                MockServer.answer(
                    exchange, 200, reply, "Content-Type", "text/plain; charset=UTF-8");
        assertThat(scan(api, "IN").code()).as(reply).isEqualTo("mes.vetoed");
      }
      assertThat(scan(api, "IN").text()).contains("工單已關閉");
      assertThat(api.get("trace?id=" + SERIAL).status()).isEqualTo(404);

      /* While one question is open, another station works on the same job.*/
      CountDownLatch other = new CountDownLatch(1);
      answer =
          (exchange, body) ->
              MockServer.answer(
                  exchange,
                  200,
                  !body.contains(SERIAL) || other.await(10, TimeUnit.SECONDS) ? "OK" : "NG");
      heard.clear();
      CompletableFuture<Api.Reply> waiting = Together.start(() -> scan(api, "IN"));
      Program.await("the question", () -> !heard.isEmpty());
      api.scan("IN2", "UNIT00000002").ok();
      other.countDown();
      waiting.get().ok();
      Program.await(
          "both results",
          () -> heard.containsAll(List.of(SERIAL + " identify", "UNIT00000002 identify")));

      String passed = "{\"serial\": \"" + SERIAL + "\", \"outcome\": \"pass\"}";
      heard.clear();
      refusedThenTaken(() -> scan(api, "BOARDS"));
      api.scan("BOARDS", "MB1").ok();
      refusedThenTaken(() -> api.post("results", passed));
      answer = (exchange, body) -> Thread.sleep(4000);
      assertThat(scan(api, "ROOM").code()).isEqualTo("mes.no-answer");
      refusedThenTaken(() -> scan(api, "ROOM"));
      assertThat(heard.stream().distinct().map(line -> line.replace(SERIAL, "")))
          .containsExactly(" boards?", " boards", " hi-pot?", " hi-pot", " aging?");
    }
  }

  @Test
  void silenceCanAllowAndIsThenOnRecord() throws Exception {
    Files.writeString(
        folder.resolve("line.yaml"),
        """
        mes: {ask-url: 'http://127.0.0.1:%d/', ask: {on-silence: allow, steps: [identify]}}
        stations: [{id: IN, kind: identify}]
        """
            .formatted(Program.freePort()));
    try (Node node = new Node(folder, "data", Map.of()).start()) {
      Api api = node.admin();
      api.post("jobs", Map.of("id", "J", "model", "P650QVN01.0", "quantity", 15)).ok();
      api.scan("IN", SERIAL).ok();
      assertThat(api.get("trace?id=" + SERIAL).ok().findValuesAsText("event"))
          .contains("unanswered");
    }
    assertThat(Program.run(folder, "verify", "--data", "data").exit()).isZero();
  }

  @Test
  void theStationRoutesOfRelease1AskToo() throws Exception {
    for (String route : List.of("identify", "power-on", "vcom", "rack", "final-test", "packing")) {
      WholeFiles.write(
          folder.resolve("routes/" + route + ".yaml"),
          Files.readAllBytes(
              Path.of("src/test/resources/released/1-line/plant/routes", route + ".yaml")));
    }
    try (MockServer mes = new MockServer(0, this::receive)) {
      Files.writeString(
          folder.resolve("line.yaml"),
          """
          mes: {jobs-url: '%1$s/jobs', ask-url: '%1$s/ask', results-url: '%1$s/results', results-format: json, send: [step-result], accepts-emulated: true}
          stations:
            - {id: IN, kind: identify}
            - {id: ON, kind: power-on, bridge: 'i2cdriver:a', patterns: page}
            - {id: VCOM, kind: vcom, bridge: 'i2cdriver:b', patterns: page, meter: 'ca410:c'}
            - {id: RACK, kind: rack, slots: 8, multiplexers: [0x70], bridge: 'i2cdriver:d', patterns: page}
            - {id: FINAL, kind: final-test, bridge: 'i2cdriver:e', patterns: page, meter: 'ca410:f'}
            - {id: PACK, kind: packing}
          """
              .formatted(mes.url()));
      Program.Result demo =
          Program.run(folder, "demo", "--line", "line.yaml", "--own-mes", "--port", 0);
      assertThat(demo.exit()).as(demo.out() + demo.err()).isZero();
    }
    for (Report result : results) {
      B2mmlSchemas.validate(
          B2mmlWriter.write(
              result, JobFormat.values()[results.indexOf(result) % JobFormat.values().length]));
    }
    List<String> packed =
        heard.stream()
            .filter(line -> line.endsWith(" packing?"))
            .map(line -> line.split(" ")[0])
            .distinct()
            .toList();
    assertThat(packed)
        .hasSize(3)
        .allSatisfy(
            serial ->
                assertThat(
                        heard.stream()
                            .filter(line -> line.startsWith(serial))
                            .map(line -> line.split(" ")[1])
                            .distinct())
                    .containsExactly(
                        "identify?",
                        "identify",
                        "power-on?",
                        "power-on",
                        "vcom?",
                        "vcom",
                        "aging?",
                        "aging",
                        "final-test?",
                        "final-test",
                        "packing?",
                        "packing"));
  }

  /** The same text again at once counts as a scanner's bounce. */
  private static Api.Reply scan(Api api, String station) {
    Api.Reply reply = api.scan(station, SERIAL);
    while (reply.code().equals("station.repeat")) {
      SystemClock.pause(Duration.ofSeconds(1));
      reply = api.scan(station, SERIAL);
    }
    return reply;
  }

  private void refusedThenTaken(Supplier<Api.Reply> action) {
    answer =
        (exchange, body) ->
            MockServer.answer(exchange, 200, "{\"success\": false, \"msg\": \"Wrong route\"}");
    assertThat(action.get().text()).contains("Wrong route");
    answer = (exchange, body) -> MockServer.answer(exchange, 200, "{\"success\": true}");
    action.get().ok();
  }

  /** A question is noted with a mark, and a step's result without. */
  private void receive(HttpExchange exchange, String body) throws Exception {
    switch (exchange.getRequestURI().getPath()) {
      case "/jobs" ->
          MockServer.answer(exchange, 200, "job,model,quantity,freight\nJ,P500QVN04.0,3,air\n");
      case "/ask" -> {
        JsonNode question = Json.tree(body);
        assertThat(question.fieldNames())
            .toIterable()
            .containsExactly("serial", "job", "model", "step", "station");
        heard.add(question.get("serial").asText() + " " + question.get("step").asText() + "?");
        answer.handle(exchange, body);
      }
      default -> {
        results.add(Json.read(body, Report.class));
        Map<String, Object> result = MessageValues.ofMessage(body);
        Thread.sleep(100);
        heard.add(result.get("serial") + " " + result.get("step"));
        MockServer.answer(exchange, 200, "OK");
      }
    }
  }
}
