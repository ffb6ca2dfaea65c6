package org.panelline.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import com.microsoft.playwright.Route;
import com.microsoft.playwright.options.FilePayload;
import io.quarkus.test.common.http.TestHTTPResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.panelline.Api;
import org.panelline.Factory;
import org.panelline.access.Accounts;
import org.panelline.access.Role;
import org.panelline.emulator.EmulatedMes;
import org.panelline.quality.Trace;

/** What only a browser shows. */
@QuarkusTest
@Tag("long")
class BadDayScreensTest {
  private static final String MODEL = "P650QVN01.0";
  private static Chromium chromium;

  @TestHTTPResource("/")
  URI root;

  @Inject Factory factory;

  @BeforeAll
  static void start() {
    chromium = new Chromium();
  }

  @AfterAll
  static void close() {
    Optional.ofNullable(chromium).ifPresent(Chromium::close);
  }

  private Page page;
  private HandScanner scanner;

  @AfterEach
  void nothingWasAmiss() {
    page.context().close();
    chromium.expectNoComplaints();
  }

  @Test
  void aPanelRightAfterABadgeIsTakenUnderThatBadge() {
    String job = factory.job(MODEL, 4);
    factory.scan("DESK", "JOB/" + job);
    open(factory.enrolled(root, "DESK"), "/");
    scanner.scan("UNSIGNED0001");
    page.waitForSelector("#notices .lost:has-text('UNSIGNED0001')");
    for (int wait : List.of(0, 150, 400)) {
      String worker = factory.badge();
      String serial = String.format(Locale.ROOT, "BADGED%06d", wait);
      scanner.scan("BADGE/" + worker.toUpperCase(Locale.ROOT));
      page.waitForTimeout(wait);
      scanner.scan(serial + "-0000");
      page.waitForSelector("#verdict .ok:has-text('" + serial + " joined')");
      assertThat(((Trace.OfUnit) factory.trace(serial)).events().get(0).operator())
          .isEqualTo(worker);
      assertThat(page.textContent("#state")).contains(worker, job);
    }
    page.reload();
    assertThat(scanner.listed())
        .as("it outlives badges and reloads")
        .singleElement()
        .asString()
        .contains("UNSIGNED0001");
  }

  @Test
  void aPanelWaitsForALostBoxHoweverLongAgoThatWas() {
    String job = factory.job(MODEL, 1);
    factory.scan("DESK", "JOB/" + job);
    open(factory.session(root, "anna", Role.OPERATOR), "/stations/DESK");
    page.route("**/scans", Route::abort, new Page.RouteOptions().setTimes(1));
    scanner.scan("BOX/7001");
    page.waitForSelector("#notices .lost");
    page.reload();
    scanner.scan("NOBOX0000001-0000");
    page.waitForSelector("#notices .lost:has-text('NOBOX0000001')");
    assertThat(factory.trace("NOBOX0000001")).isNull();
    page.route("**/label-kind", Route::abort);
    scanner.scan("NOBOX0000002-0000");
    page.waitForSelector("#notices .lost:has-text('NOBOX0000002')");
    assertThat(factory.trace("NOBOX0000002")).isNull();
    page.unroute("**/label-kind");
    scanner.scan("BOX/7002");
    scanner.scan("NOBOX0000001-0000");
    page.waitForSelector("#verdict .ok:has-text('NOBOX0000001 joined')");
    assertThat(((Trace.OfUnit) factory.trace("NOBOX0000001")).supplierCarton()).isEqualTo("7002");
  }

  @Test
  void aScannerThatStuttersAfterAReloadIsHeardOut() {
    String job = factory.job(MODEL, 1);
    open(factory.session(root, "anna", Role.OPERATOR), "/stations/DESK");
    scanner.scan("JOB/" + job);
    scanner.settle();
    page.reload();
    scanner.type("STUTTER0");
    page.waitForTimeout(300);
    scanner.scan("0001-0000");
    page.waitForSelector("#verdict .ok:has-text('STUTTER00001 joined')");
  }

  @Test
  void aSupervisorFailsAPanelAtItsStation() {
    String label = factory.small(factory.job(Factory.SMALL, 1), 1).get(0);
    open(factory.session(root, "anna", Role.OPERATOR), "/stations/PACK-9");
    page.click("#more summary");
    page.click("#decide [data-fills]");
    scanner.scan(label);
    page.selectOption("#decide [name=decision]", "fail");
    page.selectOption("#decide [name=reason]", "other");
    page.fill("#decide [name=supervisor]", factory.account(Role.SUPERVISOR));
    page.fill("#decide [name=password]", Factory.PASSWORD);
    page.click("#decide >> text=Record");
    page.waitForSelector("text=Recorded:");
    chromium.inspect(page);
    scanner.scan(label);
    page.waitForSelector("#verdict .refused:has-text('failed manual check')");
  }

  @Test
  void aScanIsAScanWhereverTheCursorIs() {
    String job = factory.job(Factory.SMALL, 4);
    List<String> labels = factory.small(job, 3);
    open(factory.session(root, "anna", Role.OPERATOR), "/stations/PACK-8");
    page.click("#more summary");
    List<String> fields =
        List.of("#remainder [name=job]", "#unpack [name=password]", "#unpack [name=text]");
    for (int i = 0; i < 3; i++) {
      page.fill(fields.get(i), "typed");
      page.waitForTimeout(250);
      scanner.scan(labels.get(i));
      String serial = labels.get(i).substring(0, 12);
      page.waitForCondition(() -> ((Trace.OfUnit) factory.trace(serial)).carton() != null);
      assertThat(page.inputValue(fields.get(i))).isEqualTo("typed");
    }
    scanner.settle();

    page.click("#unpack [data-fills]");
    scanner.scan(labels.get(2));
    page.waitForCondition(() -> page.inputValue("#unpack [name=text]").equals(labels.get(2)));
    page.fill("#unpack [name=reason]", "Dent");
    page.fill("#unpack [name=supervisor]", factory.account(Role.SUPERVISOR));
    page.fill("#unpack [name=password]", "");
    page.waitForTimeout(250);
    // As a password manager types it.
    page.keyboard().type(Factory.PASSWORD + "\n");
    page.waitForSelector("#verdict .ok:has-text('was taken out')");
    assertThat(page.evaluate("JSON.stringify(localStorage) + document.body.innerText").toString())
        .doesNotContain("horse");
  }

  @Test
  void aRefusalShowsOnceAndNeverUnderAnOldVerdict() {
    factory.scan("IN", "JOB/" + factory.job(MODEL, 1));
    open(factory.session(root, "anna", Role.OPERATOR), "/stations/IN");
    scanner.scan("BADGE/NOBODY");
    page.waitForSelector("#local .refused:has-text('not enrolled')");
    assertThat(page.innerText("main"))
        .containsOnlyOnce("not enrolled")
        .doesNotContain("Scan a panel.");
    scanner.scan("NO-SUCH-LABEL");
    page.waitForSelector("#verdict .refused:has-text('NO-SUCH-LABEL')");
    scanner.settle();
    assertThat(page.innerText("main"))
        .containsOnlyOnce("is no label")
        .doesNotContain("not enrolled");
  }

  @Test
  void aRefusalThatTheNextScanOvertakesIsListed() {
    factory.scan("IN", "JOB/" + factory.job(MODEL, 1));
    open(factory.session(root, "anna", Role.OPERATOR), "/stations/IN");
    List<com.microsoft.playwright.Route> held = new ArrayList<>();
    page.route(
        "**/scans",
        route -> {
          if (held.add(route) && held.size() > 1) {
            route.resume();
          }
        });
    scanner.scan("TORN-LABEL");
    scanner.scanThroughPinyin("PINYIN000001-AB00");
    page.waitForSelector("#local .waiting:has-text('PINYIN000001-AB00')");
    held.get(0).resume();
    page.waitForSelector("#verdict .ok:has-text('PINYIN000001 joined')");
    assertThat(scanner.listed())
        .singleElement()
        .asString()
        .startsWith("refused")
        .contains("TORN-LABEL");
    assertThat(page.inputValue("#scan input")).isEmpty();
  }

  @Test
  void aSecretIsInViewAndAFormOutlivesItsSession() {
    IntStream.range(0, 30).forEach(i -> factory.badge());
    String admin = factory.badge();
    open(factory.session(root, admin, Role.ADMIN), "/users");
    page.fill("[data-api$=tokens] [name=name]", "far-down");
    page.click("text=Make the token");
    page.waitForSelector(".pinned code");
    page.evaluate("scrollTo(0, document.body.scrollHeight)");
    assertThat(page.locator(".pinned code").boundingBox().y).isBetween(0.0, 1000.0);
    assertThat(page.textContent(".pinned code")).startsWith("pl_");

    factory.change(rows -> new Accounts(rows).remove(admin));
    page.fill("[data-api$=users] [name=name]", "half-typed");
    page.click("text=Add the account");
    assertThat(page.textContent("form .said"))
        .contains("Your session has ended")
        .doesNotContain("Bearer");
    assertThat(page.inputValue("[data-api$=users] [name=name]")).isEqualTo("half-typed");
  }

  @Test
  void aNewPasswordIsTypedTwice() {
    open(factory.session(root, factory.account(Role.OPERATOR), Role.OPERATOR), "/password");
    page.fill("[name=password]", Factory.PASSWORD);
    page.fill("[name=newPassword]", "another long password");
    page.fill("[data-repeats]", "another long pasword");
    assertThat(
            page.evaluate("document.querySelector('[data-repeats]').validationMessage").toString())
        .contains("differ");
    page.fill("[data-repeats]", "another long password");
    page.click("button:text('Set your password')");
    page.waitForSelector(".pinned:has-text('Your password is changed')");
  }

  @Test
  void anEmptyFileVerifiesNothingAndTakesTheOldResultAway() {
    open(factory.session(root, "quinn", Role.AUDITOR), "/integrity?check=true");
    page.waitForSelector(".result.pass");
    page.setInputFiles(
        "[name=file]", new FilePayload("seal.json", "application/json", new byte[0]));
    page.click("text=Check with this seal");
    page.waitForSelector(".said.trouble:has-text('That file is empty')");
    assertThat(page.innerText("main")).doesNotContain("History is intact");
  }

  @Test
  void theMesPagesListsAreAsLiveAsItsTiles(@TempDir Path folder) throws IOException {
    open(factory.session(root, "ines", Role.INTEGRATION), "/mes?limit=500");
    String job = factory.job(MODEL, 1);
    page.waitForSelector("#backlog dd >> nth=0 >> text='0'");
    factory.mes.plan(EmulatedMes.Reply.REJECT);
    factory.identified(job, MODEL, traits -> {});
    factory.offer("job,model,qty\nLIVE-1,NO-SUCH-MODEL,1");
    page.waitForSelector("#messages a:text-is('" + job + "')");
    page.click("#refused tr:has-text('LIVE-1') button");
    assertThat(page.textContent(".pinned")).contains("was not taken");

    page.setInputFiles("[name=file]", Files.write(folder.resolve("big.csv"), new byte[41 << 20]));
    page.click("text=Upload");
    assertThat(page.textContent("form .said")).contains("too large", "10 MB");
  }

  @Test
  void anUploadIsShownAndCorrectedBeforeItsJobsAreTaken(@TempDir Path folder) throws IOException {
    open(factory.session(root, "ines", Role.INTEGRATION), "/mes");
    String rows =
        "Työ,<i>Tuote</i>,Määrä,Unit,Status\nSHOWN-1,%s,3,CTN,Auki\nTotal,,3\n".formatted(MODEL);
    page.setInputFiles("[name=file]", Files.writeString(folder.resolve("plan.csv"), rows));
    page.click("text=Upload");
    assertThat(page.textContent("#take, .said"))
        .contains("has no column for the job, quantity", "<i>Tuote</i>");
    page.selectOption("#column-0", "job");
    page.waitForSelector("#take :text('has no column for the quantity')");
    page.selectOption("#column-2", "quantity");
    page.selectOption("[data-word=Auki]", "released");
    page.fill("[data-word=CTN]", "5");
    page.press("[data-word=CTN]", "Tab");
    page.waitForSelector("#take td:text-is('15')");
    assertThat(
            factory.<Optional<Integer>>read(
                sql -> sql.first("select 1 from job where id = 'SHOWN-1'", row -> 1)))
        .isEmpty();
    page.screenshot(
        new Page.ScreenshotOptions()
            .setFullPage(true)
            .setPath(Path.of("target/screens/upload.png")));

    page.click("text=Take 1 job");
    page.waitForSelector(".said:has-text('Jobs: 1 new')");
    assertThat(factory.offer(rows.replace("SHOWN-1", "SHOWN-2")).receipt().refused()).isEmpty();
    page.click("text=Forget");
    page.waitForSelector(".said:has-text('forgotten')");
  }

  @Test
  void aLongNoteLeavesReleaseInView() {
    Api supervisor = factory.session(root, "sam", Role.SUPERVISOR);
    supervisor
        .post(
            "holds",
            Map.of(
                "serials",
                factory.onRecordAsPassed(factory.job(MODEL, 1), MODEL, 1),
                "reason",
                "other",
                "note",
                "x".repeat(500)))
        .ok();
    open(supervisor, "/holds");
    page.setViewportSize(1024, 600);
    var release = page.locator("summary").first().boundingBox();
    assertThat(release.x + release.width).isLessThan(1024);
  }

  private void open(Api client, String path) {
    page = chromium.open(client, "en");
    page.navigate(path);
    scanner = new HandScanner(page);
  }
}
