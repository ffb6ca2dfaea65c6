package org.panelline.quality.dossier;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.files.Json;
import org.panelline.quality.Table;
import org.panelline.trace.Entry;
import org.panelline.trace.Step;

/**
 * A dossier's tables. They are made from its records alone, so a check makes them again and
 * compares. Dossiers that were issued depend on their exact form.
 */
final class DossierTables {
  private final List<Told> results;
  private final List<Told> checks;

  /** A record, with its facts parsed. */
  private record Told(Map<String, @Nullable String> columns, JsonNode facts) {
    String get(String column) {
      return requireNonNullElse(columns.get(column), "");
    }

    String fact(String name) {
      return facts.path(name).asText();
    }

    Stream<JsonNode> each(String list) {
      return facts.path(list).valueStream();
    }
  }

  DossierTables(List<Map<String, @Nullable String>> records) {
    List<Told> all =
        records.stream()
            .map(columns -> new Told(columns, Json.tree(requireNonNull(columns.get("data")))))
            .toList();
    results = all.stream().filter(told -> told.get("kind").equals(Entry.Kind.STEP.name())).toList();
    checks =
        all.stream().filter(told -> told.get("kind").equals(Entry.Kind.CHECKED.name())).toList();
  }

  Map<String, byte[]> files() {
    return Map.of(
        "readings.csv",
            csv(
                "record,serial,model,step,outcome,time,station,emulated,measurement,value,bound,unit,min,max",
                readings()),
        "instruments.csv",
            csv(
                "station,role,id,identity,calibration due,first used,last used,results,reference"
                    + " checks",
                instruments()),
        "reference-checks.csv",
            csv(
                "record,station,reference,meter,outcome,time,emulated,measurement,value,bound,unit,min,max",
                referenceChecks()),
        "deviations.csv",
            csv("record,serial,step,deviation,measurement,value,bound,unit,min,max", deviations()));
  }

  /** A result with no reading has a row too. */
  private Stream<List<Object>> readings() {
    return results.stream()
        .flatMap(
            told ->
                (told.facts.path("measurements").isEmpty()
                        ? Stream.<JsonNode>of(MissingNode.getInstance())
                        : told.each("measurements"))
                    .map(
                        m ->
                            with(
                                m,
                                told.get("id"),
                                told.get("subject_id"),
                                told.get("model"),
                                Step.named(told.get("step")),
                                told.get("outcome").toLowerCase(Locale.ROOT),
                                told.get("at"),
                                told.get("station"),
                                told.get("emulated"))));
  }

  private Stream<List<Object>> referenceChecks() {
    return checks.stream()
        .flatMap(
            told ->
                told.each("measurements")
                    .map(
                        m ->
                            with(
                                m,
                                told.get("id"),
                                told.get("station"),
                                told.fact("reference"),
                                told.fact("meter"),
                                told.fact("outcome"),
                                told.get("at"),
                                told.get("emulated"))));
  }

  private Stream<List<Object>> deviations() {
    return results.stream()
        .flatMap(
            told ->
                told.each("measurements")
                    .filter(m -> m.has("deviation"))
                    .map(
                        m ->
                            with(
                                m,
                                told.get("id"),
                                told.get("subject_id"),
                                Step.named(told.get("step")),
                                m.path("deviation").asText())));
  }

  private Stream<List<Object>> instruments() {
    Map<List<String>, List<Instant>> uses = new LinkedHashMap<>();
    results.forEach(
        told ->
            told.each("instruments")
                .forEach(
                    each ->
                        uses.computeIfAbsent(
                                Stream.concat(
                                        Stream.of(told.get("station")),
                                        Stream.of("role", "id", "identity", "calibrationDue")
                                            .map(fact -> each.path(fact).asText()))
                                    .toList(),
                                key -> new ArrayList<>())
                            .add(Instant.parse(told.get("at")))));
    return uses.entrySet().stream()
        .map(
            use -> {
              List<String> name = use.getKey();
              List<Object> row = new ArrayList<>(name);
              row.addAll(
                  List.of(
                      Collections.min(use.getValue()).toString(),
                      Collections.max(use.getValue()).toString(),
                      use.getValue().size(),
                      !name.get(1).equals("meter")
                          ? ""
                          : checks.stream()
                              .filter(
                                  check ->
                                      check.get("station").equals(name.get(0))
                                          && check
                                              .each("instruments")
                                              .anyMatch(
                                                  each ->
                                                      Stream.of(
                                                              "role",
                                                              "id",
                                                              "identity",
                                                              "calibrationDue")
                                                          .map(fact -> each.path(fact).asText())
                                                          .toList()
                                                          .equals(name.subList(1, name.size()))))
                              .count()));
              return row;
            });
  }

  private static List<Object> with(JsonNode measurement, String... first) {
    return Stream.concat(
            Stream.of(first),
            Stream.of("name", "value", "bound", "unit", "min", "max")
                .map(measurement::path)
                .<Object>map(cell -> cell.isNumber() ? cell.asDouble() : cell.asText("")))
        .toList();
  }

  private static byte[] csv(String header, Stream<List<Object>> rows) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try {
      Table table = new Table.Csv(out, List.of(header.split(",", -1)));
      for (List<Object> row : rows.toList()) {
        table.row(new ArrayList<>(row));
      }
      table.finish();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toByteArray();
  }
}
