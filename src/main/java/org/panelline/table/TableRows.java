package org.panelline.table;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.base.Refusal;

/** Takes one table cell by cell. It finds the header, and keeps only the columns asked for. */
final class TableRows {
  private static final int HEADER_WITHIN = 30;

  private final String file;
  private final List<Sheet.Column> columns;
  private final TableLimits limits;
  private final List<Cell> cells = new ArrayList<>();
  private final List<Sheet.Row> rows = new ArrayList<>();
  private @Nullable Header header;
  private int titles;

  private record Cell(int column, String text) {}

  /** {@code keys} has the key of each column that is kept, by its place. */
  private record Header(
      List<Cell> cells, Map<Integer, String> keys, Map<String, String> headings, int width) {}

  TableRows(String file, List<Sheet.Column> columns, TableLimits limits) {
    this.file = file;
    this.columns = columns;
    this.limits = limits;
  }

  /** Adds a cell to the row being read. An empty one costs nothing, wherever it is. */
  void cell(int column, String written) {
    if (written.isEmpty()) {
      return;
    }
    limits.cell(written);
    String text = CellText.clean(written);
    if (!text.isEmpty()) {
      if (column >= TableLimits.MAX_COLUMNS || cells.size() >= TableLimits.MAX_COLUMNS) {
        throw limits.tooLarge();
      }
      cells.add(new Cell(column, text));
    }
  }

  /** Ends a row. If it is the header, a row under it that is wider than {@code width} is marked. */
  void endRow(int number, int width) {
    if (cells.isEmpty()) {
      return;
    }
    if (header == null) {
      titles++;
      header = asHeader(number, width);
    } else if (!cells.equals(header.cells())) {
      // A header that is repeated, as on each printed page, is no row.
      limits.row();
      rows.add(picked(number, header));
    }
    cells.clear();
  }

  /** False once the header is overdue, so that the rest need not be read. */
  boolean wantsMore() {
    return header != null || titles < HEADER_WITHIN;
  }

  /** The rows so far, if there is a header. */
  Optional<List<Sheet.Row>> rows() {
    return header == null ? Optional.empty() : Optional.of(rows);
  }

  private @Nullable Header asHeader(int number, int width) {
    List<String> names = cells.stream().map(cell -> CellText.folded(cell.text())).toList();
    Map<String, String> found = new HashMap<>();
    for (Sheet.Column column : columns) {
      Optional<String> name = column.names().stream().filter(names::contains).findFirst();
      if (name.isPresent()) {
        found.put(name.get(), column.key());
      } else if (column.required()) {
        return null;
      }
    }
    Map<Integer, String> keys = new HashMap<>();
    Map<String, String> headings = new HashMap<>();
    found.forEach(
        (name, key) -> {
          Cell cell = cells.get(names.indexOf(name));
          if (names.lastIndexOf(name) != names.indexOf(name)) {
            throw new Refusal(
                "file.at",
                file,
                number,
                Message.of("sheet.column-twice", Message.excerpt(cell.text())));
          }
          keys.put(cell.column(), key);
          headings.put(key, cell.text());
        });
    return new Header(List.copyOf(cells), keys, Map.copyOf(headings), width);
  }

  private Sheet.Row picked(int number, Header under) {
    Map<String, String> kept = new HashMap<>();
    under.keys().values().forEach(key -> kept.put(key, ""));
    for (Cell cell : cells) {

      String key = under.keys().get(cell.column());
      if (key != null) {
        kept.put(key, cell.text());
      }
    }
    boolean wide = cells.stream().anyMatch(cell -> cell.column() >= under.width());
    return new Sheet.Row(
        number,
        Map.copyOf(kept),
        wide ? cells.stream().map(Cell::text).toList() : List.of(),
        under.headings());
  }
}
