package org.panelline.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import com.microsoft.playwright.Route;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.panelline.Api;
import org.panelline.Bench;
import org.panelline.Node;
import org.panelline.Seed;
import org.panelline.base.LineClock;
import org.panelline.base.SystemClock;
import org.panelline.emulator.EmulatedLine;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.files.Json;
import org.panelline.panel.PanelSpec;
import org.panelline.store.Database;
import org.panelline.store.LocalPostgres;
import org.panelline.store.Sql;
import org.panelline.trace.HistoryKey;

/**
 * 200 panels are scanned into a browser while replies are dropped, the program is frozen and
 * killed, the page is reloaded and badges change. {@code -Dseed=2} plays another day.
 */
@Tag("long")
class OutageIT {
  private static final PanelSpec SPEC = Bench.CATALOG.get("P645HW03 V0");
  private static final List<String> CREW = List.of("ANNA", "BO", "CHEN");
  private final Random random = new Random(Long.getLong("seed", 1));
  private final Map<String, Integer> sent = new HashMap<>();
  private final Map<String, Integer> tally = new TreeMap<>();
  private Node node;
  private Database database;
  private Page page;
  private HandScanner scanner;
  private String operator = "";
  private boolean calm;

  /** The scans that record one panel, and the kind of that record. */
  private record Work(String serial, String kind, List<String> scans) {}

  @Test
  void eachScanEndsRecordedOnceOrListed(@TempDir Path folder) throws Exception {
    LineClock clock = new SystemClock();
    try (Chromium chromium = new Chromium();
        EmulatedLine line =
            new EmulatedLine(clock, Optional.of(folder.resolve("ports")))
                .add("IN", "identify")
                .add("RACK", "rack", 40)
                .add("PACK", "packing");
        Node started = new Node(folder, "data", Map.of())) {
      Files.writeString(folder.resolve("line.yaml"), line.lineFile("aging: {stagger-ms: 0}"));
      node = started.start();
      Api admin = node.admin();
      CREW.forEach(
          name ->
              admin.post("users", Map.of("name", name, "role", "operator", "badge", name)).ok());
      try (LocalPostgres running = LocalPostgres.open(node.data)) {
        database = new Database.Server(running.url(), running.user(), running.password());
      }
      Seed seed = new Seed(database, HistoryKey.open(HistoryKey.file(node.data)));
      List<EmulatedPanel> panels =
          IntStream.rangeClosed(1, 40)
              .mapToObj(slot -> Bench.panel(SPEC, slot, clock, traits -> {}))
              .toList();
      seed.job("AGE", SPEC, 40, panels.stream().map(EmulatedPanel::serial).toList(), 1);
      seed.job("NEW", SPEC, 80, List.of(), 0);
      List<Work> racking = new ArrayList<>();
      for (EmulatedPanel panel : panels) {
        line.bus("RACK").board(racking.size() + 1).mount(panel);
        racking.add(
            new Work(
                panel.serial(),
                "RACKED",
                List.of("SLOT/RACK/" + (racking.size() + 1), panel.label())));
      }
      Stream.of("JOB/NEW", "BOX/9001").forEach(text -> admin.scan("IN", text).ok());

      shift(
          chromium,
          admin,
          "IN",
          Seed.serials("NEW", 80).stream()
              .map(serial -> new Work(serial, "IDENTIFIED", List.of(serial + "-0000")))
              .toList());
      shift(chromium, admin, "RACK", racking);
      shift(
          chromium,
          admin,
          "PACK",
          seed.passed("PACK", SPEC, 80).stream()
              .map(serial -> new Work(serial, "PACKED", List.of(serial + "-0000")))
              .toList());

      System.out.println("outages: " + tally);
      assertThat(tally)
          .containsKeys(
              "reply dropped", "request dropped", "reloaded", "pinyin", "lost", "killed", "frozen");
      assertThat(sent.values()).as("no scan is sent twice").containsOnly(1);
      assertThat(texts("select distinct supplier_carton from unit where job_id = 'NEW'"))
          .containsExactly("9001");
      assertThat(panels.stream().flatMap(panel -> panel.breaches().stream())).isEmpty();
      assertThat(admin.post("verifications", new byte[0]).ok().get("intact").asBoolean()).isTrue();
      assertThat(chromium.complaints).isEmpty();
    }
  }

  /**
   * The operator scans a few panels without looking, reads the screen, and scans again what it
   * lists.
   */
  private void shift(Chromium chromium, Api admin, String station, List<Work> all)
      throws Exception {
    String cookie =
        admin
            .post("terminals", Map.of("station", station))
            .headers()
            .allValues("Set-Cookie")
            .stream()
            .filter(each -> each.startsWith(Visit.TERMINAL))
            .findFirst()
            .orElseThrow()
            .split(";")[0];
    page = chromium.open(new Api(node.address).with("Cookie", cookie), "en");
    page.route("**/scans", this::network);
    page.navigate("/stations/" + station);
    scanner = new HandScanner(page);
    Deque<Work> due = new ArrayDeque<>(all);
    boolean unsure = true;
    for (int turn = 0; !due.isEmpty(); turn++) {
      assertThat(turn).as("turns at " + station).isLessThan(2 * all.size());
      List<Work> burst =
          Stream.generate(due::poll).limit(1 + random.nextInt(4)).filter(Objects::nonNull).toList();
      scanBurst(burst, unsure || random.nextInt(4) == 0, turn);
      scanner.settle();
      String screen = page.innerText("main");
      unsure = page.locator("#notices li:not(.ok), #local .verdict:not(.ok)").count() > 0;
      for (Work work : burst) {
        List<String> by = recordedBy(work);
        if (by.isEmpty()) {
          assertThat(screen)
              .as("%s is not on record", work.serial)
              .containsPattern(work.serial + "|Scan the slot first");
          tally.merge("lost", 1, Integer::sum);
          due.addFirst(work);
        } else {
          assertThat(by)
              .as(work.serial + " on " + screen)
              .containsExactly(operator.toLowerCase(Locale.ROOT));
          assertThat(scanner.listed())
              .noneMatch(item -> item.startsWith("lost") && item.contains(work.serial));
        }
      }
      page.locator("#notices li:has-text('BADGE/') button")
          .all()
          .forEach(ignored -> page.click("#notices li:has-text('BADGE/') button"));
    }
    assertThat(all).allSatisfy(work -> assertThat(recordedBy(work)).hasSize(1));
    assertThat(scanner.listed())
        .as("a scan again settles a lost one")
        .noneMatch(item -> item.startsWith("lost") && item.contains("-0000"));
    page.context().close();
  }

  private void scanBurst(List<Work> burst, boolean newBadge, int turn) throws Exception {
    List<String> texts =
        new ArrayList<>(burst.stream().flatMap(work -> work.scans.stream()).toList());
    if (newBadge) {
      operator = CREW.get((CREW.indexOf(operator) + 1) % CREW.size());
      texts.add(0, "BADGE/" + operator);
    }
    boolean frozen = turn == 4;
    boolean killed = turn == 9;
    // The test itself would wait for a reply that it means to drop.
    calm = !frozen && !killed;
    int strikeAt = texts.size() - 1 - random.nextInt(Math.min(2, texts.size()));
    for (int i = 0; i < texts.size(); i++) {
      if (frozen && i == strikeAt) {
        node.signal("STOP");
      }
      if (happens("pinyin", 8)) {
        scanner.scanThroughPinyin(texts.get(i));
      } else {
        scanner.scan(texts.get(i));
      }
      if (killed && i == strikeAt) {
        page.waitForTimeout(random.nextInt(60));
        node.program.killHard();
      }
    }
    if (frozen || killed) {
      tally.merge(frozen ? "frozen" : "killed", 1, Integer::sum);
      assertThat(page.innerText("main"))
          .as("it shows at once")
          .containsAnyOf(texts.get(texts.size() - 1), burst.get(burst.size() - 1).serial);
      page.waitForSelector("#offline");
      assertThat(page.locator(".verdict.ok strong:visible").count()).isZero();
      if (frozen) {
        // A scan that was queued behind a lost or a slow one is never sent, and is listed as lost.
        page.waitForSelector(
            "#notices .unanswered, #notices .lost:has-text('%s')"
                .formatted(texts.get(texts.size() - 1)));
        node.signal("CONT");
      } else {
        node.start();
      }
      page.reload();
    } else if (happens("reloaded", 8)) {
      page.reload();
    }
  }

  private void network(Route route) {
    sent.merge(Json.tree(route.request().postData()).get("key").asText(), 1, Integer::sum);
    int fate = Math.floorMod(sent.size() * 7919 + Long.getLong("seed", 1).intValue(), 23);
    if (fate == 0) {
      tally.merge("request dropped", 1, Integer::sum);
      route.abort();
    } else if (fate < 4 && calm) {
      tally.merge("reply dropped", 1, Integer::sum);
      route.fetch();
      route.abort();
    } else {
      route.resume();
    }
  }

  private boolean happens(String what, int oneIn) {
    return random.nextInt(oneIn) == 0 && tally.merge(what, 1, Integer::sum) > 0;
  }

  private List<String> recordedBy(Work work) {
    return texts(
        "select operator from history where subject_id = ? and kind = ?", work.serial, work.kind);
  }

  private List<String> texts(String query, Object... values) {
    return Sql.direct(database::connect, sql -> sql.list(query, row -> row.getString(1), values));
  }
}
