package org.panelline.trace;

import static java.util.Objects.requireNonNullElse;

import java.util.Optional;
import org.panelline.base.Message;
import org.panelline.files.Digests;
import org.panelline.store.Sql;

/** Photos and testers' files, kept under the digest by which history names them. */
public final class Attachments {
  /** The fact that holds the digest. */
  public static final String FACT = "file";

  /** The results of the packaged steps are most of history, and have no file. */
  private static final String UNLIKE =
      """
      select id, subject_id from history left join attachment on digest = data ->> 'file'
      where (kind in ('ATTACHED', 'UNCOUNTED') or step not in ('POWER_ON', 'VCOM', 'AGING', 'FINAL_TEST'))
        and strpos(data::text, '"file":') > 0
        and data ->> 'file' is not null and digest is null
      union all
      select id, subject_id from attachment left join lateral (
        select id, subject_id from history where data ->> 'file' = digest order by id limit 1) named on true
      where encode(sha256(bytes), 'hex') <> digest
      limit 1
      """;

  private Attachments() {}

  /** Returns the digest. */
  public static String keep(Sql sql, byte[] bytes) {
    String digest = Digests.hex(bytes);
    sql.update("insert into attachment values (?, ?) on conflict do nothing", digest, bytes);
    return digest;
  }

  public static Optional<byte[]> find(Sql sql, String digest) {
    return sql.first(
        "select bytes from attachment where digest = ?", row -> row.getBytes(1), digest);
  }

  /** The first record whose file is gone, or is not what it was. */
  public static Optional<Flaw> check(Sql sql) {
    return sql.first("select 1 where to_regclass('attachment') is not null", row -> 1)
        .flatMap(
            present ->
                sql.first(
                    UNLIKE,
                    row ->
                        new Flaw(
                            row.getLong(1),
                            requireNonNullElse(row.getString(2), ""),
                            Message.of("chain.file", row.getLong(1), row.getString(2)))));
  }
}
