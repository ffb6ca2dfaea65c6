package org.panelline.trace;

import static java.util.Objects.requireNonNullElse;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.store.Sql;

/**
 * Holds the records of a few subjects against the chain, without walking all of it. A record is
 * proved by the links from the one before it up to the next seal that the plant has signed. Damage
 * elsewhere does not count, unless records are missing that could have been theirs.
 */
final class ChainExcerpt {
  /** Checking a signature takes as long as walking about this many records. */
  private static final int WORTH_WALKING = 40;

  private final Sql sql;
  private final HistoryKey key;
  private final Signers signers;
  private final Set<String> subjects;
  private final List<Flaw> flaws = new ArrayList<>();
  private long position = -1;
  private byte[] link = new byte[0];

  /** The first of the subjects' records since the walk began, and the first since the last seal. */
  private @Nullable Flaw unsigned;

  private @Nullable Flaw unsealed;
  private @Nullable Seal seal;

  ChainExcerpt(Sql sql, HistoryKey key, Signers signers, Set<String> subjects) {
    this.sql = sql;
    this.key = key;
    this.signers = signers;
    this.subjects = subjects;
  }

  Optional<Flaw> check() {
    String[] ids = subjects.toArray(String[]::new);
    offChain(ids);
    List<Long> positions =
        sql.list(
            "select position from chain where subject_id = any (?) order by 1",
            row -> row.getLong(1),
            (Object) ids);
    for (int i = 0; i < positions.size() && flaws.isEmpty(); ) {
      long from = positions.get(i);
      long to = from;
      for (; i < positions.size() && positions.get(i) <= to + WORTH_WALKING; i++) {
        to = positions.get(i);
      }
      walk(from, Seal.next(sql, signers, to).map(Seal::position).orElse(to));
    }
    if (flaws.isEmpty() && !positions.isEmpty()) {
      gapAfter(positions.get(0));
    }
    return flaws.stream().findFirst();
  }

  private void offChain(String[] ids) {
    sql.each(
        """
        select h.*, u.key, u.mark from history h left join unsealed u on u.history_id = h.id
        where h.subject_id = any (?) and h.id not in (select history_id from chain where subject_id = any (?))
        """,
        row -> {
          String markedBy = row.getString("key");
          if (markedBy == null) {
            flaws.add(flaw("chain.inserted", row.getLong("id"), row.getString("subject_id")));
          } else if (!signers.marked(
              Optional.of(key), markedBy, HistoryRows.digest(row), row.getBytes("mark"))) {
            flaws.add(flaw("chain.forged", row.getLong("id"), row.getString("subject_id")));
          }
        },
        ids,
        ids);
    flaws.addAll(
        sql.list(
            "select history_id, subject_id from unsealed u where subject_id = any (?) and not"
                + " exists (select 1 from history where id = history_id and subject_id ="
                + " u.subject_id)",
            row -> flaw("chain.removed", row.getLong(1), row.getString(2)),
            (Object) ids));
  }

  private void walk(long from, long to) {
    position = from - 1;
    link =
        sql.first("select link from chain where position = ?", row -> row.getBytes(1), position)
            .orElse(new byte[0]);
    sql.each(
        """
        select c.position, c.history_id, c.subject_id chained_subject, c.link, h.*,
          s.at sealed_at, s.key, s.signature
        from chain c left join history h on h.id = c.history_id left join seal s using (position)
        where c.position between ? and ? order by c.position
        """,
        this::step,
        from,
        to);
    endOfStretch();
  }

  private void step(ResultSet row) throws SQLException {
    long record = row.getLong("history_id");
    String subject = row.getString("chained_subject");
    boolean ours = subjects.contains(subject);
    boolean gone = row.getString("id") == null;
    boolean linked = !gone && row.getLong("position") == position + 1 && Chain.follows(link, row);
    position = row.getLong("position");
    link = row.getBytes("link");
    if (!linked) {
      if (ours) {
        flaws.add(flaw(gone ? "chain.removed" : "chain.altered", record, subject));
      }
      endOfStretch();
      return;
    }
    if (ours) {
      Flaw unproved = flaw("chain.unproved", record, subject);
      unsigned = requireNonNullElse(unsigned, unproved);
      unsealed = requireNonNullElse(unsealed, unproved);
    }
    Instant sealedAt = Sql.instant(row, "sealed_at");
    if (sealedAt != null && signers.trust(row.getString("key"))) {
      seal =
          new Seal(
              position,
              HexFormat.of().formatHex(link),
              sealedAt,
              row.getString("key"),
              row.getString("signature"));
      unsealed = null;
    }
  }

  /** The last seal of an unbroken stretch vouches for all before it. */
  private void endOfStretch() {
    if (unsealed != null) {
      flaws.add(unsealed);
    } else if (unsigned != null && (seal == null || !seal.genuine())) {
      flaws.add(unsigned);
    }
    unsigned = null;
    unsealed = null;
    seal = null;
  }

  private void gapAfter(long first) {
    sql.first(
            "select max(position) - ? + 1 - count(*) from chain where position >= ?",
            row -> row.getLong(1),
            first,
            first)
        .filter(missing -> missing > 0)
        .ifPresent(
            missing -> flaws.add(new Flaw(null, "", Message.of("chain.gap-since", missing))));
  }

  private static Flaw flaw(String code, long record, String subject) {
    return new Flaw(record, subject, Message.of(code, record, subject));
  }
}
