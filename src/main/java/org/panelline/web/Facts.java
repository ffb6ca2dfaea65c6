package org.panelline.web;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Set;
import java.util.stream.Collectors;
import org.panelline.base.Audience;
import org.panelline.base.Message;
import org.panelline.quality.Trace;

/** The facts of a record in history, as a page words them. */
record Facts(Audience reader) {
  /** These hold a term of ours, and the others what someone typed or an instrument gave. */
  private static final Set<String> TERMS =
      Set.of(
          "decision",
          "reason",
          "outcome",
          "for",
          "type",
          "state",
          "freight",
          "limit",
          "source",
          "points",
          "backTo",
          "failure",
          "step",
          "aging",
          "as",
          "power-order-kept-by",
          "not-monitored",
          "room-air");

  /** A flag is named if it is set, and else left out. */
  String listed(JsonNode facts) {
    return Trace.plainFacts(facts)
        .filter(fact -> !fact.getValue().isBoolean() || fact.getValue().asBoolean())
        .map(
            fact ->
                fact.getValue().isBoolean()
                    ? reader.title(fact.getKey())
                    : named(
                        fact.getKey(),
                        TERMS.contains(fact.getKey())
                            ? reader.words(fact.getValue().asText())
                            : fact.getValue().asText()))
        .collect(Collectors.joining(" · "));
  }

  String instruments(JsonNode details) {
    return details
        .path("instruments")
        .valueStream()
        .map(
            each ->
                named(
                    each.path("role").asText(),
                    (each.path("id").asText() + " " + each.path("identity").asText()).strip()))
        .collect(Collectors.joining(" · "));
  }

  private String named(String term, String value) {
    return reader.say(Message.of("page.fact", term, value));
  }
}
