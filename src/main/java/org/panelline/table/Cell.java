package org.panelline.table;

/** A cell's text as it shows. Columns count from 0. */
public record Cell(int column, String text, Look look) {
  /** What the text alone does not tell. */
  public enum Look {
    TEXT,
    /** The file holds it as a number, so a point in it is a decimal point. */
    NUMBER,
    STRUCK,
    /** In a text file, it runs over several lines. */
    WRAPPED,
    /** It lies under the first row of a merged cell, whose text it has. */
    MERGED
  }
}
