package org.panelline.quality;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.process.JobProcess;
import org.panelline.trace.Measurement;

/** The history of a unit, or of a job or container with the units in it. */
public sealed interface Trace {

  /**
   * A unit. {@code mes} lists its results for the MES, and how each was answered. {@code process}
   * is absent for one that joined its job under release 1.
   */
  record OfUnit(
      String serial,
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
      implements Trace {}

  /** A job, carton, pallet or load. Only a job that has frozen its {@code process} has one. */
  record OfGroup(
      String id,
      String kind,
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

  /** How the load left that a unit or container is in. */
  record Shipment(String load, Instant at, String by, @Nullable String reference) {}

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

    static String listed(JsonNode instruments) {
      List<String> all = new ArrayList<>();
      instruments.forEach(
          i ->
              all.add(
                  (i.path("role").asText()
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
      details.properties().stream()
          .filter(e -> e.getValue().isValueNode() && !e.getKey().equals("curve"))
          .forEach(e -> all.add(e.getKey() + " " + e.getValue().asText()));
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
    public String factList() {
      return facts.properties().stream()
          .filter(e -> e.getValue().isValueNode())
          .map(e -> e.getKey() + " " + e.getValue().asText())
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
