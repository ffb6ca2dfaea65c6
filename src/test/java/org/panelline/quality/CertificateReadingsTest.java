package org.panelline.quality;

import static org.assertj.core.api.Assertions.assertThat;

import io.quarkus.test.common.http.TestHTTPResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.text.PDFTextStripper;
import org.junit.jupiter.api.Test;
import org.panelline.Api;
import org.panelline.Factory;
import org.panelline.access.Role;
import org.panelline.base.Audience;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.label.print.Fonts;
import org.panelline.panel.Metric;
import org.panelline.plant.LineSetup;
import org.panelline.process.Answer;

/** Readings that are marginal, deviated or "at least", from the emulated meter to every output. */
@QuarkusTest
class CertificateReadingsTest {
  @TestHTTPResource("/")
  URI root;

  @Inject Factory factory;
  @Inject LineSetup setup;

  @Test
  void noOutputHidesThem() throws Exception {
    String job = factory.job(Factory.LIMITED, 4);
    List<EmulatedPanel> panels =
        Stream.of(3470.0, 4000.0, 4100.0, 9e6)
            .map(
                contrast ->
                    factory.readyToAge(
                        job,
                        Factory.LIMITED,
                        traits -> {
                          traits.values.put(Metric.CONTRAST, contrast);
                          traits.curve =
                              traits.curve.withFloor(Math.min(4.5, contrast % 1000 / 150 + 1));
                        }))
            .toList();
    factory.age(
        panels,
        63,
        panel -> assertThat(factory.test("FINAL", panel).status()).isEqualTo(Answer.Status.PASS));
    String load =
        ((Trace.OfGroup)
                factory.trace(
                    factory
                        .pack("PACK-10", panels.stream().map(EmulatedPanel::serial).toList())
                        .subject()))
            .in();

    String deviation = "Limit loosened under the deviation: DEV-7";
    assertThat(factory.certificate(panels.get(0).serial(), setup.file()))
        .containsPattern("Contrast 3[45]\\d\\d min 3400 marginal")
        .contains(deviation, "VCOM trim: pass")
        .doesNotContain("vdd-", "final-test");
    assertThat(factory.certificate(panels.get(3).serial(), setup.file()))
        .contains("Contrast at least");
    assertThat(factory.certificate(load, setup.file()))
        .containsPattern("Final test: contrast 3[45]\\d\\d to \\d+ min 3400 3, 1 marginal")
        .containsPattern("Final test: contrast at least \\d+ min 3400 1")
        .containsOnlyOnce("Final test: flicker")
        .contains("each unit's own", deviation)
        .doesNotContain("vdd-", "final-test");

    Api auditor = factory.api(root, Role.AUDITOR);
    String chart = "/quality?model=" + Factory.LIMITED + "&measurement=";
    assertThat(auditor.get(chart + "final-test/contrast").words())
        .contains("3 readings", "is known: 1.", "Marginal: 1.");
    assertThat(auditor.get(chart + "power-on/vdd-current-black").words())
        .contains("Judged under a deviation: 4.");
    assertThat(auditor.get(chart + "final-test/flicker").words())
        .contains("a limit of its own", "Cpk –")
        .doesNotContain("limits changed");
    assertThat(
            auditor.get("exports/readings.csv?q=" + job).text().lines().findFirst().orElseThrow())
        .endsWith(",unit,min,max");
    assertThat(auditor.get("exports/readings.csv?columns=all&q=" + job).text())
        .contains(",max,marginal,deviation,instruments", ",false,DEV-7,")
        .containsPattern("contrast,3\\d+,,,3400,,true,,\"?bridge .*meter ")
        .contains(",at-least,");
  }

  @Test
  void eachLaterPageRepeatsTheHeadingsOfItsColumns() throws IOException {
    double[] columns = {0, 50};
    TextPages pages =
        new TextPages(Audience.PROGRAMS, Fonts.in(List.of()))
            .heading("Units")
            .columns(columns, "Serial", "Carton");
    IntStream.range(0, 130).forEach(row -> pages.row(columns, "S" + row, "C"));
    try (PDDocument pdf = Loader.loadPDF(pages.pdf(""))) {
      assertThat(new PDFTextStripper().getText(pdf).lines().filter("Serial Carton"::equals))
          .hasSize(pdf.getNumberOfPages())
          .hasSize(3);
    }
  }
}
