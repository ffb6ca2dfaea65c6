package org.panelline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.poi.hssf.record.DateWindow1904Record;
import org.apache.poi.hssf.usermodel.HSSFWorkbook;
import org.apache.poi.ss.usermodel.Cell;
import org.apache.poi.ss.usermodel.Font;
import org.apache.poi.ss.usermodel.FormulaError;
import org.apache.poi.ss.usermodel.RichTextString;
import org.apache.poi.ss.usermodel.Row;
import org.apache.poi.ss.usermodel.Sheet;
import org.apache.poi.ss.usermodel.Workbook;
import org.apache.poi.ss.util.CellRangeAddress;
import org.apache.poi.xssf.usermodel.XSSFWorkbook;

/**
 * A table in each form that people save one in. A row's cells are parted by "|", and "=== NAME"
 * begins a sheet. A cell "^" is merged with the one above, and "<" with the one to its left. Text
 * between two "~" is struck through, "{0.0}1" is a number in that format, and a row that begins
 * with "?" is hidden.
 */
public final class MadeTable {
  public static final List<String> FORMATS =
      List.of("csv", "xlsx", "xls", "html", "mhtml", "xml2003", "xlsx1904", "xls1904");

  private static final Pattern FORMATTED = Pattern.compile("\\{(.*)}(.*)");

  private final Map<String, List<List<String>>> sheets = new LinkedHashMap<>();
  private final Set<List<String>> hidden = Collections.newSetFromMap(new IdentityHashMap<>());

  public MadeTable(String text) {
    String name = "Sheet1";
    for (String line : text.lines().toList()) {
      if (line.startsWith("=== ")) {
        name = line.substring(4);
      } else {
        List<String> row = List.of(line.replaceFirst("^\\?", "").split("\\|", -1));
        sheets.computeIfAbsent(name, first -> new ArrayList<>()).add(row);
        if (line.startsWith("?")) {
          hidden.add(row);
        }
      }
    }
  }

  public byte[] bytes(String format) {
    return switch (format) {
      case "csv" -> csv(';').getBytes(UTF_8);
      case "html" -> html().getBytes(UTF_8);
      case "mhtml" -> archive().getBytes(UTF_8);
      case "xml2003" -> xml().getBytes(UTF_8);
      default -> workbook(format);
    };
  }

  public String csv(char separator) {
    return sheets.values().iterator().next().stream()
        .map(
            row ->
                row.stream()
                    .map(
                        cell ->
                            merged(cell)
                                ? ""
                                : cell.indexOf(separator) < 0 ? cell : '"' + cell + '"')
                    .collect(joining(String.valueOf(separator))))
        .collect(joining("\r\n", "", "\r\n"));
  }

  private String html() {
    return sheets.values().stream()
        .map(
            rows ->
                "<table>"
                    + markup(
                        rows,
                        row -> hidden.contains(row) ? "<tr style='display:none'>" : "<tr>",
                        "</tr>",
                        (cell, range) ->
                            "<td rowspan=%d colspan=%d>%s</td>"
                                .formatted(
                                    range.getLastRow() - range.getFirstRow() + 1,
                                    range.getLastColumn() - range.getFirstColumn() + 1,
                                    cell.replaceAll("~(.*?)~", "<s>$1</s>")))
                    + "</table>")
        .collect(joining("", "<html><body>", "</body></html>"));
  }

  private String archive() {
    StringBuilder quoted = new StringBuilder();
    for (byte each : html().getBytes(UTF_8)) {
      quoted
          .append(each < 0 || each == '=' ? "=%02X".formatted(each & 0xFF) : (char) each)
          .append(quoted.length() % 50 == 0 ? "=\r\n" : "");
    }
    return "MIME-Version: 1.0\r\n"
        + "Content-Type: multipart/related; boundary=\"B\"\r\n\r\n"
        + "--B\r\n"
        + "Content-Transfer-Encoding: quoted-printable\r\n"
        + "Content-Type: text/html\r\n\r\n"
        + quoted
        + "\r\n--B--\r\n";
  }

  private String xml() {
    List<String> styles = new ArrayList<>();
    String body =
        sheets.entrySet().stream()
            .map(
                sheet ->
                    "<Worksheet ss:Name='"
                        + sheet.getKey()
                        + "'><Table>"
                        + markup(
                            sheet.getValue(),
                            row -> hidden.contains(row) ? "<Row ss:Hidden='1'>" : "<Row>",
                            "</Row>",
                            (cell, range) -> {
                              Matcher number = FORMATTED.matcher(cell);
                              styles.add(
                                  "<Style ss:ID='s%d'>%s</Style>"
                                      .formatted(
                                          styles.size(),
                                          number.matches()
                                              ? "<NumberFormat ss:Format='"
                                                  + number.group(1)
                                                  + "'/>"
                                              : cell.matches("~[^~]*~")
                                                  ? "<Font ss:StrikeThrough='1'/>"
                                                  : ""));
                              return "<Cell ss:Index='%d' ss:MergeDown='%d' ss:StyleID='s%d'><Data ss:Type='%s'>%s</Data></Cell>"
                                  .formatted(
                                      range.getFirstColumn() + 1,
                                      range.getLastRow() - range.getFirstRow(),
                                      styles.size() - 1,
                                      number.matches() ? "Number" : "String",
                                      number.matches()
                                          ? number.group(2)
                                          : cell.replaceAll("^~([^~]*)~$", "$1")
                                              .replaceAll("~(.*?)~", "<S>$1</S>"));
                            })
                        + "</Table></Worksheet>")
            .collect(joining());
    return "<?xml version='1.0'?><Workbook xmlns='NS' xmlns:ss='NS'><Styles>"
            .replace("NS", "urn:schemas-microsoft-com:office:spreadsheet")
        + String.join("", styles)
        + "</Styles>"
        + body
        + "</Workbook>";
  }

  private static String markup(
      List<List<String>> rows,
      Function<List<String>, String> open,
      String close,
      BiFunction<String, CellRangeAddress, String> cell) {
    return IntStream.range(0, rows.size())
        .mapToObj(
            y ->
                IntStream.range(0, rows.get(y).size())
                    .filter(x -> !merged(rows.get(y).get(x)))
                    .mapToObj(x -> cell.apply(rows.get(y).get(x), range(rows, x, y)))
                    .collect(joining("", open.apply(rows.get(y)), close)))
        .collect(joining("\n"));
  }

  private byte[] workbook(String format) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Workbook book = format.startsWith("xlsx") ? new XSSFWorkbook() : new HSSFWorkbook()) {
      short from1904 = (short) (format.endsWith("1904") ? 1 : 0);
      if (book instanceof XSSFWorkbook modern) {
        modern.getCTWorkbook().getWorkbookPr().setDate1904(from1904 == 1);
      } else {
        ((DateWindow1904Record)
                ((HSSFWorkbook) book)
                    .getInternalWorkbook()
                    .findFirstRecordBySid(DateWindow1904Record.sid))
            .setWindowing(from1904);
      }
      sheets.forEach(
          (name, rows) -> {
            Sheet sheet = book.createSheet(name);
            for (int y = 0; y < rows.size(); y++) {
              Row row = sheet.createRow(y);
              row.setZeroHeight(hidden.contains(rows.get(y)));
              for (int x = 0; x < rows.get(y).size(); x++) {
                String text = rows.get(y).get(x);
                if (!merged(text) && !text.isEmpty()) {
                  fill(book, row.createCell(x), text);
                }
                if (!merged(text) && range(rows, x, y).getNumberOfCells() > 1) {
                  sheet.addMergedRegion(range(rows, x, y));
                }
              }
            }
          });
      book.write(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static void fill(Workbook book, Cell cell, String text) {
    Matcher number = FORMATTED.matcher(text);
    if (number.matches()) {
      cell.setCellValue(Double.parseDouble(number.group(2)));
      cell.setCellStyle(book.createCellStyle());
      cell.getCellStyle().setDataFormat(book.createDataFormat().getFormat(number.group(1)));
    } else if (text.matches("[1-9]\\d{0,8}")) {
      cell.setCellValue(Integer.parseInt(text));
    } else if (FormulaError.REF.getString().equals(text)) {
      cell.setCellErrorValue(FormulaError.REF.getCode());
    } else if (text.contains("~")) {
      Font struck = book.createFont();
      struck.setStrikeout(true);
      RichTextString runs = book.getCreationHelper().createRichTextString(text.replace("~", ""));
      if (text.matches("~[^~]*~")) {
        cell.setCellStyle(book.createCellStyle());
        cell.getCellStyle().setFont(struck);
      } else {
        runs.applyFont(text.indexOf('~'), text.lastIndexOf('~') - 1, struck);
      }
      cell.setCellValue(runs);
    } else {
      cell.setCellValue(text);
    }
  }

  private static CellRangeAddress range(List<List<String>> rows, int x, int y) {
    int right = x;
    int bottom = y;
    while (right + 1 < rows.get(y).size() && rows.get(y).get(right + 1).equals("<")) {
      right++;
    }
    while (bottom + 1 < rows.size()
        && x < rows.get(bottom + 1).size()
        && rows.get(bottom + 1).get(x).equals("^")) {
      bottom++;
    }
    return new CellRangeAddress(y, bottom, x, right);
  }

  private static boolean merged(String cell) {
    return cell.equals("^") || cell.equals("<");
  }
}
