package org.panelline.step.tester;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.panelline.base.Keyed;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.files.Json;
import org.panelline.trace.Outcome;

/** Reads our own JSON and OpenHTF's test record: one, a list of them, or one after another. */
final class JsonResults {
  private static final int MOST_TOKENS = 500_000;

  /** A key that comes twice could hide a failure. OpenHTF writes NaN if it is allowed to. */
  private static final JsonMapper JSON =
      JsonMapper.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .build();

  private JsonResults() {}

  static List<Told> read(String file, String text) {
    List<Told> all = new ArrayList<>();
    try (JsonParser counter = JSON.createParser(text);
        JsonParser parser = JSON.createParser(text)) {
      for (int tokens = 0, before = -1;
          tokens > before;
          tokens = Json.count(file, counter, before, MOST_TOKENS)) {
        before = tokens;
      }
      while (parser.nextToken() != null) {
        JsonNode value = JSON.readTree(parser);
        (value.isArray() ? value.valueStream() : Stream.of(value))
            .forEach(one -> all.add(one.has("dut_id") ? openHtf(one) : ours(one)));
      }
    } catch (IOException e) {
      throw new Refusal(
          "tester.broken",
          file,
          Message.excerpt(
              e instanceof JsonProcessingException json
                  ? json.getOriginalMessage()
                  : e.toString()));
    }
    return all;
  }

  private static Told ours(JsonNode result) {
    List<String> verdicts = new ArrayList<>(List.of(outcome(result)));
    List<Told.Reading> readings = new ArrayList<>();
    JsonNode measurements = result.path("measurements");
    if (!measurements.isArray() && result.hasNonNull("measurements")) {
      throw new Refusal("api.malformed", "a wrong value for measurements");
    }
    for (JsonNode each : measurements) {
      readings.add(
          new Told.Reading(required(each, "name"), text(each, "value"), text(each, "unit")));
      if (each.hasNonNull("outcome")) {
        verdicts.add(outcome(each));
      }
    }
    return new Told(
        required(result, "serial"),
        text(result, "step"),
        verdicts,
        readings,
        text(result, "id"),
        text(result, "at"),
        text(result, "tester"));
  }

  /**
   * OpenHTF has passed a run in which a measurement failed, so those count too. A phase that was
   * repeated is skipped.
   */
  private static Told openHtf(JsonNode record) {
    List<String> verdicts = new ArrayList<>(List.of(outcome(record)));
    List<Told.Reading> readings = new ArrayList<>();
    record
        .path("phases")
        .valueStream()
        .filter(phase -> !text(phase, "outcome").equals("SKIP"))
        .flatMap(phase -> phase.path("measurements").propertyStream())
        .forEach(
            each -> {
              readings.add(
                  new Told.Reading(
                      each.getKey(),
                      text(each.getValue(), "measured_value"),
                      text(each.getValue().path("units"), "suffix")));
              if (text(each.getValue(), "outcome").equals("FAIL")) {
                verdicts.add("FAIL");
              }
            });
    JsonNode start = record.path("start_time_millis");
    return new Told(
        required(record, "dut_id"),
        "",
        verdicts,
        readings,
        "",
        start.canConvertToLong() ? Instant.ofEpochMilli(start.asLong()).toString() : "",
        text(record, "station_id"));
  }

  private static String outcome(JsonNode of) {
    String word = required(of, "outcome");
    return Told.outcomeOf(word)
        .orElseThrow(
            () ->
                new Refusal(
                    "api.not-choice",
                    "outcome",
                    Message.excerpt(word),
                    String.join(", ", Keyed.keys(Outcome.class))))
        .key();
  }

  private static String required(JsonNode of, String name) {
    if (text(of, name).isEmpty()) {
      throw new Refusal("tester.lacks", name);
    }
    return text(of, name);
  }

  private static String text(JsonNode of, String name) {
    return of.hasNonNull(name) ? of.path(name).asText().strip() : "";
  }
}
