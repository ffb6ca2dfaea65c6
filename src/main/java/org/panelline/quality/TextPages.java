package org.panelline.quality;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Audience;
import org.panelline.base.Message;
import org.panelline.label.print.DataFormat;
import org.panelline.label.print.Fonts;
import org.panelline.label.print.Pdf;
import org.panelline.label.print.Template;
import org.panelline.label.print.TextLines;

/** A4 pages of text that fill from the top, in one language. */
final class TextPages {
  private static final double MARGIN = 18;
  private static final double WIDTH = 210 - 2 * MARGIN;
  private static final double BOTTOM = 274;
  private static final double LETTERS = 3.3;

  /** A cell is set smaller until it is this much of its size, and only then takes more lines. */
  private static final double SQUEEZE = 0.8;

  private final Audience reader;
  private final Fonts fonts;
  private final List<List<Template.Element>> pages = new ArrayList<>();
  private double down = BOTTOM;
  private Runnable columnHeadings = () -> {};

  TextPages(Audience reader, Fonts fonts) {
    this.reader = reader;
    this.fonts = fonts;
  }

  /** One of the documents' own texts. */
  String say(String code, @Nullable Object... values) {
    return reader.say(Message.of(code, values));
  }

  TextPages title(String text) {
    return line(8, new double[] {0}, text);
  }

  /** At the top right of the first page. */
  TextPages barcode(String text) {
    pages
        .get(0)
        .add(
            new Template.Element(Template.Type.CODE128, text, MARGIN + WIDTH - 76, MARGIN, 76, 11));
    return this;
  }

  TextPages heading(String text) {
    columnHeadings = () -> {};
    down = down + 20 > BOTTOM ? BOTTOM : down + 4;
    return line(4.8, new double[] {0}, text);
  }

  TextPages text(String text) {
    return row(new double[] {0}, text);
  }

  /** A line that belongs to the row above. */
  TextPages remark(String text) {
    return row(new double[] {4}, text);
  }

  /** {@code columns} are where the cells begin, in millimetres. */
  TextPages row(double[] columns, String... cells) {
    List<List<String>> lines =
        IntStream.range(0, cells.length)
            .mapToObj(
                i ->
                    TextLines.wrap(
                        cells[i], widthOf(columns, i), LETTERS * SQUEEZE, Integer.MAX_VALUE))
            .toList();
    for (int i = 0; i < lines.stream().mapToInt(List::size).max().orElse(1); i++) {
      int number = i;
      line(
          LETTERS,
          columns,
          lines.stream()
              .map(cell -> number < cell.size() ? cell.get(number) : "")
              .toArray(String[]::new));
    }
    return this;
  }

  /** A row that each further page repeats, until the next heading. */
  TextPages columns(double[] columns, String... names) {
    row(columns, names).rule();
    columnHeadings = () -> row(columns, names).rule();
    return this;
  }

  TextPages rule() {
    pages
        .get(pages.size() - 1)
        .add(
            new Template.Element(
                Template.Type.LINE,
                "",
                MARGIN,
                down - 0.4,
                WIDTH,
                0.15,
                new Template.Style(DataFormat.PLAIN, 1, 0.15, null)));
    down += 0.8;
    return this;
  }

  byte[] pdf(String footer) {
    return Pdf.render(
        IntStream.range(0, pages.size())
            .mapToObj(
                page ->
                    new Template(
                        "document",
                        210,
                        297,
                        Stream.concat(
                                pages.get(page).stream(),
                                Stream.of(
                                    cell(footer, 0, 282, 148, 2.8),
                                    cell(
                                        say("document.page", page + 1, pages.size()),
                                        150,
                                        282,
                                        24,
                                        2.8)))
                            .toList()))
            .toList(),
        fonts);
  }

  private TextPages line(double height, double[] columns, String... cells) {
    if (down + height > BOTTOM) {
      pages.add(new ArrayList<>());
      down = MARGIN;
      columnHeadings.run();
    }
    for (int i = 0; i < cells.length; i++) {
      pages
          .get(pages.size() - 1)
          .add(cell(cells[i], columns[i], down, widthOf(columns, i), height));
    }
    down += height * 1.4;
    return this;
  }

  private static double widthOf(double[] columns, int column) {
    return (column + 1 < columns.length ? columns[column + 1] - 2 : WIDTH) - columns[column];
  }

  private static Template.Element cell(
      String text, double x, double y, double width, double height) {
    return new Template.Element(Template.Type.TEXT, text, MARGIN + x, y, width, height);
  }
}
