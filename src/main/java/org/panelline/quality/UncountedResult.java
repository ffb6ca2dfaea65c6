package org.panelline.quality;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.List;
import org.panelline.base.Message;
import org.panelline.files.Json;
import org.panelline.store.Page;
import org.panelline.store.Sql;
import org.panelline.trace.Attachments;
import org.panelline.trace.Entry;
import org.panelline.trace.Measurement;

/**
 * A tester's result that was kept and does not count. {@code file} is the digest of its original.
 */
public record UncountedResult(
    long entry,
    String serial,
    String step,
    String outcome,
    Instant at,
    Message reason,
    List<Measurement> measurements,
    String file) {
  /** Newest first. */
  public static Page<UncountedResult> all(Sql sql, Page.Request page) {
    return page.page(
        sql.list(
            "select * from history where kind = 'UNCOUNTED' and id < ? order by id desc limit ?",
            row -> {
              JsonNode facts = Json.tree(row.getString("data"));
              return new UncountedResult(
                  row.getLong("id"),
                  row.getString("subject_id"),
                  facts.path("step").asText(),
                  facts.path("outcome").asText(),
                  requireNonNull(Sql.instant(row, "at")),
                  Json.message(facts.path(Entry.SAID).toString(), facts.path("message").asText()),
                  Json.read(facts.toString(), Entry.Readings.class).measurements(),
                  facts.path(Attachments.FACT).asText());
            },
            page.afterNumber(Long.MAX_VALUE),
            page.rows()),
        UncountedResult::entry);
  }
}
