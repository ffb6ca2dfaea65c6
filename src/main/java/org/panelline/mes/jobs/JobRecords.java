package org.panelline.mes.jobs;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.files.Xml;
import org.panelline.job.JobFormat;
import org.panelline.plant.JobMapping;
import org.panelline.plant.LineFile;
import org.panelline.table.CellText;
import org.panelline.table.Column;
import org.panelline.table.Heading;
import org.panelline.table.Saying;
import org.panelline.table.Term;

/** Finds the records of jobs in JSON, or in XML that a profile or the mapping explains. */
final class JobRecords {
  private static final List<String> ENVELOPES =
      List.of(
          "jobs",
          "orders",
          "workorders",
          "productionorders",
          "items",
          "data",
          "value",
          "results",
          "result",
          "content",
          "records",
          "d",
          "embedded");

  /** Of the envelopes, these may as well be one order's lines. */
  private static final Set<String> LINES = Set.of("items", "content");

  private static final Set<Term> MODELS = EnumSet.of(Term.MODEL, Term.MATERIAL, Term.PRODUCT);
  private static final Set<Term> SHARED = EnumSet.of(Term.SITE, Term.FREIGHT, Term.CUSTOMER);

  private final String file;
  private final LineFile line;
  private final Function<String, JobMapping> kept;
  private final List<JobMapping> mappings;
  private final JobEntries entries;
  private final RecordGrid grid;
  private final Map<String, Heading> headings = new HashMap<>();

  JobRecords(String file, LineFile line, Function<String, JobMapping> kept) {
    this.file = file;
    this.line = line;
    this.kept = kept;
    mappings =
        Stream.concat(
                Stream.of(line.mes().formats().mapping()), line.mes().formats().profiles().stream())
            .toList();
    entries = new JobEntries(file, line);
    grid =
        new RecordGrid(
            file,
            mappings.stream()
                .flatMap(
                    mapping ->
                        Stream.concat(
                            mapping.flags().keySet().stream(),
                            mapping.fields().values().stream()
                                .flatMap(List::stream)
                                .filter(name -> name.contains("."))
                                .map(Heading::key)))
                .collect(Collectors.toSet()));
  }

  JobFile ofJson(List<JsonNode> roots, String next) {
    for (JsonNode root : roots) {
      List<JsonNode> listed = roots.size() == 1 ? listed(root) : List.of();
      if (listed.isEmpty()) {
        unwrap(root, JsonNodeFactory.instance.objectNode());
      }
      listed.forEach(record -> record(record, JsonNodeFactory.instance.objectNode()));
    }
    return read(new JobColumns(grid.grid(), true, line, kept), next);
  }

  /** Results have IDs, materials and quantities too, so XML is never taken on its words alone. */
  JobFile ofXml(Xml root) {
    listed(JsonNodeFactory.instance.objectNode().set(root.name(), root.tree()))
        .forEach(record -> record(record, JsonNodeFactory.instance.objectNode()));
    JobColumns columns = new JobColumns(grid.grid(), true, line, kept);
    boolean emptyFeed = root.is("feed") && root.children("entry").isEmpty();
    if (!emptyFeed && columns.basis().isEmpty()) {
      throw new Refusal("jobs.not-a-schedule", file, Message.excerpt(root.name()));
    }
    return read(
        columns,
        root.children("link").stream()
            .filter(link -> link.attribute("rel").equals("next"))
            .map(link -> link.attribute("href"))
            .findFirst()
            .orElse(""));
  }

  private JobFile read(JobColumns columns, String next) {
    grid.unread().forEach(path -> entries.leaveOut(Message.of("jobs.unread-list", path)));
    new JobRows(columns, JobFormat.JSON, line, entries).read(file);
    entries.describe(columns);
    return entries.finish(JobFile.Origin.of(JobFormat.JSON), next);
  }

  /**
   * The records at the first path that the mapping or a profile gives. It may begin at any depth.
   */
  private List<JsonNode> listed(JsonNode root) {
    for (JobMapping mapping : mappings) {
      List<String> steps =
          Stream.of(mapping.list().replaceAll("\\[[^]]*]|\\$", "").split("[./]", -1))
              .filter(step -> !step.isEmpty())
              .toList();
      List<JsonNode> found = steps.isEmpty() ? List.of() : root.findValues(steps.get(0));
      for (String step : steps.subList(Math.min(1, steps.size()), steps.size())) {
        found = items(found).map(node -> node.path(step)).toList();
      }
      List<JsonNode> records = items(found).filter(JsonNode::isContainerNode).toList();
      if (!records.isEmpty()) {
        return records;
      }
    }
    return List.of();
  }

  private static Stream<JsonNode> items(List<JsonNode> nodes) {
    return nodes.stream().flatMap(node -> node.isArray() ? node.valueStream() : Stream.of(node));
  }

  /** {@code shared} is what the envelopes around it say of all their jobs. */
  private void unwrap(JsonNode node, ObjectNode shared) {
    if (node.isArray()) {
      node.forEach(record -> record(record, shared));
      return;
    }
    String inner = hasModel(node) ? null : innerOf(node);
    if (inner == null || isOrderOf(node, inner)) {
      if (inner == null
          && !hasModel(node)
          && (jobRank(node) == ColumnRanks.NONE || node.has("error"))) {
        throw new Refusal("jobs.not-a-list", file, Message.excerpt(node.toString()));
      }
      record(node, shared);
      return;
    }
    ObjectNode all = shared.deepCopy();
    for (Map.Entry<String, JsonNode> field : node.properties()) {
      JsonNode value = field.getValue();
      if (value.isTextual()
          && (heading(field.getKey())
                  .is(SHARED, EnumSet.of(Term.NUMBER, Term.ID, Term.NAME, Term.MODE))
              || (heading(field.getKey()).has(Term.STATE)
                  && (Saying.HELD.is(value.asText()) || Saying.CANCELLED.is(value.asText()))))) {
        all.set(field.getKey(), value);
      } else if (value.isArray() && !value.isEmpty() && !field.getKey().equals(inner)) {
        besideTheList(field.getKey(), value);
      }
    }
    unwrap(node.path(inner), all);
  }

  private void besideTheList(String name, JsonNode list) {
    if (hasModel(list.path(0)) || StopSigns.isCaption(name)) {
      entries.refuse(Message.excerpt(name), "", Message.of("jobs.second-list"));
    } else {
      entries.leaveOut(Message.of("jobs.unread-list", Message.excerpt(name)));
    }
  }

  /** An order that has its model only in a list of lines gives a row for each. */
  private void record(JsonNode record, ObjectNode shared) {
    String lines =
        hasModel(record)
            ? null
            : names(record)
                .filter(
                    name ->
                        !heading(name).has(Term.DETAIL)
                            && record.path(name).isArray()
                            && hasModel(record.path(name).path(0)))
                .findFirst()
                .orElse(null);
    JsonNode head =
        lines == null
            ? record
            : JsonNodeFactory.instance
                .objectNode()
                .<ObjectNode>setAll((ObjectNode) record)
                .without(lines);
    for (JsonNode item :
        lines == null ? List.of(JsonNodeFactory.instance.objectNode()) : record.path(lines)) {
      grid.add("", shared);
      grid.add("", head);
      grid.add(requireNonNullElse(lines, ""), item);
      grid.endRow();
    }
  }

  /** The name under which an envelope holds the jobs. */
  private @Nullable String innerOf(JsonNode node) {
    List<String> containers =
        names(node).filter(name -> node.path(name).isContainerNode()).toList();
    return ENVELOPES.stream()
        .flatMap(
            envelope -> containers.stream().filter(name -> CellText.folded(name).equals(envelope)))
        .findFirst()
        .or(
            () ->
                containers.stream()
                    .filter(
                        name ->
                            !StopSigns.isCaption(name)
                                && !heading(name).has(Term.DETAIL)
                                && leadsToModel(node.path(name)))
                    .findFirst())
        .or(
            () ->
                containers.stream()
                    .filter(
                        name ->
                            containers.size() == 1
                                && node.path(name).isArray()
                                && jobRank(node) > 20)
                    .findFirst())
        .orElse(null);
  }

  /**
   * Whether what looks like an envelope is one order, which names the job better than its lines do.
   */
  private boolean isOrderOf(JsonNode node, String inner) {
    String name = CellText.folded(inner);
    return node.path(inner).isArray()
        && hasModel(node.path(inner).path(0))
        && (LINES.contains(name)
            || !ENVELOPES.contains(name)
            || jobRank(node.path(inner).path(0)) == ColumnRanks.NONE)
        && jobRank(node) < jobRank(node.path(inner).path(0));
  }

  private boolean leadsToModel(JsonNode node) {
    return node.isArray()
        ? leadsToModel(node.path(0))
        : hasModel(node) || node.valueStream().anyMatch(this::leadsToModel);
  }

  private boolean hasModel(JsonNode node) {
    return node.properties().stream()
        .anyMatch(
            field -> {
              JsonNode value = field.getValue();
              boolean list = value.isArray() && (value.isEmpty() || value.get(0).isContainerNode());
              boolean named =
                  heading(field.getKey())
                      .is(
                          MODELS,
                          EnumSet.of(Term.NUMBER, Term.ID, Term.NAME, Term.WORK, Term.PANEL));
              return value.isTextual()
                  ? named || line.mes().materials().find(value.asText()).isPresent()
                  : named && !list && !value.isNull() && jobRank(value) > 20;
            });
  }

  private int jobRank(JsonNode node) {
    return node.properties().stream()
        .filter(field -> field.getValue().isValueNode() && !field.getValue().isNull())
        .mapToInt(
            field ->
                ColumnRanks.job(
                    new Column(
                        heading(field.getKey()),
                        List.of(Message.excerpt(field.getValue().asText())))))
        .min()
        .orElse(ColumnRanks.NONE);
  }

  private static Stream<String> names(JsonNode node) {
    return node.properties().stream().map(Map.Entry::getKey);
  }

  private Heading heading(String name) {
    if (headings.size() > RecordGrid.MAX_COLUMNS) {
      throw new Refusal("jobs.too-many-names", file, RecordGrid.MAX_COLUMNS);
    }
    return headings.computeIfAbsent(name, Heading::of);
  }
}
