package org.panelline.quality;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Keyed;

/** A table that is written as its rows come. No text in it becomes a formula. */
public interface Table {
  /** A cell is a text, a number, a flag or null. */
  void row(List<@Nullable Object> cells) throws IOException;

  /** Rows that begin with the same cells. */
  default void rows(List<@Nullable Object> first, List<List<@Nullable Object>> rests)
      throws IOException {
    for (List<@Nullable Object> rest : rests) {
      List<@Nullable Object> cells = new ArrayList<>(first);
      cells.addAll(rest);
      row(cells);
    }
  }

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

    private static final byte[] END = {'\r', '\n'};
    private static final byte[] EMPTY = {','};
    private static final int MOST_KNOWN = 20_000;
    private final OutputStream out;

    /** Names, units and limits come again and again. Each has its comma before it. */
    private final Map<Object, byte[]> known = new HashMap<>();

    private final byte[] buffer = new byte[1 << 16];
    private int filled;

    public Csv(OutputStream out, List<String> header) throws IOException {
      this.out = out;
      write("\uFEFF".getBytes(UTF_8));
      row(new ArrayList<>(header));
    }

    @Override
    public void row(List<@Nullable Object> cells) throws IOException {
      rows(cells, List.of(List.of()));
    }

    @Override
    public void rows(List<@Nullable Object> first, List<List<@Nullable Object>> rests)
        throws IOException {
      ByteArrayOutputStream start = new ByteArrayOutputStream(256);
      for (int i = 0; i < first.size(); i++) {
        start.writeBytes(i == 0 ? encoded(first.get(0), true) : following(first.get(i)));
      }
      byte[] shared = start.toByteArray();
      for (List<@Nullable Object> rest : rests) {
        write(shared);
        for (Object cell : rest) {
          write(following(cell));
        }
        write(END);
      }
    }

    @Override
    public void finish() throws IOException {
      out.write(buffer, 0, filled);
      filled = 0;
      out.flush();
    }

    private void write(byte[] bytes) throws IOException {
      if (bytes.length > buffer.length - filled) {
        out.write(buffer, 0, filled);
        out.write(bytes);
        filled = 0;
      } else {
        System.arraycopy(bytes, 0, buffer, filled, bytes.length);
        filled += bytes.length;
      }
    }

    private byte[] following(@Nullable Object cell) throws IOException {
      byte[] bytes = cell == null ? EMPTY : known.get(cell);
      if (bytes == null) {
        if (known.size() == MOST_KNOWN) {
          known.clear();
        }
        bytes = encoded(cell, false);
        if (bytes.length < 200) {
          known.put(requireNonNull(cell), bytes);
        }
      }
      return bytes;
    }

    private static byte[] encoded(@Nullable Object cell, boolean first) throws IOException {
      StringBuilder text = new StringBuilder();
      CSVFormat.RFC4180.print(
          cell instanceof String given
              ? inert(given)
              : cell instanceof Double number
                  ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
                  : cell,
          text,
          first);
      return text.toString().getBytes(UTF_8);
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
