package org.panelline.table;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Finds a table's header among its first rows, also one of two rows. */
public final class Header {
  static final int WITHIN = 30;
  private static final int MOST_TABLES = 20;
  private static final int LONGEST = 300;

  /** A heading of these alone needs the one above it. */
  private static final Set<Term> VAGUE = EnumSet.of(Term.NUMBER, Term.ID, Term.NAME, Term.DATE);

  private final List<Predicate<Heading>> required;
  private final Predicate<String> isValue;

  /**
   * @param required tells each column that must be there by its heading
   * @param isValue tells a cell that only a row can hold, such as a model
   */
  public Header(List<Predicate<Heading>> required, Predicate<String> isValue) {
    this.required = required;
    this.isValue = isValue;
  }

  /** How well the best of the first rows does as a header. */
  int score(List<Line> lines) {
    return lines.stream().limit(WITHIN).mapToInt(this::score).max().orElse(0);
  }

  /** One grid, and one more wherever another header follows. */
  List<Grid> grids(Table table, boolean named) {
    List<Line> lines = table.lines();
    int best = score(lines);
    int at = 0;
    while (at < lines.size() && score(lines.get(at)) != best) {
      at++;
    }
    List<Grid> grids = new ArrayList<>();
    for (int from = 0; at < lines.size(); from = at) {
      List<Line> header = headerAt(lines, from, at);
      int first = lines.indexOf(header.get(0));
      List<Line> rows = new ArrayList<>();
      for (at = first + header.size(); at < lines.size(); at++) {
        Line line = lines.get(at);
        // A header that is repeated, as on each printed page, is no row.
        if (header.stream().noneMatch(line::readsAs)) {
          if (grids.size() < MOST_TABLES
              && required.size() > 1
              && !line.hasDigit()
              && isWholeHeader(line)) {
            break;
          }
          rows.add(line);
        }
      }
      int width = header.stream().mapToInt(Line::width).max().orElseThrow();
      grids.add(
          new Grid(
              named ? table.name() : "",
              table.hidden(),
              lines.subList(from, first),
              Grid.columns(headings(header), rows, width),
              rows,
              table.separator(),
              width));
    }
    return grids;
  }

  private boolean isWholeHeader(Line line) {
    return line.cells().stream()
                .limit(WITHIN)
                .filter(cell -> Heading.of(cell.text()).understood())
                .count()
            >= required.size()
        && !holdsValue(line)
        && named(headings(List.of(line))) == required.size();
  }

  private List<Line> headerAt(List<Line> lines, int from, int at) {
    Line anchor = lines.get(at);
    if (at > from && together(lines.get(at - 1), anchor)) {
      List<Line> both = lines.subList(at - 1, at + 1);
      List<Heading> alone = headings(List.of(anchor));
      if (named(headings(both)) > named(alone)
          || anchor.cells().stream().anyMatch(cell -> cell.look() == Cell.Look.MERGED)
          || alone.stream().map(Heading::name).distinct().count() < alone.size()
          || (isNames(lines.get(at - 1))
              && named(headings(both)) == named(alone)
              && alone.stream().anyMatch(heading -> heading.is(VAGUE, Set.of())))) {
        return both;
      }
    }
    return at + 1 < lines.size() && together(anchor, lines.get(at + 1))
        ? lines.subList(at, at + 2)
        : List.of(anchor);
  }

  /** The lower row parts the upper one's columns, gives their units, or names them again. */
  private boolean together(Line upper, Line lower) {
    if (lower.number() - upper.number() > 2
        || holdsValue(upper)
        || holdsValue(lower)
        || upper.lastColumn() == 0
        || lower.lastColumn() == 0) {
      return false;
    }
    List<Cell> own =
        lower.cells().stream().filter(cell -> cell.look() != Cell.Look.MERGED).toList();
    Predicate<Cell> parted =
        cell ->
            !upper.has(cell.column())
                || (!upper.has(cell.column() + 1) && lower.has(cell.column() + 1));
    return isNames(lower)
        || (own.stream().anyMatch(parted)
            && own.stream().allMatch(cell -> parted.test(cell) || !CellText.hasDigit(cell.text()))
            && upper.cells().stream()
                .anyMatch(
                    cell ->
                        !lower.has(cell.column())
                            || lower.look(cell.column()) == Cell.Look.MERGED));
  }

  private static boolean isNames(Line line) {
    List<Cell> cells = line.cells();
    return !line.hasDigit()
        && 2 * cells.stream().filter(cell -> Heading.of(cell.text()).understood()).count()
            > cells.size();
  }

  /** An upper heading reaches to the right, as far as the next one. */
  private static List<Heading> headings(List<Line> header) {
    Line lower = header.get(header.size() - 1);
    Line upper = header.get(0);
    List<Heading> headings = new ArrayList<>();
    String above = "";
    for (int column = 0; column <= Math.max(upper.lastColumn(), lower.lastColumn()); column++) {
      above = upper.has(column) || !lower.has(column) ? upper.get(column) : above;
      List<String> parts =
          Stream.of(above, lower.get(column))
              .filter(part -> !part.isEmpty())
              .map(part -> part.substring(0, Math.min(part.length(), LONGEST)))
              .distinct()
              .toList();
      if (!parts.isEmpty()) {
        headings.add(Heading.of(column, parts));
      }
    }
    return headings;
  }

  /** The required columns count most. Then come known words, and names that hold no number. */
  private int score(Line line) {
    if (holdsValue(line)) {
      return 0;
    }
    List<Heading> headings = headings(List.of(line));
    return 10_000 * named(headings)
        + headings.stream()
            .filter(heading -> !CellText.hasDigit(heading.name()))
            .mapToInt(heading -> heading.understood() ? 3 : 1)
            .sum();
  }

  private int named(List<Heading> headings) {
    return (int)
        Math.min(
            headings.size(),
            required.stream().filter(column -> headings.stream().anyMatch(column)).count());
  }

  private boolean holdsValue(Line line) {
    return line.cells().stream().anyMatch(cell -> isValue.test(cell.text()));
  }
}
