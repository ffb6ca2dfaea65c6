package org.panelline.table;

import org.jspecify.annotations.Nullable;

/**
 * A cell's text, of which parts may be struck through.
 *
 * @param kept what is left where the cell's own font is plain
 * @param spared what is left where the cell's own font strikes
 */
record RichText(String whole, String kept, String spared) {
  static RichText plain(String text) {
    return new RichText(text, text, "");
  }

  /** A part that is struck through was replaced by the rest. With no rest, the cell is struck. */
  void addTo(Table.Builder table, int column, boolean fontStrikes) {
    String rest = fontStrikes ? spared : kept;
    table.cell(
        column, rest.isBlank() ? whole : rest, rest.isBlank() ? Cell.Look.STRUCK : Cell.Look.TEXT);
  }

  /** Takes a text run by run. */
  static final class Builder {
    private final StringBuilder whole = new StringBuilder();
    private final StringBuilder kept = new StringBuilder();
    private final StringBuilder spared = new StringBuilder();

    /** {@code struck} is absent for a run in the cell's own font. */
    void run(String text, @Nullable Boolean struck) {
      whole.append(text);
      kept.append(struck == null || !struck ? text : "");
      spared.append(struck != null && !struck ? text : "");
    }

    int length() {
      return whole.length();
    }

    RichText build() {
      String all = whole.toString();
      return new RichText(
          all,
          kept.length() == all.length() ? all : kept.toString(),
          spared.length() == all.length() ? all : spared.toString());
    }
  }
}
