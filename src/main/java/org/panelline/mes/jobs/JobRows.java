package org.panelline.mes.jobs;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.job.JobField;
import org.panelline.job.JobFormat;
import org.panelline.job.JobState;
import org.panelline.panel.PanelSpec;
import org.panelline.plant.LineFile;
import org.panelline.plant.MaterialNumbers;
import org.panelline.plant.Product;
import org.panelline.table.Cell;
import org.panelline.table.CellText;
import org.panelline.table.Column;
import org.panelline.table.Grid;
import org.panelline.table.Heading;
import org.panelline.table.Line;
import org.panelline.table.Saying;
import org.panelline.table.Sheet;
import org.panelline.table.Term;

/** Turns one grid's rows into jobs, and accounts for the rows that are none. */
final class JobRows {
  private static final Pattern ROW_NUMBER = Pattern.compile("\\d{0,4}");
  private static final Pattern ZEROS = Pattern.compile("[.,]0+$");

  private final JobColumns columns;
  private final Grid grid;
  private final JobFormat format;
  private final JobEntries entries;
  private final MaterialNumbers materials;
  private final StopSigns signs;
  private final List<Column> used;
  private final Map<String, Line> firstRows = new HashMap<>();
  private final List<Line> shifted = new ArrayList<>();
  private final List<Line> remarks = new ArrayList<>();
  private final String unitOfHeading;
  private final boolean unreadNumbers;
  private @Nullable Message lack;
  private @Nullable Line above;

  /** The title or the line between rows that says that the orders under it are stopped, or "". */
  private String caption;

  JobRows(JobColumns columns, JobFormat format, LineFile line, JobEntries entries) {
    this.columns = columns;
    this.format = format;
    this.entries = entries;
    grid = columns.grid();
    materials = line.mes().materials();
    signs = new StopSigns(columns, entries);
    used =
        Stream.concat(
                Stream.of(JobField.MODEL, JobField.JOB, JobField.QUANTITY),
                Stream.of(JobField.values()))
            .distinct()
            .flatMap(field -> columns.of(field).stream())
            .toList();
    unitOfHeading =
        columns.of(JobField.QUANTITY).stream()
            .findFirst()
            .map(column -> ColumnRanks.unitOf(column.heading()))
            .orElse("");
    unreadNumbers =
        columns.uses().stream()
            .anyMatch(
                use ->
                    use.role().equals(JobReading.Use.UNKNOWN)
                        && Quantities.looksLikeOne(use.example()));
    caption =
        grid.titles().stream()
            .map(Line::excerpt)
            .filter(StopSigns::isCaption)
            .findFirst()
            .orElse("");
  }

  /** {@code file} is for the refusal of a record that lacks a field. */
  void read(String file) {
    lack = columns.lack(file).orElse(null);
    for (Line row : grid.rows()) {
      if (grid.shifted(row)) {
        shifted.add(row);
      } else if (format != JobFormat.TABLE || !isNoJob(row)) {
        above = row;
        take(row);
      }
    }
    // A shifted row may be one of several of a job, which must not be taken without it.
    for (Line row : shifted) {
      String id =
          Stream.concat(Stream.of(cell(row, JobField.JOB)), row.cells().stream().map(Cell::text))
              .filter(firstRows::containsKey)
              .findFirst()
              .orElse(cell(row, JobField.JOB));
      entries.refuse(place(row), id, Message.of("sheet.extra-cells"));
    }
    for (Line row : remarks) {
      Stream.of(row.excerpt().split("[\\s,;:()]+", -1))
          .filter(firstRows::containsKey)
          .forEach(
              id -> entries.refuse(place(row), id, Message.of("jobs.remark-stops", row.excerpt())));
    }
    Sheet.hiddenRows(grid).ifPresent(entries::warn);
  }

  private void take(Line row) {
    String id = cell(row, JobField.JOB);
    if (!entries.admits(id, cell(row, JobField.SITE))) {
      return;
    }
    try {
      Sheet.flaw(grid, row, used, columns.ranks()::isModel)
          .ifPresent(
              flaw -> {
                throw Refusal.of(flaw);
              });
      if (!caption.isEmpty() && cell(row, JobField.STATE).isEmpty()) {
        throw new Refusal("jobs.under-caption", caption);
      }
      Map<JobField, String> fields = new EnumMap<>(JobField.class);
      for (JobField field : JobField.values()) {
        if (columns.of(field).stream()
            .anyMatch(column -> format == JobFormat.TABLE || row.has(column.index()))) {
          fields.put(field, agreed(row, field));
        }
      }
      if (!unitOfHeading.isEmpty()) {
        fields.put(JobField.UNIT, unitOfHeading);
      }
      RawJob job =
          new RawJob(
              place(row),
              format,
              fields,
              signs.read(row),
              look(row, JobField.QUANTITY) == Cell.Look.NUMBER,
              "");
      requireFields(job);
      requireOwnLine(row, id);
      entries.add(job);
    } catch (Refusal refusal) {
      firstRows.putIfAbsent(id, row);
      entries.refuse(place(row), CellText.isError(id) ? "" : id, refusal.reason());
    }
  }

  /**
   * A record may give a state alone, or serials for a count. With numbers that nobody has read, it
   * is more than a release.
   */
  private void requireFields(RawJob job) {
    if (lack == null) {
      return;
    }
    boolean bare = job.get(JobField.MODEL).isEmpty() && job.get(JobField.QUANTITY).isEmpty();
    boolean stateOnly =
        bare && job.said() != null && (job.said() != JobState.RELEASED || !unreadNumbers);
    boolean counted = !job.get(JobField.SERIALS).isEmpty() && !job.get(JobField.MODEL).isEmpty();
    if (columns.of(JobField.JOB).isEmpty() || !(stateOnly || counted)) {
      throw Refusal.of(lack);
    }
  }

  /**
   * Two rows of one job are its serials, its operations, or the same row twice. Any others may add
   * up.
   */
  private void requireOwnLine(Line row, String id) {
    Line first = id.isEmpty() ? null : firstRows.putIfAbsent(id, row);
    if (first == null && look(row, JobField.QUANTITY) == Cell.Look.MERGED) {
      entries.refuse(place(row), jobOfMergedQuantity(row), Message.of("jobs.shared-quantity"));
      throw new Refusal("jobs.shared-quantity");
    } else if (first == null
        || (listsSerials(row) && !cell(row, JobField.SERIALS).equals(cell(first, JobField.SERIALS)))
        || look(row, JobField.QUANTITY) == Cell.Look.MERGED
        || !cell(row, JobField.QUANTITY).equals(cell(first, JobField.QUANTITY))) {
      return;
    }
    List<Heading> differing =
        row.readsAs(first)
            ? List.of()
            : grid.columns().stream()
                .filter(column -> !row.get(column.index()).equals(first.get(column.index())))
                .map(Column::heading)
                .toList();
    boolean details =
        differing.stream().anyMatch(heading -> heading.has(Term.DETAIL))
            && differing.stream()
                .noneMatch(heading -> heading.has(Term.LINE) && !heading.has(Term.DETAIL));
    if (!details && (!differing.isEmpty() || look(row, JobField.JOB) == Cell.Look.MERGED)) {
      throw new Refusal("jobs.several-lines", place(first));
    }
  }

  private String jobOfMergedQuantity(Line row) {
    int at = Collections.binarySearch(grid.rows(), row, Comparator.comparingInt(Line::number));
    return at > 0 ? cell(grid.rows().get(at - 1), JobField.JOB) : "";
  }

  /** Deals with a total, a remark, and a row that goes on with the job above. */
  private boolean isNoJob(Line row) {
    String id = cell(row, JobField.JOB);
    String model = cell(row, JobField.MODEL);
    if (columns.ranks().isModel(model)
        || CellText.isError(id)
        || CellText.isError(model)
        || (row.look(0) == Cell.Look.STRUCK && !id.isEmpty())) {
      return false;
    }
    boolean blank = id.isEmpty() && model.isEmpty();
    boolean total =
        (blank ? row.cells().stream().limit(20).map(Cell::text) : Stream.of(id, model))
            .anyMatch(text -> text.matches("\\*+") || Heading.of(text).has(Term.TOTAL));
    boolean numbered = Quantities.looksLikeOne(cell(row, JobField.QUANTITY));
    if (total
        && (blank
            || model.isEmpty()
            || id.isEmpty()
            || CellText.isProse(id)
            || Heading.of(model).is(Set.of(Term.TOTAL), Set.of()))) {
      entries.showsStyle(
          look(row, JobField.QUANTITY) == Cell.Look.NUMBER ? "" : cell(row, JobField.QUANTITY));
      entries.leaveOut(Message.of("jobs.total-row", place(row), row.excerpt()));
    } else if (blank && above != null && goesOn(row, above)) {
      return true;
    } else if (blank
        || (model.isEmpty() && id.startsWith("#"))
        || (!numbered && isProse(row, id, model))) {
      remark(row);
    } else {
      return false;
    }
    return true;
  }

  private boolean isProse(Line row, String id, String model) {
    return id.endsWith(":")
        || (cell(row, JobField.STATE).isEmpty()
            && (CellText.isProse(id.isEmpty() ? model : id) || StopSigns.isCaption(id)));
  }

  /**
   * A row without job and model adds serials to the job above. Any other field of it would change
   * that job.
   */
  private boolean goesOn(Line row, Line job) {
    String id = cell(job, JobField.JOB);
    if (listsSerials(row)) {
      Optional<Message> flaw = Sheet.flaw(grid, row, used, null);
      flaw.ifPresentOrElse(
          reason -> entries.refuse(place(row), id, reason),
          () -> entries.addSerials(place(row), id, agreed(row, JobField.SERIALS)));
      return true;
    }
    boolean changes =
        columns.states().find("", cell(row, JobField.STATE)).isPresent()
            || (Quantities.looksLikeOne(cell(row, JobField.QUANTITY))
                && !(cell(row, JobField.LOT) + cell(row, JobField.DUE)).isEmpty());
    if (changes) {
      entries.refuse(place(row), id, Message.of("jobs.several-lines", place(job)));
    }
    return changes;
  }

  /** And no row's number, or a footer's words. */
  private boolean listsSerials(Line row) {
    String serials = cell(row, JobField.SERIALS);
    return !ROW_NUMBER.matcher(serials).matches()
        && (!serials.contains(" ") || CellText.hasDigit(serials.split(" ", 2)[0]));
  }

  private void remark(Line row) {
    String text = row.excerpt();
    entries.leaveOut(Message.of("jobs.remark-row", place(row), text));
    if (row.cells().size() == 1 && !CellText.hasDigit(text)) {
      caption = StopSigns.isCaption(text) ? text : "";
    } else if (remarks.size() < 1000
        && Heading.of(text).hasAny(EnumSet.of(Term.DELETED, Term.HELD, Term.CLOSED))) {
      remarks.add(row);
    }
  }

  /** A field's text. Where it has several columns, those that are filled must say the same. */
  private String agreed(Line row, JobField field) {
    List<Column> all = columns.of(field);
    if (field == JobField.SERIALS && all.size() > 1) {
      return all.stream().map(column -> text(row, column, field)).collect(joining(" ")).strip();
    }
    if (field == JobField.ADDRESS) {
      return all.stream()
          .map(column -> text(row, column, field))
          .filter(part -> !part.isEmpty())
          .collect(joining(", "));
    }
    Column first = null;
    for (Column column : field == JobField.STATE || all.size() == 1 ? List.<Column>of() : all) {
      if (!meaning(row, column, field).isEmpty()) {
        String named = first == null ? "" : product(row, first, field);
        String naming = product(row, column, field);
        if ((first != null && !meaning(row, first, field).equals(meaning(row, column, field)))
            || !(named.isEmpty() || naming.isEmpty() || named.equals(naming))) {
          throw new Refusal(
              "jobs.two-columns",
              field.key(),
              quoted(row, requireNonNull(first)),
              quoted(row, column),
              Message.excerpt(columns.address(first)));
        }
        // A product says more than its model does.
        first = first == null || named.length() < naming.length() ? column : first;
      }
    }
    return first == null ? cell(row, field) : text(row, first, field);
  }

  private String product(Line row, Column column, JobField field) {
    return field == JobField.MODEL
        ? materials.product(text(row, column, field)).map(Product::id).orElse("")
        : "";
  }

  private static String quoted(Line row, Column column) {
    return "\"" + column.name() + "\" = " + Message.excerpt(row.get(column.index()));
  }

  private String meaning(Line row, Column column, JobField field) {
    String text = text(row, column, field);
    return switch (field) {
      case MODEL -> materials.find(text).map(PanelSpec::model).orElse("");
      case QUANTITY -> ZEROS.matcher(text).replaceFirst("");
      case UNIT -> Saying.PIECES.is(text) ? Saying.PIECES.key() : text;
      default -> text;
    };
  }

  private String cell(Line row, JobField field) {
    for (Column column : columns.of(field)) {
      String text = text(row, column, field);
      if (!text.isEmpty()) {
        return text;
      }
    }
    return "";
  }

  private Cell.Look look(Line row, JobField field) {
    return columns.of(field).stream()
        .filter(column -> row.has(column.index()))
        .map(column -> row.look(column.index()))
        .findFirst()
        .orElse(Cell.Look.TEXT);
  }

  private static String text(Line row, Column column, JobField field) {
    String text = row.get(column.index());
    return field == JobField.QUANTITY
            || field == JobField.STATE
            || CellText.hasDigit(text)
            || !Saying.NOTHING.is(text)
        ? text
        : "";
  }

  private String place(Line row) {
    return format == JobFormat.TABLE ? place(grid, row) : "item " + row.number();
  }

  static String place(Grid grid, Line row) {
    return "line " + grid.place(row);
  }
}
