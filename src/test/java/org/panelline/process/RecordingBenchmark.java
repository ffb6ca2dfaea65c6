package org.panelline.process;

import static org.assertj.core.api.Assertions.assertThat;

import io.quarkus.narayana.jta.QuarkusTransaction;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.panelline.Bench;
import org.panelline.Factory;
import org.panelline.Seed;
import org.panelline.Together;
import org.panelline.emulator.EmulatedMes;
import org.panelline.panel.Limit;
import org.panelline.quality.Trace;
import org.panelline.store.Sql;
import org.panelline.trace.Entry;
import org.panelline.trace.Findings;
import org.panelline.trace.HistoryRows;
import org.panelline.trace.Measurement;
import org.panelline.trace.Outcome;
import org.panelline.trace.Sealer;
import org.panelline.trace.Stamp;
import org.panelline.trace.Step;

/**
 * Final results flat out, against two writers in plain JDBC on the same database. One only writes
 * the same rows. The other also reads what a result must be checked against, and goes through the
 * chain, so it shows how fast any code could be.
 */
@QuarkusTest
class RecordingBenchmark {
  private static final int THREADS = 4;
  private static final int UNITS = 4000;
  private static final int WARM_UP = 4;
  private static final int ROUNDS = 5;
  @Inject Factory factory;
  @Inject UnitRecords records;
  @Inject Sealer sealer;
  @Inject DataSource database;

  /** The texts of a recorded result, for the plain writers to repeat. */
  private record Rows(String data, String report) {}

  @Test
  void resultsFlatOut() {
    Findings findings = new Findings();
    IntStream.range(0, 8)
        .forEach(
            number ->
                findings.add(
                    Measurement.of("reading-" + number, 450.5, "cd/m²", Limit.atLeast(360))));
    // Sending would add the same work to every writer, and flatter the ratio.
    factory.mes.plan(EmulatedMes.Reply.PAUSE);
    List<Double> ratios = new ArrayList<>();
    for (int round = 0; round < WARM_UP + ROUNDS; round++) {
      List<String> serials = due();
      double ours =
          rate(
              serials,
              serial ->
                  QuarkusTransaction.requiringNew()
                      .run(
                          () ->
                              records.result(
                                  records.lock(serial), Step.FINAL_TEST, findings, stamp())));
      assertThat(((Trace.OfUnit) factory.trace(serials.get(UNITS - 1))).state())
          .isEqualTo("passed");
      Rows rows =
          factory
              .read(
                  sql ->
                      sql.first(
                          "select data, report from history h join outbox using (subject_id) where"
                              + " subject_id = ? and step = 'FINAL_TEST'",
                          row -> new Rows(row.getString(1), row.getString(2)),
                          serials.get(0)))
              .orElseThrow();
      double checking = rate(serials, serial -> checking(serial, rows));
      double plain = rate(serials, serial -> plain(serial, rows));
      System.out.printf(
          "recording, round %d: %.0f a second. JDBC that checks and chains %.0f, plain JDBC %.0f."
              + " Of plain: %.2f and %.2f%n",
          round, ours, checking, plain, ours / plain, checking / plain);
      ratios.add(ours / plain);
    }
    assertThat(ratios.stream().skip(WARM_UP).sorted().toList().get(ROUNDS / 2))
        .as("the median, once warm")
        .isGreaterThanOrEqualTo(0.5);
  }

  private static Stamp stamp() {
    return new Stamp("FINAL", "benchmark", Instant.now(), true);
  }

  private List<String> due() {
    String job = factory.job(Bench.CELL.model(), 1) + "-due";
    Seed seed = new Seed(database::getConnection, sealer.key(), Instant::now);
    Together.run(
        2,
        half ->
            seed.job(job + half, Bench.CELL, UNITS / 2, Seed.serials(job + half, UNITS / 2), 3));
    sealer.seal();
    Sql.direct(
        database::getConnection,
        sql ->
            sql.update("analyze history, unit, unsealed, outbox")
                + sql.update("create table if not exists plain_chain (like chain including all)"));
    return Stream.of(0, 1).flatMap(half -> Seed.serials(job + half, UNITS / 2).stream()).toList();
  }

  /** The clock stops when the last record is on the chain. */
  private double rate(List<String> serials, Consumer<String> record) {
    long start = System.nanoTime();
    Together.run(
        THREADS,
        thread ->
            serials
                .subList(thread * UNITS / THREADS, (thread + 1) * UNITS / THREADS)
                .forEach(record));
    sealer.seal();
    return UNITS / ((System.nanoTime() - start) / 1e9);
  }

  /** It parses nothing, and composes nothing. */
  private void checking(String serial, Rows rows) {
    Sql.transaction(
        database::getConnection,
        sql -> {
          String job =
              sql.first(
                      "select * from unit where serial = ? for update",
                      row -> row.getString("job_id"),
                      serial)
                  .orElseThrow();
          sql.list(
              "select * from history where subject_id = ? order by id",
              row -> row.getString("data"),
              serial);
          sql.first("select * from job where id = ?", row -> row.getString("model"), job);
          Entry result = Entry.of(Entry.Subject.UNIT, serial, Entry.Kind.STEP, stamp(), Map.of());
          result.step = Step.FINAL_TEST.name();
          result.outcome = Outcome.PASS;
          result.equipment = new String[] {"FINAL"};
          result.data = rows.data();
          HistoryRows.insert(sql, sealer.key(), List.of(result));
          return tell(sql, serial, rows);
        });
  }

  /** It reads nothing and computes nothing. Its links go to a copy of the chain's table. */
  private void plain(String serial, Rows rows) {
    Sql.transaction(
        database::getConnection,
        sql -> {
          long id =
              sql.first(
                      """
                      insert into history (subject, subject_id, kind, step, model, outcome, at, station, operator, software, emulated, equipment, data)
                      values ('UNIT', ?, 'STEP', 'FINAL_TEST', 'P500QVN04.0', 'PASS', now(), 'FINAL', 'benchmark', '0.1.0', true, '{FINAL}', ?::json) returning id
                      """,
                      row -> row.getLong(1),
                      serial,
                      rows.data())
                  .orElseThrow();
          sql.update("insert into plain_chain values (?, ?, ?, ?)", id, id, serial, new byte[32]);
          return tell(sql, serial, rows);
        });
  }

  private static int tell(Sql sql, String serial, Rows rows) {
    sql.update(
        """
        insert into outbox (message_id, receiver, topic, job_id, subject, subject_id, about, follows, report, emulated, created_at, state, attempts)
        values (?, 'mes', 'UNIT_RESULT', 'J-1', 'UNIT', ?, ?, '{job J-1}', ?, true, now(), 'PENDING', 0)
        """,
        UUID.randomUUID(),
        serial,
        new String[] {serial},
        rows.report());
    return sql.update(
        "update unit set state = 'PASSED', next_step = null, judged_at = now() where serial ="
            + " ?",
        serial);
  }
}
