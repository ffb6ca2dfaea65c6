package org.panelline.mes.jobs;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.panelline.base.Message;
import org.panelline.files.Digests;
import org.panelline.job.JobField;
import org.panelline.job.JobState;
import org.panelline.plant.JobFormats;
import org.panelline.plant.JobMapping;
import org.panelline.plant.LineFile;
import org.panelline.table.Column;
import org.panelline.table.Grid;
import org.panelline.table.Heading;

/**
 * Which of a grid's columns is which field: by the plant's word, then by a profile's, then by rank.
 */
final class JobColumns {
  /** The model is the surest, by its values, and so is chosen first. */
  private static final List<JobField> ORDER =
      Stream.concat(Stream.of(JobField.MODEL), Stream.of(JobField.values())).distinct().toList();

  private final Grid grid;
  private final boolean records;
  private final Map<String, List<Column>> byKey = new HashMap<>();
  private final Map<JobField, List<Column>> chosen = new EnumMap<>(JobField.class);
  private final Map<Column, JobState> flags = new LinkedHashMap<>();
  private final Map<Integer, String> roles = new HashMap<>();
  private final Set<JobField> mapped = EnumSet.noneOf(JobField.class);
  private final List<Message> basis = new ArrayList<>();
  private final List<Message> warnings = new ArrayList<>();
  private final Map<JobField, Message> lacks = new EnumMap<>(JobField.class);
  private final JobMapping mapping;
  private final JobStates states;
  private final ColumnRanks ranks;
  private final boolean profiled;

  /**
   * @param records whether the rows come from JSON or XML, where each may use other names
   * @param kept the mapping that a person has given for files with these columns, by their
   *     signature
   */
  JobColumns(Grid grid, boolean records, LineFile line, Function<String, JobMapping> kept) {
    this.grid = grid;
    this.records = records;
    for (Column column : grid.columns()) {
      column
          .heading()
          .keys()
          .forEach(key -> byKey.computeIfAbsent(key, first -> new ArrayList<>()).add(column));
    }
    JobFormats formats = line.mes().formats();
    JobMapping own = kept.apply(signature());
    JobMapping profile =
        formats.profiles().stream().filter(this::fits).findFirst().orElse(JobMapping.NONE);
    profiled = !profile.equals(JobMapping.NONE);
    mapping = own.over(formats.mapping()).over(profile);
    states = new JobStates(line.mes(), mapping);
    ranks = new ColumnRanks(line, states);
    follow(own, Message.of("jobs.by-own-mapping"), true);
    follow(formats.mapping(), Message.of("jobs.by-mapping"), true);
    follow(profile, Message.of("jobs.by-profile", profile.name()), false);
    ORDER.stream().filter(field -> !mapped.contains(field)).forEach(this::detect);
  }

  Grid grid() {
    return grid;
  }

  JobMapping mapping() {
    return mapping;
  }

  JobStates states() {
    return states;
  }

  ColumnRanks ranks() {
    return ranks;
  }

  /** The best first. Any others are as likely, and must agree with it. */
  List<Column> of(JobField field) {
    return chosen.getOrDefault(field, List.of());
  }

  boolean isMapped(JobField field) {
    return mapped.contains(field);
  }

  boolean profiled() {
    return profiled;
  }

  Map<Column, JobState> mappedFlags() {
    return flags;
  }

  /** Those that nothing has claimed yet. */
  List<Column> free() {
    return grid.columns().stream().filter(column -> !roles.containsKey(column.index())).toList();
  }

  void claim(Column column, String role) {
    roles.put(column.index(), role);
  }

  String signature() {
    return Digests.hex(
        grid.columns().stream()
            .map(column -> Heading.key(column.heading().text()))
            .filter(key -> !key.isEmpty())
            .sorted()
            .collect(joining("|")));
  }

  /** Why no job can be read from the grid, if so. */
  Optional<Message> lack(String file) {
    String missing =
        Stream.of(JobField.values())
            .filter(field -> field.required() && of(field).isEmpty())
            .map(JobField::key)
            .collect(joining(", "));
    return lacks.values().stream()
        .findFirst()
        .or(
            () ->
                missing.isEmpty()
                    ? Optional.empty()
                    : Optional.of(
                        Message.of(
                            "jobs.no-column",
                            file,
                            missing,
                            grid.names(),
                            missing.split(",", 2)[0])));
  }

  List<Message> basis() {
    return basis;
  }

  List<Message> warnings() {
    return warnings;
  }

  List<JobReading.Use> uses() {
    return grid.columns().stream()
        .map(
            column ->
                new JobReading.Use(
                    column.name(),
                    address(column),
                    roles.getOrDefault(column.index(), JobReading.Use.UNKNOWN),
                    Message.excerpt(column.samples().stream().findFirst().orElse(""))))
        .toList();
  }

  /** Its name, or its number where the name would not tell it from another. */
  String address(Column column) {
    String text = column.heading().text();
    return text.length() <= 200 && named(Heading.key(text)).equals(List.of(column))
        ? text
        : column.heading().number();
  }

  private boolean fits(JobMapping profile) {
    return (profile.when().isEmpty() || profile.when().stream().anyMatch(byKey::containsKey))
        && profile.fields().entrySet().stream()
            .allMatch(
                field ->
                    !field.getKey().required()
                        || field.getValue().stream()
                            .map(Heading::key)
                            .anyMatch(byKey::containsKey));
  }

  /** A column whose whole name it is outranks those that have it as a part. */
  private List<Column> named(String key) {
    List<Column> all = byKey.getOrDefault(key, List.of());
    List<Column> whole =
        all.stream().filter(column -> column.heading().keys().get(0).equals(key)).toList();
    return whole.isEmpty() ? all : whole;
  }

  private List<Column> unclaimed(String key) {
    return named(key).stream().filter(column -> !roles.containsKey(column.index())).toList();
  }

  /**
   * A {@code strict} mapping must find its job, model and quantity, unless it finds nothing: then
   * it is for another sender's files.
   */
  private void follow(JobMapping given, Message source, boolean strict) {
    int before = roles.size();
    Map<JobField, String> absent = new EnumMap<>(JobField.class);
    given
        .fields()
        .forEach(
            (field, names) -> {
              List<List<Column>> found =
                  names.stream()
                      .map(name -> unclaimed(Heading.key(name)))
                      .filter(columns -> !columns.isEmpty())
                      .toList();
              if (mapped.contains(field)) {
                return;
              } else if (found.isEmpty()) {
                absent.put(field, String.join(", ", names));
                return;
              }
              mapped.add(field);
              choose(
                  field,
                  field.several()
                      ? found.stream().flatMap(List::stream).toList()
                      : found.stream()
                          .filter(columns -> !columns.get(0).samples().isEmpty())
                          .findFirst()
                          .orElse(found.get(0)));
            });
    given
        .flags()
        .forEach(
            (key, state) ->
                unclaimed(key)
                    .forEach(
                        column -> {
                          flags.put(column, state);
                          claim(column, JobReading.Use.flag(state));
                        }));
    given
        .ignore()
        .forEach(key -> unclaimed(key).forEach(column -> claim(column, JobReading.Use.IGNORED)));
    boolean applies = roles.size() > before;
    if (applies) {
      basis.add(source);
    }
    absent.forEach(
        (field, names) -> {
          Message reason =
              Message.of("jobs.mapped-missing", field.key(), Message.excerpt(names), grid.names());
          if (strict && applies && field.required()) {
            lacks.put(field, reason);
          } else if (strict) {
            warnings.add(reason);
          }
        });
  }

  private void detect(JobField field) {
    Map<Column, Integer> ranked = new LinkedHashMap<>();
    free().forEach(column -> ranked.put(column, ranks.rank(field, column)));
    int limit = of(JobField.CUSTOMER).isEmpty() ? ColumnRanks.BESIDE_A_CUSTOMER : ColumnRanks.NONE;
    List<Column> likely =
        ranked.keySet().stream()
            .filter(column -> ranked.getOrDefault(column, 0) < limit)
            .sorted(Comparator.comparingInt(column -> ranked.getOrDefault(column, 0)))
            .toList();
    if (likely.isEmpty()) {
      return;
    }
    Column best = likely.get(0);
    int top = ranked.getOrDefault(best, 0);
    choose(
        field,
        likely.stream()
            .filter(
                column -> {
                  int rank = ranked.getOrDefault(column, 0);
                  return column.equals(best)
                      || (records && apart(column, best))
                      || switch (field) {
                        case MODEL ->
                            rank < ColumnRanks.HALF_KNOWN
                                || (rank == top && top == ColumnRanks.HALF_KNOWN);
                        case JOB, QUANTITY, UNIT, SERIALS, ADDRESS -> rank == top;
                        default -> false;
                      };
                })
            .toList());
  }

  /** Two names that no record uses together are one field. */
  private boolean apart(Column one, Column other) {
    return grid.rows().stream().noneMatch(row -> row.has(one.index()) && row.has(other.index()));
  }

  private void choose(JobField field, List<Column> columns) {
    chosen.put(field, columns);
    columns.forEach(column -> claim(column, field.key()));
  }
}
