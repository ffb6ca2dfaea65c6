package org.panelline.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import com.microsoft.playwright.Route;
import com.microsoft.playwright.options.FilePayload;
import io.quarkus.test.common.http.TestHTTPResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.net.URI;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.panelline.Assembly;
import org.panelline.Factory;
import org.panelline.Zbar;
import org.panelline.access.Role;
import org.panelline.emulator.LabelCamera;
import org.panelline.station.Stations;

/** The plant's own steps, worked in a browser. */
@QuarkusTest
@Tag("long")
class OwnStepScreensTest {
  private static Chromium chromium;

  @TestHTTPResource("/")
  URI root;

  @Inject Factory factory;
  @Inject Assembly assembly;
  @Inject Stations stations;
  private Page page;
  private HandScanner scanner;

  @BeforeAll
  static void start() {
    chromium = new Chromium();
  }

  @AfterAll
  static void close() {
    Optional.ofNullable(chromium).ifPresent(Chromium::close);
  }

  @AfterEach
  void nothingWasAmiss() {
    page.context().close();
    Optional.of(stations.get("LOOK"))
        .filter(look -> look.prompt().isPresent())
        .ifPresent(look -> look.reply(false));
    chromium.expectNoComplaints();
  }

  @Test
  void aPanelIsJudgedWithThePrintedSheetAlone(@TempDir Path folder) throws Exception {
    String serial = assembly.unit(3);
    open("/stations/LOOK/defect-codes");
    chromium.inspect(page);
    assertThat(Zbar.read(page.pdf(), folder))
        .containsExactlyInAnyOrder(
            "DEFECT/BRIGHT-DOT", "DEFECT/DARK-DOT", "DEFECT/UNDO", "CMD/OK", "CMD/ABORT");
    page.navigate("/stations/LOOK");
    assertThat(page.textContent("#instruction")).contains("Stand <1 m> away");
    assertThat(page.evaluate("document.querySelector('#instruction img').naturalWidth > 0"))
        .isEqualTo(true);
    scanner.scan(serial);
    page.waitForSelector("#prompt:has-text('1 of 2')");
    Stream.of("DEFECT/DARK-DOT", "DEFECT/BRIGHT-DOT", "DEFECT/UNDO", "CMD/OK")
        .forEach(scanner::scan);
    page.waitForSelector("#prompt:has-text('2 of 2')");
    Stream.of("DEFECT/DARK-DOT", "CMD/OK").forEach(scanner::scan);
    page.waitForSelector("#verdict .fail:has-text('Dark dot')");
    assertThat(assembly.trace(serial).state()).isEqualTo("failed");
  }

  @Test
  void aMarkThatIsLostBarsThePassAndATouchedOneReachesTheAuditor() {
    String serial = assembly.unit(3);
    open("/stations/LOOK");
    scanner.scan(serial);
    page.click("[data-defect$=DARK-DOT]");
    page.route("**/scans", Route::abort, new Page.RouteOptions().setTimes(1));
    page.click("#aside .map");
    page.waitForSelector("#notices .lost");
    page.click("[data-done=true]");
    page.waitForSelector("#notices .refused");
    page.click("#notices .lost button");
    page.click("#aside .map");
    page.waitForSelector(
        "#aside .spot",
        new Page.WaitForSelectorOptions()
            .setState(com.microsoft.playwright.options.WaitForSelectorState.ATTACHED));
    page.reload();
    page.click("#prompt:has-text('1 of 2') [data-done=true]");
    page.click("#prompt:has-text('2 of 2') [data-done=true]");
    page.waitForSelector("#verdict .pass");
    page.setInputFiles(
        "#photo input", new FilePayload("dot.png", "image/png", LabelCamera.panel(serial)));
    page.waitForSelector("text=The photo is on the record");
    page.navigate("/trace?id=" + serial);
    assertThat(page.getAttribute(".map .spot", "d"))
        .containsPattern("M(49\\d|50\\d) (49\\d|50\\d)");
    chromium.inspect(page);
    page.navigate("/quality?model=DISPLAY&from=2027-01-01&to=2027-12-31");
    assertThat(page.getAttribute("#defects .map g", "transform")).matches("translate.[78] 4.");
    chromium.inspect(page);
  }

  @Test
  void partsOfAPanelWhoseScanWasLostGoIntoNoOther() {
    String open = assembly.unit(0);
    String next = assembly.unit(0);
    String part = assembly.tcon();
    open("/stations/BOARDS");
    scanner.scan(open);
    page.waitForSelector("#aside:has-text('" + open + "')");
    page.route("**/scans", Route::abort, new Page.RouteOptions().setTimes(1));
    scanner.scan(next);
    page.waitForSelector("#notices .lost");
    scanner.scan(part);
    page.waitForSelector("#notices .lost:has-text('" + part + "')");
    assertThat(factory.trace(part)).isNull();
    Stream.of(next, part, assembly.mainBoard()).forEach(scanner::scan);
    page.waitForSelector("#verdict .pass:has-text('" + next + "')");
  }

  private void open(String path) {
    page = chromium.open(factory.session(root, "anna", Role.SUPERVISOR), "en");
    page.navigate(path);
    scanner = new HandScanner(page);
  }
}
