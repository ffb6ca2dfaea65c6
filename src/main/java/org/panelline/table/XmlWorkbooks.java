package org.panelline.table;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.files.Xml;

/** The sheets of an "XML Spreadsheet 2003", which many ERPs write under the name .xls. */
final class XmlWorkbooks {
  private static final String NAMESPACE = "urn:schemas-microsoft-com:office:spreadsheet";
  private static final Pattern ROOT = Pattern.compile("<(\\w+:)?Workbook\\b[^>]*" + NAMESPACE);

  private final CellStyles styles;
  private final Map<String, Integer> styleById = new HashMap<>();

  private XmlWorkbooks(String file, Xml book) {
    styles = new CellStyles(file);
    for (Xml style : book.find("Style")) {
      int number = styleById.size();
      // Its own numbers must not be taken for built-in formats.
      int format = 1000 + number;
      style.children("NumberFormat").stream()
          .map(code -> attribute(code, "Format"))
          .filter(code -> code.matches(".*[0@].*"))
          .forEach(code -> styles.addFormat(format, code));
      if (style.children("Font").stream()
          .anyMatch(font -> attribute(font, "StrikeThrough").equals("1"))) {
        styles.addStrikingFont(number);
      }
      if (styleById.putIfAbsent(attribute(style, "ID"), number) == null) {
        styles.addStyle(format, number);
      }
    }
  }

  static boolean is(String text) {
    String start = text.substring(0, Math.min(text.length(), 2000));
    return start.stripLeading().startsWith("<") && ROOT.matcher(start).find();
  }

  static List<Table> read(String file, String text) {
    Xml root = Xml.parse(file, text);
    XmlWorkbooks book = new XmlWorkbooks(file, root);
    TableLimits limits = new TableLimits(file);
    try {
      return root.children("Worksheet").stream().map(sheet -> book.sheet(sheet, limits)).toList();
    } catch (IllegalArgumentException e) {
      throw new Refusal(
          "sheet.bad-workbook", file, Message.excerpt(String.valueOf(e.getMessage())));
    }
  }

  private Table sheet(Xml sheet, TableLimits limits) {
    Table.Builder table = new Table.Builder(limits);
    int number = 0;
    for (Xml row : sheet.find("Row")) {
      number = number(row, "Index", number + 1);
      int column = 0;
      for (Xml cell : row.children("Cell")) {
        column = Math.max(1, number(cell, "Index", column + 1));
        int style =
            styleById.getOrDefault(
                attribute(cell, "StyleID"), styleById.getOrDefault(attribute(row, "StyleID"), -1));
        for (Xml data : cell.children("Data")) {
          add(table, column - 1, style, data);
        }
        table.merge(column - 1, number, number + number(cell, "MergeDown", 0));
        column += number(cell, "MergeAcross", 0);
      }
      table.endRow(number, TableLimits.MAX_COLUMNS, attribute(row, "Hidden").equals("1"));
    }
    return table.build(
        attribute(sheet, "Name"),
        sheet.find("Visible").stream().anyMatch(state -> state.text().contains("Hidden")),
        "");
  }

  private void add(Table.Builder table, int column, int style, Xml data) {
    if (attribute(data, "Type").equals("Number")) {
      styles.addNumber(table, column, style, data.text());
      return;
    }
    String whole = data.text();
    List<Xml> struck = data.find("S");
    struck.forEach(part -> part.element().setTextContent(""));
    styles.addText(
        table,
        column,
        style,
        struck.isEmpty() ? RichText.plain(whole) : new RichText(whole, data.text(), data.text()));
  }

  private static int number(Xml element, String name, int otherwise) {
    String text = attribute(element, name);
    return text.isEmpty() ? otherwise : Integer.parseInt(text);
  }

  private static String attribute(Xml element, String name) {
    return element.element().getAttributeNS(NAMESPACE, name);
  }
}
