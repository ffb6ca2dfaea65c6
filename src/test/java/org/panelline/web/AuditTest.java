package org.panelline.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.panelline.Factory.expect;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.test.common.http.TestHTTPResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URLEncoder;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.text.PDFTextStripper;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.junit.jupiter.api.Test;
import org.panelline.Api;
import org.panelline.Bench;
import org.panelline.Factory;
import org.panelline.access.Role;
import org.panelline.emulator.panel.Defect;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.files.Json;
import org.panelline.process.Answer;
import org.panelline.quality.Trace;

@QuarkusTest
class AuditTest {
  private static final String MODEL = "P645HW03 V0";

  @TestHTTPResource("/")
  URI root;

  @Inject Factory factory;

  @Test
  void aRecallFindsEachUnitByLotCartonSlotAndPeriod() {
    Api api = factory.api(root, Role.AUDITOR);
    factory.offer("job,model,qty,lot\nRECALL," + MODEL + ",3,Lot-9");
    factory.scan("IN", "JOB/RECALL");
    factory.scan("IN", "BOX/B-77");
    Instant from = factory.clock.now();
    List<String> early =
        factory.passed("RECALL", MODEL, 2).stream().map(EmulatedPanel::serial).toList();
    Instant between = factory.clock.now().plusSeconds(1);
    factory.clock.sleep(Duration.ofMinutes(1));
    String late = factory.passed("RECALL", MODEL, 1).get(0).serial();
    Function<String, List<String>> found =
        query -> api.get("units?" + query).ok().findValuesAsText("serial");

    Stream.of("lot=lot-9", "supplierCarton=b-77", "q=recall", "equipment=final+meter&from=" + from)
        .forEach(
            query ->
                assertThat(found.apply(query))
                    .as(query)
                    .containsExactly(early.get(0), early.get(1), late));
    assertThat(found.apply("equipment=RACK/1&from=" + from)).containsExactly(early.get(0), late);
    assertThat(found.apply("equipment=FINAL&from=" + from + "&to=" + between)).isEqualTo(early);
    assertThat(
            found.apply(
                "equipment=RACK/02&from="
                    + from.plusSeconds(1200)
                    + "&to="
                    + from.plusSeconds(1260)))
        .as("a minute in the middle of its stay")
        .containsExactly(early.get(1));
    assertThat(
            found.apply(
                "q="
                    + late.substring(2).toLowerCase(Locale.ROOT)
                    + "&station=final&operator=Operator+1&outcome=pass"))
        .containsExactly(late);
    assertThat(found.apply("q=recall&outcome=fail")).isEmpty();
  }

  @Test
  void aHoldBlocksPackingCertificatesAndShippingUntilEachHoldIsReleased() {
    Api api = factory.api(root, Role.SUPERVISOR);
    String job = factory.job(MODEL, 24);
    List<String> serials = factory.onRecordAsPassed(job, MODEL, 13);
    String pallet = factory.pack("PACK-11", serials.subList(0, 12)).subject();
    String load = ((Trace.OfGroup) factory.trace(pallet)).in();
    List<String> holds =
        Stream.of(Map.of("lot", job, "reason", "optical"), Map.of("id", job, "reason", "other"))
            .map(body -> api.post("holds", body).ok().get("subject").asText())
            .toList();
    assertThat(api.get("places?lot=" + job).ok())
        .extracting(place -> place.get("pallet").asText() + " " + place.get("held"))
        .containsExactly("null 1", pallet + " 12");
    for (String hold : holds) {
      expect("unit.held", factory.scan("PACK-11", serials.get(12)));
      assertThat(api.get("certificates?id=" + load).code()).isEqualTo("certificate.held");
      assertThat(api.post("loads/" + load + "/ship", Map.of()).code()).isEqualTo("hold.inside");
      api.post("holds/" + hold + "/release", Map.of("reason", "other", "note", "Checked")).ok();
    }
    assertThat(text(api.get("certificates?id=" + load)))
        .contains(serials.subList(0, 12))
        .contains("EMULATED")
        .doesNotContain(serials.get(12));
    api.post("loads/" + load + "/ship", Map.of("reference", "DN-1")).ok();
    assertThat(((Trace.OfUnit) factory.trace(serials.get(12))).events().toString())
        .contains("release", "Checked", "token supervisor");
  }

  @Test
  void yieldCountsFirstFailuresAndNoStationError() {
    String model = "T650HVN04.1";
    factory.clock.sleep(Duration.ofSeconds(1));
    Instant from = factory.clock.now();
    String job = factory.job(model, 4);
    factory.passed(job, model, 2);
    EmulatedPanel bad =
        factory.identified(
            job, model, traits -> Defect.OVER_CURRENT.afflict(traits, Bench.CATALOG.get(model)));
    factory.test("ON", bad);
    EmulatedPanel unlucky = factory.identified(job, model, traits -> {});
    assertThat(factory.scan("ON", unlucky.label()).status())
        .as("it is not on the fixture")
        .isEqualTo(Answer.Status.ERROR);

    Api api = factory.api(root, Role.AUDITOR);
    JsonNode figures = api.get("yield?model=" + model + "&from=" + from).ok();
    assertThat(
            Stream.of("judged", "firstPass", "good", "open", "stationErrors")
                .map(name -> figures.get(name).asInt()))
        .containsExactly(3, 2, 2, 1, 1);
    assertThat(figures.at("/causes/0/cause").asText()).startsWith("power-on: vdd-current");
    assertThat(
            api.get("series?measurement=final-test/contrast&model=" + model + "&from=" + from)
                .ok()
                .get("count")
                .asInt())
        .isEqualTo(2);
    assertThat(api.get("certificates?id=" + bad.serial()).code())
        .isEqualTo("certificate.not-passed");
  }

  @Test
  void markupAndFormulasStayTextInPagesPdfsAndExports() throws Exception {
    String job = "=1+1<script>alert(1)</script>";
    String lot = "@SUM(A1)\"><img src=x>";
    String serial = "=CMD<b>(1)";
    Api api = factory.api(root, Role.ADMIN);
    factory.offer(Json.write(Map.of("id", job, "model", MODEL, "quantity", 2, "lot", lot)));
    EmulatedPanel panel = factory.passed(job, MODEL, 1).get(0);
    // No packaged grammar lets such a serial in, but a plant's own may.
    factory.seed().join(job, Bench.CATALOG.get(MODEL), List.of(serial), 0);
    assertThat(text(api.get("certificates?id=" + panel.serial())))
        .contains(job, lot, "White luminance", "EMULATED");
    api.post("holds", Map.of("lot", lot, "reason", "other", "note", "<i>note</i>")).ok();
    factory.offer("job,model,qty\n<u>bad</u>,P1,1");
    factory.scan("ON", "<svg onload=x>");

    String query = URLEncoder.encode(lot, UTF_8);
    for (String page :
        List.of(
            "/",
            "/stations/IN",
            "/stations/ON",
            "/trace?id=" + panel.serial(),
            "/trace?id=" + URLEncoder.encode(job, UTF_8),
            "/trace?id=" + URLEncoder.encode(serial, UTF_8),
            "/trace?id=%3Cb%3E",
            "/search?q=" + query,
            "/recall?lot=" + query,
            "/holds",
            "/mes",
            "/mes/messages/" + factory.unit(panel).mes().get(0).messageId())) {
      assertThat(api.get(page).text())
          .as(page)
          .contains("&lt;")
          .doesNotContain("<script>", "<img src=x", "<b>(", "<i>note", "<u>", "<svg onload");
    }
    assertThat(api.get("exports/units.csv?lot=" + query).expect(200).text())
        .contains("'" + job, "'@SUM", "'" + serial)
        .doesNotContainPattern("(?m)(^|,)\"?[=@]");
    assertThat(api.get("exports/readings.csv?lot=" + query).text())
        .contains("'" + job, "white-luminance")
        .doesNotContainPattern("(?m)(^|,)\"?[=@]");
    try (ReadableWorkbook workbook =
        new ReadableWorkbook(
            new ByteArrayInputStream(api.get("exports/units.xlsx?lot=" + query).bytes()))) {
      List<Cell> cells =
          workbook.getFirstSheet().read().stream()
              .flatMap(row -> row.stream())
              .filter(Objects::nonNull)
              .toList();
      assertThat(cells).extracting(Cell::getText).contains(job, lot, serial);
      assertThat(cells).extracting(Cell::getType).doesNotContain(CellType.FORMULA);
    }
  }

  static String text(Api.Reply reply) {
    return text(reply.expect(200).bytes());
  }

  static String text(byte[] pdf) {
    try (PDDocument document = Loader.loadPDF(pdf)) {
      return new PDFTextStripper().getText(document);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
