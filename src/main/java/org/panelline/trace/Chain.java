package org.panelline.trace;

import java.security.MessageDigest;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.panelline.base.Refusal;
import org.panelline.files.Digests;
import org.panelline.store.NamedLock;
import org.panelline.store.Sql;

/**
 * Puts new records on the hash chain, and seals it. A step's own transaction only queues its
 * record, so stations never wait for each other.
 */
public final class Chain {

  private static final int BATCH = 5000;

  private Chain() {}

  /** Seals everything that waits with this key's mark, and returns the last seal that it made. */
  public static Optional<Seal> seal(Sql.Source database, HistoryKey key, Signers signers) {
    Optional<Seal> last = Optional.empty();
    long[] after = {0};
    for (boolean more = true; more; ) {
      List<Long> ids =
          Sql.direct(
              database,
              sql ->
                  sql.list(
                      "select history_id from unsealed where key = ? and history_id > ? order by 1"
                          + " limit ?",
                      row -> row.getLong(1),
                      key.publicKey(),
                      after[0],
                      BATCH));
      if (ids.isEmpty()) {
        break;
      }
      Optional<Seal> made =
          Sql.transaction(database, sql -> extend(sql, key, signers, ids.toArray(Long[]::new)));
      last = made.isPresent() ? made : last;
      after[0] = ids.get(ids.size() - 1);
      more = ids.size() == BATCH;
    }
    return last;
  }

  /** Whether the {@code link} in a row is that of its record, after the link before. */
  public static boolean follows(byte[] before, ResultSet row) throws SQLException {
    return Arrays.equals(Digests.of(before, HistoryRows.digest(row)), row.getBytes("link"));
  }

  /** A record whose mark is wrong stays in the queue, where {@code verify} finds it. */
  private static Optional<Seal> extend(Sql sql, HistoryKey key, Signers signers, Long[] ids) {
    NamedLock.CHAIN_END.take(sql);
    Optional<Map.Entry<Long, byte[]>> head =
        sql.first(
            "select position, link from chain order by position desc limit 1",
            row -> Map.entry(row.getLong(1), row.getBytes(2)));
    Optional<Seal> newest = Seal.newest(sql);
    signers.requireOurs(sql);
    // Our next seal would vouch for whatever has been added to the chain by hand.
    if (head.isPresent()
        && newest
            .filter(
                seal ->
                    signers.genuine(seal)
                        && (seal.position() > head.get().getKey()
                            || (seal.position() == head.get().getKey()
                                && seal.link()
                                    .equals(HexFormat.of().formatHex(head.get().getValue())))))
            .isEmpty()) {
      throw new Refusal("chain.unsigned-head");
    }
    long start = newest.map(Seal::position).orElse(0L);
    List<byte[]> links =
        new ArrayList<>(List.of(head.map(Map.Entry::getValue).orElse(new byte[0])));
    List<Long> chained = new ArrayList<>();
    sql.each(
        "select h.*, mark from unsealed join history h on id = history_id where history_id = any"
            + " (?) and id = any (?) order by id",
        row -> {
          byte[] digest = HistoryRows.digest(row);
          if (MessageDigest.isEqual(key.mark(digest), row.getBytes("mark"))) {
            links.add(Digests.of(links.get(links.size() - 1), digest));
            chained.add(row.getLong("id"));
          }
        },
        ids,
        ids);
    if (chained.isEmpty()) {
      return Optional.empty();
    }
    sql.update(
        """
        with new as (select * from unnest(?, ?) with ordinality as t (id, link, number)),
          gone as (delete from unsealed where history_id = any (?) returning history_id, subject_id)
        insert into chain select ? + number, id, subject_id, link from new join gone on history_id = id order by number
        """,
        chained.toArray(Long[]::new),
        links.stream().skip(1).toArray(byte[][]::new),
        chained.toArray(Long[]::new),
        start);
    Seal seal =
        Seal.of(
            start + chained.size(),
            HexFormat.of().formatHex(links.get(chained.size())),
            Collections.max(List.of(Instant.now(), Restores.earliestSeal(sql)))
                .truncatedTo(ChronoUnit.MILLIS),
            key);
    sql.update(
        "insert into seal values (?, ?, ?, ?, ?)",
        seal.position(),
        seal.link(),
        seal.at(),
        seal.key(),
        seal.signature());
    signers.made(seal);
    return Optional.of(seal);
  }
}
