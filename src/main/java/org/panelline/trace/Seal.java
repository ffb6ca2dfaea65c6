package org.panelline.trace;

import static java.util.Objects.requireNonNull;

import java.io.UncheckedIOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.panelline.base.Refusal;
import org.panelline.files.Json;
import org.panelline.store.Sql;

/**
 * A signed statement that the chain had this link at this position. It vouches for every record up
 * to there.
 */
public record Seal(long position, String link, Instant at, String key, String signature) {

  static Seal of(long position, String link, Instant at, HistoryKey key) {
    return new Seal(position, link, at, key.publicKey(), key.sign(statement(position, link, at)));
  }

  public static Optional<Seal> newest(Sql sql) {
    return sql.first("select * from seal order by position desc limit 1", Seal::read);
  }

  /** The first from this position on by a key that is trusted. */
  static Optional<Seal> next(Sql sql, Signers signers, long from) {
    List<String> strange = new ArrayList<>();
    while (true) {
      Optional<Seal> next =
          sql.first(
              "select * from seal where position >= ? and key <> all (?) order by position limit 1",
              Seal::read,
              from,
              strange.toArray(String[]::new));
      if (next.isEmpty() || signers.trust(next.get().key())) {
        return next;
      }
      strange.add(next.get().key());
    }
  }

  public static Seal read(ResultSet row) throws SQLException {
    return new Seal(
        row.getLong("position"),
        row.getString("link"),
        requireNonNull(Sql.instant(row, "at")),
        row.getString("key"),
        row.getString("signature"));
  }

  /** One seal, an array, or any number one after the other, however they are laid out. */
  public static List<Seal> parse(String file, String text) {
    try {
      List<Seal> seals =
          Pattern.compile("\\{[^{}]*}")
              .matcher(text)
              .results()
              .map(found -> Json.tree(found.group()))
              .map(
                  seal ->
                      new Seal(
                          seal.path("position").asLong(),
                          seal.path("link").asText(),
                          Instant.parse(seal.path("at").asText()),
                          seal.path("key").asText(),
                          seal.path("signature").asText()))
              .toList();
      if (seals.isEmpty() || !seals.stream().allMatch(Seal::genuine)) {
        throw new Refusal("chain.bad-seals", file);
      }
      return seals;
    } catch (UncheckedIOException | DateTimeException e) {
      throw new Refusal("chain.bad-seals", file);
    }
  }

  /** Whether the chain has this link at this position. */
  public boolean onChain(Sql sql) {
    return sql.first(
            "select 1 from chain where position = ? and encode(link, 'hex') = ?",
            row -> 1,
            position,
            link)
        .isPresent();
  }

  public boolean genuine() {
    return HistoryKey.signed(statement(position, link, at), key, signature);
  }

  private static String statement(long position, String link, Instant at) {
    return "panelline seal 1 " + position + " " + link + " " + at.toEpochMilli();
  }
}
