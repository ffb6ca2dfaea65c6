package org.panelline.table;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.panelline.base.Message;

/** A row's filled cells. Their texts are kept as one, since a table may have millions. */
public final class Line {
  private static final List<Cell.Look> LOOKS = List.of(Cell.Look.values());

  private final int number;
  private final int width;
  private final boolean hidden;
  private final String text;
  private final int[] columns;
  private final int[] ends;
  private final byte[] looks;

  /** {@code width} counts empty cells too. The cells may be in any order. */
  public Line(int number, int width, boolean hidden, List<Cell> cells) {
    this.number = number;
    this.width = width;
    this.hidden = hidden;
    List<Cell> sorted = new ArrayList<>(cells);
    sorted.sort(Comparator.comparingInt(Cell::column));
    columns = new int[sorted.size()];
    ends = new int[sorted.size()];
    looks = new byte[sorted.size()];
    StringBuilder all = new StringBuilder();
    for (int i = 0; i < columns.length; i++) {
      Cell cell = sorted.get(i);
      columns[i] = cell.column();
      ends[i] = all.append(cell.text()).length();
      looks[i] = (byte) LOOKS.indexOf(cell.look());
    }
    text = all.toString();
  }

  /** Its number in the file, from 1. */
  public int number() {
    return number;
  }

  public boolean hidden() {
    return hidden;
  }

  public boolean has(int column) {
    return Arrays.binarySearch(columns, column) >= 0;
  }

  public String get(int column) {
    int at = Arrays.binarySearch(columns, column);
    return at < 0 ? "" : textAt(at);
  }

  public Cell.Look look(int column) {
    int at = Arrays.binarySearch(columns, column);
    return at < 0 ? Cell.Look.TEXT : LOOKS.get(looks[at]);
  }

  public List<Cell> cells() {
    List<Cell> cells = new ArrayList<>(columns.length);
    for (int at = 0; at < columns.length; at++) {
      cells.add(new Cell(columns[at], textAt(at), LOOKS.get(looks[at])));
    }
    return cells;
  }

  /** Its cells in one short text, to quote. */
  public String excerpt() {
    return Message.excerpt(
        cells().stream().limit(8).map(cell -> Message.excerpt(cell.text())).collect(joining(" ")));
  }

  public boolean readsAs(Line other) {
    return text.equals(other.text)
        && Arrays.equals(columns, other.columns)
        && Arrays.equals(ends, other.ends);
  }

  int width() {
    return width;
  }

  int lastColumn() {
    return columns.length == 0 ? -1 : columns[columns.length - 1];
  }

  boolean hasDigit() {
    return CellText.hasDigit(text);
  }

  boolean wraps() {
    for (byte look : looks) {
      if (LOOKS.get(look) == Cell.Look.WRAPPED) {
        return true;
      }
    }
    return false;
  }

  private String textAt(int at) {
    return text.substring(at == 0 ? 0 : ends[at - 1], ends[at]);
  }
}
