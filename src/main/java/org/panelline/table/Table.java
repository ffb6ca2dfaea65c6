package org.panelline.table;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * The filled rows of one sheet, before a header is looked for.
 *
 * @param separator what parts the cells, if it is a text file; else ""
 */
record Table(String name, boolean hidden, String separator, List<Line> lines) {
  /** Takes a sheet cell by cell, within the file's limits. */
  static final class Builder {
    /** The lines that a printed list is ruled with. */
    private static final Pattern RULE = Pattern.compile("[-=_+|: ─━═]{3,}");

    private final TableLimits limits;
    private final List<Cell> cells = new ArrayList<>();
    private final List<Line> lines = new ArrayList<>();
    private final List<Merge> merges = new ArrayList<>();

    private record Merge(int column, int firstRow, int lastRow) {}

    Builder(TableLimits limits) {
      this.limits = limits;
    }

    /** Adds a cell to the row being read. An empty one costs nothing, wherever it is. */
    void cell(int column, String written, Cell.Look look) {
      if (written.isEmpty()) {
        return;
      }
      limits.cell(written);
      String text = CellText.clean(written);
      if (!text.isEmpty()) {
        if (column >= TableLimits.MAX_COLUMNS || cells.size() >= TableLimits.MAX_COLUMNS) {
          throw limits.tooLarge();
        }
        cells.add(new Cell(column, text, look));
      }
    }

    void endRow(int number, int width, boolean hidden) {
      if (!cells.stream().allMatch(cell -> RULE.matcher(cell.text()).matches())) {
        limits.row();
        lines.add(new Line(number, width, hidden, cells));
      }
      cells.clear();
    }

    /** A merged cell's text holds for each of its rows, and stays in its first column. */
    void merge(int column, int firstRow, int lastRow) {
      if (lastRow > firstRow) {
        limits.cell("");
        merges.add(new Merge(column, firstRow, lastRow));
      }
    }

    int rows() {
      return lines.size();
    }

    Table build(String name, boolean hidden, String separator) {
      lines.sort(Comparator.comparingInt(Line::number));
      merges.sort(Comparator.comparingInt(Merge::firstRow));
      Map<Merge, Cell> open = new HashMap<>();
      for (int at = 0, next = 0; at < lines.size() && !merges.isEmpty(); at++) {
        Line line = lines.get(at);
        open.keySet().removeIf(merge -> merge.lastRow() < line.number());
        lines.set(at, open.isEmpty() ? line : filled(line, open.values()));
        for (; next < merges.size() && merges.get(next).firstRow() <= line.number(); next++) {
          int column = merges.get(next).column();
          if (merges.get(next).firstRow() == line.number() && line.has(column)) {
            open.put(
                merges.get(next),
                new Cell(
                    column,
                    line.get(column),
                    line.look(column) == Cell.Look.STRUCK ? Cell.Look.STRUCK : Cell.Look.MERGED));
          }
        }
      }
      return new Table(name, hidden, separator, lines);
    }

    private Line filled(Line line, Collection<Cell> above) {
      Map<Integer, Cell> all = new HashMap<>();
      line.cells().forEach(cell -> all.put(cell.column(), cell));
      for (Cell cell : above) {
        limits.cell(cell.text());
        all.put(cell.column(), cell);
      }
      return new Line(line.number(), line.width(), line.hidden(), List.copyOf(all.values()));
    }
  }
}
