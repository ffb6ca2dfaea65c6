package org.panelline.mes;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.sun.net.httpserver.HttpExchange;
import java.net.http.HttpClient;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.KeyStore;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.panelline.Api;
import org.panelline.MockServer;
import org.panelline.Node;
import org.panelline.Program;
import org.panelline.SelfSigned;
import org.panelline.files.Json;

/**
 * One line that is connected by settings alone: OAuth2 with paging, folders, TLS and an identity
 * provider.
 */
@Tag("long")
class ConnectionsIT {
  @TempDir Path folder;
  private final AtomicInteger tokens = new AtomicInteger();
  private final List<String> confirmations = new CopyOnWriteArrayList<>();
  private MockServer plant;
  private RSAKey key;
  private volatile RSAKey signer;
  private volatile String nonce = "";
  private volatile List<String> groupsInToken = List.of("quality");
  private volatile String described = "q2";

  @Test
  void jobsComeInResultsGoOutAndPeopleSignIn() throws Exception {
    key = new RSAKeyGenerator(2048).generate();
    Files.createDirectories(folder.resolve("in"));
    Files.writeString(
        folder.resolve("materials.csv"), "Material;Model\n000000000000004711;P650QVN01.0\n");
    HttpClient trusting = certify();
    try (MockServer server = new MockServer(0, this::answer)) {
      plant = server;
      Files.writeString(
          folder.resolve("line.yaml"),
          """
          mes:
            jobs-url: %1$s/jobs
            confirm-url: %1$s/confirm
            poll-seconds: 1
            paging: {by: page}
            auth: {type: oauth2, token-url: %1$s/oauth, client-id: line, client-secret: {env: SECRET}}
            headers: {X-Plant: "1000"}
            materials: materials.csv
            jobs-folder: in
            settle-seconds: 1
            results-folder: out
            results-format: b2mml
          web:
            tls: {certificate: cert.pem, key: key.pem}
            oidc: {issuer: %1$s, client-id: pages, client-secret: s, roles: {quality: auditor}}
          stations: [{id: IN, kind: identify}]
          """
              .formatted(plant.url()));
      assertThat(Program.run(folder, "serve", "--line", "line.yaml", "--port", 0).err())
          .contains("line 6", "SECRET is not set");
      try (Node node = new Node(folder, "data", Map.of("SECRET", "s3")).start()) {
        assertThat(node.admin().get("jobs").status()).as("plain HTTP is off").isZero();
        Api api =
            new Api(node.address.replace("http:", "https:"), node.admin().headers(), trusting);
        jobsAndResults(api);
        signIn(
            new Api(api.root(), Map.of("X-Requested-With", "test"), trusting), node.program.err());
      }
    }
  }

  private void jobsAndResults(Api api) throws Exception {
    Program.await(
        "three pages, with a new token after the first was turned down",
        () -> confirmations.size() == 3);
    assertThat(tokens).hasValue(2);
    assertThat(api.get("jobs").ok().findValuesAsText("model"))
        .containsExactly("P650QVN01.0", "P650QVN01.0", "P650QVN01.0");

    Files.writeString(
        folder.resolve("in/half.xml"), "<OperationsSchedule><OperationsRequest><ID>DROP</ID>");
    Files.write(
        folder.resolve("in/plan.csv"), "工单,料号,数量\r\n甲-1,4711,2\r\nBAD,1,2\r\n".getBytes("GBK"));
    Program.await("the answer", () -> Files.exists(folder.resolve("in/refused/plan.csv")));
    assertThat(Files.readString(folder.resolve("in/answers/plan.csv.json")))
        .contains("甲-1", "created", "jobs.unknown-material");
    Files.writeString(
        folder.resolve("in/half.xml"),
        "<MaterialRequirement><MaterialDefinitionID>04711</MaterialDefinitionID><Quantity>1</Quantity></MaterialRequirement></OperationsRequest></OperationsSchedule>",
        StandardOpenOption.APPEND);
    Program.await(
        "the file that was half written", () -> Files.exists(folder.resolve("in/done/half.xml")));

    api.scan("IN", "JOB/PAGE-1").ok();
    api.scan("IN", "UNIT00000001").ok();
    api.post("decisions", Map.of("serial", "UNIT00000001", "decision", "scrap", "reason", "other"))
        .ok();
    Program.await(
        "the result",
        () ->
            api.get("trace?id=UNIT00000001")
                .json()
                .at("/mes/0/state")
                .asText()
                .equals("acknowledged"));
    try (Stream<Path> files = Files.list(folder.resolve("out"))) {
      assertThat(
              Files.readString(
                  files
                      .filter(file -> file.toString().contains("unit-result"))
                      .findFirst()
                      .orElseThrow()))
          .contains("<OperationsPerformance", ">4711<", "scrapped");
    }
  }

  private void signIn(Api browser, String log) throws Exception {
    String once =
        Pattern.compile("one-time password (\\S+)")
            .matcher(log)
            .results()
            .findFirst()
            .orElseThrow()
            .group(1);
    assertThat(
            browser
                .post("session", Map.of("name", "admin", "password", once))
                .expect(200)
                .header("Set-Cookie"))
        .contains("Secure");

    Api.Reply away = browser.get("/sign-in/oidc").expect(303);
    Function<String, String> parameter =
        name -> away.header("Location").replaceFirst(".*[?&]" + name + "=([^&]*).*", "$1");
    assertThat(parameter.apply("code_challenge_method")).isEqualTo("S256");
    assertThat(parameter.apply("prompt")).isEqualTo("login");
    nonce = parameter.apply("nonce");
    String callback = "/sign-in/callback?code=c&state=" + parameter.apply("state");
    Api returning = browser.with("Cookie", away.cookie());
    signer = new RSAKeyGenerator(2048).generate();
    assertThat(returning.get(callback).text())
        .as("a token that another has signed")
        .contains("access.oidc-failed");
    signer = key;
    assertThat(browser.get(callback).text())
        .as("a browser that did not start it")
        .contains("access.oidc-stale");
    returning.get(callback).expect(303);
    groupsInToken = List.of();
    assertThat(returning.get(callback).text())
        .as("UserInfo about another person")
        .contains("access.oidc-failed");
    described = "q1";
    String session =
        returning.get(callback).expect(303).headers().allValues("Set-Cookie").stream()
            .filter(cookie -> cookie.startsWith("panelline_session"))
            .findFirst()
            .orElseThrow();
    assertThat(browser.with("Cookie", session.split(";")[0]).get("session").text())
        .contains("quinn (oidc)", "auditor");
  }

  private void answer(HttpExchange exchange, String body) throws Exception {
    String authorization = exchange.getRequestHeaders().getFirst("Authorization");
    Object answer =
        switch (exchange.getRequestURI().getPath()) {
          case "/oauth" ->
              authorization.equals("Basic bGluZTpzMw==")
                      && body.equals("grant_type=client_credentials")
                  ? Map.of("access_token", "t" + tokens.incrementAndGet())
                  : null;
          case "/jobs" -> {
            int page = Integer.parseInt(exchange.getRequestURI().getQuery().replace("page=", ""));
            yield !authorization.equals("Bearer t2")
                    || !"1000".equals(exchange.getRequestHeaders().getFirst("X-Plant"))
                ? null
                : Map.of(
                    "data",
                    page > 3
                        ? List.of()
                        : List.of(Map.of("orderNo", "PAGE-" + page, "material", 4711, "qty", 5)));
          }
          case "/confirm" -> Map.of("ok", confirmations.add(body));
          case "/me" ->
              authorization.equals("Bearer a")
                  ? Map.of(
                      "sub",
                      described,
                      "preferred_username",
                      "quinn",
                      "groups",
                      List.of("staff", "quality"))
                  : null;
          case "/keys" -> new JWKSet(key).toJSONObject();
          case "/token" -> {
            SignedJWT token =
                new SignedJWT(
                    new JWSHeader(JWSAlgorithm.RS256),
                    new JWTClaimsSet.Builder()
                        .issuer(plant.url())
                        .audience("pages")
                        .subject("q1")
                        .issueTime(new java.util.Date())
                        .expirationTime(java.util.Date.from(Instant.now().plusSeconds(300)))
                        .claim("nonce", nonce)
                        .claim("groups", groupsInToken)
                        .build());
            token.sign(new RSASSASigner(signer));
            yield Map.of(
                "access_token", "a", "token_type", "Bearer", "id_token", token.serialize());
          }
          default ->
              Map.of(
                  "issuer",
                  plant.url(),
                  "authorization_endpoint",
                  plant.url() + "/authorize",
                  "token_endpoint",
                  plant.url() + "/token",
                  "userinfo_endpoint",
                  plant.url() + "/me",
                  "jwks_uri",
                  plant.url() + "/keys",
                  "subject_types_supported",
                  List.of("public"));
        };
    MockServer.answer(
        exchange,
        answer == null ? 401 : 200,
        Json.write(requireNonNullElse(answer, Map.of())),
        "Content-Type",
        "application/json");
  }

  /** Writes a certificate and its key, and returns a client that trusts it. */
  private HttpClient certify() throws Exception {
    KeyStore store = SelfSigned.write(folder);
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(store);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(null, trust.getTrustManagers(), null);
    return HttpClient.newBuilder().sslContext(context).build();
  }
}
