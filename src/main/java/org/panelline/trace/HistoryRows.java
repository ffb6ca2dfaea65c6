package org.panelline.trace;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.panelline.files.Digests;
import org.panelline.files.Json;
import org.panelline.store.Sql;

/** History as rows: how they are written, and the digest of each. */
public final class HistoryRows {
  private static final List<String> COLUMNS =
      List.of(
          "id",
          "subject",
          "subject_id",
          "kind",
          "step",
          "model",
          "outcome",
          "cause",
          "at",
          "station",
          "operator",
          "software",
          "emulated",
          "equipment",
          "began",
          "data");

  private HistoryRows() {}

  /**
   * Numbers the entries and writes them. Each waits for the chain with a mark that only the key can
   * make.
   */
  public static void insert(Sql sql, HistoryKey key, List<Entry> entries) {
    Iterator<Long> ids =
        sql.list(
                "select nextval('history_id_seq') from generate_series(1, ?)",
                row -> row.getLong(1),
                entries.size())
            .iterator();
    List<Object[]> rows = new ArrayList<>();
    for (Entry entry : entries) {
      entry.id = ids.next();
      List<@Nullable Object> values =
          new ArrayList<>(
              Arrays.asList(
                  entry.id,
                  entry.subject.name(),
                  entry.subjectId,
                  entry.kind.name(),
                  entry.step == null ? null : Step.stored(entry.step),
                  entry.model,
                  entry.outcome == null ? null : entry.outcome.name(),
                  entry.cause,
                  entry.at,
                  entry.station,
                  entry.operator,
                  entry.software,
                  entry.emulated,
                  entry.equipment,
                  entry.began,
                  entry.data));
      values.addAll(List.of(key.publicKey(), key.mark(digest(values))));
      rows.add(values.toArray());
    }
    sql.batch(
        "with new as (insert into history ("
            + String.join(", ", COLUMNS)
            + ") values ("
            + "?, ".repeat(COLUMNS.size() - 1)
            + "?::json) returning id, subject_id) insert into unsealed select id, subject_id, ?, ?"
            + " from new",
        rows);
  }

  /** The digest of a row as it is now. */
  public static byte[] digest(ResultSet row) throws SQLException {
    return digest(values(row));
  }

  /** A row's columns as the texts that its digest is of. */
  public static Map<String, @Nullable String> texts(ResultSet row) throws SQLException {
    List<@Nullable Object> values = values(row);
    Map<String, @Nullable String> texts = new LinkedHashMap<>();
    for (int i = 0; i < values.size(); i++) {
      texts.put(COLUMNS.get(i), values.get(i) == null ? null : text(values.get(i)));
    }
    return texts;
  }

  /** The digest of what {@link #texts} gave. */
  public static byte[] digestOf(Map<String, @Nullable String> texts) {
    List<@Nullable Object> values = new ArrayList<>();
    COLUMNS.forEach(column -> values.add(texts.get(column)));
    return digest(values);
  }

  private static String text(@Nullable Object value) {
    return value instanceof Object[] list ? Json.write(list) : String.valueOf(value);
  }

  private static List<@Nullable Object> values(ResultSet row) throws SQLException {
    List<@Nullable Object> values = new ArrayList<>();
    for (String column : COLUMNS) {
      values.add(
          switch (column) {
            case "at", "began" -> Sql.instant(row, column);
            case "emulated" -> row.getObject(column);
            case "equipment" ->
                row.getArray(column) == null ? null : row.getArray(column).getArray();
            default -> row.getString(column);
          });
    }
    return values;
  }

  /**
   * SHA-256 of each column as "length:text", or "-" for a null. Stored chains depend on this form.
   */
  private static byte[] digest(List<@Nullable Object> values) {
    ByteArrayOutputStream all = new ByteArrayOutputStream(2048);
    for (Object value : values) {
      byte[] text = text(value).getBytes(UTF_8);
      all.writeBytes((value == null ? "-" : text.length + ":").getBytes(UTF_8));
      all.write(text, 0, value == null ? 0 : text.length);
    }
    return Digests.of(all.toByteArray());
  }
}
