package org.panelline.label;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.panelline.Problems.assertRefused;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.panelline.Readers;
import org.panelline.Sweep;
import org.panelline.base.Message;
import org.panelline.files.YamlValue;
import org.panelline.label.picture.Pictures;
import org.panelline.label.picture.Symbol;
import org.panelline.label.print.Fonts;
import org.panelline.label.print.LabelUse;
import org.panelline.label.print.Pdf;
import org.panelline.label.print.Template;
import org.panelline.label.print.Zpl;
import org.panelline.plant.Customers;
import org.panelline.plant.LineFile;
import org.panelline.plant.LineSetup;
import org.panelline.station.print.LabelSamples;
import org.panelline.station.print.LabelTrial;

/** The elements that customers' labels have, and the trial of each template at the start. */
class TemplatesTest {
  private static final String GS = "\u001D";
  private static final String HEAD = "width-mm: 100\nheight-mm: 60\n";
  private static final Fonts NO_FONT = Fonts.in(List.of());

  @TempDir Path plant;

  @Test
  void otherReadersReadEverySymbolOfTheExamples() throws Exception {
    Readers readers = new Readers(plant);
    int symbols = 0;
    for (String example : List.of("signage", "contract-manufacturer")) {
      LineFile line = LineFile.read(Path.of("docs/examples", example, "line.yaml"));
      assertThat(new LabelTrial(LineSetup.real(line)).warnings())
          .extracting(Message::text)
          .isEmpty();
      for (String name :
          line.templates().keySet().stream()
              .filter(name -> name.matches("display|.*-carton"))
              .toList()) {
        Template template = line.templates().get(name);
        Template label = template.filled(new LabelSamples(line, template).ordinary());
        assertThat(readers.symbols(readers.draw(Pdf.render(List.of(label), line.fonts())), true))
            .containsExactlyInAnyOrderElementsOf(label.symbols());
        symbols += label.symbols().size();
      }
    }
    assertThat(symbols).isEqualTo(6);
  }

  @Test
  void identifiersGetTheirSeparatorsAndAnEmptyFieldDropsOnlyItsOwn() throws IOException {
    Map<String, String> fields =
        Map.of(
            "lot", "Ab-1", "date", "2027-01-31", "net-kg", "39.7", "quantity", "18", "order", "");
    assertThat(
            symbol(
                "{datamatrix: '(400){order}(10){lot}(11){date}(3102){net-kg}(30){quantity}',"
                    + " format: gs1",
                fields))
        .isEqualTo("10Ab-1" + GS + "11270131" + "3102003970" + "3018");
    assertThat(symbol("{gs1: '10{lot}30{quantity}'", fields)).isEqualTo("10Ab-1" + GS + "3018");
    assertThat(symbol("{qr: '(K){order}(1T){lot}(Q){quantity}', format: ecia", fields))
        .isEqualTo("[)>\u001E06" + GS + "1TAb-1" + GS + "Q18\u001E\u0004");
    assertThat(symbol("{qr: '(1T){lot}', format: ecia", Map.of("lot", "A(Q)9")))
        .contains("1TA(Q)9\u001E");
    for (String lot : List.of("with space", "批次", "X".repeat(21))) {
      assertRefused(
          "print.bad-gs1",
          () -> template("{gs1: '(10){lot}', x: 5, y: 5, height: 9}").filled(Map.of("lot", lot)));
    }
  }

  @Test
  void anyTextInASquareSymbolReadsBackAsItWas() throws IOException {
    Random random = new Random(21);
    List<String> alphabets = List.of("0123456789", "ABCXYZ019 ", "abcXYZ-_/.%^~>*", "工单é€A1");
    for (int round = 0; round < 40; round += Sweep.STEP) {
      String alphabet = alphabets.get(round % alphabets.size());
      String text =
          random
              .ints(1 + random.nextInt(60), 0, alphabet.length())
              .mapToObj(at -> alphabet.substring(at, at + 1))
              .collect(joining("", "x", "x"));
      String type = round % 8 < 4 ? "datamatrix" : "qr";
      byte[] picture =
          Pdf.picture(
              template("{" + type + ": '{job}', x: 5, y: 5, width: 40}")
                  .filled(Map.of("job", text)),
              NO_FONT);
      assertThat(Pictures.symbols("label", picture))
          .extracting(Symbol::text)
          .as(type)
          .containsExactly(text);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {qr: '{job}', text: a, x: 1, y: 1, width: 20}          | print.element-type
          {qr: '{job}', x: 1, y: 50, width: 20}                  | print.past-edge
          {qr: '(ZZZ){job}', format: ecia, x: 1, y: 1, width: 9} | print.bad-identifier
          {gs1: '(05){job}', x: 1, y: 1, height: 9}              | print.bad-identifier
          {line: 0.3, x: 1, y: 1}                                | print.line-direction
          {image: carton.yaml, x: 1, y: 1, width: 9}             | picture.unknown-format
          {text: '{sscc}', x: 1, y: 1, height: 9}                | print.unknown-field
          """)
  void aBadElementIsRefusedWithItsLine(String element, String code) {
    assertThat(assertRefused(code, () -> template(element))).contains("carton.yaml", "line 4");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{code128: '{label}', x: 5, y: 5, width: 20, height: 9}",
        "{qr: '{id}', x: 5, y: 5, width: 4}",
        "{gs1: '(01){model}', x: 5, y: 5, height: 9}",
        "{code128: '工{job}', x: 5, y: 5, height: 9}"
      })
  void aTemplateThatCanNeverPrintIsRefusedByName(String element) throws IOException {
    template(element);
    assertThatThrownBy(() -> trial(""))
        .hasMessageContaining("\"carton\" in labels/print can never print");
  }

  @Test
  void oneThatFailsOnlyAtItsLongestGetsAWarning() throws IOException {
    Map.of(
            "{code128: '{order}', x: 5, y: 5, width: 60, height: 9}",
            "does not fit in 60 mm",
            "{qr: '{serials}', x: 5, y: 5, width: 10}",
            "does not fit in 10 mm",
            "{text: '{address}', x: 5, y: 5, width: 40, height: 4}",
            "The text at x 5, y 5 does not fit",
            "{code128: '{id}', x: 1, y: 5, height: 9}",
            "quiet zone",
            "{qr: '{id}', x: 5, y: 5, width: 20}\n  - {text: '{id}', x: 20, y: 9, height: 4}",
            "quiet zone")
        .forEach(
            (element, words) -> {
              template(element);
              assertThat(trial("")).singleElement().asString().contains("\"carton\"", words);
            });
    write(
        "carton",
        HEAD
            + "longest: {order: 12}\n"
            + "elements: [{code128: '{order}', x: 6, y: 5, width: 60, height: 9}]");
    assertThat(trial("")).isEmpty();
  }

  @Test
  void aTemplateIsChosenByCustomerAndProductAndAnUnusedOneIsNamed() {
    Stream.of("of-product", "of-customer", "of-both", "spare")
        .forEach(
            name -> write(name, HEAD + "elements: [{text: '{label}', x: 5, y: 5, height: 4}]"));
    String settings =
        """
        products: {A: {model: P500QVN04.0, labels: {carton: of-product}}, B: {model: P500QVF01.0}}
        customers: {C: {name: Cee Ltd, labels: {carton: of-customer}, products: {B: {labels: {carton: of-both}}}}, D: {}}
        """;
    Customers customers = line(settings).customers();
    assertThat(
            Stream.of("cee ltd/A", "c/B", "D/A", "D/B", "stranger/A")
                .map(pair -> pair.split("/"))
                .map(
                    pair ->
                        customers.template(LabelUse.CARTON, customers.get(pair[0]), "", pair[1])))
        .containsExactly("of-customer", "of-both", "of-product", "carton", "of-product");
    assertThat(trial(settings)).singleElement().asString().contains("\"spare\"", "never printed");
    assertRefused("print.field-not-for", () -> line("customers: {C: {labels: {pallet: spare}}}"));
    assertRefused(
        "print.unknown-template", () -> line("customers: {C: {labels: {carton: sapre}}}"));
  }

  @Test
  void aLabelWithoutARequiredFieldIsNotPrinted() {
    write("carton", HEAD + "required: [order]\nelements: [{text: '{id}', x: 5, y: 5, height: 4}]");
    assertRefused(
        "print.required", () -> line("").templates().get("carton").filled(Map.of("id", "C-1")));
  }

  @Test
  void chineseIsEmbeddedAndDrawnAndALackOfItIsSaid() throws Exception {
    Readers readers = new Readers(plant);
    Template label =
        template("{text: 'Job {job}', x: 5, y: 5, height: 8}").filled(Map.of("job", "国际-國際"));
    assertThat(readers.text(Pdf.render(List.of(label), NO_FONT)))
        .contains("Job ??-??", "fonts-wqy-microhei");
    Fonts system = LineFile.defaults().fonts();
    assumeTrue(
        System.getenv("CI") != null || system.lackOfChinese().isEmpty(),
        "Skipped: install fonts-wqy-microhei");
    assertThat(readers.text(Pdf.render(List.of(label), system)).strip()).isEqualTo("Job 国际-國際");
    assertThat(Zpl.render(label, 203, system)).contains("^GFA").doesNotContain("^FD");
    Files.writeString(plant.resolve("font.ttf"), "no font");
    assertRefused("print.bad-font", () -> line("font: font.ttf"));
  }

  private String symbol(String start, Map<String, String> fields) {
    return template(start + ", x: 5, y: 5, width: 40, height: 40}").filled(fields).symbols().get(0);
  }

  private Template template(String element) {
    return Template.read(write("carton", HEAD + "elements:\n  - " + element));
  }

  private Path write(String name, String text) {
    try {
      return Files.writeString(
          Files.createDirectories(plant.resolve("labels/print")).resolve(name + ".yaml"), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private LineFile line(String settings) {
    return LineFile.read(YamlValue.parse("line", settings), Optional.of(plant));
  }

  private List<String> trial(String settings) {
    return new LabelTrial(LineSetup.real(line(settings)))
        .warnings().stream().map(Message::text).toList();
  }
}
