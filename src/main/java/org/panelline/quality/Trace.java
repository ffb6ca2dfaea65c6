package org.panelline.quality;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.process.JobProcess;
import org.panelline.trace.Decision;
import org.panelline.trace.Entry;
import org.panelline.trace.Measurement;
import org.panelline.trace.ProductSerials;
import org.panelline.trace.Tags;
import org.panelline.trace.Unit;

/** The history of a unit, or of a job or container with the units in it. */
public sealed interface Trace {

  /**
   * A unit. {@code mes} lists its results for the MES, and how each was answered. {@code process}
   * is absent for one that joined its job under release 1.
   */
  record OfUnit(
      String serial,
      @Nullable String productSerial,
      String model,
      @Nullable String job,
      String lot,
      @Nullable String supplierCarton,
      String state,
      @Nullable JobProcess process,
      @Nullable String nextStep,
      boolean held,
      @Nullable String carton,
      @Nullable String pallet,
      @Nullable String load,
      @Nullable Shipment shipped,
      boolean emulated,
      List<HoldList.Hold> holds,
      List<StepResult> steps,
      List<Happening> events,
      List<Delivered> mes)
      implements Trace {
    /** As it was when it came back from this load. Absent if it has not. */
    Optional<OfUnit> returnedFrom(String shippedIn) {
      return events.stream()
          .filter(
              event ->
                  event.decided(Decision.RETURN)
                      && event.facts.path("load").asText().equals(shippedIn))
          .findFirst()
          .map(
              back -> {
                List<Happening> before =
                    events.stream().filter(event -> event.entry < back.entry).toList();
                return new OfUnit(
                    serial,
                    back.facts.path(ProductSerials.FACT).textValue(),
                    back.facts.path("model").asText(),
                    back.facts.path("job").asText(),
                    back.facts.path("lot").asText(),
                    supplierCarton,
                    Unit.State.PACKED.key(),
                    before.stream()
                        .filter(event -> event.event.equals(Entry.Kind.IDENTIFIED.key()))
                        .reduce((earlier, later) -> later)
                        .flatMap(joined -> JobProcess.in(joined.facts))
                        .orElse(null),
                    null,
                    false,
                    back.facts.path("carton").asText(),
                    back.facts.path("pallet").asText(),
                    shippedIn,
                    null,
                    emulated,
                    List.of(),
                    steps.stream().filter(step -> step.entry < back.entry).toList(),
                    before,
                    List.of());
              });
    }
  }

  /**
   * A job, carton, pallet, load or shipment. Only a job that has frozen its {@code process} has
   * one.
   *
   * @param details what else is known of it, such as its customer or its pre-printed number
   */
  record OfGroup(
      String id,
      String kind,
      Map<String, String> details,
      String job,
      String model,
      String state,
      @Nullable JobProcess process,
      @Nullable String in,
      @Nullable Shipment shipped,
      List<String> containers,
      List<String> units,
      List<String> held,
      boolean emulated,
      List<Happening> events,
      List<Delivered> mes)
      implements Trace {
    /** Whether a container is closed. */
    public boolean closed() {
      return !state.matches("open|emptied");
    }
  }

  /**
   * The facts that are single values, with a label's fields and a result's remarks, and without
   * digests.
   */
  static Stream<Map.Entry<String, JsonNode>> plainFacts(JsonNode facts) {
    return Stream.of(facts, facts.path(Tags.LABEL_FIELDS), facts.path(Entry.REMARKS))
        .flatMap(JsonNode::propertyStream)
        .filter(
            fact ->
                fact.getValue().isValueNode()
                    && !fact.getValue().isNull()
                    && !fact.getKey().matches("curve|file|fingerprint|origin"));
  }

  /** How the load left that a unit or container is in. */
  record Shipment(
      String load,
      Instant at,
      String by,
      @Nullable String reference,
      @Nullable String shipment,
      @Nullable String customer) {}

  /** One attempt at a step. */
  record StepResult(
      long entry,
      String step,
      String outcome,
      @Nullable String cause,
      String message,
      @JsonIgnore Message reason,
      Instant at,
      String station,
      String operator,
      String software,
      String spec,
      boolean emulated,
      List<Measurement> measurements,
      JsonNode details) {

    /** The instruments, each as its role and identity. */
    public String instrumentList() {
      return listed(details.path("instruments"));
    }

    String instrumentList(UnaryOperator<String> words) {
      return listed(details.path("instruments"), words);
    }

    static String listed(JsonNode instruments) {
      return listed(instruments, role -> role);
    }

    private static String listed(JsonNode instruments, UnaryOperator<String> words) {
      List<String> all = new ArrayList<>();
      instruments.forEach(
          i ->
              all.add(
                  (words.apply(i.path("role").asText())
                          + " "
                          + i.path("id").asText()
                          + " "
                          + i.path("identity").asText())
                      .replaceAll(" +", " ")));
      return String.join("; ", all);
    }

    /** The plain details, and a VCOM search's readings. */
    public String detailList() {
      List<String> all = new ArrayList<>();
      plainFacts(details).forEach(e -> all.add(e.getKey() + " " + e.getValue().asText()));
      List<String> readings = new ArrayList<>();
      details
          .path("readings")
          .forEach(
              r -> readings.add(r.path("flicker").asText() + " % at " + r.path("code").asText()));
      if (!readings.isEmpty()) {
        all.add("readings " + String.join(", ", readings));
      }
      return String.join("; ", all);
    }
  }

  /** Anything in history that is not a step's result. */
  record Happening(
      long entry, String event, Instant at, String station, String operator, JsonNode facts) {
    boolean decided(Decision decision) {
      return facts.path("decision").asText().equals(decision.key());
    }

    public String factList() {
      return plainFacts(facts)
          .map(fact -> fact.getKey() + " " + fact.getValue().asText())
          .collect(joining("; "));
    }
  }

  /** A message to the MES, or to another receiver. */
  record Delivered(
      String messageId,
      String receiver,
      String type,
      String state,
      int attempts,
      @Nullable Instant answeredAt,
      @Nullable String answer) {}
}
