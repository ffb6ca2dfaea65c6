package org.panelline.table;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.panelline.MadeWorkbook.row;
import static org.panelline.Problems.assertRefused;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.panelline.MadeWorkbook;

class WorkbooksTest {
  private static final List<Wanted> COLUMNS = List.of(Wanted.of("value", true));
  private static final String MODEL = "<row><c t='s'><v>0</v></c></row>";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          <c t='s'><v>0</v></c>                      | P500QVN04.0
          <c s='1'><v>46400.75</v></c>               | 2027-01-13
          <c s='1'><v>46399.99999999999</v></c>      | 2027-01-13
          <c s='2'><v>42</v></c>                     | 00042
          <c><v>1.100000000000000089</v></c>         | 1.1
          <c><v>1.44E3</v></c>                       | 1440
          <c><v>12345678901234567</v></c>            | 1.234567E+16
          <c><f>2*4</f><v>8</v></c>                  | 8
          <c t='str'><f>A1</f><v>WO-1</v></c>        | WO-1
          <c t='inlineStr'><is><r><t>WO</t></r><r><t>-2</t></r><rPh><t>x</t></rPh></is></c> | WO-2
          """)
  void aCellReadsAsItShows(String cell, String shown) {
    assertThat(values(book("<row>" + cell + "</row>"))).containsExactly(shown);
  }

  @Test
  void aStrictWorkbookThatCountsFrom1904ReadsAlike() {
    MadeWorkbook strict =
        book("<row><c s='1'><v>44938</v></c></row>")
            .replacing(MadeWorkbook.INDEX, "date1904='0'", "date1904='true'")
            .changing(
                xml ->
                    xml.replaceAll(
                        "schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006",
                        "purl.oclc.org/ooxml/$1"));
    assertThat(values(strict)).containsExactly("2027-01-13");
  }

  @Test
  void aChineseDateFormatIsKnownByItsNumberAlone() {
    MadeWorkbook book =
        book("<row><c s='1'><v>46400</v></c></row>")
            .replacing(MadeWorkbook.STYLES, "numFmtId='14'", "numFmtId='31'");
    assertThat(values(book)).containsExactly("2027-01-13");
  }

  /** Filling each row up to its last cell would make 330 million cells. */
  @Test
  void anEmptyCellInTheLastColumnIsNoCell() {
    String row = "<row><c><v>1</v></c><c r='XFD1'/></row>";
    assertThat(values(book(row.repeat(20_000)))).hasSize(20_000);
    assertRefused("sheet.too-large", () -> values(book("<row><c r='XFD2'><v>1</v></c></row>")));
  }

  @Test
  void aSharedTextCountsForEachCellThatShowsIt() {
    MadeWorkbook book =
        book(MODEL.repeat(800)).replacing(MadeWorkbook.TEXTS, "P500QVN04.0", "x".repeat(32_000));
    assertRefused("sheet.too-many-cells", () -> values(book));
  }

  @Test
  void partsAreCountedAsTheyUnpack() {
    assertRefused("sheet.unpacks-too-large", () -> values(book("<a/>".repeat(8_000_000))));
    MadeWorkbook manyParts = book(MODEL);
    IntStream.range(0, 1000).forEach(n -> manyParts.with("xl/media/" + n + ".png", ""));
    assertRefused("sheet.unpacks-too-large", () -> values(manyParts));
    MadeWorkbook manyTexts =
        book(MODEL).replacing(MadeWorkbook.TEXTS, "</sst>", "<si/>".repeat(1_000_000) + "</sst>");
    assertRefused("sheet.too-many-texts", () -> values(manyTexts));
  }

  @Test
  void markupThatAParserWouldHoldWholeIsRefused() {
    assertThat(
            List.of(
                "<!--" + " ".repeat(2 << 20) + "-->",
                "<a>".repeat(70),
                IntStream.range(0, 2001).mapToObj(n -> "<a" + n + "/>").collect(joining())))
        .allSatisfy(rows -> assertRefused("sheet.too-intricate", () -> values(book(rows))));
  }

  @Test
  void aDamagedWorkbookIsRefusedAsThat() {
    assertThat(
            List.of(
                Arrays.copyOf(book(MODEL).bytes(), 500),
                book("<row><c t='s'><v>1</v></c></row>").bytes(),
                book("<row>").bytes(),
                book(MODEL).replacing(MadeWorkbook.TEXTS, "<sst", "<!DOCTYPE sst><sst").bytes()))
        .allSatisfy(
            bytes -> assertRefused("sheet.bad-workbook", () -> Sheet.read("f", bytes, COLUMNS)));
  }

  private static MadeWorkbook book(String rows) {
    return new MadeWorkbook(row("value") + rows);
  }

  private static List<String> values(MadeWorkbook book) {
    return Sheet.read("f", book.bytes(), COLUMNS).rows().stream()
        .map(row -> row.get("value"))
        .toList();
  }
}
