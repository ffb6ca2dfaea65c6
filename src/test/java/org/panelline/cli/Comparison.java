package org.panelline.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.StringReader;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import javax.xml.parsers.DocumentBuilderFactory;
import org.panelline.Program;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.xml.sax.InputSource;

/**
 * Holds today's answers against a release's. An object may gain fields, history may gain records of
 * new types, and wording may change. What the release had stored must be the same to the digit. In
 * what is made after the opening, times, IDs, numbers of containers and readings may differ.
 */
final class Comparison {
  /** Of these, only the presence counts. */
  private static final Set<String> FREE =
      Set.of("message", "detail", "oldestSeconds", "age", "sealed", "waiting", "keptSeals");

  /** The same, in new records only. */
  private static final Set<String> FREE_IF_NEW =
      Set.of(
          "entry",
          "software",
          "spec",
          "address",
          "value",
          "readings",
          "bestCode",
          "slope",
          "floor",
          "curve",
          "samples",
          "pauses",
          "powerUp",
          "powerUps",
          "powerOff",
          "cooledSeconds",
          "tookSeconds");

  /** The keys of these objects are data, so a new one is a change. */
  private static final Set<String> COUNTS = Set.of("failures", "waiting");

  private static final Pattern SEGMENT_ID =
      Pattern.compile("(segments \\d+ id|SegmentResponse \\d+ ID 0 text)$");
  private static final Pattern NUMBER = Pattern.compile("\\b[CPLHS]-\\d{8}\\b|\\b\\d{18}\\b");
  private static final Pattern DAY = Pattern.compile("\\d{4}-\\d\\d-\\d\\d");
  private static final Pattern GIVEN_OUT =
      Pattern.compile(
          NUMBER
              + "|\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}"
              + "|"
              + DAY
              + "(T[\\d:.]+(Z|[+-]\\d\\d:\\d\\d))?");

  private final Set<String> eventTypes = new HashSet<>();
  private final Set<String> stored = new HashSet<>();
  private final Map<String, String> renumbered = new HashMap<>();
  private boolean working;

  Comparison(List<? extends JsonNode> recording) {
    recording.forEach(call -> eventTypes.addAll(call.findValuesAsText("event")));
  }

  /** Until now, each answer has shown only what the release had stored. */
  void workBegins() {
    working = true;
  }

  /** A recorded request, with the numbers that its new containers have today. */
  String today(String request) {
    return NUMBER
        .matcher(request)
        .replaceAll(number -> renumbered.getOrDefault(number.group(), number.group()));
  }

  void holds(String where, JsonNode then, JsonNode now) {
    if (!working) {
      // A day names no one record: new work was recorded on the day of the old, and is done today.
      givenOut(then.toString()).stream()
          .filter(DAY.asMatchPredicate().negate())
          .forEach(stored::add);
    }
    compare(where, then, now, !working);
  }

  /** JSON or XML as a tree, or the texts and barcodes of a ZPL label. */
  static JsonNode content(String document) throws Exception {
    if (document.startsWith("^XA")) {
      ArrayNode texts = JsonNodeFactory.instance.arrayNode();
      Pattern.compile("\\^FD(?:>;>800)?([^^]*)")
          .matcher(document)
          .results()
          .forEach(field -> texts.add(field.group(1)));
      return texts;
    }
    if (!document.startsWith("<")) {
      return Program.parse(document);
    }
    Element root =
        DocumentBuilderFactory.newDefaultNSInstance()
            .newDocumentBuilder()
            .parse(new InputSource(new StringReader(document)))
            .getDocumentElement();
    return tree(root).put("root", root.getNamespaceURI() + " " + root.getLocalName());
  }

  private static ObjectNode tree(Element element) {
    ObjectNode tree = JsonNodeFactory.instance.objectNode();
    for (Node node = element.getFirstChild(); node != null; node = node.getNextSibling()) {
      if (node instanceof Element child) {
        ObjectNode branch = tree(child);
        // These are what fields are in JSON, so there may be new ones.
        String id =
            child.getLocalName().equals("SegmentData") ? branch.at("/ID/0/text").asText() : "";
        tree.withArrayProperty((child.getLocalName() + " " + id).strip()).add(branch);
      }
    }
    return tree.isEmpty() ? tree.put("text", element.getTextContent()) : tree;
  }

  private void compare(String where, JsonNode then, JsonNode now, boolean exact) {
    assertThat(now.getNodeType())
        .as("%s: %s, was %s", where, now, then)
        .isEqualTo(then.getNodeType());
    if (then.isObject()) {
      fields(where, then, now, exact || stored.contains(then.path("at").asText()));
    } else if (then.isArray()) {
      List<JsonNode> before = items(then, exact);
      List<JsonNode> after = items(now, exact);
      assertThat(after).as(where).hasSameSizeAs(before);
      for (int index = 0; index < before.size(); index++) {
        compare(where + " " + index, before.get(index), after.get(index), exact);
      }
    } else if (exact) {
      assertThat(now.asText()).as(where).isEqualTo(then.asText());
    } else if (SEGMENT_ID.matcher(where).find()) {
      text(where, withoutEntry(then), withoutEntry(now));
    } else {
      text(where, then.asText(), now.asText());
    }
  }

  /** An attempt's segment is named after its place in history, which new types of record move. */
  private static String withoutEntry(JsonNode id) {
    return id.asText().replaceFirst("-[1-9]\\d*$", "-");
  }

  private void fields(String where, JsonNode then, JsonNode now, boolean exact) {
    for (Map.Entry<String, JsonNode> field : then.properties()) {
      String name = field.getKey();
      JsonNode value = field.getValue();
      assertThat(now.has(name)).as("%s has %s", where, name).isTrue();
      if (COUNTS.contains(name) && value.isObject()) {
        assertThat(now.get(name)).as("%s %s", where, name).isEqualTo(value);
      } else if (!exact && name.equals("measurements") && value.isArray()) {
        compare(where + " " + name, byName(value), byName(now.get(name)), false);
      } else if (!free(then, name, exact)) {
        compare(where + " " + name, value, now.get(name), exact);
      }
    }
  }

  /** A new record may have more readings, as an object may have more fields. */
  private static JsonNode byName(JsonNode readings) {
    ObjectNode named = JsonNodeFactory.instance.objectNode();
    readings.forEach(
        reading ->
            named.withArrayProperty("reading " + reading.path("name").asText()).add(reading));
    return named;
  }

  private static boolean free(JsonNode object, String name, boolean exact) {
    JsonNode value = object.get(name);
    // Noise moves a trim by a code, and with it the limits of its read-back.
    boolean vcomCode =
        value.isNumber()
            && (name.equals("code") || object.path("name").asText().equals("vcom-code"));
    return (FREE.contains(name) && value.isValueNode())
        || name.equals("newestSeal")
        || (!exact && (FREE_IF_NEW.contains(name) || vcomCode));
  }

  /** A receiver's answer races with the next scan, so new ones are put last. */
  private List<JsonNode> items(JsonNode array, boolean exact) {
    return array
        .valueStream()
        .filter(item -> !item.has("event") || eventTypes.contains(item.get("event").asText()))
        .sorted(
            Comparator.comparing(
                item ->
                    exact || !item.path("event").asText().equals("acknowledged")
                        ? ""
                        : item.path("operator").asText()))
        .toList();
  }

  /** A new container keeps the number that it is first seen with, and shares it with no other. */
  private void text(String where, String then, String now) {
    assertThat(GIVEN_OUT.matcher(now).replaceAll("#"))
        .as(where)
        .isEqualTo(GIVEN_OUT.matcher(then).replaceAll("#"));
    List<String> before = givenOut(then);
    List<String> after = givenOut(now);
    for (int index = 0; index < before.size(); index++) {
      String old = before.get(index);
      String today = after.get(index);
      if (stored.contains(old)) {
        assertThat(today).as(where).isEqualTo(old);
      } else if (renumbered.containsKey(old)) {
        assertThat(today).as(where).isEqualTo(renumbered.get(old));
      } else if (DAY.matcher(old).matches()) {
        // Or the day beside it, in another zone or across midnight.
        LocalDate day = LocalDate.now(ZoneOffset.UTC);
        assertThat(today)
            .as(where)
            .isIn(old, "" + day.minusDays(1), "" + day, "" + day.plusDays(1));
      } else if (NUMBER.matcher(old).matches()) {
        assertThat(today).as("%s is new", where).isNotIn(stored).isNotIn(renumbered.values());
        renumbered.put(old, today);
      }
    }
  }

  private static List<String> givenOut(String text) {
    return GIVEN_OUT.matcher(text).results().map(MatchResult::group).toList();
  }
}
