package org.panelline.table;

import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.Iterator;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.panelline.base.Message;
import org.panelline.base.Refusal;

/** A table in text. Its separator is the one under which its first rows have the best header. */
final class SeparatedText {
  /** The characters in which a header must begin to show. */
  private static final int TRIED = 100_000;

  private SeparatedText() {}

  static Table read(String file, String text, Header header) {
    String first = text.stripLeading();
    first = first.substring(0, Math.min(first.length(), TRIED));
    char best = ',';
    int most = -1;
    for (char separator : ",;\t|".toCharArray()) {
      TableLimits limits = new TableLimits(file);
      Table.Builder start = new Table.Builder(limits);
      Refusal broken = null;
      try {
        split(file, new RowCounter(first, separator, limits), start, Header.WITHIN);
      } catch (Refusal refusal) {
        broken = refusal;
      }
      int score =
          broken != null && start.rows() == 0
              ? -1
              : header.score(start.build("", false, "").lines());
      best = score > most ? separator : best;
      most = Math.max(most, score);
    }
    TableLimits limits = new TableLimits(file);
    Table.Builder table = new Table.Builder(limits);
    split(file, new RowCounter(text, best, limits), table, Integer.MAX_VALUE);
    return table.build("", false, String.valueOf(best));
  }

  private static void split(String file, RowCounter text, Table.Builder table, int rows) {
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(text.separator)
            .setIgnoreEmptyLines(false)
            .setIgnoreSurroundingSpaces(text.separator != '\t')
            .setTrailingData(true)
            .get();
    int line = 1;
    try (CSVParser parser = CSVParser.parse(text, format)) {
      Iterator<CSVRecord> records = parser.iterator();
      while (table.rows() < rows && records.hasNext()) {
        CSVRecord record = records.next();
        text.endRow();
        for (int column = 0; column < record.size(); column++) {
          String cell = record.get(column);
          table.cell(
              column,
              cell,
              cell.contains("\n") || cell.contains("\r") ? Cell.Look.WRAPPED : Cell.Look.TEXT);
        }
        table.endRow(line, record.size(), false);
        line = (int) parser.getCurrentLineNumber() + 1;
      }
    } catch (IOException | UncheckedIOException e) {
      throw new Refusal("file.at", file, line, Message.of("sheet.open-quote"));
    }
  }

  /** The parser holds a whole row before it shows any of it, so an endless one is stopped here. */
  private static final class RowCounter extends StringReader {
    /** Those within quotes count too, and one cell may list all of a job's serials. */
    private static final int MAX_SEPARATORS = 2 * Sheet.MAX_ROWS;

    private final char separator;
    private final TableLimits limits;
    private int separators;

    RowCounter(String text, char separator, TableLimits limits) {
      super(text);
      this.separator = separator;
      this.limits = limits;
    }

    @Override
    public int read(char[] buffer, int offset, int length) throws IOException {
      int count = super.read(buffer, offset, length);
      for (int i = offset; i < offset + count; i++) {
        separators += buffer[i] == separator ? 1 : 0;
      }
      if (separators > MAX_SEPARATORS) {
        throw limits.tooLarge();
      }
      return count;
    }

    void endRow() {
      separators = 0;
      limits.line();
    }
  }
}
