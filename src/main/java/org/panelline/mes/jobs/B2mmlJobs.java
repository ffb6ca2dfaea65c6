package org.panelline.mes.jobs;

import static java.util.stream.Collectors.joining;

import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.files.Xml;
import org.panelline.job.Instruction;
import org.panelline.job.JobField;
import org.panelline.job.JobFormat;
import org.panelline.job.JobState;
import org.panelline.plant.LineFile;
import org.panelline.plant.MaterialNumbers;
import org.panelline.table.Heading;
import org.panelline.table.Saying;
import org.panelline.table.Term;

/** Finds the jobs in a B2MML production or operations schedule, bare or in a verb. */
final class B2mmlJobs {
  private static final Set<String> ORDERED =
      Set.of("ordered", "order", "planned", "required", "target", "total");
  private static final Pattern PRODUCED = Pattern.compile("(?i)(material )?produced");
  private static final String[] SCHEDULES = {"ProductionSchedule", "OperationsSchedule"};
  private static final String[] REQUESTS = {"ProductionRequest", "OperationsRequest"};
  private static final Pattern ZERO = Pattern.compile("0+([.,]0*)?");

  private final Xml root;
  private final MaterialNumbers known;
  private final JobStates states;
  private final Quantities quantities;
  private final JobEntries entries;
  private final List<Xml> requests;
  private final B2mmlVerb verb;

  B2mmlJobs(String file, Xml root, LineFile line) {
    this.root = root;
    known = line.mes().materials();
    states = new JobStates(line.mes(), line.mes().formats().mapping());
    quantities = new Quantities(List.of(), line.mes().formats().mapping());
    entries = new JobEntries(file, line);
    requests = root.find(REQUESTS);
    JobFile.requireFewEntries(file, requests.size());
    verb = new B2mmlVerb(file, root);
  }

  static boolean isSchedule(Xml root) {
    return !root.find(SCHEDULES).isEmpty()
        || !root.find(REQUESTS).isEmpty()
        || root.name().matches("(Cancel|Sync)(Production|Operations)Schedule");
  }

  JobFile read() {
    List<Xml> schedules = root.find(SCHEDULES);
    Set<String> ids = new HashSet<>();
    int count = 0;
    for (Xml schedule : schedules.isEmpty() ? List.of(root) : schedules) {
      String id = schedules.isEmpty() ? "" : schedule.text("ID");
      Scope scope = new Scope(id, state(schedule, "ScheduleState"), site(schedule));
      List<Xml> own = schedule.find(REQUESTS);
      for (int i = 0; i < own.size(); i++) {
        ids.add(own.get(i).text("ID"));
        take(own.get(i).name() + " " + ++count, own.get(i), i + 1, scope);
      }
      if (own.isEmpty() && entries.admits(id, scope.site)) {
        takeWhole(schedule.name(), scope);
      }
    }
    verb.deletedRequests().stream()
        .filter(id -> !ids.contains(id))
        .forEach(
            id ->
                entries.add(
                    new RawJob(
                        "ActionExpression",
                        origin().format(),
                        Map.of(JobField.JOB, id),
                        JobState.CANCELLED,
                        true,
                        "")));
    return entries.finish(origin(), "");
  }

  /** What a schedule says for all of its requests. */
  private record Scope(String id, String state, String site) {}

  private JobFile.Origin origin() {
    Optional<Xml> area = root.find("ApplicationArea").stream().findFirst();
    Xml named =
        requests.isEmpty()
            ? root.find(SCHEDULES).stream().findFirst().orElse(root)
            : requests.get(0);
    return new JobFile.Origin(
        format(named.namespace(), named.name().contains("Production")),
        area.map(found -> found.text("BODID")).orElse(""),
        area.map(found -> found.text("CreationDateTime")).orElse(""));
  }

  /** A schedule without requests is news only if it is stopped. */
  private void takeWhole(String place, Scope scope) {
    try {
      JobState state =
          verb.deletesSchedule(scope.id)
              ? JobState.CANCELLED
              : scope.state.isEmpty() ? JobState.RELEASED : states.read("", scope.state);
      for (String id :
          state == JobState.RELEASED
              ? List.<String>of()
              : scope.id.isEmpty() ? verb.deletedSchedules() : List.of(scope.id)) {
        entries.add(new Instruction.WholeSchedule(Message.excerpt(id), state));
      }
    } catch (Refusal refusal) {
      entries.refuse(place, scope.id, refusal.reason());
    }
  }

  private void take(String place, Xml request, int position, Scope scope) {
    String id = request.text("ID");
    String site =
        Stream.concat(
                Stream.of(site(request), scope.site),
                request.children("SegmentRequirement").stream().map(B2mmlJobs::site))
            .filter(text -> !text.isEmpty())
            .findFirst()
            .orElse("");
    if (!entries.admits(id, site)) {
      return;
    }
    try {
      String word = state(request, "RequestState");
      JobState own = word.isEmpty() ? null : states.read("", word);
      JobState ofAll =
          scope.state.isEmpty()
              ? null
              : own == null
                  ? states.read("", scope.state)
                  : states.find("", scope.state).orElse(null);
      // A request may be released in a forecast, but not in a schedule that has ended.
      JobState state =
          verb.deletes(scope.id, id, position)
              ? JobState.CANCELLED
              : own == null || (ofAll != null && ofAll.ended())
                  ? JobStates.strictest(own, ofAll)
                  : own;
      Map<JobField, String> fields = new EnumMap<>(Map.of(JobField.JOB, id));
      if (state == null || !request.find("MaterialDefinitionID").isEmpty()) {
        Xml product = product(request);
        Optional<Xml> quantity = quantity(product);
        fields.putAll(
            Map.of(
                JobField.MODEL, product.text("MaterialDefinitionID"),
                JobField.QUANTITY, quantity.map(B2mmlJobs::count).orElse(""),
                JobField.UNIT, quantity.map(found -> found.text("UnitOfMeasure")).orElse(""),
                JobField.FREIGHT, parameter(request, "Freight"),
                JobField.CUSTOMER, parameter(request, "Customer"),
                JobField.LOT, product.text("MaterialLotID"),
                JobField.DUE, request.text("EndTime"),
                JobField.SERIALS,
                    product.children("MaterialSubLotID").stream()
                        .map(Xml::text)
                        .collect(joining(" "))));
      }
      fields.put(JobField.CUSTOMER_ORDER, parameter(request, "CustomerOrder", "CustomerPO"));
      fields.put(JobField.CUSTOMER_PART, parameter(request, "CustomerPart", "CustomerPartNumber"));
      fields.put(JobField.ADDRESS, parameter(request, "Address", "ShipTo", "DeliveryAddress"));
      entries.add(new RawJob(place, format(request), fields, state, true, scope.id));
    } catch (Refusal refusal) {
      entries.refuse(place, id, refusal.reason());
    }
  }

  private static String state(Xml element, String name) {
    return element.children(name).stream()
        .map(
            state ->
                state.text().equalsIgnoreCase("Other")
                    ? state.attribute("OtherValue")
                    : state.text())
        .filter(state -> !state.isEmpty())
        .findFirst()
        .orElse("");
  }

  /** A place names each level of the plant within the one above. */
  private static String site(Xml element) {
    return element.children("HierarchyScope", "Location").stream()
        .flatMap(Xml::all)
        .filter(
            place -> place.text("EquipmentElementLevel", "EquipmentLevel").equalsIgnoreCase("Site"))
        .map(place -> place.text("EquipmentID"))
        .findFirst()
        .orElse("");
  }

  private static JobFormat format(Xml request) {
    return format(request.namespace(), request.is("ProductionRequest"));
  }

  static JobFormat format(String namespace, boolean production) {
    boolean v0600 = namespace.contains("V0600");
    if (production) {
      return v0600 ? JobFormat.V0600_PRODUCTION : JobFormat.V0401_PRODUCTION;
    }
    return v0600 ? JobFormat.V0600_OPERATIONS : JobFormat.V0701_OPERATIONS;
  }

  /**
   * The produced material. One with no stated use counts only if nothing is said to be produced.
   */
  private Xml product(Xml request) {
    List<Xml> materials =
        request.find("MaterialProducedRequirement", "MaterialRequirement").stream()
            .filter(m -> !m.text("MaterialDefinitionID").isEmpty())
            .toList();
    List<Xml> products =
        materials.stream()
            .filter(
                m ->
                    m.is("MaterialProducedRequirement")
                        || PRODUCED.matcher(m.text("MaterialUse")).matches())
            .toList();
    if (products.isEmpty()) {
      products = materials.stream().filter(m -> m.text("MaterialUse").isEmpty()).toList();
    }
    if (products.size() > 1) {
      List<Xml> panels =
          products.stream()
              .filter(m -> known.find(m.text("MaterialDefinitionID")).isPresent())
              .toList();
      products = panels.isEmpty() ? products : panels;
    }
    // Several segments may each name the same product, but one segment's two lines may add up.
    long different =
        products.stream()
            .map(
                m ->
                    m.text("MaterialDefinitionID")
                        + " "
                        + quantity(m).map(B2mmlJobs::count).orElse(""))
            .distinct()
            .count();
    List<String> lots =
        products.stream()
            .flatMap(m -> m.children("MaterialLotID").stream())
            .map(Xml::text)
            .filter(lot -> !lot.isEmpty())
            .distinct()
            .toList();
    if (lots.size() > 1) {
      throw new Refusal(
          "jobs.several-lots", lots.stream().limit(5).map(Message::excerpt).collect(joining(", ")));
    } else if (different != 1
        || products.stream().map(m -> m.element().getParentNode()).distinct().count()
            < products.size()) {
      throw new Refusal("jobs.product-count", different == 1 ? products.size() : different);
    }
    return products.stream()
        .filter(m -> !m.text("MaterialLotID").isEmpty())
        .findFirst()
        .orElse(products.get(0));
  }

  /** Of several, the one in pieces that is ordered. A zero, or a count of progress, is not. */
  private Optional<Xml> quantity(Xml material) {
    List<Xml> left =
        material.children("Quantity").stream().filter(q -> !count(q).isEmpty()).toList();
    List<Predicate<Xml>> preferences =
        List.of(
            q -> quantities.piecesIn(q.text("UnitOfMeasure")).isPresent(),
            q -> ORDERED.contains(q.text("Key").toLowerCase(Locale.ROOT)),
            q -> q.text("Key").isEmpty(),
            q -> !Heading.of(q.text("Key")).hasAny(EnumSet.of(Term.ACTUAL, Term.DONE, Term.PER)),
            q -> !ZERO.matcher(count(q)).matches(),
            q -> Saying.PIECES.is(q.text("UnitOfMeasure")));
    for (Predicate<Xml> preferred : preferences) {
      left =
          left.size() > 1 && left.stream().anyMatch(preferred)
              ? left.stream().filter(preferred).toList()
              : left;
    }
    if (left.stream().map(B2mmlJobs::count).distinct().count() > 1
        && quantities.piecesIn(left.get(0).text("UnitOfMeasure")).isPresent()) {
      throw new Refusal(
          "jobs.several-quantities",
          left.stream()
              .map(B2mmlJobs::count)
              .map(Message::excerpt)
              .limit(5)
              .collect(joining(", ")));
    }
    return left.stream().findFirst();
  }

  private static String count(Xml quantity) {
    return quantity.children().isEmpty() ? quantity.text() : quantity.text("QuantityString");
  }

  private static boolean isParameter(String element) {
    String name = element.toLowerCase(Locale.ROOT);
    return name.endsWith("parameter") || name.endsWith("property");
  }

  private static String parameter(Xml request, String... names) {
    Set<String> keys = Stream.of(names).map(Heading::key).collect(Collectors.toSet());
    return request
        .all()
        .filter(e -> isParameter(e.name()) && keys.contains(Heading.key(e.text("ID"))))
        .flatMap(e -> e.children("Value").stream())
        .map(value -> value.children().isEmpty() ? value.text() : value.text("ValueString"))
        .filter(text -> !text.isEmpty())
        .collect(Collectors.toCollection(() -> new TreeSet<>(String.CASE_INSENSITIVE_ORDER)))
        .stream()
        .collect(joining(" and "));
  }
}
