package org.panelline.trace;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Refusal;
import org.panelline.files.Json;
import org.panelline.panel.Catalog;
import org.panelline.panel.Limit;
import org.panelline.panel.Metric;
import org.panelline.panel.PanelSpec;
import org.panelline.store.Sql;

/** The limits that have moved in a model's spec from one start to the next. */
public final class SpecChanges {
  private SpecChanges() {}

  /** {@code from} and {@code to} are the spec's versions. */
  public record Change(String model, Instant at, String from, String to, List<Moved> limits) {}

  /** A limit with neither end is one that the spec did not have. */
  public record Moved(String name, Limit before, Limit after, @Nullable String deviation) {}

  /**
   * The record of a change, if there is one. It refuses a looser limit of the plant's own that has
   * no new deviation.
   */
  public static Optional<Entry> since(JsonNode last, PanelSpec spec, Stamp stamp) {
    if (last.isEmpty() || last.path("version").asText().equals(spec.version())) {
      return Optional.empty();
    }
    boolean own =
        Catalog.packaged()
            .find(spec.model())
            .filter(packaged -> packaged.version().equals(spec.version()))
            .isEmpty();
    Map<String, Limit> was =
        Json.read(last.path("limits").toString(), new TypeReference<Map<String, Limit>>() {});
    List<Moved> moved = new ArrayList<>();
    for (Metric metric : Metric.values()) {
      Limit before = was.getOrDefault(metric.key(), Limit.NONE);
      Limit after = spec.limit(metric);
      // A limit that is no longer judged has its deviation where it is only recorded.
      String deviation =
          spec.limits()
              .getOrDefault(metric, spec.reference().getOrDefault(metric, Limit.NONE))
              .deviation();
      if (own
          && after.looserThan(before)
          && (deviation == null || deviation.equals(before.deviation()))) {
        throw new Refusal(
            after.equals(Limit.NONE) ? "spec.dropped" : "spec.moved",
            metric.key(),
            spec.model(),
            before.describe());
      } else if (after.looserThan(before) || before.looserThan(after)) {
        moved.add(new Moved(metric.key(), ends(before), ends(after), deviation));
      }
    }
    return Optional.of(
        Entry.of(
            Entry.Subject.SPEC,
            spec.version(),
            Entry.Kind.CHANGED,
            stamp,
            Map.of("spec", spec, "from", last.path("version").asText(), "limits", moved)));
  }

  /** Newest first. An empty {@code model} means all. */
  public static List<Change> between(Sql sql, String model, Instant from, Instant to) {
    return sql.list(
        "select * from history where subject = 'SPEC' and kind = 'CHANGED' and at >= ? and at < ?"
            + " and ? in ('', data -> 'spec' ->> 'model') and json_array_length(data -> 'limits') >"
            + " 0 order by id desc",
        row -> {
          JsonNode facts = Json.tree(row.getString("data"));
          return new Change(
              facts.path("spec").path("model").asText(),
              requireNonNull(Sql.instant(row, "at")),
              facts.path("from").asText(),
              row.getString("subject_id"),
              Json.read(facts.path("limits").toString(), new TypeReference<List<Moved>>() {}));
        },
        from,
        to,
        model);
  }

  private static Limit ends(Limit limit) {
    return Limit.between(limit.min(), limit.max());
  }
}
