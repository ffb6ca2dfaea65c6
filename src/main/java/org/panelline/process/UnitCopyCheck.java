package org.panelline.process;

import com.fasterxml.jackson.databind.JsonNode;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Headway;
import org.panelline.base.Message;
import org.panelline.files.Json;
import org.panelline.panel.Catalog;
import org.panelline.store.Sql;
import org.panelline.trace.Decision;
import org.panelline.trace.Entry;
import org.panelline.trace.Flaw;
import org.panelline.trace.Outcome;
import org.panelline.trace.ProductSerials;
import org.panelline.trace.Step;
import org.panelline.trace.Tags;

/** Replays each unit's history, and compares its row, its lots and its holds with the outcome. */
final class UnitCopyCheck {
  /** A pass's readings are most of history, and tell nothing of where a unit stands. */
  private static final String UNITS =
      """
      select u.*, to_jsonb(u) ->> 'product_serial' second_serial, job.model job_model, coalesce(job.lot, job.id) job_lot,
        array(select hold_id from held_unit where serial = u.serial) holds,
        array(select lot from unit_lot where serial = u.serial) lots,
        (select coalesce(json_agg(json_build_object('kind', kind, 'step', step, 'model', model,
            'outcome', outcome, 'cause', cause, 'at', at, 'emulated', emulated,
            'data', case when outcome is distinct from 'PASS' then data::text
              when step = 'VCOM' then json_build_object('benchTrim', data -> 'benchTrim')::text
              else '{}' end) order by id), '[]')
          from history where subject_id = u.serial and subject = 'UNIT' and kind in ('IDENTIFIED',
            'STEP', 'VCOM_STORE', 'DECISION', 'PACKED', 'UNPACKED', 'FITTED', 'NAMED', 'NOTED',
            'BASELINE')) records
      from unit u left join job on job.id = u.job_id
      """;

  private static final List<Step> UNTRIMMED =
      Step.PACKAGED.stream().filter(step -> !step.equals(Step.VCOM)).toList();

  private final Sql sql;
  private final boolean baselineEnded;
  private final Catalog packaged = Catalog.packaged();
  private Optional<Flaw> found = Optional.empty();

  UnitCopyCheck(Sql sql, boolean baselineEnded) {
    this.sql = sql;
    this.baselineEnded = baselineEnded;
  }

  /** Without {@code serials}, it checks every unit. */
  Optional<Flaw> check(String @Nullable [] serials) {
    Sql.Visitor visitor = row -> found = found.isPresent() ? found : compare(row);
    if (serials != null) {
      sql.each(UNITS + " where u.serial = any (?)", visitor, (Object) serials);
      return found;
    }
    Headway.stage(Message.of("headway.units"), sql.roughCount("unit"));
    sql.each(UNITS, visitor);
    Headway.stage(Message.of("headway.tables"), 0);
    return found.or(
        () ->
            sql.first(
                "select subject_id from history where subject = 'UNIT' and kind in ('NOTED',"
                    + " 'BASELINE') and not exists (select 1 from unit where serial = subject_id)"
                    + " limit 1",
                row ->
                    new Flaw(
                        null,
                        row.getString(1),
                        Message.of("copy.removed", "unit", row.getString(1)))));
  }

  private Optional<Flaw> compare(ResultSet row) throws SQLException {
    String serial = row.getString("serial");
    List<Entry> history = entries(row.getString("records"));
    if (history.isEmpty() && baselineEnded) {
      return Optional.of(new Flaw(null, serial, Message.of("copy.inserted", "unit", serial)));
    }
    Map<String, @Nullable Object> stored = new HashMap<>();
    for (String column :
        List.of(
            "job_id",
            "model",
            "lot",
            "supplier_carton",
            "carton_id",
            "emulated",
            "state",
            "next_step",
            "first_failure",
            "held")) {
      stored.put(column, row.getObject(column));
    }
    stored.put("product_serial", row.getString("second_serial"));
    stored.put("judged_at", Sql.instant(row, "judged_at"));
    stored.put("holds", new TreeSet<>(Sql.texts(row, "holds")));
    stored.put("lots", capitals(Sql.texts(row, "lots")));
    Map<String, @Nullable Object> derived = facts(history, row);
    List<Flaw> flaws = new ArrayList<>();
    for (List<Step> steps : unrecordedSteps(row.getString("model"), history)) {
      Progress progress = Progress.of(steps, history);
      derived.put("state", progress.state().name());
      derived.put(
          "next_step", progress.next() == null ? null : Step.stored(progress.next().name()));
      derived.put("first_failure", progress.firstFailure());
      derived.put("judged_at", progress.judgedAt());
      derived.put("held", progress.held());
      derived.put("holds", new TreeSet<>(progress.holds()));
      Optional<Flaw> flaw = CopyCheck.differing("unit", serial, stored, derived);
      if (flaw.isEmpty()) {
        return flaw;
      }
      flaws.add(flaw.get());
    }
    return flaws.stream().findFirst();
  }

  /** What history says of the columns that are not the unit's progress. */
  private Map<String, @Nullable Object> facts(List<Entry> history, ResultSet row)
      throws SQLException {
    Map<String, @Nullable Object> derived = new LinkedHashMap<>();
    Stream.of("job_id", "supplier_carton", "carton_id", "product_serial")
        .forEach(column -> derived.put(column, null));
    List<String> lots = new ArrayList<>();
    boolean emulated = false;
    String measuredAs = null;
    for (Entry entry : history) {
      JsonNode facts = entry.facts();
      lots.addAll(Tags.in(entry));
      if (facts.has(ProductSerials.FORMER)) {
        derived.put("product_serial", null);
      }
      switch (entry.kind) {
        case NAMED -> derived.put("product_serial", facts.path(ProductSerials.FACT).asText());
        case IDENTIFIED -> {
          derived.put("job_id", facts.path("job").asText());
          derived.computeIfAbsent(
              "supplier_carton", column -> facts.path("supplierCarton").textValue());
        }
        case DECISION -> {
          if (entry.decided(Decision.VOID) || entry.decided(Decision.RETURN)) {
            derived.put("job_id", null);
            derived.put("carton_id", null);
            Stream.of("model", "lot")
                .forEach(column -> derived.put(column, facts.path(column).asText()));
            measuredAs = null;
          }
        }
        case STEP -> measuredAs = entry.model == null ? measuredAs : entry.model;
        case PACKED -> derived.put("carton_id", facts.path("carton").asText());
        case UNPACKED -> derived.put("carton_id", null);
        case NOTED, BASELINE -> {
          JsonNode columns = facts.path(Entry.ROW);
          Stream.of("model", "lot")
              .forEach(column -> derived.put(column, columns.path(column).asText()));
          columns.path("lots").forEach(lot -> lots.add(lot.asText()));
          emulated |= columns.path("emulated").asBoolean();
        }
        default -> {}
      }
      emulated |= entry.emulated && entry.kind != Entry.Kind.BASELINE && !facts.has("hold");
    }
    if (derived.get("job_id") != null) {
      // A job that has units cannot change these.
      derived.put("model", row.getString("job_model"));
      derived.put("lot", row.getString("job_lot"));
    }
    if (measuredAs != null) {
      derived.put("model", measuredAs);
    }
    if (!baselineEnded) {
      lots.addAll(Sql.texts(row, "lots"));
    }
    derived.put("lots", capitals(lots));
    derived.put("emulated", emulated || (!baselineEnded && row.getBoolean("emulated")));
    return derived;
  }

  /** Release 1 recorded no process. A plant's own model may have had the trim or not. */
  private List<List<Step>> unrecordedSteps(String model, List<Entry> history) {
    for (Entry entry : history) {
      if (Step.VCOM.name().equals(entry.step) || Step.AGING.name().equals(entry.step)) {
        return List.of(Step.VCOM.name().equals(entry.step) ? Step.PACKAGED : UNTRIMMED);
      }
    }
    return packaged.all().stream()
        .filter(spec -> spec.model().equals(model))
        .findFirst()
        .map(spec -> List.of(Step.packagedFor(spec)))
        .orElse(List.of(Step.PACKAGED, UNTRIMMED));
  }

  private static Set<String> capitals(List<String> lots) {
    return lots.stream()
        .filter(lot -> !lot.isEmpty())
        .map(lot -> lot.toUpperCase(Locale.ROOT))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private static List<Entry> entries(String json) {
    List<Entry> entries = new ArrayList<>();
    for (JsonNode record : Json.tree(json)) {
      Entry entry = new Entry();
      entry.kind = Entry.Kind.valueOf(record.path("kind").asText());
      if (entry.kind == Entry.Kind.STEP) {
        entry.step = Step.named(record.path("step").asText());
        entry.outcome = Outcome.valueOf(record.path("outcome").asText());
      }
      entry.model = record.path("model").textValue();
      entry.cause = record.path("cause").textValue();
      entry.at = OffsetDateTime.parse(record.path("at").asText()).toInstant();
      entry.emulated = record.path("emulated").asBoolean();
      entry.data = record.path("data").asText();
      entries.add(entry);
    }
    return entries;
  }
}
