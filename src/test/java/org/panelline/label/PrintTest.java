package org.panelline.label;

import static org.assertj.core.api.Assertions.assertThat;
import static org.panelline.Problems.assertRefused;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.panelline.Bench;
import org.panelline.Zbar;
import org.panelline.label.picture.Pictures;
import org.panelline.label.picture.Symbol;
import org.panelline.label.picture.SymbolReader;
import org.panelline.label.print.Fonts;
import org.panelline.label.print.Pdf;
import org.panelline.label.print.Template;
import org.panelline.label.print.Zpl;

class PrintTest {
  private static final Map<String, Template> TEMPLATES = Template.load(Optional.empty());

  @Test
  void noTextBecomesAPrinterCommand() {
    String zpl =
        zpl(
            TEMPLATES
                .get("carton")
                .filled(Map.of("job", "A^XZ~JA_{id}工", "label", "^XZ>8~", "id", "C-1")),
            203);
    assertThat(zpl)
        .containsOnlyOnce("^XZ")
        .doesNotContain("~")
        .contains("^FH_^FDJob A_5EXZ_7EJA_5F{id}_E5_B7_A5^FS", "^FD>:><XZ>08>=^FS")
        .doesNotContain("Lot");
  }

  @Test
  void everyModelsCartonLabelIsReadByAnotherReaderAndOurOwn(@TempDir Path folder) throws Exception {
    List<String> texts =
        Bench.CATALOG.all().stream()
            .map(spec -> "C-00000012/" + spec.model() + "/" + spec.packing().panelsPerCarton())
            .toList();
    List<Template> labels =
        texts.stream()
            .map(
                text ->
                    TEMPLATES.get("carton").filled(Map.of("label", text, "job", "工单 \u0007 (1)")))
            .toList();
    assertThat(labels)
        .allSatisfy(
            label -> assertThat(zpl(label, 203)).as("bars of two dots").contains("^BY2^BCN"));
    assertThat(Zbar.read(pdf(labels), folder)).isEqualTo(texts);
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path page : files.filter(file -> file.toString().endsWith(".png")).toList()) {
        assertThat(SymbolReader.read(Pictures.decode("p", Files.readAllBytes(page))))
            .extracting(Symbol::text)
            .hasSize(1)
            .isSubsetOf(texts);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"152,^BY3^", "203,^BY4^", "300,^BY6^", "600,'^GB24,756,24^'"})
  void anSsccHasGs1sBarWidthAndZplsRangeIsKept(int dpi, String bars) {
    Template pallet = TEMPLATES.get("pallet");
    assertThat(zpl(pallet.filled(Map.of("sscc", "095212340000000013")), dpi)).contains(bars);
    assertThat(zpl(pallet.filled(Map.of("id", "P-1")), dpi)).containsPattern("\\^BY([2-9]|10)\\^");
  }

  @Test
  void barsThatAreDrawnAsBoxesReadAsTheSscc() throws IOException {
    BufferedImage picture = new BufferedImage(2400, 200, BufferedImage.TYPE_BYTE_GRAY);
    Graphics2D paper = picture.createGraphics();
    paper.fillRect(0, 0, 2400, 200);
    paper.setColor(Color.BLACK);
    String zpl = zpl(TEMPLATES.get("pallet").filled(Map.of("sscc", "095212340000000013")), 600);
    Pattern.compile("\\^FO(\\d+),\\d+\\^GB(\\d+),")
        .matcher(zpl)
        .results()
        .forEach(
            box ->
                paper.fillRect(
                    Integer.parseInt(box.group(1)), 20, Integer.parseInt(box.group(2)), 160));
    ByteArrayOutputStream png = new ByteArrayOutputStream();
    ImageIO.write(picture, "png", png);
    assertThat(SymbolReader.read(Pictures.decode("p", png.toByteArray())))
        .singleElement()
        .extracting(Symbol::text)
        .asString()
        .endsWith("00095212340000000013");
  }

  @Test
  void barsOfOneDotAreRefused() {
    Template badge = TEMPLATES.get("badge").filled(Map.of("label", "X".repeat(30)));
    assertRefused("print.too-long", () -> zpl(badge, 203));
    assertRefused("print.too-long", () -> pdf(List.of(badge)));
    assertThat(zpl(badge, 300)).contains("^BY2^");
  }

  @Test
  void aBadTemplateIsRefusedWithItsLine(@TempDir Path plant) throws IOException {
    Files.writeString(
        Files.createDirectories(plant.resolve("labels/print")).resolve("slot.yaml"),
        "width-mm: 50\nheight-mm: 20\nelements:\n  - {text: '{serial}', x: 1, y: 1, height: 4}");
    assertThat(assertRefused("print.unknown-field", () -> Template.load(Optional.of(plant))))
        .contains("line 4");
    assertRefused(
        "print.too-long",
        () -> zpl(TEMPLATES.get("slot").filled(Map.of("label", "X".repeat(70))), 203));
  }

  private static String zpl(Template label, int dpi) {
    return Zpl.render(label, dpi, Fonts.in(List.of()));
  }

  private static byte[] pdf(List<Template> labels) {
    return Pdf.render(labels, Fonts.in(List.of()));
  }
}
