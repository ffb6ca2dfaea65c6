package org.panelline.plant;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.panelline.files.Json;

/** The values that a template or a statement can name, from a message's JSON or from a question. */
public final class MessageValues {
  private static final String EXAMPLE =
      """
      {"messageId": "0", "type": "unit-result", "at": "2027-01-01T00:00:00Z", "job": "1", "model": "1", "material": "1", "emulated": true,
       "segments": [{"id": "1", "kind": "unit", "at": "", "facts": {}, "serials": ["1"], "produced": 1,
         "measurements": [{"name": "1", "value": 1, "min": 0, "max": 2}]}]}
      """;

  private MessageValues() {}

  static Map<String, Object> exampleMessage() {
    return ofMessage(EXAMPLE);
  }

  static Map<String, Object> exampleQuestion() {
    return Map.of(
        "serial",
        "1",
        "job",
        "1",
        "model",
        "1",
        "material",
        "1",
        "step",
        "1",
        "station",
        "1",
        "operator",
        "1");
  }

  /** Every name has a value in every type of message. It is "" where that type has none. */
  public static Map<String, Object> ofMessage(String json) {
    JsonNode message = Json.tree(json);
    JsonNode first = message.path("segments").path(0);
    List<JsonNode> segments = message.path("segments").valueStream().toList();
    List<JsonNode> steps =
        segments.stream().filter(segment -> segment.path("facts").has("station")).toList();
    JsonNode last = steps.isEmpty() ? first : steps.get(steps.size() - 1);
    Map<String, Object> values =
        texts(message, "messageId", "type", "at", "job", "model", "material", "lot");
    values.putAll(segment(first));
    values.putAll(texts(last.path("facts"), "station", "operator", "cause"));
    values.putAll(texts(first.path("facts"), "outcome", "reason", "reference", "shipment"));
    values.put("productSerial", first.path("facts").path("product-serial").asText(""));
    values.put("at", message.path("at").asText());
    values.put("emulated", message.path("emulated").asBoolean());
    values.put(
        "serial",
        first.path("serials").size() == 1 && first.path("serials").path(0).equals(first.path("id"))
            ? first.path("id").asText()
            : "");
    values.put("step", steps.isEmpty() ? "" : last.path("kind").asText());
    values.put("segments", segments.stream().map(MessageValues::segment).toList());
    values.put("measurements", segments.stream().flatMap(MessageValues::measurements).toList());
    values.put(
        "serials",
        segments.stream()
            .flatMap(segment -> segment.path("serials").valueStream())
            .map(JsonNode::asText)
            .toList());
    values.put("json", message.toString());
    return values;
  }

  private static Map<String, Object> segment(JsonNode segment) {
    Map<String, Object> values = texts(segment, "id", "kind", "at");
    values.put("produced", segment.path("produced").asInt());
    values.put(
        "facts",
        segment
            .path("facts")
            .propertyStream()
            .collect(Collectors.toMap(Map.Entry::getKey, fact -> fact.getValue().asText())));
    values.put("serials", segment.path("serials").valueStream().map(JsonNode::asText).toList());
    values.put("measurements", measurements(segment).toList());
    return values;
  }

  private static Stream<Map<String, Object>> measurements(JsonNode segment) {
    return segment
        .path("measurements")
        .valueStream()
        .map(
            measurement -> {
              Map<String, Object> values = texts(measurement, "name", "unit");
              Stream.of("value", "min", "max")
                  .forEach(
                      name ->
                          values.put(
                              name,
                              measurement.path(name).isNumber()
                                  ? measurement.path(name).asDouble()
                                  : ""));
              values.put("step", segment.path("kind").asText());
              return values;
            });
  }

  private static Map<String, Object> texts(JsonNode node, String... names) {
    Map<String, Object> values = new TreeMap<>();
    Stream.of(names).forEach(name -> values.put(name, node.path(name).asText("")));
    return values;
  }
}
