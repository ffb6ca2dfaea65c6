package org.panelline.cli;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.files.Json;
import org.panelline.process.Answer;
import org.panelline.process.UnitRecords;
import org.panelline.step.vcom.VcomTrim;
import org.panelline.trace.Entry;
import org.panelline.trace.Outcome;
import org.panelline.trace.Step;

/** The calibrator's results: a line for each panel, a table at the end, and the exit code. */
final class BatchResults {
  private final boolean manual;
  private final boolean json;
  private final List<Row> rows = new ArrayList<>();
  private int exit = Exit.OK;

  /** One panel. {@code code} is what it holds now, where that is known. */
  record Row(
      String serial,
      String outcome,
      @Nullable Integer code,
      @Nullable Double flicker,
      int readings,
      @Nullable Integer codeBefore,
      boolean stored,
      int stores,
      boolean manual,
      boolean emulated,
      @Nullable String cause,
      String message,
      JsonNode curve,
      String bench) {}

  BatchResults(boolean manual, boolean json) {
    this.manual = manual;
    this.json = json;
  }

  /** Adds the answer to a scanned line. */
  Row add(String bench, String line, Answer answer) {
    Row row = row(bench, line, answer);
    synchronized (this) {
      rows.add(row);
      exit =
          Math.max(
              exit,
              switch (answer.status()) {
                case OK, PASS -> Exit.OK;
                case FAIL, ABORTED -> Exit.FAILED;
                case REFUSED -> Exit.BAD_INPUT;
                case ERROR -> Exit.SYSTEM;
              });
    }
    return row;
  }

  /** For stdout. */
  String line(Row row, boolean withBench) {
    return json ? Json.write(row) : (withBench ? row.bench() + "  " : "") + words(row);
  }

  static String words(Row row) {
    return row.serial() + "  " + row.outcome().toUpperCase(Locale.ROOT) + "  " + describe(row);
  }

  /** Prints the table, and returns the exit code. */
  synchronized int finish() {
    table(json ? System.err : System.out);
    return exit;
  }

  /** From the committed record, so that nothing is shown that was not kept. */
  private Row row(String bench, String line, Answer answer) {
    String serial = answer.subject();
    if (serial == null || answer.status() == Answer.Status.REFUSED) {
      return new Row(
          Message.excerpt(line.strip()),
          "error",
          null,
          null,
          0,
          null,
          false,
          0,
          manual,
          false,
          answer.code(),
          answer.message(),
          Json.read("[]", new TypeReference<JsonNode>() {}),
          bench);
    }
    Entry result =
        Server.bean(UnitRecords.class)
            .snapshot(serial)
            .last(entry -> Step.VCOM.name().equals(entry.step))
            .orElseThrow();
    JsonNode facts = result.facts();
    boolean stored = facts.path("stored").asBoolean();
    Optional<Integer> before = result.measured(VcomTrim.CODE_BEFORE).map(Double::intValue);
    Optional<Integer> code =
        result
            .measured(VcomTrim.CODE)
            .map(Double::intValue)
            .or(() -> before.filter(known -> !stored));
    return new Row(
        serial,
        result.outcome == Outcome.ABORTED ? "error" : answer.status().key(),
        code.orElse(null),
        result.measured(VcomTrim.FLICKER).orElse(null),
        facts.path("readings").size(),
        before.orElse(null),
        stored,
        facts.path("stores").asInt(),
        manual,
        result.emulated,
        result.cause,
        answer.message(),
        facts.withArray("readings"),
        bench);
  }

  private static String describe(Row row) {
    String how =
        row.manual()
            ? "by eye"
            : "flicker "
                + Message.number(requireNonNullElse(row.flicker(), 0.0))
                + " %, "
                + row.readings()
                + " readings";
    return (row.cause() != null
            ? row.message()
            : "code "
                + row.codeBefore()
                + (row.stored() ? " -> " + row.code() : " kept")
                + ", "
                + how)
        + (row.emulated() ? "  (EMULATED)" : "");
  }

  private void table(PrintStream out) {
    Columns table =
        new Columns()
            .row("SERIAL", "OUTCOME", "BEFORE", "CODE", "FLICKER %", "READINGS", "STORES", "NOTE");
    rows.forEach(
        row ->
            table.row(
                row.serial(),
                row.outcome(),
                row.codeBefore(),
                row.code(),
                row.flicker(),
                row.readings(),
                row.stores(),
                Stream.of(
                        row.cause(),
                        row.manual() ? "manual" : null,
                        row.emulated() ? "EMULATED" : null)
                    .filter(Objects::nonNull)
                    .collect(joining(", "))));
    out.println();
    table.print(out, "");
    out.println(
        Stream.of("pass", "fail", "error")
            .map(
                outcome ->
                    outcome
                        + " "
                        + rows.stream().filter(row -> row.outcome().equals(outcome)).count())
            .collect(joining(", ")));
  }
}
