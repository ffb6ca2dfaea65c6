package org.panelline.table;

import static java.util.stream.Collectors.joining;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.panelline.base.Message;

/**
 * A table under its header.
 *
 * @param sheet its sheet's name, or "" if the file has one table only
 * @param titles the lines above the header
 */
public record Grid(
    String sheet,
    boolean hidden,
    List<Line> titles,
    List<Column> columns,
    List<Line> rows,
    String separator,
    int width) {

  /** Takes the headings in any order. A filled column that has none gets an empty one. */
  public static Grid of(List<Heading> headings, List<Line> rows) {
    return new Grid(
        "",
        false,
        List.of(),
        columns(headings, rows, Integer.MAX_VALUE),
        rows,
        "",
        Integer.MAX_VALUE);
  }

  static List<Column> columns(List<Heading> headings, List<Line> rows, int width) {
    Map<Integer, Set<String>> samples = new HashMap<>();
    for (Line row : rows) {
      for (Cell cell : row.lastColumn() < width ? row.cells() : List.<Cell>of()) {
        Set<String> seen = samples.computeIfAbsent(cell.column(), first -> new LinkedHashSet<>());
        if (seen.size() < Column.SAMPLES && !cell.text().isEmpty()) {
          seen.add(cell.text());
        }
      }
    }
    Map<Integer, Heading> all = new TreeMap<>();
    samples.keySet().forEach(index -> all.put(index, Heading.of(index, List.of())));
    headings.forEach(heading -> all.put(heading.index(), heading));
    return all.values().stream()
        .map(
            heading ->
                new Column(heading, List.copyOf(samples.getOrDefault(heading.index(), Set.of()))))
        .toList();
  }

  /** The columns' names, to quote. */
  public String names() {
    return columns.stream().limit(40).map(Column::name).collect(joining(", "))
        + (columns.size() > 40 ? ", ..." : "");
  }

  /** A row's number, with its sheet where the file has several. */
  public String place(Line row) {
    return row.number() + (sheet.isEmpty() ? "" : " (" + Message.excerpt(sheet) + ")");
  }

  /** Whether a row has more cells than the header. None of them can then be trusted. */
  public boolean shifted(Line row) {
    return row.lastColumn() >= width;
  }

  /**
   * Whether two stray quotation marks have made whole rows a part of one cell. That shows by a
   * value of this column between separators.
   */
  public boolean swallows(Line row, Column column, Predicate<String> fits) {
    return row.wraps()
        && row.cells().stream()
            .filter(cell -> cell.look() == Cell.Look.WRAPPED)
            .filter(
                cell ->
                    cell.column() != column.index()
                        || !fits.test(cell.text().split("[\\s,;|]", 2)[0]))
            .filter(cell -> cell.text().contains(separator))
            .flatMap(
                cell -> Pattern.compile("[\\r\\n" + separator + "]").splitAsStream(cell.text()))
            .anyMatch(part -> fits.test(CellText.clean(part)));
  }
}
