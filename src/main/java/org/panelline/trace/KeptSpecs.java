package org.panelline.trace;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.panelline.files.Json;
import org.panelline.panel.Catalog;
import org.panelline.panel.PanelSpec;
import org.panelline.store.NamedLock;
import org.panelline.store.Sql;

/** Each spec that has been in force, kept in history under the digest that results name. */
public final class KeptSpecs {
  private KeptSpecs() {}

  /**
   * Appends those that are new, and each change. Returns how many records that was. The caller has
   * a transaction.
   */
  public static int keep(Sql sql, HistoryKey key, List<PanelSpec> specs, Stamp stamp) {
    NamedLock.KEPT_SPECS.take(sql);
    List<Entry> entries = news(sql, specs, stamp);
    HistoryRows.insert(sql, key, entries);
    return entries.size();
  }

  /** What a start with these specs would record, or its refusal. */
  public static List<Entry> news(Sql sql, List<PanelSpec> specs, Stamp stamp) {
    List<Entry> entries = new ArrayList<>();
    for (PanelSpec spec : specs) {
      if (find(sql, spec.model(), spec.version()).isEmpty()) {
        entries.add(
            Entry.of(
                Entry.Subject.SPEC, spec.version(), Entry.Kind.KEPT, stamp, Map.of("spec", spec)));
      }
      SpecChanges.since(lastInForce(sql, spec.model()), spec, stamp).ifPresent(entries::add);
    }
    return entries;
  }

  /** A model's spec as the line has it, or else as it was last in force. Empty if it never was. */
  public static JsonNode latest(Sql sql, Catalog catalog, String model) {
    return catalog
        .find(model)
        .map(spec -> Json.tree(Json.write(spec)))
        .orElseGet(() -> lastInForce(sql, model));
  }

  private static JsonNode lastInForce(Sql sql, String model) {
    return Json.tree(
        sql.first(
                "select data -> 'spec' from history where subject = 'SPEC' and data -> 'spec' ->>"
                    + " 'model' = ? order by id desc limit 1",
                row -> row.getString(1),
                model)
            .orElse("{}"));
  }

  /** Two models that are tested alike have one digest. */
  public static Optional<JsonNode> find(Sql sql, String model, String digest) {
    return sql.first(
        "select data -> 'spec' from history where subject_id = ? and kind = 'KEPT' and data ->"
            + " 'spec' ->> 'model' = ? order by id limit 1",
        row -> Json.tree(row.getString(1)),
        digest,
        model);
  }
}
