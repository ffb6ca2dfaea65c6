package org.panelline.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Keyboard;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.AriaRole;
import io.quarkus.test.common.http.TestHTTPResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.net.URI;
import java.nio.file.Files;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.panelline.Bench;
import org.panelline.Factory;
import org.panelline.Program;
import org.panelline.access.Role;
import org.panelline.emulator.panel.Defect;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.process.Holds;
import org.panelline.quality.Trace;
import org.panelline.station.Stations;

/** The pages in a browser. */
@QuarkusTest
@Tag("long")
class ScreensTest {
  private static final String CELL = "P500QVN04.0";
  private static Chromium chromium;

  @TestHTTPResource("/")
  URI root;

  @Inject Factory factory;
  @Inject Stations stations;
  private Page page;

  @AfterAll
  static void close() {
    Optional.ofNullable(chromium).ifPresent(Chromium::close);
  }

  @AfterEach
  void nothingWasAmiss() {
    if (page != null) {
      page.context().close();
      chromium.expectNoComplaints();
    }
  }

  @Test
  void anOperatorTakesAPanelToAClosedPalletByKeyboardAlone() throws Exception {
    String job = factory.job(CELL, 1);
    String supervisor = factory.account(Role.SUPERVISOR);
    EmulatedPanel panel = factory.panel(CELL, traits -> {});
    signIn(Role.OPERATOR, "en");

    page.navigate("/stations/IN");
    scan("JOB/" + job, "ok", job);
    // The scan is caught even with the focus in the search box.
    page.focus("header input");
    scan(panel.label(), "ok", "Take it to power-on");
    assertThat(page.inputValue("header input")).isEmpty();
    page.navigate("/stations/FINAL");
    scan(panel.label(), "refused", "power-on");
    chromium.inspect(page);
    page.navigate("/stations/ON");
    scan(panel.label(), "error", "ON");
    chromium.inspect(page);
    test("ON", panel, "Take it to VCOM trim");
    test("VCOM", panel, "Take it to aging");
    assertThat(page.locator(".plot circle").count()).isGreaterThan(2);
    chromium.inspect(page);

    page.navigate("/stations/RACK");
    factory.line.bus("RACK").board(9).mount(panel);
    scan("SLOT/RACK/09", "ok", "9");
    scan(panel.label(), "ok", "is running in slot 9");
    assertThat(page.locator(".slots li").nth(8).textContent()).containsPattern("6\\d′");
    chromium.inspect(page);
    factory.clock.sleep(Duration.ofMinutes(63));
    page.waitForSelector(".slots li.ready");
    scan("SLOT/RACK/09", "ok", "9");
    scan(panel.label(), "pass", "Take it to final test");
    factory.line.bus("RACK").board(9).mount(null);
    test("FINAL", panel, "Take it to packing");

    page.navigate("/stations/PACK-12");
    scan(panel.label(), "ok", "1 of 18");
    assertThat(page.locator(".carton .cells .full").count()).isOne();
    tabTo("summary");
    page.keyboard().press("Enter");
    tabTo("[name=job]");
    type(job + "\t\tEnd of order\t" + supervisor + "\t" + Factory.PASSWORD + "\n");
    scan(page.locator(".verdict .label code").textContent(), "ok", "is completed");
    chromium.inspect(page);
    assertThat(((Trace.OfGroup) factory.trace(factory.unit(panel).pallet())).state())
        .startsWith("closed");
    assertThat(factory.breaches()).isEmpty();
  }

  @Test
  void anAuditorGoesFromAnInstrumentToAHoldAndACertificate() throws Exception {
    String job = factory.job(CELL, 2);
    EmulatedPanel before = factory.passed(job, CELL, 1).get(0);
    factory.clock.sleep(Duration.ofMinutes(2));
    String since =
        LocalDateTime.ofInstant(factory.clock.now(), ZoneOffset.UTC)
            .truncatedTo(ChronoUnit.MINUTES)
            .toString();
    EmulatedPanel suspect = factory.passed(job, CELL, 1).get(0);
    signIn(Role.AUDITOR, "en");

    page.click("nav >> text=Recall");
    page.fill("[name=equipment]", "FINAL meter");
    page.fill("[name=from]", since);
    page.click("text=Find its units");
    assertThat(page.textContent("#affected")).isEqualTo("1");
    page.selectOption("[name=reason]", "investigation");
    page.click("text=Hold all 1");
    page.waitForSelector("#held:text-is('1')");
    chromium.inspect(page);
    page.click("a:text-is('" + suspect.serial() + "')");
    page.waitForSelector("h1 .held");
    assertThat(
            page.getByRole(AriaRole.LINK, new Page.GetByRoleOptions().setName("Certificate"))
                .count())
        .isZero();
    assertThat(page.locator("svg.plot").count())
        .as("flicker, current and temperature")
        .isEqualTo(3);
    chromium.inspect(page);

    page.fill("header input", before.serial().toLowerCase(Locale.ROOT));
    page.keyboard().press("Enter");
    byte[] pdf =
        Files.readAllBytes(
            page.waitForDownload(() -> page.click("a[href*=certificates]:text-is('English')"))
                .path());
    assertThat(AuditTest.text(pdf)).contains(before.serial(), "Passed every step", "EMULATED");

    // It would stand, and hold the other tests' panels.
    String hold = factory.unit(suspect).holds().get(0).id();
    factory.send("release", new Holds.Release(hold, null, "other", null, "supervisor"));
  }

  @Test
  void aFailureAndALostConnectionAreToldInChinese() {
    EmulatedPanel bad =
        factory.identified(
            factory.job(CELL, 1), CELL, traits -> Defect.OVER_CURRENT.afflict(traits, Bench.CELL));
    signIn(Role.OPERATOR, "zh-CN");
    page.navigate("/stations/ON");
    page.context().setOffline(true);
    page.keyboard().type(bad.label() + "\n");
    page.waitForSelector("#offline");
    assertThat(page.textContent("#notices li")).contains(bad.label()).containsPattern("\\p{IsHan}");
    chromium.inspect(page);
    page.context().setOffline(false);
    page.waitForSelector(
        "#offline[hidden]",
        new Page.WaitForSelectorOptions()
            .setState(com.microsoft.playwright.options.WaitForSelectorState.ATTACHED));
    assertThat(page.textContent("#notices li.lost")).contains(bad.label());

    factory.line.bus("ON").board(1).mount(bad);
    scan(bad.label(), "fail", "不合格");
    factory.line.bus("ON").board(1).mount(null);
    assertThat(page.locator("#notices li").count()).isZero();
    chromium.inspect(page);
  }

  @Test
  void axeFindsNothingSeriousOnTheOtherPages() {
    String job = factory.job(CELL, 2);
    EmulatedPanel panel = factory.passed(job, CELL, 2).get(0);
    signIn(Role.ADMIN, "en");
    for (String path :
        List.of(
            "/",
            "/search?q=" + job,
            "/trace?id=" + job,
            "/holds",
            "/quality",
            "/integrity?check=true",
            "/mes?state=acknowledged",
            "/mes/messages/" + factory.unit(panel).mes().get(0).messageId(),
            "/users",
            "/password",
            "/sign-in",
            "/trace?id=none")) {
      assertThat(page.navigate(path).status())
          .as(path)
          .isEqualTo(path.endsWith("none") ? 404 : 200);
      chromium.inspect(page);
    }
  }

  private void signIn(Role role, String locale) {
    chromium = chromium == null ? new Chromium() : chromium;
    page = chromium.open(root, locale);
    page.navigate("/");
    tabTo("[name=name]");
    type(factory.account(role) + "\t" + Factory.PASSWORD + "\n");
    page.waitForSelector(".stations");
  }

  /** Scans, and does what the screen asks meanwhile. */
  private void test(String station, EmulatedPanel panel, String words) throws Exception {
    page.navigate("/stations/" + station);
    factory.clock.sleep(Duration.ofSeconds(2));
    factory.line.bus(station).board(1).mount(panel);
    page.keyboard().type(panel.label() + "\n");
    Program.await(
        station,
        () -> {
          stations
              .get(station)
              .prompt()
              .ifPresent(
                  prompt -> {
                    page.getByText(prompt.text()).waitFor();
                    factory.line.probe(station).obey(prompt, Duration.ofMinutes(1));
                    page.waitForResponse("**/prompt", () -> page.keyboard().press("Enter"));
                  });
          return page.locator(".verdict.pass:has-text('" + panel.serial() + "')").count() == 1;
        });
    new HandScanner(page).settle();
    assertThat(page.textContent(".verdict")).contains(words);
    factory.line.bus(station).board(1).mount(null);
  }

  private void scan(String text, String status, String words) {
    factory.clock.sleep(Duration.ofSeconds(2));
    page.evaluate("delete document.body.dataset.played");
    page.keyboard().type(text + "\n");
    page.waitForSelector("body[data-played]");
    new HandScanner(page).settle();
    assertThat(page.textContent(".verdict")).contains(words);
    assertThat(
            List.of(
                page.getAttribute(".verdict", "class"), page.getAttribute("body", "data-played")))
        .containsExactly("verdict " + status, status);
  }

  /** As slowly as a person, so that it is not taken for a scan. */
  private void type(String text) {
    for (String part : text.split("(?<=\t)")) {
      page.keyboard().type(part.replace("\t", ""), new Keyboard.TypeOptions().setDelay(55));
      if (part.endsWith("\t")) {
        page.keyboard().press("Tab");
      }
    }
  }

  private void tabTo(String selector) {
    page.waitForSelector(selector);
    for (int presses = 0;
        !(Boolean) page.evaluate("s => document.activeElement.matches(s)", selector);
        presses++) {
      assertThat(presses).as("Tab reaches " + selector).isLessThan(40);
      page.keyboard().press("Tab");
    }
  }
}
