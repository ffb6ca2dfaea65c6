package org.panelline.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.quarkus.test.common.http.TestHTTPResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import jakarta.ws.rs.HttpMethod;
import jakarta.ws.rs.Path;
import java.net.URI;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.panelline.Api;
import org.panelline.Factory;
import org.panelline.access.Role;

@QuarkusTest
class AccessTest {
  /**
   * Who may use each route beside an admin: nobody signed in, operator, supervisor, auditor,
   * integration.
   */
  private static final Map<String, String> ALLOWED =
      Map.of(
          "NOSAI",
          "GET /sign-in, GET /sign-in/oidc, GET /sign-in/callback, POST ~session, DELETE"
              + " ~session, POST /api/demo/session",
          "OSAI",
          "GET /shipments, GET /shipments/{id}, GET ~shipments, GET ~shipments/{id}, GET"
              + " ~shipments/{id}/{document}.{format}, GET ~flow, GET /, GET /password, GET /trace,"
              + " GET /find, GET /stations/{station}, GET ~session, PUT ~session/password, GET"
              + " ~stations, GET ~stations/{station}, GET ~jobs, GET ~backlog, GET ~alerts, GET"
              + " ~trace, GET ~aging-curves/{entry}, GET ~specs/{model}/{digest}, GET"
              + " ~outside-limits, GET ~files/{digest}, GET"
              + " ~stations/{station}/instruction-picture, GET /stations/{station}/defect-codes",
          "OS",
          "GET /stations/{station}/pattern, GET ~stations/{station}/pattern, POST"
              + " ~stations/{station}/pattern, POST ~stations/{station}/scans, POST"
              + " ~stations/{station}/pictures, POST ~stations/{station}/prompt, POST"
              + " ~stations/{station}/slots/{slot}/abort, POST ~stations/{station}/unpack, POST"
              + " ~stations/{station}/decisions, POST ~stations/{station}/remainder, POST ~prints,"
              + " POST ~stations/{station}/label-kind, POST"
              + " ~stations/{station}/scans/{key}/settlement, POST /api/demo/stations/{station},"
              + " POST ~stations/{station}/take-out, POST"
              + " ~stations/{station}/units/{serial}/photos",
          "OSI",
          "POST ~results",
          "S",
          "POST ~terminals, POST ~decisions, POST ~holds/{hold}/release",
          "SAI",
          "GET /references, GET ~reference-checks, GET ~recipients, GET ~dossiers, GET ~public-key,"
              + " GET ~yield/steps, GET /search, GET /recall, GET /holds, GET /holds/{hold}, GET"
              + " /quality, GET /integrity, GET /mes, GET /mes/messages/{id}, GET ~units, GET"
              + " ~places, GET ~exports/{table}.{format}, GET ~certificates, GET ~holds, GET"
              + " ~yield, GET ~series, GET ~seal, POST ~verifications, GET ~refused-jobs, GET"
              + " ~job-mappings, GET ~messages, GET ~messages/{id}, GET ~defects, GET"
              + " ~spec-changes, GET ~uncounted-results",
          "SA",
          "POST ~holds, POST ~reference-checks/{check}/hold",
          "SI",
          "POST ~shipments, POST ~shipments/{id}/pallets, POST ~shipments/{id}/cancel, POST"
              + " ~shipments/{id}/ship, POST ~shipments/{id}/reference, POST"
              + " ~loads/{load}/reference, POST ~jobs, POST /mes/reading, DELETE"
              + " ~job-mappings/{signature}, DELETE ~refused-jobs/{number}, POST"
              + " ~messages/{id}/resend, POST ~messages/{id}/dismiss, POST ~loads/{load}/ship, POST"
              + " ~backlog/{receiver}/resume",
          "",
          "POST ~notices/test, "
              + "GET /users, GET ~users, POST ~users, PUT ~users/{name}, DELETE ~users/{name}, POST"
              + " ~users/{name}/password, GET ~tokens, POST ~tokens, DELETE ~tokens/{id},"
              + " POST ~restore/confirmation");

  @TestHTTPResource("/")
  URI root;

  @Inject Factory factory;

  /** Every route in the source, as "METHOD path". */
  static List<String> routes() {
    return new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.panelline")
            .stream()
            .filter(type -> type.isAnnotatedWith(Path.class))
            .flatMap(
                type ->
                    type.getMethods().stream()
                        .filter(method -> method.isMetaAnnotatedWith(HttpMethod.class))
                        .map(
                            method ->
                                method.getAnnotations().stream()
                                        .filter(
                                            each ->
                                                each.getRawType().isAnnotatedWith(HttpMethod.class))
                                        .findFirst()
                                        .orElseThrow()
                                        .getRawType()
                                        .getSimpleName()
                                    + " "
                                    + (type.getAnnotationOfType(Path.class).value()
                                            + method
                                                .tryGetAnnotationOfType(Path.class)
                                                .map(path -> "/" + path.value())
                                                .orElse(""))
                                        .replace("//", "/")))
            .toList();
  }

  @Test
  void everyRouteLetsInExactlyItsRoles() {
    Map<String, String> expected = new TreeMap<>();
    ALLOWED.forEach(
        (roles, routes) ->
            Stream.of(routes.replace("~", "/api/v1/").split(", "))
                .forEach(route -> expected.put(route, roles + "+")));
    Map<String, Api> callers = new LinkedHashMap<>(Map.of("N", browser()));
    Stream.of(Role.values())
        .forEach(
            role ->
                callers.put(
                    role == Role.ADMIN ? "+" : role.name().substring(0, 1),
                    factory.api(root, role)));
    Map<String, String> found = new TreeMap<>();
    for (String route : routes()) {
      found.put(route, "");
      callers.forEach(
          (who, api) -> {
            String method = route.split(" ")[0];
            Api.Reply reply =
                api.send(
                    method,
                    route.split(" ")[1].replace("{station}", "IN").replaceAll("\\{\\w+}", "0"),
                    method.matches("GET|DELETE")
                        ? null
                        : route.matches(".*(pictures|photos)") ? new byte[1] : "{}");
            assertThat(reply.status())
                .as("%s as %s: %s", route, who, reply.text())
                .isBetween(200, 499)
                .isNotIn(405, 406, 415);
            assertThat(reply.header("Content-Security-Policy")).startsWith("default-src 'self'");
            boolean turnedAway =
                reply.status() == 401
                    || reply.status() == 403
                    || reply.header("Location").startsWith("/sign-in");
            found.merge(route, turnedAway ? "" : who, String::concat);
          });
    }
    assertThat(found).containsExactlyEntriesOf(expected);
  }

  @Test
  void aOneTimePasswordOnlySetsAPassword() {
    String once =
        factory
            .api(root, Role.ADMIN)
            .post("users", Map.of("name", "New.One", "role", "auditor"))
            .ok()
            .get("password")
            .asText();
    Api.Reply signedIn = browser().post("session", Map.of("name", "new.one", "password", once));
    assertThat(signedIn.header("Set-Cookie"))
        .containsIgnoringCase("HttpOnly")
        .contains("SameSite=Lax");
    Api first = browser().with("Cookie", signedIn.cookie());
    assertThat(first.get("jobs").code()).isEqualTo("access.change-password");
    assertThat(
            first
                .send("PUT", "session/password", Map.of("password", once, "newPassword", "short"))
                .code())
        .isEqualTo("access.weak-password");
    browser()
        .with(
            "Cookie",
            first
                .send(
                    "PUT",
                    "session/password",
                    Map.of("password", once, "newPassword", Factory.PASSWORD))
                .cookie())
        .get("jobs")
        .ok();
    first.get("session").expect(401);
    assertThat(
            factory.<List<String>>read(
                sql ->
                    sql.list(
                        "select password from account where name = 'new.one'",
                        row -> row.getString(1))))
        .singleElement()
        .asString()
        .startsWith("pbkdf2-sha256$600000$");
  }

  @Test
  void guessingIsThrottledEvenForTheRightPassword() {
    String name = factory.account(Role.OPERATOR);
    IntStream.range(0, 5)
        .forEach(
            guess ->
                browser()
                    .post("session", Map.of("name", name, "password", "guess " + guess))
                    .expect(401));
    assertThat(
            browser()
                .post("session", Map.of("name", name, "password", Factory.PASSWORD))
                .expect(429)
                .header("Retry-After"))
        .matches("\\d+");
  }

  @Test
  void aPageFromElsewhereCannotWriteWithTheSessionsCookie() {
    String cookie = session(factory.account(Role.OPERATOR));
    assertThat(new Api(root.toString()).with("Cookie", cookie).scan("IN", "a").code())
        .isEqualTo("access.foreign");
    assertThat(
            browser()
                .with("Cookie", cookie)
                .with("Origin", "http://elsewhere.example")
                .scan("IN", "b")
                .code())
        .isEqualTo("access.foreign");
    assertThat(browser().with("Cookie", cookie).scan("IN", "c").code()).isEqualTo("label.unknown");
    assertThat(browser().get("/sign-in?then=//elsewhere.example").text())
        .doesNotContain("elsewhere.example");
  }

  @Test
  void aRevokedTokenIsOutAtOnce() {
    Api admin = factory.api(root, Role.ADMIN);
    JsonNode token = admin.post("tokens", Map.of("name", "erp", "role", "integration")).ok();
    Api erp = new Api(root.toString(), token.get("secret").asText());
    erp.get("jobs").ok();
    assertThat(admin.get("tokens?limit=500").text())
        .contains("erp")
        .doesNotContain(token.get("secret").asText());
    admin.send("DELETE", "tokens/" + token.get("id"), null).expect(204);
    erp.get("jobs").expect(401);
  }

  @Test
  void aBadgeWorksOnlyAtItsEnrolledStationAndAnOverrideNeedsAPassword() {
    String supervisor = factory.account(Role.SUPERVISOR);
    Map<String, String> badge = Map.of("badge", "BADGE/" + supervisor);
    assertThat(browser().post("session", badge).code()).isEqualTo("access.not-enrolled");
    String terminal =
        browser()
            .with("Cookie", session(supervisor))
            .post("terminals", Map.of("station", "PACK-13"))
            .expect(204)
            .headers()
            .allValues("Set-Cookie")
            .stream()
            .filter(cookie -> cookie.startsWith(Visit.TERMINAL))
            .findFirst()
            .orElseThrow()
            .split(";")[0];
    Api enrolled = browser().with("Cookie", terminal);
    enrolled.scan("PACK-13", "x").expect(401);
    assertThat(enrolled.post("session", Map.of("badge", "BADGE/NOBODY")).code())
        .isEqualTo("access.unknown-badge");
    Api operator =
        browser().with("Cookie", terminal + "; " + enrolled.post("session", badge).cookie());
    assertThat(operator.get("session").ok().get("role").asText()).isEqualTo("operator");
    assertThat(operator.scan("IN", "x").code()).isEqualTo("access.other-station");

    String serial =
        factory.onRecordAsPassed(factory.job("P650QVN01.0", 5), "P650QVN01.0", 1).get(0);
    operator.scan("PACK-13", serial).ok();
    BiFunction<String, String, String> unpack =
        (name, password) ->
            operator
                .post(
                    "stations/PACK-13/unpack",
                    Map.of(
                        "text", serial, "reason", "Dent", "supervisor", name, "password", password))
                .code();
    assertThat(
            List.of(
                unpack.apply(supervisor, ""),
                unpack.apply(supervisor, "wrong"),
                unpack.apply(factory.account(Role.AUDITOR), Factory.PASSWORD),
                unpack.apply(supervisor, Factory.PASSWORD)))
        .containsExactly(
            "access.override", "access.wrong-password", "access.override", "pack.unpacked");
  }

  private String session(String name) {
    return browser()
        .post("session", Map.of("name", name, "password", Factory.PASSWORD))
        .expect(200)
        .cookie();
  }

  private Api browser() {
    return new Api(root.toString()).with("X-Requested-With", "test");
  }
}
