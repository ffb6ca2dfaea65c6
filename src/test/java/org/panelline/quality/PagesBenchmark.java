package org.panelline.quality;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.panelline.Api;
import org.panelline.Node;
import org.panelline.Timings;
import org.panelline.step.vcom.VcomTrim;
import org.panelline.store.LocalPostgres;
import org.panelline.store.Sql;

/**
 * Pages and queries on a small history and a large one. Both lines run at once and are asked in
 * turn, so that whatever else slows the machine slows both.
 */
class PagesBenchmark {
  private static final double MOST_GROWTH = 1.5;

  /** A running line, and what there is to ask it for. */
  private record Line(Api api, String serial, Iterator<String> more, Instant end, String shipment) {
    String month() {
      return "?model=" + MadeHistory.SPEC.model() + "&from=" + daysBack(30) + "&to=" + end;
    }

    String series() {
      return "series" + month() + "&measurement=vcom/" + VcomTrim.FLICKER;
    }

    Instant daysBack(int days) {
      return end.minus(Duration.ofDays(days));
    }

    String get(String path) {
      return api.get(path).expect(200).text();
    }
  }

  private record Pair(String what, Timings small, Timings large) {
    double growth(double share) {
      return large.percentile(share) / small.percentile(share);
    }
  }

  private final SoftAssertions targets = new SoftAssertions();
  @TempDir Path folder;
  private Line small;
  private Line large;

  @Test
  void atTenTimesTheData() throws Exception {
    Files.writeString(folder.resolve("line.yaml"), MadeHistory.LINE);
    try (Node smaller = node(Collections.min(MadeHistory.SIZES));
        Node larger = node(Collections.max(MadeHistory.SIZES))) {
      within(said(new Pair("start of serve", starts(smaller), starts(larger))), 10_000);
      small = line(smaller);
      large = line(larger);

      Consumer<Line> trace =
          line -> assertThat(line.get("trace?id=" + line.more().next())).contains("power-on");
      inTurn("", 10_000, trace);
      Pair traces = said(inTurn("a unit's history", 5000, trace));
      within(traces, 20);
      targets.assertThat(traces.growth(0.99)).as(traces.what()).isLessThanOrEqualTo(MOST_GROWTH);

      MadeHistory.readIntoMemory(smaller.data);
      MadeHistory.readIntoMemory(larger.data);
      recall("lot", line -> "lot=LOT-3");
      recall(
          "equipment",
          line ->
              "equipment=FINAL-1+meter&from="
                  + line.daysBack(20).minus(Duration.ofHours(182))
                  + "&to="
                  + line.daysBack(20));
      within(steady("a month's yield", line -> "yield" + line.month()), 1000);
      within(steady("a month's control chart", Line::series), 1000);
      pagesThatMustNotGrow();
    }
    targets.assertAll();
  }

  private void pagesThatMustNotGrow() {
    steady("a search for part of a serial", line -> "units?q=" + line.serial().substring(3, 10));
    steady("a search for a part", line -> "/search?q=MB" + line.serial());
    steady("a unit's page, with its curve", line -> "/trace?id=" + line.serial());
    steady("who has a lot", line -> "recipients?lot=LOT-3");
    steady("the line's page", line -> "/");
    steady("a shipment's page", line -> "/shipments/S-00000100");
    steady("its packing list", line -> "shipments/S-00000100/packing-list.pdf");
    steady("a shipment's dossier", line -> "dossiers?id=" + line.shipment());
    steady("the flow of a shift", line -> "flow?back=4");
    steady("a month's quality page", line -> "/quality" + line.month());
    steady("a month's yield of each step", line -> "yield/steps" + line.month());
    steady("a month's control chart by lot", line -> line.series() + "&by=lot");
    steady("a month's defects", line -> "defects" + line.month());
    steady("a month's changes of the spec", line -> "spec-changes" + line.month());
    steady("results that did not count", line -> "uncounted-results");
    // It lists the pallets that wait, and the larger history has more of them.
    double longer = (double) large.get("/shipments").length() / small.get("/shipments").length();
    grows(
        "the shipments' page, %.1f times as long".formatted(longer), line -> "/shipments", longer);
  }

  private Pair steady(String what, Function<Line, String> path) {
    return grows(what, path, 1);
  }

  /** A quick page is asked for over some seconds, so that one disturbance is not its median. */
  private Pair grows(String what, Function<Line, String> path, double longer) {
    Consumer<Line> request = line -> line.get(path.apply(line));
    int turns = (int) (3000 / inTurn("", 3, request).small().percentile(0.5));
    Pair pair = said(inTurn(what, Math.max(10, turns), request));
    targets.assertThat(pair.growth(0.5)).as(what).isLessThanOrEqualTo(MOST_GROWTH * longer);
    return pair;
  }

  private void recall(String by, Function<Line, String> query) {
    for (Line line : List.of(small, large)) {
      int found =
          line.api()
              .get("places?" + query.apply(line))
              .ok()
              .valueStream()
              .mapToInt(place -> place.get("units").asInt())
              .sum();
      assertThat(found).isBetween(9001, 11_000);
      assertThat(line.get("exports/units.csv?" + query.apply(line))).hasLineCount(found + 1);
    }
    within(steady("recall by " + by, line -> "/recall?" + query.apply(line)), 1000);
  }

  private Pair inTurn(String what, int turns, Consumer<Line> request) {
    Pair pair = new Pair(what, new Timings(), new Timings());
    for (int turn = 0; turn < turns; turn++) {
      pair.small().time(() -> request.accept(small));
      pair.large().time(() -> request.accept(large));
    }
    return pair;
  }

  private void within(Pair pair, double millis) {
    for (Timings timings : List.of(pair.small(), pair.large())) {
      targets.assertThat(timings.percentile(0.99)).as(pair.what()).isLessThanOrEqualTo(millis);
    }
  }

  private static Pair said(Pair pair) {
    System.out.printf(
        "pages: %s: %s | %s | %.2f times%n",
        pair.what(), pair.small(), pair.large(), pair.growth(0.5));
    return pair;
  }

  private Node node(int units) throws IOException {
    return new Node(folder, MadeHistory.of(units).toString(), MadeHistory.HEAP);
  }

  /** It is left running. */
  private static Timings starts(Node node) throws Exception {
    Timings starts = new Timings();
    for (int start = 0; start < 3; start++) {
      node.close();
      long began = System.nanoTime();
      node.start();
      starts.since(began);
    }
    return starts;
  }

  private static Line line(Node node) {
    Api api = node.admin();
    try (LocalPostgres database = LocalPostgres.open(node.data)) {
      return Sql.direct(
          database::connect,
          sql -> {
            List<String> serials =
                sql.list(
                    "select serial from unit where job_id like 'PAST-%' and state = 'PACKED' order"
                        + " by md5(serial) limit 15000",
                    row -> row.getString(1));
            Instant end =
                sql.first(
                        "select max(judged_at) at from unit where job_id like 'PAST-%'",
                        row -> Sql.instant(row, "at"))
                    .orElseThrow();
            // A dossier counts the records after its own, so it is of the same age in each history.
            String shipment =
                sql.first(
                        "select id from shipment where state = 'SHIPPED' order by id desc offset"
                            + " 49",
                        row -> row.getString(1))
                    .orElseThrow();
            return new Line(api, serials.get(0), serials.iterator(), end, shipment);
          });
    }
  }
}
