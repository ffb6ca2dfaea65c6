package org.panelline.quality;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.panelline.label.print.Pdf;
import org.panelline.label.print.Template;

/** A4 pages of text that fill from the top. */
final class TextPages {
  private static final double MARGIN = 18;
  private static final double WIDTH = 210 - 2 * MARGIN;
  private static final double BOTTOM = 274;
  private final List<List<Template.Element>> pages = new ArrayList<>();
  private double down = BOTTOM;
  private Runnable columnHeadings = () -> {};

  TextPages title(String text) {
    return line(8, new double[] {0}, text);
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
    return line(3.3, columns, cells);
  }

  /** A row that each further page repeats, until the next heading. */
  TextPages columns(double[] columns, String... names) {
    row(columns, names);
    columnHeadings = () -> row(columns, names);
    return this;
  }

  byte[] pdf(String footer) {
    return Pdf.render(
        IntStream.range(0, pages.size())
            .mapToObj(
                page ->
                    new Template(
                        "certificate",
                        210,
                        297,
                        Stream.concat(
                                pages.get(page).stream(),
                                Stream.of(
                                    cell(footer, 0, 282, 150, 2.8),
                                    cell(
                                        "Page " + (page + 1) + " of " + pages.size(),
                                        154,
                                        282,
                                        20,
                                        2.8)))
                            .toList()))
            .toList());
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
          .add(
              cell(
                  cells[i],
                  columns[i],
                  down,
                  (i + 1 < columns.length ? columns[i + 1] - 2 : WIDTH) - columns[i],
                  height));
    }
    down += height * 1.4;
    return this;
  }

  private static Template.Element cell(
      String text, double x, double y, double width, double height) {
    return new Template.Element(Template.Type.TEXT, text, MARGIN + x, y, width, height);
  }
}
