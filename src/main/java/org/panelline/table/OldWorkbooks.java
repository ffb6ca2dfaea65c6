package org.panelline.table;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.apache.poi.hssf.record.BOFRecord;
import org.apache.poi.hssf.record.BoolErrRecord;
import org.apache.poi.hssf.record.BoundSheetRecord;
import org.apache.poi.hssf.record.CellValueRecordInterface;
import org.apache.poi.hssf.record.DateWindow1904Record;
import org.apache.poi.hssf.record.EOFRecord;
import org.apache.poi.hssf.record.ExtendedFormatRecord;
import org.apache.poi.hssf.record.FontRecord;
import org.apache.poi.hssf.record.FormatRecord;
import org.apache.poi.hssf.record.FormulaRecord;
import org.apache.poi.hssf.record.LabelRecord;
import org.apache.poi.hssf.record.LabelSSTRecord;
import org.apache.poi.hssf.record.MergeCellsRecord;
import org.apache.poi.hssf.record.NumberRecord;
import org.apache.poi.hssf.record.RecordFactoryInputStream;
import org.apache.poi.hssf.record.RowRecord;
import org.apache.poi.hssf.record.SSTRecord;
import org.apache.poi.hssf.record.StringRecord;
import org.apache.poi.hssf.record.common.FormatRun;
import org.apache.poi.hssf.record.common.UnicodeString;
import org.apache.poi.hssf.usermodel.HSSFWorkbook;
import org.apache.poi.poifs.filesystem.POIFSFileSystem;
import org.apache.poi.ss.usermodel.FormulaError;
import org.apache.poi.ss.util.CellRangeAddress;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Refusal;

/** The sheets of an XLS workbook, from POI's stream of its records. */
final class OldWorkbooks {
  private static final int MAX_SHEETS = 1000;

  private final String file;
  private final CellStyles styles;
  private final TableLimits limits;
  private final List<BoundSheetRecord> listed = new ArrayList<>();
  private final List<Table> tables = new ArrayList<>();
  private final BitSet hiddenRows = new BitSet();
  private SSTRecord texts = new SSTRecord();
  private Table.Builder table;
  private @Nullable FormulaRecord awaitingText;
  private int fonts;
  private int row;

  /** A chart's records lie within its sheet's. */
  private int depth;

  private boolean inSheets;

  private OldWorkbooks(String file) {
    this.file = file;
    styles = new CellStyles(file);
    limits = new TableLimits(file);
    table = new Table.Builder(limits);
  }

  static List<Table> read(String file, byte[] bytes) throws IOException {
    try (POIFSFileSystem parts = new POIFSFileSystem(new ByteArrayInputStream(bytes));
        InputStream in =
            parts.createDocumentInputStream(
                HSSFWorkbook.getWorkbookDirEntryName(parts.getRoot()))) {
      OldWorkbooks book = new OldWorkbooks(file);
      RecordFactoryInputStream records = new RecordFactoryInputStream(in, false);
      for (org.apache.poi.hssf.record.Record next = records.nextRecord();
          next != null;
          next = records.nextRecord()) {
        book.take(next);
      }
      if (book.depth != 0 || book.tables.size() < book.listed.size()) {
        throw new IOException("It is cut off");
      }
      return book.tables;
    }
  }

  private void take(Object next) {
    if (next instanceof BOFRecord) {
      depth++;
    } else if (next instanceof EOFRecord) {
      if (--depth == 0 && inSheets) {
        endSheet();
      }
      inSheets = true;
    } else if (!inSheets) {
      takeShared(next);
    } else if (depth == 1) {
      takeOfSheet(next);
    }
  }

  private void takeShared(Object next) {
    if (next instanceof BoundSheetRecord sheet) {
      listed.add(sheet);
      if (listed.size() > MAX_SHEETS) {
        throw new Refusal("sheet.too-intricate", file);
      }
    } else if (next instanceof SSTRecord shared) {
      texts = shared;
    } else if (next instanceof DateWindow1904Record dates) {
      styles.countFrom1904(dates.getWindowing() == 1);
    } else if (next instanceof FormatRecord format) {
      styles.addFormat(format.getIndexCode(), format.getFormatString());
    } else if (next instanceof ExtendedFormatRecord style) {
      styles.addStyle(style.getFormatIndex(), style.getFontIndex());
    } else if (next instanceof FontRecord font) {
      // The format has no font number 4.
      fonts += fonts == 4 ? 1 : 0;
      if (font.isStruckout()) {
        styles.addStrikingFont(fonts);
      }
      fonts++;
    }
  }

  private void takeOfSheet(Object next) {
    if (next instanceof RowRecord heights) {
      hiddenRows.set(heights.getRowNumber(), heights.getZeroHeight());
    } else if (next instanceof MergeCellsRecord merges) {
      for (int i = 0; i < merges.getNumAreas(); i++) {
        CellRangeAddress range = merges.getAreaAt(i);
        table.merge(range.getFirstColumn(), range.getFirstRow() + 1, range.getLastRow() + 1);
      }
    } else if (next instanceof StringRecord value && awaitingText != null) {
      addText(awaitingText, value.getString());
    } else if (next instanceof CellValueRecordInterface cell) {
      if (cell.getRow() != row) {
        endRow();
        row = cell.getRow();
      }
      takeCell(cell);
    }
  }

  private void takeCell(CellValueRecordInterface cell) {
    awaitingText = null;
    if (cell instanceof LabelSSTRecord shared) {
      styles.addText(
          table, cell.getColumn(), cell.getXFIndex(), runs(texts.getString(shared.getSSTIndex())));
    } else if (cell instanceof LabelRecord label) {
      addText(cell, label.getValue());
    } else if (cell instanceof NumberRecord number) {
      addNumber(cell, number.getValue());
    } else if (cell instanceof BoolErrRecord other) {
      addText(
          cell,
          other.isBoolean()
              ? String.valueOf(other.getBooleanValue())
              : FormulaError.forInt(other.getErrorValue()).getString());
    } else if (cell instanceof FormulaRecord formula) {
      switch (formula.getCachedResultTypeEnum()) {
        case NUMERIC -> addNumber(cell, formula.getValue());
        case BOOLEAN -> addText(cell, String.valueOf(formula.getCachedBooleanValue()));
        case ERROR -> addText(cell, FormulaError.forInt(formula.getCachedErrorValue()).getString());
        default -> awaitingText = formula;
      }
    }
  }

  private void addText(CellValueRecordInterface cell, String text) {
    styles.addText(table, cell.getColumn(), cell.getXFIndex(), RichText.plain(text));
  }

  private void addNumber(CellValueRecordInterface cell, double value) {
    styles.addNumber(table, cell.getColumn(), cell.getXFIndex(), String.valueOf(value));
  }

  private RichText runs(UnicodeString shared) {
    String whole = shared.getString();
    RichText.Builder text = new RichText.Builder();
    Boolean struck = null;
    for (int i = 0; i < shared.getFormatRunCount(); i++) {
      FormatRun run = shared.getFormatRun(i);
      text.run(
          whole.substring(
              text.length(),
              Math.max(text.length(), Math.min(whole.length(), run.getCharacterPos()))),
          struck);
      struck = styles.fontStrikes(run.getFontIndex());
    }
    text.run(whole.substring(text.length()), struck);
    return text.build();
  }

  private void endRow() {
    table.endRow(row + 1, TableLimits.MAX_COLUMNS, hiddenRows.get(row));
  }

  private void endSheet() {
    endRow();
    BoundSheetRecord sheet = BoundSheetRecord.orderByBofPosition(listed)[tables.size()];
    tables.add(table.build(sheet.getSheetname(), sheet.isHidden() || sheet.isVeryHidden(), ""));
    table = new Table.Builder(limits);
    hiddenRows.clear();
  }
}
