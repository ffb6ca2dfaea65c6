package org.panelline.table;

import org.panelline.base.Refusal;

/** Counts what one file holds, over all of its sheets, and refuses it on passing a limit. */
final class TableLimits {
  static final int MAX_COLUMNS = 500;
  static final int MAX_CHARACTERS = 25_000_000;
  private static final int MAX_CELLS = 3_000_000;

  /** A spreadsheet's own limit, which an export may fill with empty rows. */
  private static final int MAX_LINES = 1 << 20;

  private final String file;
  private int lines;
  private int rows;
  private int cells;
  private long characters;

  TableLimits(String file) {
    this.file = file;
  }

  /** A line of text, even an empty one. */
  void line() {
    if (++lines > MAX_LINES) {
      throw new Refusal("sheet.too-many-lines", file, MAX_LINES);
    }
  }

  /** A filled row. A title and a header are allowed for. */
  void row() {
    if (++rows > Sheet.MAX_ROWS + Header.WITHIN) {
      throw tooLarge();
    }
  }

  /** A filled cell. A text that many cells share counts for each. */
  void cell(String text) {
    characters += text.length();
    if (++cells > MAX_CELLS || characters > MAX_CHARACTERS) {
      throw new Refusal("sheet.too-many-cells", file, MAX_CELLS, MAX_CHARACTERS);
    }
  }

  Refusal tooLarge() {
    return new Refusal("sheet.too-large", file, Sheet.MAX_ROWS, MAX_COLUMNS);
  }
}
