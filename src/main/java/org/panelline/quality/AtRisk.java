package org.panelline.quality;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Refusal;
import org.panelline.store.Sql;
import org.panelline.trace.Outcome;
import org.panelline.trace.ReferenceCheck;

/**
 * What a failed reference check puts in doubt: all that its station passed since the last good one.
 *
 * @param failed the first of the checks that failed in a row
 * @param lastGood absent if no check had passed there
 */
public record AtRisk(ReferenceCheck failed, @Nullable ReferenceCheck lastGood) {
  /** By the records' order, which no clock can upset. */
  private static final String PASSED =
      " from history where id > ? and id < ? and station = ? and kind = 'STEP' and outcome ="
          + " 'PASS'";

  /** As a page or a program is told. {@code hold} is absent until the units are held. */
  public record Summary(
      long check,
      String station,
      String reference,
      Instant failedAt,
      @Nullable Instant lastGoodAt,
      long units,
      @Nullable String hold) {}

  public static AtRisk of(Sql sql, long check) {
    ReferenceCheck given =
        ReferenceCheck.find(sql, check)
            .filter(found -> found.outcome() == Outcome.FAIL)
            .orElseThrow(() -> new Refusal("reference.not-failed", check));
    ReferenceCheck good = given.lastGoodBefore(sql).orElse(null);
    return new AtRisk(
        ReferenceCheck.after(sql, given.station(), good == null ? 0 : good.entry()).orElseThrow(),
        good);
  }

  /** One for each run of failures among these checks. */
  public static List<Summary> among(Sql sql, List<ReferenceCheck> checks, int most) {
    return checks.stream()
        .filter(check -> check.outcome() == Outcome.FAIL)
        .map(check -> of(sql, check.entry()))
        .distinct()
        .limit(most)
        .map(risk -> risk.summary(sql))
        .toList();
  }

  public List<String> serials(Sql sql, int most) {
    return sql.list(
        "select distinct subject_id" + PASSED + " limit ?",
        row -> row.getString(1),
        since(),
        until(sql),
        failed.station(),
        most);
  }

  /** As a hold keeps it. */
  public String scope() {
    return failed.station()
        + (lastGood == null ? "" : " from " + lastGood.at())
        + " until "
        + failed.at();
  }

  public Summary summary(Sql sql) {
    return new Summary(
        failed.entry(),
        failed.station(),
        failed.reference(),
        failed.at(),
        lastGood == null ? null : lastGood.at(),
        sql.first(
                "select count(distinct subject_id)" + PASSED,
                row -> row.getLong(1),
                since(),
                until(sql),
                failed.station())
            .orElseThrow(),
        sql.first(
                "select id from hold where scope = ? order by id desc limit 1",
                row -> row.getString(1),
                scope())
            .orElse(null));
  }

  private long since() {
    return lastGood == null ? 0 : lastGood.entry();
  }

  /**
   * A station that is not set to need a reference goes on after a failure, until its next good
   * check.
   */
  private long until(Sql sql) {
    return Stream.iterate(
            Optional.of(failed),
            Optional::isPresent,
            check -> ReferenceCheck.after(sql, failed.station(), check.orElseThrow().entry()))
        .flatMap(Optional::stream)
        .filter(ReferenceCheck::passed)
        .findFirst()
        .map(ReferenceCheck::entry)
        .orElse(Long.MAX_VALUE);
  }
}
