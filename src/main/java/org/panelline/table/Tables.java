package org.panelline.table;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.regex.Pattern;
import org.panelline.base.Message;
import org.panelline.base.Problem;
import org.panelline.base.Refusal;

/** Tells a table's format by its content, whatever its name, and reads it. */
public final class Tables {
  private static final Pattern WEB_PAGE =
      Pattern.compile(
          "(?is)\\s*(<\\?xml[^>]*>\\s*)?(<!--.{0,500}?-->\\s*){0,5}<(!doctype"
              + " html|html|head|meta|style|body|table|div)\\b");

  private Tables() {}

  /** It loads nothing of the spreadsheet library, which other files need not wait for. */
  public static boolean isWorkbook(byte[] bytes) {
    return isZip(bytes)
        || (bytes.length > 8 && ByteBuffer.wrap(bytes).getLong() == 0xD0CF11E0A1B11AE1L);
  }

  /** Whether a text that begins like XML is a web page or a spreadsheet. */
  public static boolean isMarkedUp(String text) {
    return WEB_PAGE.matcher(text).lookingAt() || XmlWorkbooks.is(text);
  }

  public static List<Grid> ofWorkbook(String file, byte[] bytes, Header header) {
    List<Table> sheets;
    try {
      sheets = isZip(bytes) ? Workbooks.read(file, bytes) : OldWorkbooks.read(file, bytes);
    } catch (IOException | RuntimeException e) {
      // The libraries meet a damaged file with all kinds of unchecked exceptions.
      throw Problem.behind(e)
          .orElseGet(
              () ->
                  new Refusal(
                      "sheet.bad-workbook", file, Message.excerpt(String.valueOf(e.getMessage()))));
    }
    return grids(sheets, header);
  }

  public static List<Grid> ofText(String file, String text, Header header) {
    if (text.indexOf('\0') >= 0) {
      throw new Refusal("sheet.binary", file);
    }
    return grids(
        XmlWorkbooks.is(text)
            ? XmlWorkbooks.read(file, text)
            : WEB_PAGE.matcher(text).lookingAt() || WebTables.isArchive(text)
                ? WebTables.read(file, text)
                : List.of(SeparatedText.read(file, text, header)),
        header);
  }

  private static List<Grid> grids(List<Table> tables, Header header) {
    List<Table> filled = tables.stream().filter(table -> !table.lines().isEmpty()).toList();
    return filled.stream()
        .flatMap(table -> header.grids(table, filled.size() > 1).stream())
        .toList();
  }

  private static boolean isZip(byte[] bytes) {
    return bytes.length > 4 && bytes[0] == 'P' && bytes[1] == 'K' && bytes[2] == 3;
  }
}
