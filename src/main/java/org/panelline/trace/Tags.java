package org.panelline.trace;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.panelline.store.Sql;

/**
 * The names by which a recall finds a unit beside its own lot: other lots, the fields of its label,
 * its parts, and its products' serials. They are rows of {@code unit_lot}, in capitals.
 */
public final class Tags {
  /** The fact in which a unit's joining keeps the other fields of its label. */
  public static final String LABEL_FIELDS = "labelFields";

  /** The fact that names the serial of a part that was fitted. */
  public static final String PART = "part";

  private Tags() {}

  public static String of(String field, String value) {
    return (field + "=" + value).toUpperCase(Locale.ROOT);
  }

  /** Those that one record gives its unit. */
  public static List<String> in(Entry entry) {
    if (entry.kind == Entry.Kind.NAMED) {
      return List.of(ProductSerials.tag(entry.facts().path(ProductSerials.FACT).asText()));
    } else if (entry.kind != Entry.Kind.IDENTIFIED && entry.kind != Entry.Kind.FITTED) {
      return List.of();
    }
    JsonNode facts = entry.facts();
    return entry.kind == Entry.Kind.FITTED
        ? List.of(of(PART, facts.path(PART).asText()))
        : Stream.concat(
                Stream.of("labelLot", "formerLot")
                    .map(name -> facts.path(name).asText())
                    .filter(lot -> !lot.isEmpty()),
                facts
                    .path(LABEL_FIELDS)
                    .propertyStream()
                    .map(field -> of(field.getKey(), field.getValue().asText())))
            .toList();
  }

  /** The units that a part has ever been in, the newest first. */
  public static List<String> unitsWithPart(Sql sql, String part) {
    return sql.list(
        """
        select serial from unit_lot join history on subject_id = serial and kind = 'FITTED'
        where lot = upper(?) and upper(data ->> 'part') = upper(?) group by 1 order by max(id) desc
        """,
        row -> row.getString(1),
        of(PART, part),
        part);
  }
}
