package org.panelline.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.quarkus.test.common.http.TestHTTPResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.panelline.Api;
import org.panelline.Bench;
import org.panelline.Factory;
import org.panelline.Problems;
import org.panelline.access.Authenticator;
import org.panelline.access.Role;
import org.panelline.files.WholeFiles;
import org.panelline.label.Grammars;
import org.panelline.process.Answer;
import org.panelline.quality.Trace;
import org.panelline.station.LineGateway;
import org.panelline.station.RawScan;

/** Access ends everywhere at once, and no account is saved that cannot work. */
@QuarkusTest
class AccountsTest {
  @TestHTTPResource("/")
  URI root;

  @Inject Factory factory;
  @Inject LineGateway gateway;
  @Inject Authenticator authenticator;
  private Api admin;

  @BeforeEach
  void signIn() {
    admin = factory.api(root, Role.ADMIN);
  }

  @Test
  void aPersonsTokenEndsWithThemAndAServicesIsListedAndGoesOn() {
    String leaver = factory.badge();
    admin.send("PUT", "users/" + leaver, Map.of("role", "admin")).ok();
    admin.send("PUT", "users/" + factory.badge(), Map.of("role", "admin")).ok();
    Api theirs = factory.session(root, leaver, Role.ADMIN);
    Api personal = token(theirs, Map.of("name", "script", "role", "admin", "owner", leaver));
    Api service = token(theirs, Map.of("name", "erp-of-" + leaver, "role", "integration"));
    personal.get("users").ok();

    admin.send("DELETE", "users/" + leaver, null).expect(204);
    assertThat(Stream.of(theirs, personal, service).map(api -> api.get("jobs").status()))
        .containsExactly(401, 401, 200);
    assertThat(admin.get("/users?removed=" + leaver).words())
        .contains("could use. Name Kind Role Issued Actions erp-of-" + leaver);
    assertThat(factory.read(factory::verify).finding()).isNull();
  }

  @Test
  void aPersonsTokenNeverHasMoreRightsThanTheyHave() {
    String owner = factory.badge();
    assertThat(
            admin.post("tokens", Map.of("name", "t", "role", "supervisor", "owner", owner)).code())
        .isEqualTo("access.above-owner");
    admin.send("PUT", "users/" + owner, Map.of("role", "supervisor")).ok();
    Api high = token(admin, Map.of("name", "high", "role", "supervisor", "owner", owner));
    Api low = token(admin, Map.of("name", "low", "role", "operator", "owner", owner));
    admin.send("PUT", "users/" + owner, Map.of("role", "operator")).ok();
    assertThat(Stream.of(high, low).map(api -> api.get("jobs").status())).containsExactly(401, 200);
  }

  @Test
  void aWiredScannerKeepsItsOperatorAcrossARestartAndLosesOneWhoIsRemoved() throws Exception {
    String worker = factory.badge();
    Stream.of("BADGE/" + worker, "JOB/" + factory.job("P650QVN01.0", 2)).forEach(this::wired);
    factory.restart("FED");
    assertThat(admin.get("/stations/FED").words()).contains("scanner " + worker);
    wired("SIGNED000001");
    admin.send("DELETE", "users/" + worker, null).expect(204);
    wired("SIGNED000002");
    assertThat(
            Stream.of("SIGNED000001", "SIGNED000002")
                .map(serial -> ((Trace.OfUnit) factory.trace(serial)).events().get(0).operator()))
        .containsExactly(worker, "unnamed");
    assertThat(admin.get("/stations/FED").words()).contains("Nobody: scan a badge");
  }

  @Test
  void aNewPasswordLiftsTheWait() {
    String name = factory.account(Role.OPERATOR);
    IntStream.range(0, 5)
        .forEach(
            guess ->
                Problems.assertRefused(
                    "access.wrong-password",
                    () -> authenticator.password(name, "x".repeat(201), "a")));
    Problems.assertRefused(
        "access.throttled", () -> authenticator.password(name, Factory.PASSWORD, "a"));
    IntStream.range(0, 45)
        .forEach(
            guess ->
                Problems.assertRefused(
                    "access.wrong-password",
                    () -> authenticator.password("n" + guess, "x".repeat(201), "a")));
    Problems.assertRefused("access.throttled", () -> authenticator.password("other", "x", "a"));
    assertThat(
            authenticator
                .password(
                    name,
                    admin.post("users/" + name + "/password", "").ok().get("password").asText(),
                    "a")
                .name())
        .isEqualTo(name);
  }

  @Test
  void aSaveFromAnOldPageIsRefused() {
    String name = factory.badge();
    String seen =
        admin
            .send("PUT", "users/" + name, Map.of("role", "supervisor"))
            .ok()
            .get("version")
            .asText();
    assertThat(admin.get("/users?q=" + name).text()).contains(seen, "Needs a password");
    admin.send("PUT", "users/" + name, Map.of("role", "operator", "version", seen)).ok();
    assertThat(
            admin
                .send(
                    "PUT",
                    "users/" + name,
                    Map.of("role", "supervisor", "badge", "NEW-1", "version", seen))
                .expect(409)
                .code())
        .isEqualTo("access.stale");
    assertThat(admin.get("/users?q=" + name).text())
        .contains("value=\"operator\" selected")
        .doesNotContain("NEW-1", "Needs a password");
    assertThat(admin.get("/users?q=nobody-at-all").words()).contains("No account has that");
  }

  @Test
  void aBadgeThatCouldNeverSignInIsRefused() {
    assertThat(
            Stream.of(
                    Map.of("name", "b1", "role", "operator", "badge", "EMP_0042"),
                    Map.of("name", "b2", "role", "auditor", "badge", "0042"))
                .map(body -> admin.post("users", body).code()))
        .containsExactly("access.badge-unreadable", "access.badge-role");
    String name = factory.badge();
    admin
        .send(
            "PUT",
            "users/" + name,
            Map.of("role", "auditor", "badge", name.toUpperCase(Locale.ROOT)))
        .ok();
    assertThat(admin.send("PUT", "users/" + name, Map.of("badge", "0042")).code())
        .isEqualTo("access.badge-role");
  }

  @Test
  void aPlantsOwnBadgeGrammarSaysWhatABadgeMayBe(@TempDir Path plant) throws IOException {
    WholeFiles.write(
        plant.resolve("labels/badge.yaml"),
        "kind: badge\npattern: 'ID:(?<id>(EMP|TMP)_[0-9]{4})'".getBytes(UTF_8));
    Grammars own = Grammars.load(Optional.of(plant), Bench.CATALOG, List.of());
    assertThat(Stream.of("EMP_0042", "ID:EMP_0042").map(own::badgeId)).containsOnly("EMP_0042");
    Problems.assertRefused("access.badge-unreadable", () -> own.badgeId("0042"));
  }

  @Test
  void aPageIsToldWhatWasDone() {
    Api page = factory.session(root, "boss", Role.ADMIN).with("X-PanelLine-Page", "1");
    String name = factory.badge();
    assertThat(
            page.send("PUT", "users/" + name, Map.of("role", "supervisor"))
                .ok()
                .get("said")
                .asText())
        .contains("saved as supervisor", "has no password");
    assertThat(page.send("DELETE", "users/" + name, null).ok().get("said").asText())
        .contains(name + " is removed");
  }

  private Api token(Api maker, Map<String, String> request) {
    return new Api(root.toString(), maker.post("tokens", request).ok().get("secret").asText());
  }

  private void wired(String text) {
    assertThat(gateway.scan(RawScan.ofText("FED", null, text)).status())
        .isEqualTo(Answer.Status.OK);
  }
}
