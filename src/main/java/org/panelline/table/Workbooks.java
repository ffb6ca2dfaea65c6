package org.panelline.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javax.xml.stream.XMLStreamException;
import org.apache.poi.openxml4j.exceptions.InvalidFormatException;
import org.apache.poi.openxml4j.opc.OPCPackage;
import org.apache.poi.openxml4j.opc.PackagePart;
import org.apache.poi.openxml4j.opc.PackageRelationship;
import org.apache.poi.openxml4j.opc.PackagingURIHelper;
import org.apache.poi.ss.util.CellRangeAddress;
import org.apache.poi.ss.util.CellReference;
import org.panelline.base.Refusal;

/**
 * The sheets of an XLSX workbook. POI finds the parts. They are then streamed: POI's model of a
 * workbook takes some thirty times their size in memory, and its streaming reader tells of no
 * merged cell, hidden row or font.
 */
final class Workbooks {
  private static final int MAX_SHARED_TEXTS = 1_000_000;
  private static final int MAX_SHEETS = 1000;

  private final String file;
  private final WorkbookParts parts;
  private final List<Listed> sheets = new ArrayList<>();
  private final List<RichText> sharedTexts = new ArrayList<>();
  private final CellStyles styles;

  private record Listed(String name, boolean hidden, PackagePart part) {}

  private Workbooks(String file, WorkbookParts parts)
      throws IOException, InvalidFormatException, XMLStreamException {
    this.file = file;
    this.parts = parts;
    styles = new CellStyles(file);
    OPCPackage archive = OPCPackage.open(parts);
    PackagePart book =
        archive.getPart(
            link(archive.getRelationships(), "officeDocument")
                .orElseThrow(() -> new InvalidFormatException("It has no sheets")));
    readIndex(book);
    Optional<PackagePart> looks = linked(book, "styles");
    if (looks.isPresent()) {
      readStyles(looks.get());
    }
    Optional<PackagePart> texts = linked(book, "sharedStrings");
    if (texts.isPresent()) {
      readSharedTexts(texts.get());
    }
  }

  static List<Table> read(String file, byte[] bytes) throws IOException {
    try (WorkbookParts parts = new WorkbookParts(file, bytes)) {
      Workbooks book = new Workbooks(file, parts);
      TableLimits limits = new TableLimits(file);
      List<Table> tables = new ArrayList<>();
      for (Listed sheet : book.sheets) {
        tables.add(book.readSheet(sheet, limits));
      }
      return tables;
    } catch (InvalidFormatException | XMLStreamException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  private void readIndex(PackagePart book)
      throws IOException, InvalidFormatException, XMLStreamException {
    try (WorkbookParts.Cursor xml = parts.open(book)) {
      while (xml.nextWithin(0)) {
        if (xml.depth() == 2 && xml.name().equals("workbookPr")) {
          styles.countFrom1904(isTrue(xml.attribute("date1904")));
        } else if (xml.name().equals("sheet") && !xml.attribute("id").isEmpty()) {
          sheets.add(
              new Listed(
                  xml.attribute("name"),
                  !List.of("", "visible").contains(xml.attribute("state")),
                  book.getRelatedPart(book.getRelationship(xml.attribute("id")))));
        }
        if (sheets.size() > MAX_SHEETS) {
          throw parts.tooIntricate();
        }
      }
    }
  }

  /** Years of pasting can swell this part to many megabytes. */
  private void readStyles(PackagePart part) throws IOException, XMLStreamException {
    try (WorkbookParts.Cursor xml = parts.open(part)) {
      String section = "";
      int font = -1;
      while (xml.nextWithin(0)) {
        section = xml.depth() == 2 ? xml.name() : section;
        if (section.equals("numFmts") && xml.name().equals("numFmt")) {
          styles.addFormat(number(xml.attribute("numFmtId"), 0), xml.attribute("formatCode"));
        } else if (section.equals("cellXfs") && xml.name().equals("xf")) {
          styles.addStyle(number(xml.attribute("numFmtId"), 0), number(xml.attribute("fontId"), 0));
        } else if (section.equals("fonts") && xml.name().equals("font")) {
          font++;
        } else if (section.equals("fonts") && xml.name().equals("strike") && xml.isOn("val")) {
          styles.addStrikingFont(font);
        }
      }
    }
  }

  private void readSharedTexts(PackagePart part) throws IOException, XMLStreamException {
    long characters = 0;
    try (WorkbookParts.Cursor xml = parts.open(part)) {
      while (xml.nextWithin(0)) {
        if (xml.name().equals("si")) {
          RichText text = xml.runs();
          sharedTexts.add(text);
          characters += text.whole().length();
        }
        if (sharedTexts.size() > MAX_SHARED_TEXTS || characters > TableLimits.MAX_CHARACTERS) {
          throw new Refusal(
              "sheet.too-many-texts", file, MAX_SHARED_TEXTS, TableLimits.MAX_CHARACTERS);
        }
      }
    }
  }

  /** A row or a cell that does not give its place follows the one before. */
  private Table readSheet(Listed sheet, TableLimits limits) throws IOException, XMLStreamException {
    Table.Builder table = new Table.Builder(limits);
    try (WorkbookParts.Cursor xml = parts.open(sheet.part())) {
      int number = 0;
      while ((!sheet.hidden() || table.rows() < 2) && xml.nextWithin(0)) {
        if (xml.depth() == 3 && xml.name().equals("row")) {
          number = number(xml.attribute("r"), number + 1);
          boolean hidden = isTrue(xml.attribute("hidden"));
          int column = -1;
          while (xml.nextChildOf(3)) {
            column = column(xml.attribute("r"), column + 1);
            readCell(xml, table, column);
          }
          table.endRow(number, TableLimits.MAX_COLUMNS, hidden);
        } else if (xml.name().equals("mergeCell")) {
          CellRangeAddress range = CellRangeAddress.valueOf(xml.attribute("ref"));
          table.merge(range.getFirstColumn(), range.getFirstRow() + 1, range.getLastRow() + 1);
        }
      }
    }
    return table.build(sheet.name(), sheet.hidden(), "");
  }

  /** A formula reads as the value that was saved with it. */
  private void readCell(WorkbookParts.Cursor cell, Table.Builder table, int column)
      throws XMLStreamException {
    String type = cell.attribute("t");
    int style = number(cell.attribute("s"), 0);
    String value = "";
    boolean formula = false;
    for (int depth = cell.depth(); cell.nextChildOf(depth); ) {
      formula |= cell.name().equals("f");
      if (cell.name().equals("v")) {
        value = cell.text().strip();
      } else if (cell.name().equals("is")) {
        styles.addText(table, column, style, cell.runs());
        type = "inlineStr";
      }
    }
    if (value.isEmpty() || type.equals("inlineStr")) {
      table.cell(
          column, formula && type.matches("n?") ? CellStyles.UNCALCULATED : "", Cell.Look.TEXT);
      return;
    }
    switch (type) {
      case "s" -> styles.addText(table, column, style, sharedTexts.get(Integer.parseInt(value)));
      case "b" ->
          styles.addText(table, column, style, RichText.plain(String.valueOf(isTrue(value))));
      case "", "n" -> styles.addNumber(table, column, style, value);
      default -> styles.addText(table, column, style, RichText.plain(value));
    }
  }

  private static boolean isTrue(String value) {
    return value.equals("1") || value.equals("true");
  }

  private static int column(String reference, int otherwise) {
    int letters = 0;
    while (letters < Math.min(4, reference.length()) && reference.charAt(letters) >= 'A') {
      letters++;
    }
    return letters == 0
        ? otherwise
        : CellReference.convertColStringToIndex(reference.substring(0, letters));
  }

  private static int number(String text, int otherwise) {
    return text.isEmpty() ? otherwise : Integer.parseInt(text);
  }

  /** Some programs link a part that they leave out when it is empty. */
  private static Optional<PackagePart> linked(PackagePart book, String kind)
      throws InvalidFormatException {
    Optional<PackageRelationship> link = link(book.getRelationships(), kind);
    return link.isEmpty()
        ? Optional.empty()
        : Optional.ofNullable(
            book.getPackage()
                .getPart(PackagingURIHelper.createPartName(link.get().getTargetURI())));
  }

  /** Strict workbooks have other addresses for the same kinds of link. */
  private static Optional<PackageRelationship> link(
      Iterable<PackageRelationship> links, String kind) {
    for (PackageRelationship link : links) {
      if (link.getRelationshipType().endsWith("/" + kind)) {
        return Optional.of(link);
      }
    }
    return Optional.empty();
  }
}
