package org.panelline.quality;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.math.BigDecimal;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Keyed;

/** A table that is written as its rows come. No text in it becomes a formula. */
public interface Table {
  /** A cell is a text, a number, a flag or null. */
  void row(List<@Nullable Object> cells) throws IOException;

  /** A table that is not finished is no valid workbook, so a broken download shows. */
  void finish() throws IOException;

  /** The kinds of file. */
  enum Format implements Keyed {
    CSV,
    XLSX;

    public String mediaType() {
      return this == CSV
          ? "text/csv; charset=UTF-8"
          : "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";
    }

    Table open(OutputStream out, List<String> header) throws IOException {
      return this == CSV ? new Csv(out, header) : new Xlsx(out, header);
    }
  }

  /**
   * UTF-8 with a mark, which Excel needs. A text that a spreadsheet would compute gets an
   * apostrophe before it.
   */
  final class Csv implements Table {
    private static final Pattern FORMULA = Pattern.compile("[\\t\\r\\n]|\\s*[=+\\-@＝＋－＠]");

    /** Where the list separator is a semicolon, a cell may begin after one. */
    private static final Pattern INNER_FORMULA = Pattern.compile("([;\\t])(?=[\\s\"]*[=+\\-@])");

    private final CSVPrinter printer;

    public Csv(OutputStream out, List<String> header) throws IOException {
      Writer writer = new BufferedWriter(new OutputStreamWriter(out, UTF_8), 1 << 16);
      writer.write('\uFEFF');
      printer = new CSVPrinter(writer, CSVFormat.RFC4180);
      printer.printRecord(header);
    }

    @Override
    public void row(List<@Nullable Object> cells) throws IOException {
      for (Object cell : cells) {
        printer.print(
            cell instanceof String text
                ? inert(text)
                : cell instanceof Double number
                    ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
                    : cell);
      }
      printer.println();
    }

    @Override
    public void finish() throws IOException {
      printer.flush();
    }

    private static String inert(String text) {
      String inner =
          text.indexOf(';') < 0 && text.indexOf('\t') < 0
              ? text
              : INNER_FORMULA.matcher(text).replaceAll("$1'");
      return text.isEmpty()
              || Character.isLetterOrDigit(text.charAt(0))
              || !FORMULA.matcher(text).lookingAt()
          ? inner
          : "'" + inner;
    }
  }

  /**
   * Texts are inline, since a table of shared ones would grow in memory. A full sheet is followed
   * by another.
   */
  final class Xlsx implements Table {
    private static final int ROWS_PER_SHEET = 1_000_000;
    private final Workbook workbook;
    private final List<String> header;
    private Worksheet sheet;
    private int sheets;
    private int row;

    Xlsx(OutputStream out, List<String> header) {
      workbook = new Workbook(out, "PanelLine", null);
      workbook.setCompressionLevel(1);
      this.header = header;
      sheet = nextSheet();
    }

    @Override
    public void row(List<@Nullable Object> cells) throws IOException {
      if (row == ROWS_PER_SHEET) {
        sheet.finish();
        sheet = nextSheet();
      }
      row++;
      for (int column = 0; column < cells.size(); column++) {
        Object cell = cells.get(column);
        if (cell instanceof Number number) {
          sheet.value(row, column, number);
        } else if (cell instanceof Boolean flag) {
          sheet.value(row, column, flag);
        } else if (cell != null) {
          sheet.inlineString(row, column, cell.toString());
        }
      }
      if (row % 10_000 == 0) {
        sheet.flush();
      }
    }

    @Override
    public void finish() throws IOException {
      workbook.finish();
    }

    private Worksheet nextSheet() {
      Worksheet next = workbook.newWorksheet("Sheet" + ++sheets);
      next.freezePane(0, 1);
      for (int column = 0; column < header.size(); column++) {
        next.width(column, 18);
        next.inlineString(0, column, header.get(column));
      }
      row = 0;
      return next;
    }
  }
}
