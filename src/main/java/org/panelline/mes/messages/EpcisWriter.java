package org.panelline.mes.messages;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.net.URLEncoder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import org.panelline.files.Json;

/**
 * Writes a report as EPCIS 2.0 events, with the business steps of GS1's Core Business Vocabulary.
 */
final class EpcisWriter {
  private final Report report;
  private final String prefix;
  private final List<Map<String, Object>> events = new ArrayList<>();

  EpcisWriter(Report report, String prefix) {
    this.report = report;
    this.prefix = prefix;
  }

  String write() {
    Report.Segment first = report.first();
    switch (report.type()) {
      case UNIT_RESULT ->
          event("ObjectEvent", "ADD", "commissioning", first)
              .putAll(Map.of("epcList", units(first), "disposition", "active"));
      case CARTON_CLOSED -> pack(first, container(first.id(), ""), units(first));
      case LOAD_CLOSED -> {
        report.segments().stream()
            .filter(segment -> segment.kind().equals("pallet"))
            .forEach(pallet -> pack(pallet, container(pallet), children(pallet)));
        pack(first, container(first), children(first));
      }
      case LOAD_SHIPPED -> shipped(first, first.at(), 0, first.fact("reference"));
      default -> {
        if (first.kind().equals("reference")) {
          corrected(first);
        } else {
          unpacked(first);
        }
      }
    }
    Map<String, Object> document = new LinkedHashMap<>();
    document.put(
        "@context",
        List.of(
            "https://ref.gs1.org/standards/epcis/2.0.0/epcis-context.jsonld",
            Map.of("line", prefix + "terms/")));
    document.put("id", "urn:uuid:" + report.messageId());
    document.put("type", "EPCISDocument");
    document.put("schemaVersion", "2.0");
    document.put("creationDate", report.at());
    document.put("epcisBody", Map.of("eventList", events));
    return Json.pretty(document);
  }

  /** An event is never changed. It is declared wrong, and another takes its place. */
  private void corrected(Report.Segment what) {
    Instant at = Instant.parse(what.fact("shipped-at"));
    int revision = Integer.parseInt(what.fact("revision"));
    Map<String, Object> wrong = shipped(what, at, revision - 1, what.fact("former"));
    Map<String, Object> right = shipped(what, at, revision, what.fact("reference"));
    wrong.put(
        "errorDeclaration",
        new TreeMap<>(
            Map.of(
                "declarationTime",
                what.at(),
                "reason",
                "incorrect_data",
                "correctiveEventIDs",
                List.of(requireNonNull(right.get("eventID"))))));
  }

  /** Its ID comes from what it tells, so that a correction can name it. */
  private Map<String, Object> shipped(
      Report.Segment load, Instant at, int revision, String reference) {
    Map<String, Object> event = event("ObjectEvent", "OBSERVE", "shipping", load);
    List<Map<String, String>> papers =
        new ArrayList<>(List.of(transaction("prodorder", "job", report.job())));
    papers.add(
        reference.isEmpty()
            ? transaction("desadv", "shipment", load.fact("shipment"))
            : transaction("desadv", "delivery", reference));
    if (!load.fact("order").isEmpty()) {
      papers.add(transaction("po", "order", load.fact("order")));
    }
    event.put(
        "eventID",
        "urn:uuid:"
            + UUID.nameUUIDFromBytes(
                String.join("/", prefix, load.fact("shipment"), load.id(), String.valueOf(revision))
                    .getBytes(UTF_8)));
    event.put("eventTime", at);
    event.put("bizTransactionList", papers);
    event.put("disposition", "in_transit");
    event.put(
        "epcList",
        report.segments().stream()
            .filter(segment -> segment.kind().equals("pallet"))
            .map(this::container)
            .toList());
    event.put("line:shipment", load.fact("shipment"));
    return event;
  }

  private Map<String, String> transaction(String type, String kind, String id) {
    return new TreeMap<>(Map.of("type", type, "bizTransaction", uri(kind, id)));
  }

  private void unpacked(Report.Segment what) {
    String carton = container(what.fact("carton"), "");
    if (what.fact("pallet").isEmpty()) {
      aggregation("DELETE", "unpacking", what, carton, units(what));
      return;
    }
    String pallet = container(what.fact("pallet"), what.fact("sscc"));
    if (!what.fact("load").isEmpty()) {
      aggregation("DELETE", "unpacking", what, container(what.fact("load"), ""), List.of(pallet));
    }
    if (!what.fact("carton").isEmpty()) {
      aggregation("DELETE", "unpacking", what, pallet, List.of(carton));
    }
  }

  private void pack(Report.Segment segment, String parent, List<String> children) {
    aggregation("ADD", "packing", segment, parent, children);
  }

  private void aggregation(
      String action, String step, Report.Segment segment, String parent, List<String> children) {
    event("AggregationEvent", action, step, segment)
        .putAll(new TreeMap<>(Map.of("parentID", parent, "childEPCs", children)));
  }

  private Map<String, Object> event(
      String type, String action, String step, Report.Segment segment) {
    Map<String, Object> event = new LinkedHashMap<>();
    event.put("type", type);
    event.put(
        "eventID",
        "urn:uuid:"
            + UUID.nameUUIDFromBytes((report.messageId() + "/" + events.size()).getBytes(UTF_8)));
    event.put("eventTime", segment.at());
    event.put("eventTimeZoneOffset", "+00:00");
    event.put("action", action);
    event.put("bizStep", step);
    event.put("bizTransactionList", List.of(transaction("prodorder", "job", report.job())));
    event.put("line:model", report.model());
    if (report.emulated()) {
      event.put("line:emulated", true);
    }
    events.add(event);
    return event;
  }

  private List<String> children(Report.Segment parent) {
    return report.segments().stream()
        .filter(segment -> segment.fact(parent.kind()).equals(parent.id()))
        .map(this::container)
        .toList();
  }

  private List<String> units(Report.Segment segment) {
    return segment.serials().stream().map(serial -> uri("unit", serial)).toList();
  }

  private String container(Report.Segment segment) {
    return container(segment.id(), segment.fact("sscc"));
  }

  /** An SSCC is written as a GS1 Digital Link. */
  private String container(String id, String sscc) {
    return sscc.isEmpty() ? uri("container", id) : "https://id.gs1.org/00/" + sscc;
  }

  private String uri(String kind, String id) {
    return prefix + kind + "/" + URLEncoder.encode(id, UTF_8).replace("+", "%20");
  }
}
