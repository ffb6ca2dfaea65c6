package org.panelline.table;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.files.InputFiles;

/**
 * A CSV or XLSX table as people save it: any usual separator, a title above the header, empty rows,
 * and columns in any order under any of their usual names.
 */
public final class Sheet {
  public static final int MAX_ROWS = 100_000;
  private static final Pattern ROUNDED = Pattern.compile("\\d([.,]\\d+)?[eE]\\+\\d+");

  private Sheet() {}

  /** A column: what we call it, whether it must be there, and its names, the best first. */
  public record Column(String key, boolean required, List<String> names) {
    public static Column of(String key, boolean required, String... names) {
      return new Column(
          key,
          required,
          Stream.concat(Stream.of(key), Stream.of(names)).map(CellText::folded).toList());
    }
  }

  /**
   * A row with its number in the file. A column that the file lacks reads as empty.
   *
   * @param shifted all its cells, if it has more than the header. None of them can then be trusted
   * @param headings each column's name as the file has it, with any unit in brackets
   */
  public record Row(
      int number, Map<String, String> cells, List<String> shifted, Map<String, String> headings) {
    public String get(String key) {
      return cells.getOrDefault(key, "");
    }
  }

  public static List<Row> read(String file, byte[] bytes, List<Column> columns) {
    if (isWorkbook(bytes)) {
      return Workbooks.read(file, bytes, columns).orElseThrow(() -> noHeader(file, columns));
    }
    return InputFiles.readings(bytes, null).stream()
        .flatMap(text -> SeparatedText.read(file, text, columns).stream())
        .findFirst()
        .orElseThrow(() -> noHeader(file, columns));
  }

  public static List<Row> read(String file, String text, List<Column> columns) {
    return SeparatedText.read(file, text, columns).orElseThrow(() -> noHeader(file, columns));
  }

  /** It loads nothing of the spreadsheet library, which other files need not wait for. */
  public static boolean isWorkbook(byte[] bytes) {
    return bytes.length > 4 && bytes[0] == 'P' && bytes[1] == 'K' && bytes[2] == 3;
  }

  /** Refuses an ID that a spreadsheet has turned into a rounded number. */
  public static void requireUnrounded(String cell) {
    if (ROUNDED.matcher(cell).matches()) {
      throw new Refusal("sheet.exponent", Message.excerpt(cell));
    }
  }

  private static Refusal noHeader(String file, List<Column> columns) {
    return new Refusal(
        "sheet.no-header",
        file,
        columns.stream().filter(Column::required).map(Column::key).collect(joining(", ")));
  }
}
