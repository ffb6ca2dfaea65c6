package org.panelline.web;

import com.microsoft.playwright.Page;
import io.quarkus.test.common.http.TestHTTPResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.panelline.Api;
import org.panelline.Assembly;
import org.panelline.Bench;
import org.panelline.Factory;
import org.panelline.Together;
import org.panelline.access.Role;
import org.panelline.base.LineClock;
import org.panelline.cli.Server;
import org.panelline.emulator.panel.Defect;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.process.Answer;
import org.panelline.station.LineGateway;
import org.panelline.station.RawScan;
import org.panelline.station.Stations;
import org.panelline.step.aging.Racks;

/**
 * Every kind of station in each of its outcomes, in both languages and at three sizes. {@code
 * -Dpictures=FOLDER} keeps a screenshot of each.
 */
@QuarkusTest
@Tag("long")
class StationGalleryTest {
  private static final String CELL = "P500QVN04.0";
  private static final List<int[]> SIZES =
      List.of(new int[] {1920, 1080}, new int[] {1024, 600}, new int[] {360, 740});

  /**
   * What does not fit: the page's width, a card's own, or the window's height for the card's word.
   */
  private static final String OVERFLOW =
      """
      () => {
        const card = [...document.querySelectorAll('.verdict')].find(each => each.checkVisibility());
        const edge = card.getBoundingClientRect();
        return [
          document.documentElement.scrollWidth > innerWidth && 'page',
          [...card.querySelectorAll('strong, p, button')].some(part => part.getBoundingClientRect().right > edge.right) && 'card',
          innerWidth > 360 && [...card.children].some(part => part.getBoundingClientRect().bottom > innerHeight) && 'height',
        ].filter(Boolean).join();
      }
      """;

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

  @Inject Stations stations;
  @Inject Assembly assembly;
  private final Map<String, Page> pages = new TreeMap<>();
  private String station;

  @AfterEach
  void nothingWasAmiss() {
    pages.values().forEach(page -> page.context().close());
    chromium.expectNoComplaints();
  }

  @Test
  void identify() {
    String job = factory.job(CELL, 9);
    open("DESK", factory.enrolled(root, "DESK"));
    look("signed-out", "#verdict .idle");
    open("DESK");
    Stream.of("JOB/" + job, "BOX/9001", "GALLERY00001-0000")
        .forEach(text -> factory.scan("DESK", text));
    look("ok", "#verdict .ok");
    factory.scan("DESK", "GALLERY00001-0000");
    look("refused", "#verdict .refused");
    for (Page page : pages.values()) {
      page.route("**/scans", route -> route.abort());
      new HandScanner(page).scan("GALLERY00002-0000");
    }
    look("lost", "#local .error");
    for (Page page : pages.values()) {
      page.click("#notices .lost button");
      page.context().setOffline(true);
      new HandScanner(page).scan("GALLERY00003-0000");
      page.waitForSelector("#offline");
    }
    look("unanswered", "#notices .unanswered");
  }

  @ParameterizedTest
  @CsvSource({"ON, OVER_CURRENT", "VCOM, OPTIMUM_OUT_OF_RANGE"})
  void fixture(String id, Defect defect) {
    String job = factory.job(CELL, 2);
    List<EmulatedPanel> panels =
        List.of(
            factory.identified(job, CELL, traits -> {}),
            factory.identified(job, CELL, traits -> defect.afflict(traits, Bench.CELL)));
    panels.stream().filter(panel -> id.equals("VCOM")).forEach(panel -> factory.test("ON", panel));
    outcomes(id, panels.get(0), panels.get(1));
  }

  @Test
  void finalTest() throws Exception {
    String job = factory.job(CELL, 2);
    List<EmulatedPanel> panels =
        List.of(
            factory.readyToAge(job, CELL, traits -> {}),
            factory.readyToAge(
                job, CELL, traits -> Defect.LOW_CONTRAST.afflict(traits, Bench.CELL)));
    factory.age(panels, 63, panel -> {});
    outcomes("FINAL", panels.get(0), panels.get(1));

    EmulatedPanel module =
        factory.readyToAge(factory.job(Factory.NINE_POINTS, 1), Factory.NINE_POINTS, traits -> {});
    factory.age(List.of(module), 63, panel -> {});
    factory.clock.sleep(Duration.ofSeconds(2));
    factory.line.bus("FINAL").board(1).mount(module);
    CompletableFuture<Answer> step =
        Together.start(
            () ->
                Server.bean(LineGateway.class)
                    .scan(RawScan.ofText("FINAL", "anna", module.label())));
    look("asking", "#verdict .asking");
    stations.get("FINAL").reply(false);
    step.get();
    factory.line.bus("FINAL").board(1).mount(null);
    look("aborted", "#verdict :is(.aborted, .error)");
  }

  @Test
  void rack() {
    String job = factory.job(CELL, 4);
    List<EmulatedPanel> panels =
        IntStream.range(0, 4)
            .mapToObj(
                i ->
                    factory.readyToAge(
                        job, CELL, traits -> traits.warmingCelsius = i == 1 ? 55 : 14))
            .toList();
    open("RACK");
    IntStream.range(0, 4).forEach(i -> factory.atSlot(20 + i, panels.get(i)));
    look("ok", "#verdict .ok");
    factory.atSlot(20, panels.get(0));
    look("refused", "#verdict .refused");
    factory.line.cable("RACK", "bridge").pull();
    factory.clock.sleep(Duration.ofMinutes(2));
    look("error", "#verdict .error");
    factory.line.cable("RACK", "bridge").mend();
    factory.clock.sleep(Duration.ofMinutes(64));
    look("fail", "#verdict .fail");
    factory.atSlot(20, panels.get(0));
    look("pass", "#verdict .pass");
    Stream.of(21, 22, 23)
        .forEach(
            slot ->
                Server.bean(LineGateway.class)
                    .sendAt("RACK", new Racks.Abort("RACK", slot, "anna")));
    look("aborted", "#verdict .aborted");
    IntStream.range(20, 24).forEach(slot -> factory.line.bus("RACK").board(slot).mount(null));
  }

  @Test
  void packing() {
    List<String> serials = factory.onRecordAsPassed(factory.job(CELL, 36), CELL, 36);
    open("LABELS");
    String first =
        serials.subList(0, 18).stream()
            .map(serial -> factory.scan("LABELS", serial).label())
            .filter(Objects::nonNull)
            .findFirst()
            .orElseThrow();
    look("ok", "#verdict .ok:has(.label)");
    factory.line.scale("LABELS").load(20);
    factory.scan("LABELS", first);
    look("fail", "#verdict .fail");
    factory.line.scale("LABELS").load(Bench.CELL.packing().cartonKg());
    factory.scan("LABELS", first);
    factory.scan("LABELS", serials.get(18));
    factory.scan("LABELS", serials.get(0));
    look("refused", "#verdict .refused");
    factory.line.printer("LABELS").paperOut(true);
    serials.subList(19, 36).forEach(serial -> factory.scan("LABELS", serial));
    look("error", "#verdict .error");
    factory.line.printer("LABELS").paperOut(false);
  }

  @Test
  void ownSteps() throws Exception {
    String serial = assembly.unit(0);
    open("BOARDS");
    Stream.of(serial, assembly.tcon()).forEach(text -> factory.scan("BOARDS", text));
    look("ok", "#aside .done");
    factory.scan("BOARDS", assembly.mainBoard());
    assembly.hiPot(serial, "pass", 1);
    open("ROOM");
    factory.scan("ROOM", serial);
    factory.clock.sleep(Duration.ofMinutes(9));
    factory.scan("ROOM", serial);
    look("refused", "#verdict .refused");
    factory.clock.sleep(Duration.ofHours(1));
    factory.scan("ROOM", serial);
    look("pass", "#verdict .pass");
    open("LOOK");
    CompletableFuture<Answer> step =
        Together.start(
            () -> Server.bean(LineGateway.class).scan(RawScan.ofText("LOOK", "anna", serial)));
    pages.get("en").waitForSelector("#prompt");
    new HandScanner(pages.get("en")).scan("DEFECT/BRIGHT-DOT/200/700");
    look("asking", "#aside button.over");
    stations.get("LOOK").reply(false);
    step.get();
    look("fail", "#verdict :is(.fail, .aborted)");
  }

  private void outcomes(String id, EmulatedPanel good, EmulatedPanel bad) {
    open(id);
    factory.scan(id, good.label());
    look("error", "#verdict .error");
    // The step stands still for as long as the clock is held.
    CompletableFuture<Answer> step;
    factory.clock.sleep(Duration.ofSeconds(2));
    factory.line.bus(id).board(1).mount(bad);
    try (LineClock.Hold ignored = factory.clock.hold()) {
      step =
          Together.start(
              () ->
                  Server.bean(LineGateway.class)
                      .scan(
                          RawScan.ofText(id, "anna", bad.label())
                              .attendedBy(factory.line.attendant(id))));
      look("working", "#verdict .working");
    }
    step.join();
    factory.line.bus(id).board(1).mount(null);
    look("fail", "#verdict .fail");
    factory.scan(id, bad.label());
    look("refused", "#verdict .refused");
    if (id.equals("FINAL")) {
      // The error has left it cold.
      factory.age(List.of(good), 63, panel -> {});
    }
    factory.test(id, good);
    look("pass", "#verdict .pass");
  }

  private void open(String id) {
    open(id, factory.session(root, "anna", Role.OPERATOR));
  }

  private void open(String id, Api client) {
    station = id;
    pages.values().forEach(page -> page.context().close());
    for (String language : List.of("en", "zh-CN")) {
      pages.put(language, chromium.open(client, language));
      pages.get(language).navigate("/stations/" + id);
    }
  }

  private void look(String outcome, String awaited) {
    pages.forEach(
        (language, page) -> {
          page.waitForSelector(awaited);
          for (int[] size : SIZES) {
            String name = String.join("_", station, outcome, language, String.valueOf(size[0]));
            page.setViewportSize(size[0], size[1]);
            Optional.of(page.evaluate(OVERFLOW).toString())
                .filter(what -> !what.isEmpty())
                .ifPresent(what -> chromium.complaints.add(name + " overflows: " + what));
            Optional.ofNullable(System.getProperty("pictures"))
                .ifPresent(
                    folder ->
                        page.screenshot(
                            new Page.ScreenshotOptions().setPath(Path.of(folder, name + ".png"))));
          }
          page.setViewportSize(language.equals("en") ? 1920 : 360, 740);
          chromium.axe(page);
        });
  }
}
