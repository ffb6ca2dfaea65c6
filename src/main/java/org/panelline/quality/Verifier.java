package org.panelline.quality;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Headway;
import org.panelline.base.Message;
import org.panelline.process.CopyCheck;
import org.panelline.store.Sql;
import org.panelline.trace.Attachments;
import org.panelline.trace.Chain;
import org.panelline.trace.Flaw;
import org.panelline.trace.HistoryKey;
import org.panelline.trace.HistoryRows;
import org.panelline.trace.Seal;
import org.panelline.trace.Signers;

/**
 * Walks the whole chain on one snapshot, in constant memory. It trusts the line's key, and the keys
 * of the seals that it is given.
 */
public final class Verifier {
  private final Sql sql;
  private final Optional<HistoryKey> key;
  private final List<Seal> kept;
  private final int keptCount;
  private final RestoreGaps gaps;
  private final Signers signers;
  private final Map<Long, List<Seal>> keptAt;
  private final List<Verification.Finding> findings = new ArrayList<>();

  /** The last position that each key has sealed. */
  private final Map<String, Long> sealedBy = new LinkedHashMap<>();

  private byte[] link = new byte[0];
  private long position;
  private long lastRecord;
  private long vouchedPosition;
  private long waiting;

  public Verifier(Sql sql, Optional<HistoryKey> key, List<Seal> kept) {
    this.sql = sql;
    this.key = key;
    gaps = new RestoreGaps(sql, kept);
    keptCount = kept.size();
    this.kept = kept.stream().filter(seal -> !gaps.forgot(seal)).toList();
    keptAt = this.kept.stream().collect(Collectors.groupingBy(Seal::position));
    signers = new Signers(key, kept);
  }

  public Verification verify() {
    return verify(() -> copies(sql));
  }

  /**
   * About twice as fast: the working copies are checked on a second connection while the chain is
   * walked.
   */
  public Verification verify(Sql.Source second) {
    CompletableFuture<Optional<Flaw>> copies = sql.alongside(second, this::copies);
    return verify(
        () -> {
          try {
            return copies.join();
          } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
          }
        });
  }

  private Optional<Flaw> copies(Sql tables) {
    return tables.hasTables()
        ? new CopyCheck(tables).all(key, signers).or(() -> Attachments.check(tables))
        : Optional.empty();
  }

  /**
   * A broken chain may be what {@code copies} stumbles over, so it is asked only after a whole one.
   */
  private Verification verify(Supplier<Optional<Flaw>> copies) {
    if (sql.hasTables() && !otherSeal()) {
      walk();
      queue();
      strays();
    }
    Optional<Seal> newest = sql.hasTables() ? Seal.newest(sql) : Optional.empty();
    if (findings.isEmpty()) {
      ending(newest);
    }
    if (findings.isEmpty()) {
      copies.get().ifPresent(flaw -> found(flaw.record(), flaw.subject(), flaw.reason()));
    }
    Verification.Finding first =
        findings.stream()
            .min(
                Comparator.comparing(
                    finding -> Objects.requireNonNullElse(finding.record(), lastRecord + 1)))
            .orElse(null);
    return new Verification(
        first == null,
        position,
        waiting,
        keptCount,
        newest.orElse(null),
        first,
        Stream.concat(first == null ? gaps.notes() : Stream.empty(), keyNotes())
            .map(Verification.Note::of)
            .toList(),
        null);
  }

  /** A stranger's seal says nothing about any one record, so none is named. */
  private boolean otherSeal() {
    kept.stream()
        .filter(
            seal ->
                key.filter(own -> own.publicKey().equals(seal.key())).isEmpty()
                    && !seal.onChain(sql))
        .filter(
            seal ->
                sql.first("select 1 from seal where key = ? limit 1", row -> 1, seal.key())
                    .isEmpty())
        .findFirst()
        .ifPresent(
            seal ->
                found(
                    null,
                    null,
                    Message.of("chain.other-seal", seal.at(), HistoryKey.fingerprint(seal.key()))));
    return !findings.isEmpty();
  }

  private Stream<Message> keyNotes() {
    return sealedBy.entrySet().stream()
        .filter(signer -> key.filter(own -> own.publicKey().equals(signer.getKey())).isEmpty())
        .map(
            signer ->
                Message.of(
                    key.isEmpty() ? "chain.no-key" : "chain.former-key",
                    HistoryKey.fingerprint(signer.getKey()),
                    signer.getValue()));
  }

  private void walk() {
    Headway.stage(Message.of("headway.chain"), sql.roughCount("chain"));
    sql.each(
        """
        select c.position, c.history_id, c.subject_id chained_subject, c.link, h.*, sha256(a.samples) curve,
          s.link sealed_link, s.at sealed_at, s.key, s.signature
        from chain c left join history h on h.id = c.history_id
        left join aging_curve a on a.history_id = c.history_id left join seal s on s.position = c.position
        order by c.position
        """,
        row -> {
          if (findings.isEmpty()) {
            step(row);
          }
        });
  }

  private void step(ResultSet row) throws SQLException {
    long record = row.getLong("history_id");
    String subject = row.getString("chained_subject");
    if (row.getLong("position") != position + 1) {
      found(
          null,
          null,
          Message.of("chain.gap", row.getLong("position") - position - 1, lastRecord, record));
    } else if (row.getString("id") == null) {
      found(record, subject, Message.of("chain.removed", record, subject));
    } else if (!Chain.follows(link, row)
        || !subject.equals(row.getString("subject_id"))
        || !curveFits(row)) {
      found(record, subject, Message.of("chain.altered", record, subject));
    } else {
      link = row.getBytes("link");
      position++;
      lastRecord = record;
      seals(row);
    }
  }

  private static boolean curveFits(ResultSet row) throws SQLException {
    byte[] curve = row.getBytes("curve");
    return curve == null
        ? !"AGING".equals(row.getString("step")) || !row.getString("data").contains("\"curve\":")
        : row.getString("data").contains("\"curve\":\"" + HexFormat.of().formatHex(curve) + "\"");
  }

  /**
   * Every link is checked, so one genuine signature vouches for all before it. Only a seal that
   * differs needs a look.
   */
  private void seals(ResultSet row) throws SQLException {
    String sealed = row.getString("sealed_link");
    List<Seal> outside = keptAt.getOrDefault(position, List.of());
    if (sealed == null && outside.isEmpty()) {
      return;
    }
    if (sealed != null) {
      sealedBy.put(row.getString("key"), position);
    }
    String hex = HexFormat.of().formatHex(link);
    if ((sealed != null && !sealed.equals(hex))
        || outside.stream().anyMatch(seal -> !seal.link().equals(hex))) {
      rewritten(position);
    } else if (!outside.isEmpty()) {
      vouchedPosition = position;
    }
  }

  /**
   * The chain agrees with itself and not with a seal: it was made anew after the last genuine one.
   */
  private void rewritten(long upTo) {
    long[] good = {vouchedPosition};
    boolean[] stopped = {false};
    sql.each(
        "select s.* from seal s join chain c using (position) where position > ? and position < ?"
            + " and encode(c.link, 'hex') = s.link order by position",
        row -> {
          Seal seal = Seal.read(row);
          stopped[0] = stopped[0] || !signers.trust(seal.key()) || !seal.genuine();
          good[0] = stopped[0] ? good[0] : seal.position();
        },
        vouchedPosition,
        upTo);
    sql.first(
            "select history_id, subject_id from chain where position > ? order by position limit 1",
            row ->
                Verification.Finding.of(
                    row.getLong(1),
                    row.getString(2),
                    Message.of("chain.rewritten", row.getLong(1), row.getString(2))),
            good[0])
        .ifPresent(findings::add);
  }

  private void ending(Optional<Seal> newest) {
    Optional<Seal> beyond =
        Stream.concat(kept.stream(), newest.stream())
            .filter(seal -> seal.position() > position)
            .max(Comparator.comparingLong(Seal::position));
    if (beyond.isPresent()) {
      found(
          null,
          null,
          Message.of(
              "chain.cut", beyond.get().position() - position, lastRecord, beyond.get().at()));
    } else if (newest.isPresent() && !signers.trust(newest.get().key())) {
      found(
          null, null, Message.of("chain.unknown-key", HistoryKey.fingerprint(newest.get().key())));
    } else if (position > 0
        && newest.filter(seal -> seal.position() == position && seal.genuine()).isEmpty()) {
      rewritten(position);
    }
  }

  private void queue() {
    sql.each(
        "select u.history_id, u.subject_id queued_subject, u.key, u.mark, h.* from unsealed u left"
            + " join history h on h.id = u.history_id order by 1",
        row -> {
          long record = row.getLong("history_id");
          String subject = row.getString("queued_subject");

          if (findings.size() > 1) {
            return;
          }
          if (row.getString("id") == null) {
            found(record, subject, Message.of("chain.removed", record, subject));
          } else if (!subject.equals(row.getString("subject_id"))
              || !signers.marked(
                  key, row.getString("key"), HistoryRows.digest(row), row.getBytes("mark"))) {
            found(record, subject, Message.of("chain.forged", record, subject));
          } else {
            waiting++;
          }
        });
  }

  private void strays() {
    Headway.stage(Message.of("headway.tables"), 0);
    boolean cut = kept.stream().anyMatch(seal -> seal.position() > position) && findings.isEmpty();
    sql.first(
            """
            select id, subject_id from history h where not exists (select 1 from chain where history_id = h.id)
            and not exists (select 1 from unsealed where history_id = h.id) order by id + 0 limit 1
            """,
            row ->
                Verification.Finding.of(
                    row.getLong(1),
                    row.getString(2),
                    Message.of("chain.inserted", row.getLong(1), row.getString(2))))
        .ifPresent(findings::add);
    if (findings.isEmpty() && !cut) {
      sql.first(
              "select id, subject_id from history h where kind = 'IDENTIFIED' and not exists"
                  + " (select 1 from unit where serial = h.subject_id) order by id + 0 limit 1",
              row ->
                  Verification.Finding.of(
                      row.getLong(1),
                      row.getString(2),
                      Message.of("chain.unit-gone", row.getString(2), row.getLong(1))))
          .ifPresent(findings::add);
    }
  }

  private void found(@Nullable Long record, @Nullable String subject, Message reason) {
    findings.add(Verification.Finding.of(record, subject, reason));
  }
}
