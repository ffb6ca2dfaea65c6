package org.panelline.quality;

import static org.assertj.core.api.Assertions.assertThat;
import static org.panelline.Problems.assertRefused;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.panelline.Bench;
import org.panelline.Seed;
import org.panelline.emulator.PanelStock;
import org.panelline.emulator.PastJobs;
import org.panelline.files.YamlValue;
import org.panelline.panel.PanelSpec;
import org.panelline.plant.LineFile;
import org.panelline.store.LocalPostgres;
import org.panelline.store.Schema;
import org.panelline.store.Sql;
import org.panelline.trace.Entry;
import org.panelline.trace.HistoryKey;
import org.panelline.trace.HistoryRows;
import org.panelline.trace.Outcome;
import org.panelline.trace.Stamp;
import org.panelline.trace.Step;

/** Flow, yield and charts, on histories whose figures are known. */
@Tag("database")
class LineFiguresTest {
  private static final Instant START = Instant.parse("2027-01-11T06:00:00Z");
  private static final PanelSpec MODULE = Bench.CATALOG.get("P650QVN01.0");
  private static LocalPostgres database;
  private static HistoryKey key;

  @BeforeAll
  static void open(@TempDir Path data) {
    database = LocalPostgres.open(data);
    key = HistoryKey.open(HistoryKey.file(data));
    Schema.migrate(database, Schema.VERSION);
  }

  @AfterAll
  static void close() {
    database.close();
  }

  /**
   * Ten units wait. Every ten minutes one is powered on, which takes two, and the first fails. The
   * last is racked at once.
   */
  @Test
  void theLongestQueueIsTheBottleneckAndOneFailureIsNoYield() {
    List<String> serials = Seed.serials("FLOW", 10);
    new Seed(database::connect, key, () -> START).job("FLOW", MODULE, 10, serials, 0);
    for (int i = 0; i < 6; i++) {
      poweredOn(serials.get(i), START.plus(Duration.ofMinutes(10L * (i + 1))), i > 0);
    }
    Sql.transaction(
        database::connect,
        sql -> {
          HistoryRows.insert(
              sql,
              key,
              List.of(
                  Entry.of(
                      Entry.Subject.UNIT,
                      serials.get(5),
                      Entry.Kind.RACKED,
                      new Stamp("RACK", "test", START.plus(Duration.ofHours(1)), true),
                      Map.of())));
          return sql;
        });
    LineFile line =
        LineFile.read(
            YamlValue.parse("line", "time-zone: UTC\nshifts: {day: 06:00-18:00}"),
            Optional.empty());
    Instant now = START.plus(Duration.ofHours(1));

    Flow flow = read(sql -> Flow.of(sql, line, now, 0));
    assertThat(flow.steps())
        .containsExactly(
            new Flow.AtStep(
                "power-on",
                6,
                1,
                0,
                6.0,
                4,
                (8 + 18 + 28 + 38 + 48 + 58 + 4 * 60) / 60.0,
                38 * 60.0,
                120.0),
            new Flow.AtStep("aging", 0, 0, 1, 0.0, 4, (40 + 30 + 20 + 10) / 60.0, null, null));
    assertThat(flow.bottleneck()).isEqualTo("power-on");
    assertThat(read(sql -> Flow.of(sql, line, now, 1)).steps()).isEmpty();

    Period day = new Period(START, START.plus(Duration.ofDays(1)));
    Yield today = read(sql -> Yield.of(sql, day, "", ZoneOffset.UTC));
    assertThat(today.days()).containsExactly(new Yield.Day(LocalDate.of(2027, 1, 11), 1, 0, 9));
    assertThat(today.isTelling()).isFalse();
    assertThat(
            LineFiguresTest.<List<Yield.OfStep>>read(
                sql -> Yield.bySteps(sql, day, "", Step.PACKAGED)))
        .containsExactly(
            new Yield.OfStep("power-on", 6, 1, 1 - 1.0 / 6), new Yield.OfStep("aging", 1, 0, 1));
  }

  @Test
  void aChartOfTwoLotsIsCalmByLotAndABaselineShowsOnlyTheOneThatMoved() {
    Instant first = START.minus(Duration.ofDays(20));
    Instant second = START.minus(Duration.ofDays(10));
    PastJobs past = new PastJobs(database::connect, key);
    past.write(new PastJobs.Order("A", Bench.CELL, "A", first, Duration.ofSeconds(100), 50, 1));
    past.write(new PastJobs.Order("B", Bench.CELL, "B", second, Duration.ofSeconds(100), 85, 1));

    Series mixed = codes(Series.Limits.OWN);
    Series byLot = codes(new Series.Limits(true, null));
    Series frozen = codes(new Series.Limits(false, new Period(first, second)));

    assertThat(flagged(mixed, "")).isGreaterThan(0.8);
    assertThat(byLot.lots()).containsOnlyKeys("A", "B");
    assertThat(flagged(byLot, "")).isLessThan(0.15);
    assertThat(flagged(frozen, PanelStock.serial("A", 0).substring(0, 6))).isLessThan(0.15);
    assertThat(flagged(frozen, PanelStock.serial("B", 0).substring(0, 6))).isGreaterThan(0.9);
    assertRefused(
        "search.thin-baseline",
        () -> codes(new Series.Limits(false, new Period(first, first.plusSeconds(600)))));
  }

  private static Series codes(Series.Limits limits) {
    return read(
        sql ->
            Series.of(
                sql,
                new Series.Name("vcom", "vcom-code"),
                new Series.Scope(Bench.CELL.model(), Period.ALWAYS, "", ""),
                limits));
  }

  private static double flagged(Series series, String serialStart) {
    return series.points().stream()
        .filter(point -> point.serial().startsWith(serialStart))
        .mapToInt(point -> point.signal() == null ? 0 : 1)
        .average()
        .orElseThrow();
  }

  private static void poweredOn(String serial, Instant at, boolean passed) {
    Entry entry =
        Entry.of(
            Entry.Subject.UNIT,
            serial,
            Entry.Kind.STEP,
            new Stamp("ON", "test", at, true),
            Map.of(Entry.TOOK, 120));
    entry.step = "power-on";
    entry.model = MODULE.model();
    entry.outcome = passed ? Outcome.PASS : Outcome.FAIL;
    Sql.transaction(
        database::connect,
        sql -> {
          HistoryRows.insert(sql, key, List.of(entry));
          return passed
              ? sql.update(
                  "update unit set next_step = ? where serial = ?", Step.stored("aging"), serial)
              : sql.update(
                  "update unit set state = 'FAILED', first_failure = 'power-on', judged_at = ?"
                      + " where serial = ?",
                  at,
                  serial);
        });
  }

  private static <T> T read(Function<Sql, T> work) {
    return Sql.report(database::connect, work);
  }
}
