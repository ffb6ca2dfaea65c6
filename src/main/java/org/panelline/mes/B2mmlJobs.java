package org.panelline.mes;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Supplier;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.job.JobFormat;
import org.panelline.panel.Catalog;

/** Finds the jobs in a B2MML production or operations schedule, bare or in a verb. */
final class B2mmlJobs {
  private static final Set<String> ORDERED =
      Set.of("ordered", "order", "planned", "required", "target", "total");
  private static final Set<String> PIECES =
      Set.of(
          "", "ea", "each", "pc", "pcs", "pce", "piece", "pieces", "st", "stk", "c62", "h87",
          "unit", "units", "u", "un", "nr", "no", "count", "片", "个", "台");

  private B2mmlJobs() {}

  static List<Supplier<RawJob>> read(String file, Xml root, Catalog catalog) {
    List<Xml> requests = root.find("ProductionRequest", "OperationsRequest");
    if (requests.isEmpty() && root.find("ProductionSchedule", "OperationsSchedule").isEmpty()) {
      throw new Refusal("jobs.not-a-schedule", file, Message.excerpt(root.name()));
    }
    List<Supplier<RawJob>> jobs = new ArrayList<>();
    for (Xml request : requests) {
      String place = request.name() + " " + (jobs.size() + 1);
      jobs.add(() -> job(file, place, request, catalog));
    }
    return jobs;
  }

  private static RawJob job(String file, String place, Xml request, Catalog catalog) {
    String id = request.text("ID");
    try {
      Xml product = product(request, catalog);
      return new RawJob(
          place,
          id,
          product.text("MaterialDefinitionID"),
          quantity(product),
          freight(request),
          product.text("MaterialLotID"),
          request.text("EndTime"),
          format(request));
    } catch (Refusal refusal) {
      throw new Refusal("jobs.refused", file, place, Message.excerpt(id), refusal.reason());
    }
  }

  private static JobFormat format(Xml request) {
    boolean v0600 = request.namespace().contains("V0600");
    if (request.is("ProductionRequest")) {
      return v0600 ? JobFormat.V0600_PRODUCTION : JobFormat.V0401_PRODUCTION;
    }
    return v0600 ? JobFormat.V0600_OPERATIONS : JobFormat.V0701_OPERATIONS;
  }

  /**
   * The produced material. One with no stated use counts only if nothing is said to be produced.
   */
  private static Xml product(Xml request, Catalog catalog) {
    List<Xml> materials =
        request.find("MaterialProducedRequirement", "MaterialRequirement").stream()
            .filter(m -> !m.text("MaterialDefinitionID").isEmpty())
            .toList();
    List<Xml> products =
        materials.stream()
            .filter(
                m ->
                    m.is("MaterialProducedRequirement")
                        || m.text("MaterialUse").matches("(?i)(material )?produced"))
            .toList();
    if (products.isEmpty()) {
      products = materials.stream().filter(m -> m.text("MaterialUse").isEmpty()).toList();
    }
    if (products.size() > 1) {
      List<Xml> panels =
          products.stream()
              .filter(m -> catalog.find(m.text("MaterialDefinitionID")).isPresent())
              .toList();
      products = panels.isEmpty() ? products : panels;
    }
    // Several segments may each name the same product.
    long different =
        products.stream()
            .map(m -> m.text("MaterialDefinitionID") + " " + quantity(m))
            .distinct()
            .count();
    if (different != 1) {
      throw new Refusal("jobs.product-count", different);
    }
    return products.get(0);
  }

  private static String quantity(Xml material) {
    List<Xml> all =
        material.children("Quantity").stream().filter(q -> !count(q).isEmpty()).toList();
    List<Xml> counts =
        all.stream()
            .filter(q -> PIECES.contains(q.text("UnitOfMeasure").toLowerCase(Locale.ROOT)))
            .toList();
    if (counts.isEmpty() && !all.isEmpty()) {
      throw new Refusal("jobs.not-pieces", Message.excerpt(all.get(0).text("UnitOfMeasure")));
    }
    List<Xml> chosen =
        counts.stream()
            .filter(q -> ORDERED.contains(q.text("Key").toLowerCase(Locale.ROOT)))
            .toList();
    if (chosen.isEmpty()) {
      chosen =
          counts.size() == 1
              ? counts
              : counts.stream().filter(q -> q.text("Key").isEmpty()).toList();
    }
    List<String> values = chosen.stream().map(B2mmlJobs::count).distinct().toList();
    if (values.size() != 1 && !counts.isEmpty()) {
      throw new Refusal(
          "jobs.several-quantities",
          counts.stream()
              .map(B2mmlJobs::count)
              .map(Message::excerpt)
              .limit(5)
              .collect(joining(", ")));
    }
    return values.isEmpty() ? "" : values.get(0);
  }

  private static String count(Xml quantity) {
    return quantity.children().isEmpty() ? quantity.text() : quantity.text("QuantityString");
  }

  private static String freight(Xml request) {
    return request
        .all()
        .filter(
            e ->
                e.name().matches("(?i).*(Parameter|Property)")
                    && e.text("ID").equalsIgnoreCase("Freight"))
        .flatMap(e -> e.children("Value").stream())
        .map(value -> value.children().isEmpty() ? value.text() : value.text("ValueString"))
        .filter(text -> !text.isEmpty())
        .map(text -> text.toLowerCase(Locale.ROOT))
        .distinct()
        .collect(joining(" and "));
  }
}
