package org.panelline.quality;

import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Spelling;
import org.panelline.plant.LineFile;
import org.panelline.store.Sql;

/**
 * A name in a search or a recall that no record has. Finding no unit for it is no all-clear.
 *
 * @param kind what it was meant to name, as a term
 */
public record UnknownName(String kind, String name, List<String> nearest) {
  private static final int SUGGESTED = 3;

  /** The names around it in the index, which an error near its end would be among. */
  private static final String NEIGHBOURS =
      """
      (select distinct upper(@) from <table> where upper(@) > upper(?) and @ is not null order by 1 limit 50) union
      (select distinct upper(@) from <table> where upper(@) < upper(?) and @ is not null order by 1 desc limit 50)
      """;

  /** For a selection that has found no unit. */
  public static Optional<UnknownName> in(Sql sql, Selection selection, LineFile line) {
    if (selection instanceof Selection.Recall recall) {
      String name = recall.name();
      return Optional.ofNullable(
          switch (recall.by()) {
            case LOT -> among("lot", name, neighbours(sql, "unit", "lot", name));
            case SUPPLIER_CARTON ->
                among("supplier-carton", name, neighbours(sql, "unit", "supplier_carton", name));
            case PART, LABEL ->
                among(
                    recall.by().key(),
                    name,
                    neighbours(sql, "unit_lot", "lot", recall.tag()).stream()
                        .filter(
                            tag ->
                                tag.contains("=")
                                    && tag.startsWith("PART=")
                                        == (recall.by() == Selection.Recall.By.PART))
                        .map(tag -> tag.replaceFirst("^PART=", ""))
                        .toList());
            case EQUIPMENT -> equipment(sql, recall, line);
          });
    } else if (selection instanceof Selection.Search search) {
      return column(sql, "station", search.station())
          .or(() -> column(sql, "operator", search.operator()));
    }
    return Optional.empty();
  }

  /** The stations with instruments, and those instruments, as a recall names them. */
  public static List<String> equipmentOf(LineFile line) {
    return line.stations().stream()
        .filter(station -> !station.instruments().isEmpty())
        .flatMap(
            station ->
                Stream.concat(
                    Stream.of(station.id()),
                    station.instruments().values().stream()
                        .filter(each -> !each.role().matches("printer|scanner"))
                        .map(
                            each ->
                                Objects.requireNonNullElse(
                                    each.assetId(), station.id() + " " + each.role()))))
        .toList();
  }

  private static @Nullable UnknownName equipment(Sql sql, Selection.Recall recall, LineFile line) {
    if (sql.first(
                "select count(*) from history where equipment <> '{}' and equipment && ?::text[]",
                row -> row.getLong(1),
                (Object) recall.equipmentNames().toArray(String[]::new))
            .orElseThrow()
        > 0) {
      return null;
    }
    Set<String> known = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    known.addAll(equipmentOf(line));
    known.addAll(
        texts(
            sql,
            "select distinct unnest(equipment) from (select equipment from history where equipment"
                + " <> '{}' order by at desc limit 10000) newest"));
    known.remove(recall.name());
    return among("equipment", recall.name(), known);
  }

  private static Optional<UnknownName> column(Sql sql, String column, String name) {
    return name.isEmpty()
            || !texts(
                    sql,
                    "select kind from history where lower(" + column + ") = lower(?) limit 1",
                    name)
                .isEmpty()
        ? Optional.empty()
        : Optional.of(
            among(
                column,
                name,
                texts(
                    sql,
                    "select distinct "
                        + column
                        + " from (select * from history order by id desc limit 10000) newest where"
                        + " subject = 'UNIT'")));
  }

  private static List<String> neighbours(Sql sql, String table, String column, String name) {
    return texts(sql, NEIGHBOURS.replace("<table>", table).replace("@", column), name, name);
  }

  private static UnknownName among(String kind, String name, Collection<String> known) {
    return new UnknownName(kind, name, Spelling.nearest(name, known, SUGGESTED));
  }

  private static List<String> texts(Sql sql, String query, Object... values) {
    return sql.list(query, row -> row.getString(1), values);
  }
}
