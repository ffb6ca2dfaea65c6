package org.panelline.mes.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.panelline.Problems.assertSays;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.panelline.SpecFiles;
import org.panelline.files.YamlValue;
import org.panelline.job.JobOrder;
import org.panelline.panel.Freight;
import org.panelline.plant.LineFile;

/** A job's product, and its customer's order, part and address, in each format. */
class SalesFieldsTest {
  private static final LineFile LINE =
      line(
          """
          products: {DSP-65: {model: P650QVN01.0}, DSP-65B: {model: P650QVN01.0, customer: ACME}}
          mes: {materials: {'4711': DSP-65}}
          """);

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Job,Model,Qty,Ship via,Customer,Customer PO,Customer part no,Ship to\n"
            + "J,DSP-65,6,Truck,ACME,PO-1,AC-9,\"Dock 7\n"
            + "Rotterdam\"",
        "Auftrag;Material;Menge;Versandart;Kunde;Kundenbestellnummer;Kundenartikelnummer;Lieferadresse\n"
            + "J;0004711;6;LKW;ACME;PO-1;AC-9;Dock 7, Rotterdam",
        "工单号,型号,料号,数量,运输方式,客户,客户订单号,客户料号,收货地址\n"
            + "J,P650QVN01.0,DSP-65,6,陆运,ACME,PO-1,AC-9,\"Dock 7, Rotterdam\"",
        "Work order,Item,Qty,Freight,Customer,PO no,Customer item,Address 1,Address 2\n"
            + "J,dsp-65,6,road,ACME,PO-1,AC-9,Dock 7,Rotterdam",
        "{\"id\": \"J\", \"product\": \"DSP-65\", \"quantity\": 6, \"freight\": \"road\","
            + " \"customer\": \"ACME\", \"customerOrder\": \"PO-1\", \"customerPart\": \"AC-9\","
            + " \"shipTo\": {\"street\": \"Dock 7\", \"city\": \"Rotterdam\"}}"
      })
  void aTableOrJsonGivesThem(String file) {
    assertSale(read(LINE, file).jobs().get(0));
  }

  @Test
  void b2mmlGivesThemAsParameters() {
    String parameters =
        Map.of(
                "Freight",
                "Road",
                "Customer",
                "ACME",
                "CustomerOrder",
                "PO-1",
                "customer-part",
                "AC-9",
                "ShipTo",
                "Dock 7, Rotterdam")
            .entrySet()
            .stream()
            .map(
                each ->
                    "<SegmentParameter><ID>%s</ID><Value><ValueString>%s</ValueString></Value></SegmentParameter>"
                        .formatted(each.getKey(), each.getValue()))
            .collect(joining());
    assertSale(
        read(
                LINE,
                "<OperationsSchedule><OperationsRequest><ID>J</ID><SegmentRequirement>"
                    + parameters
                    + "<MaterialRequirement><MaterialDefinitionID>DSP-65</MaterialDefinitionID><Quantity>6</Quantity></MaterialRequirement></SegmentRequirement></OperationsRequest></OperationsSchedule>")
            .jobs()
            .get(0));
  }

  @Test
  void whatOnlyLooksLikeThemIsNotTaken() {
    JobOrder job =
        read(
                LINE,
                "Job,Model,Qty,PO,Supplier address,Email address,Surface,Charge\n"
                    + "J,P650QVN01.0,6,PO-1,Hsinchu,a@b.example,Road,12.50")
            .jobs()
            .get(0);
    assertThat(job.sale()).isEqualTo(JobOrder.Sale.NONE);
    assertThat(job.freight()).isEqualTo(Freight.SEA);
    assertThat(job.lot()).isNull();
    assertThat(read(LINE, "Auftrag;Material;Menge;Charge\nJ;4711;6;0000471108").jobs().get(0).lot())
        .isEqualTo("0000471108");
    assertSays(
        "jobs.two-columns",
        read(LINE, "Job,Model,Material,Qty\nJ,DSP-65,DSP-65B,6").refused().get(0).reason());
  }

  @Test
  void aProductNamesItsCustomerUnlessTheJobDoes() {
    assertThat(read(LINE, "Job,Model,Qty,Customer\nJ,DSP-65B,6,\nK,DSP-65B,6,OTHER").jobs())
        .extracting(JobOrder::customer)
        .containsExactly("ACME", "OTHER");
  }

  @Test
  void aSpecNeedsCountsOnlyForTheFreightsThatItUses(@TempDir Path plant) throws IOException {
    SpecFiles.copy("P650QVN01.0", "OWN", false, plant);
    try (Stream<Path> files = Files.list(plant.resolve("panels"))) {
      Path spec = files.findFirst().orElseThrow();
      Files.writeString(spec, Files.readString(spec).replaceAll("(?m)^ +(air|sea):.*\n", ""));
    }
    JobFile file =
        read(
            LineFile.read(YamlValue.empty(), Optional.of(plant)),
            "Job,Model,Qty,Freight\nA,OWN,6,road\nB,OWN,6,sea");
    assertThat(file.jobs()).extracting(JobOrder::id).containsExactly("A");
    assertSays("spec.no-load", file.refused().get(0).reason());
  }

  private static void assertSale(JobOrder job) {
    assertThat(List.of(job.model(), job.freight(), job.customer()))
        .containsExactly("P650QVN01.0", Freight.ROAD, "ACME");
    assertThat(job.sale())
        .isEqualTo(new JobOrder.Sale("DSP-65", "PO-1", "AC-9", "Dock 7, Rotterdam"));
  }

  private static JobFile read(LineFile line, String text) {
    return JobFile.read("f", text.getBytes(UTF_8), line);
  }

  private static LineFile line(String text) {
    return LineFile.read(YamlValue.parse("line", text), Optional.empty());
  }
}
