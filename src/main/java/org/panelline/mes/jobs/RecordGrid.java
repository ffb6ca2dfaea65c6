package org.panelline.mes.jobs;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.table.Cell;
import org.panelline.table.CellText;
import org.panelline.table.Grid;
import org.panelline.table.Heading;
import org.panelline.table.Line;
import org.panelline.table.Term;

/** Lays records out as a grid. Each path to a plain value is a column. */
final class RecordGrid {
  static final int MAX_COLUMNS = 2000;

  private final String file;
  private final Set<String> named;
  private final Map<String, Heading> headings = new LinkedHashMap<>();
  private final Map<String, Boolean> listsRead = new HashMap<>();
  private final Map<Integer, Cell> cells = new HashMap<>();
  private final List<Line> rows = new ArrayList<>();
  private final Set<String> unread = new LinkedHashSet<>();

  /** {@code named} has the keys of the paths that a mapping or a profile names. */
  RecordGrid(String file, Set<String> named) {
    this.file = file;
    this.named = named;
  }

  /**
   * Adds a record's values to the row. {@code within} is the path of the list that it is an item
   * of, or "".
   */
  void add(String within, JsonNode record) {
    if (record.isArray()) {
      for (int i = 0; i < record.size(); i++) {
        value(within, "#" + (i + 1), record.get(i), false);
      }
    } else {
      record.properties().forEach(field -> value(within, field.getKey(), field.getValue(), false));
    }
  }

  void endRow() {
    rows.add(new Line(rows.size() + 1, MAX_COLUMNS, false, List.copyOf(cells.values())));
    cells.clear();
    JobFile.requireFewEntries(file, rows.size());
  }

  Grid grid() {
    return Grid.of(List.copyOf(headings.values()), rows);
  }

  /** The lists within records that were not read, such as an order's operations. */
  Set<String> unread() {
    return unread;
  }

  private void value(String within, String path, JsonNode value, boolean listed) {
    if (path.startsWith("__") || path.contains(".__") || path.contains("@odata")) {
      return;
    } else if (value.isObject()) {
      value
          .properties()
          .forEach(field -> value(within, path + "." + field.getKey(), field.getValue(), listed));
    } else if (value.isArray()
        && value.size() == 2
        && value.get(0).isIntegralNumber()
        && value.get(1).isTextual()) {
      // A key and its name, as Odoo links to a record.
      value(within, path, value.get(1), listed);
    } else if (value.isArray()) {
      list(within, path, value);
    } else if (!listed || isRead(path)) {
      put(within, path, value);
    }
  }

  private void list(String within, String path, JsonNode items) {
    if (items.valueStream().noneMatch(JsonNode::isContainerNode)) {
      put(
          within,
          path,
          TextNode.valueOf(items.valueStream().map(RecordGrid::text).collect(joining(" "))));
    } else if (isRead(path) || named.stream().anyMatch(key -> key.startsWith(Heading.key(path)))) {
      Map<Integer, StringJoiner> joined = new HashMap<>();
      Map<Integer, Cell> before = new HashMap<>(cells);
      for (JsonNode item : items) {
        cells.clear();
        value(within, path, item, true);
        cells.forEach(
            (column, cell) ->
                joined.computeIfAbsent(column, first -> new StringJoiner(" ")).add(cell.text()));
      }
      cells.putAll(before);
      joined.forEach(
          (column, texts) -> cells.put(column, new Cell(column, texts.toString(), Cell.Look.TEXT)));
    } else if (unread.size() < 20) {
      unread.add(Message.excerpt(path));
    }
  }

  private boolean isRead(String path) {
    if (listsRead.size() > MAX_COLUMNS) {
      throw new Refusal("jobs.too-many-names", file, MAX_COLUMNS);
    }
    return listsRead.computeIfAbsent(
        path, first -> named.contains(Heading.key(path)) || Heading.of(path).has(Term.SERIAL));
  }

  /** A null has its column, since a flag that is null is not set. */
  private void put(String within, String path, JsonNode value) {
    String whole = within.isEmpty() ? path : within + "." + path;
    Heading heading =
        headings.computeIfAbsent(
            whole,
            first -> {
              Heading own = Heading.of(headings.size(), List.of(path));
              return new Heading(own.index(), whole, own.parts(), own.terms());
            });
    if (headings.size() > MAX_COLUMNS || whole.length() > MAX_COLUMNS) {
      throw new Refusal("jobs.too-many-names", file, MAX_COLUMNS);
    } else if (!value.isNull()) {
      cells.put(
          heading.index(),
          new Cell(
              heading.index(), text(value), value.isNumber() ? Cell.Look.NUMBER : Cell.Look.TEXT));
    }
  }

  private static String text(JsonNode value) {
    return value.isNull()
        ? ""
        : value.isBigDecimal() && Math.abs(value.decimalValue().scale()) < 30
            ? value.decimalValue().stripTrailingZeros().toPlainString()
            : CellText.clean(value.asText());
  }
}
