package org.panelline.mes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.panelline.Problems.assertRefused;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.panelline.MockServer;
import org.panelline.Together;
import org.panelline.mes.jobs.JobList;
import org.panelline.mes.transport.Judgement;
import org.panelline.mes.transport.Transport;
import org.panelline.plant.JobMapping;
import org.panelline.plant.ReplyRules;

/** The routes to the MES, against servers on loopback. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class TransportTest {
  @TempDir Path plant;
  private final List<String> seen = new CopyOnWriteArrayList<>();

  @ParameterizedTest
  @ValueSource(strings = {"HTTP/1.1 200 OK\r\nX-Slow: ", "HTTP/1.1 200 OK\r\n\r\n"})
  void aReplyThatTricklesEndsAtTheDeadline(String start) throws Exception {
    try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        TrialLine line = new TrialLine(plant, "")) {
      var trickle =
          Together.start(
              () -> {
                try (Socket socket = server.accept()) {
                  socket.getOutputStream().write(start.getBytes(UTF_8));
                  while (true) {
                    socket.getOutputStream().write('x');
                    Thread.sleep(20);
                  }
                } catch (IOException | InterruptedException hungUp) {
                  return hungUp;
                }
              });
      assertRefused(
          "mes.too-slow",
          () ->
              line.transport()
                  .call(
                      "http",
                      line.file.mes().mes().credentials(),
                      Duration.ofMillis(500),
                      Map.of(Transport.URL, "http://127.0.0.1:" + server.getLocalPort()),
                      null));
      trickle.cancel(true);
    }
  }

  @Test
  void aReplyThatNeverEndsIsLeftAtTheSizeLimit() throws Exception {
    try (MockServer mes =
            new MockServer(
                0,
                (exchange, body) -> {
                  exchange.sendResponseHeaders(200, 0);
                  while (true) {
                    exchange.getResponseBody().write(new byte[65_536]);
                  }
                });
        TrialLine line =
            new TrialLine(plant, "mes: {timeout-seconds: 600, results-url: '" + mes.url() + "'}")) {
      assertRefused("file.too-large", line::deliver);
    }
  }

  @Test
  void eachRequestOfARouteHasItsOwnKeyAndTheSameOneNextTime() throws Exception {
    route(
        """
        - to: direct:http
        - setBody: {constant: second}
        - to: direct:http
        - setBody: {constant: third}
        - to: direct:http
        """);
    try (MockServer mes = recording("Idempotency-Key");
        TrialLine line = new TrialLine(plant, "mes: {results-url: '" + mes.url() + "'}")) {
      line.deliver();
      line.deliver();
    }
    assertThat(seen.subList(0, 3))
        .doesNotHaveDuplicates()
        .startsWith(TrialLine.MESSAGE_ID)
        .isEqualTo(seen.subList(3, 6));
  }

  @Test
  void aRouteThatEndsAtARefusedRequestKeepsTheWordsAndIsNoSilence() throws Exception {
    route("- to: direct:http\n- bean: {ref: transport, method: json}\n");
    try (MockServer mes =
            new MockServer(0, (exchange, body) -> MockServer.answer(exchange, 404, "is closed"));
        TrialLine line = new TrialLine(plant, "mes: {results-url: '" + mes.url() + "'}")) {
      Judgement judgement = line.deliver().judgement(ReplyRules.NONE);
      assertThat(judgement.verdict()).isEqualTo(Judgement.Verdict.AGAIN);
      assertThat(judgement.answer()).contains("HTTP 404: is closed");
    }
  }

  /** The first is RFC 7617's own example. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{type: basic, user: Aladdin, password: open sesame}|Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ==",
        "{type: bearer, token: t-1}|Bearer t-1"
      })
  void theSignInGoesInItsHeader(String auth, String header) throws Exception {
    try (MockServer mes = recording("Authorization");
        TrialLine line =
            new TrialLine(plant, "mes: {results-url: '" + mes.url() + "', auth: " + auth + "}")) {
      line.deliver();
    }
    assertThat(seen).containsExactly(header);
  }

  @Test
  void theTokenAndTheResultBothGoThroughTheProxyUnlessTheirHostIsExcepted() throws Exception {
    try (MockServer direct = recording("Authorization");
        MockServer proxy =
            new MockServer(
                0,
                (exchange, body) -> {
                  if ("Basic dTpw"
                      .equals(exchange.getRequestHeaders().getFirst("Proxy-Authorization"))) {
                    seen.add(exchange.getRequestURI().getPath() + " " + body);
                    MockServer.answer(exchange, 200, "{\"access_token\": \"t1\"}");
                  } else {
                    MockServer.answer(exchange, 407, "", "Proxy-Authenticate", "Basic realm=\"p\"");
                  }
                })) {
      String settings =
          """
          mes:
            results-url: %s/results
            proxy: {url: '%s', user: u, password: p, except: [localhost]}
            auth: {type: oauth2, token-url: '%s/token', client-id: c, client-secret: s, audience: mes}
          """;
      for (String host : List.of("127.0.0.1", "localhost")) {
        String results = direct.url().replace("127.0.0.1", host);
        try (TrialLine line =
            new TrialLine(plant, settings.formatted(results, proxy.url(), direct.url()))) {
          assertThat(line.deliver().status()).isEqualTo(200);
        }
      }
    }
    assertThat(seen).hasSize(4).contains("/results {}").endsWith("Bearer t1");
    assertThat(seen.get(0)).startsWith("/token").contains("audience=mes", "client_credentials");
  }

  @Test
  void aPollThatGetsARefusalOrAPageIsAFaultAndNoJobFile() throws Exception {
    AtomicReference<String> reply = new AtomicReference<>("");
    try (MockServer mes =
            new MockServer(0, (exchange, body) -> MockServer.answer(exchange, 200, reply.get()));
        TrialLine line = new TrialLine(plant, "")) {
      JobList list = new JobList(line.file, line.transport(), null, signature -> JobMapping.NONE);
      URI url = URI.create(mes.url());
      for (String refusal :
          List.of(
              "{\"code\":401,\"success\":false,\"data\":[],\"msg\":\"WHY\"}",
              "{\"code\":1001,\"msg\":\"WHY\",\"data\":[]}",
              "<!-- x --><html><body>WHY</body></html>",
              "<e:Envelope"
                  + " xmlns:e='e'><e:Body><e:Fault><faultstring>WHY</faultstring></e:Fault></e:Body></e:Envelope>",
              "NG;WHY")) {
        reply.set(refusal);
        assertThat(assertRefused("mes.jobs-status", () -> list.read(list.fetch(url))))
            .contains("WHY");
      }
      for (String jobs :
          List.of(
              "{\"code\":0,\"msg\":\"no orders found\",\"data\":[]}",
              "[{\"id\":\"A\",\"model\":\"X\",\"quantity\":1,\"status\":\"rejected\"}]",
              "job,model,quantity,error\n")) {
        reply.set(jobs);
        assertThat(list.read(list.fetch(url))).as(jobs).isPresent();
      }
    }
  }

  @Test
  void aTokenThatIsTurnedDownInsideHttp200IsReplaced() throws Exception {
    AtomicBoolean fresh = new AtomicBoolean();
    try (MockServer mes =
            new MockServer(
                0,
                (exchange, body) ->
                    MockServer.answer(
                        exchange,
                        200,
                        !body.isEmpty()
                            ? "{\"access_token\": \"" + fresh.getAndSet(true) + "\"}"
                            : exchange
                                    .getRequestHeaders()
                                    .getFirst("Authorization")
                                    .endsWith("true")
                                ? "[]"
                                : "{\"code\": 401, \"data\": []}"));
        TrialLine line =
            new TrialLine(
                plant,
                "mes: {auth: {type: oauth2, client-id: c, client-secret: s, token-url: '"
                    + mes.url()
                    + "'}}")) {
      JobList list = new JobList(line.file, line.transport(), null, signature -> JobMapping.NONE);
      assertRefused("mes.jobs-status", () -> list.read(list.fetch(URI.create(mes.url()))));
      assertThat(list.read(list.fetch(URI.create(mes.url())))).isPresent();
    }
  }

  private MockServer recording(String header) throws IOException {
    return new MockServer(
        0,
        (exchange, body) -> {
          seen.add(exchange.getRequestHeaders().getFirst(header));
          MockServer.answer(exchange, 200, "");
        });
  }

  private void route(String steps) throws IOException {
    Files.writeString(
        Files.createDirectories(plant.resolve("routes")).resolve("deliver.yaml"),
        "- route:\n    id: deliver\n    from:\n      uri: direct:deliver\n      steps:\n"
            + steps.indent(8));
  }
}
