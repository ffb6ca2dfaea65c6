package org.panelline.table;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.files.InputFiles;

/**
 * The rows of a table as people save it, on all of its sheets that have the wanted columns.
 *
 * @param notes the sheets that were left out, and the rows that are hidden
 */
public record Sheet(List<Row> rows, List<Message> notes) {
  public static final int MAX_ROWS = 100_000;
  private static final Pattern ROUNDED = Pattern.compile("\\d([.,]\\d+)?[eE]\\+\\d+");

  /**
   * A row, by the keys of the wanted columns. One that the file lacks reads as empty. Its {@code
   * place} is its number, with its sheet after the first.
   */
  public record Row(
      String place,
      Grid grid,
      Line line,
      Map<Wanted, List<Column>> wanted,
      Map<String, List<Column>> columns) {

    /** The cells of a column that goes across are parted by line breaks. */
    public String get(String key) {
      List<Column> found = columns.getOrDefault(key, List.of());
      return found.size() == 1
          ? line.get(found.get(0).index())
          : found.stream()
              .map(column -> line.get(column.index()))
              .filter(cell -> !cell.isEmpty())
              .collect(joining("\n"));
    }

    /** A column's name as the file has it, with any unit in brackets. */
    public String heading(String key) {
      return columns.getOrDefault(key, List.of()).stream()
          .findFirst()
          .map(column -> column.heading().text())
          .orElse("");
    }

    /** Why none of its cells can be trusted, if so. */
    public Optional<Message> flaw() {
      return wanted.entrySet().stream()
          .filter(each -> each.getKey().required())
          .flatMap(each -> Sheet.flaw(grid, line, each.getValue(), each.getKey().fits()).stream())
          .findFirst();
    }
  }

  public static Sheet read(String file, byte[] bytes, List<Wanted> columns) {
    List<Wanted> required = columns.stream().filter(Wanted::required).toList();
    Predicate<String> isValue =
        cell ->
            required.stream().map(Wanted::fits).anyMatch(fits -> fits != null && fits.test(cell));
    Header header =
        new Header(
            required.stream().<Predicate<Heading>>map(column -> column::isNamed).toList(), isValue);
    if (Tables.isWorkbook(bytes)) {
      return of(file, Tables.ofWorkbook(file, bytes, header), columns, isValue);
    }
    List<Refusal> failures = new ArrayList<>();
    for (String text : InputFiles.readings(bytes, null)) {
      try {
        return of(file, Tables.ofText(file, text, header), columns, isValue);
      } catch (Refusal refusal) {
        failures.add(refusal);
      }
    }
    throw failures.get(0);
  }

  /** Refuses an ID that a spreadsheet has turned into a rounded number. */
  public static void requireUnrounded(String cell) {
    if (ROUNDED.matcher(cell).matches()) {
      throw new Refusal("sheet.exponent", Message.excerpt(cell));
    }
  }

  /** What is wrong with a row's cells in these columns. {@code fits} tells a value of the first. */
  public static Optional<Message> flaw(
      Grid grid, Line row, List<Column> columns, @Nullable Predicate<String> fits) {
    if (grid.shifted(row)) {
      return Optional.of(Message.of("sheet.extra-cells"));
    } else if (fits != null && !columns.isEmpty() && grid.swallows(row, columns.get(0), fits)) {
      return Optional.of(Message.of("sheet.swallowed"));
    }
    for (Column column : columns) {
      String cell = row.get(column.index());
      if (CellText.isError(cell)) {
        return Optional.of(Message.of("sheet.error-cell", column.name(), cell));
      } else if (row.look(column.index()) == Cell.Look.STRUCK) {
        return Optional.of(Message.of("sheet.struck", column.name(), Message.excerpt(cell)));
      }
    }
    return Optional.empty();
  }

  /** The warning for a grid's hidden rows, if it has any. */
  public static Optional<Message> hiddenRows(Grid grid) {
    List<Line> hidden = grid.rows().stream().filter(Line::hidden).toList();
    return hidden.stream()
        .findFirst()
        .map(
            first ->
                Message.of(
                    "sheet.hidden-rows",
                    hidden.size(),
                    hidden.stream().limit(10).map(grid::place).collect(joining(", "))));
  }

  private static Sheet of(
      String file, List<Grid> grids, List<Wanted> columns, Predicate<String> isValue) {
    List<Row> rows = new ArrayList<>();
    List<Message> notes = new ArrayList<>();
    List<Refusal> lacks = new ArrayList<>();
    for (Grid grid : grids) {
      Map<Wanted, List<Column>> found = grid.hidden() ? Map.of() : find(file, grid, columns);
      String missing =
          columns.stream()
              .filter(column -> column.required() && !found.containsKey(column))
              .map(Wanted::key)
              .collect(joining(", "));
      if (!missing.isEmpty()) {
        Refusal lack =
            new Refusal(
                "sheet.no-header",
                grid.sheet().isEmpty() ? file : file + " (" + Message.excerpt(grid.sheet()) + ")",
                missing,
                grid.names());
        if (!grid.hidden()
            && grid.columns().size() > 2
            && found.keySet().stream().filter(Wanted::required).count() > 1
            && grid.columns().stream().anyMatch(column -> column.most(isValue))) {
          throw lack;
        }
        lacks.add(lack);
        notes.add(
            Message.of(
                grid.hidden() ? "sheet.hidden-sheet" : "sheet.other-sheet",
                Message.excerpt(grid.sheet())));
        continue;
      }
      Map<String, List<Column>> byKey = new HashMap<>();
      found.forEach((wanted, chosen) -> byKey.put(wanted.key(), chosen));
      boolean first = rows.isEmpty();
      grid.rows()
          .forEach(
              line ->
                  rows.add(
                      new Row(
                          first ? String.valueOf(line.number()) : grid.place(line),
                          grid,
                          line,
                          found,
                          byKey)));
      hiddenRows(grid).ifPresent(notes::add);
    }
    if (lacks.size() == grids.size()) {
      throw lacks.isEmpty() ? new Refusal("sheet.empty", file) : lacks.get(0);
    }
    return new Sheet(rows, notes);
  }

  /** A column serves the first that wants it. */
  private static Map<Wanted, List<Column>> find(String file, Grid grid, List<Wanted> columns) {
    Map<Wanted, List<Column>> found = new LinkedHashMap<>();
    List<Column> free = new ArrayList<>(grid.columns());
    for (Wanted wanted : columns) {
      List<Column> chosen = wanted.find(file, free);
      if (!chosen.isEmpty()) {
        found.put(wanted, chosen);
        free.removeAll(chosen);
      }
    }
    return found;
  }
}
