package org.panelline.trace;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.panelline.base.Fault;
import org.panelline.files.Digests;
import org.panelline.store.Sql;

/**
 * A stretch of the chain up to a seal, which proves some of its records and shows nothing of the
 * others but their digests.
 *
 * @param before the link before the stretch, in hex
 * @param records for each position, the number of a record that is shown, or the digest of one that
 *     is not
 */
public record ChainProof(String before, List<String> records, Seal seal) {
  private static final String SHOWN = "record ";

  /** The stretches that prove these records. Each must have been sealed. */
  public static List<ChainProof> of(
      Sql sql, Signers signers, Set<String> subjects, Set<Long> records) {
    List<Long> positions =
        sql.list(
            "select position from chain where subject_id = any (?) and history_id = any (?) order"
                + " by 1",
            row -> row.getLong(1),
            subjects.toArray(String[]::new),
            records.toArray(Long[]::new));
    if (positions.size() != records.size()) {
      throw new Fault("dossier.unsealed");
    }
    List<ChainProof> proofs = new ArrayList<>();
    long reached = 0;
    for (long from : positions) {
      if (from > reached) {
        Seal seal = Seal.next(sql, signers, from).orElseThrow(() -> new Fault("dossier.unsealed"));
        reached = seal.position();
        proofs.add(
            new ChainProof(
                sql.first(
                        "select encode(link, 'hex') from chain where position = ?",
                        row -> row.getString(1),
                        from - 1)
                    .orElse(""),
                sql.list(
                    "select h.* from chain join history h on id = history_id where position between"
                        + " ? and ? order by position",
                    row ->
                        records.contains(row.getLong("id"))
                            ? SHOWN + row.getLong("id")
                            : HexFormat.of().formatHex(HistoryRows.digest(row)),
                    from,
                    reached),
                seal));
      }
    }
    return proofs;
  }

  /** The numbers of the records that it shows. */
  public List<String> shown() {
    return records.stream()
        .filter(each -> each.startsWith(SHOWN))
        .map(each -> each.substring(SHOWN.length()))
        .toList();
  }

  /**
   * Whether the links lead to the seal, and it is signed. {@code digests} has those of the shown
   * records, by number.
   */
  public boolean holds(Map<String, byte[]> digests) {
    byte[] link = HexFormat.of().parseHex(before);
    for (String each : records) {
      link =
          Digests.of(
              link,
              each.startsWith(SHOWN)
                  ? digests.getOrDefault(each.substring(SHOWN.length()), new byte[0])
                  : HexFormat.of().parseHex(each));
    }
    return HexFormat.of().formatHex(link).equals(seal.link()) && seal.genuine();
  }
}
