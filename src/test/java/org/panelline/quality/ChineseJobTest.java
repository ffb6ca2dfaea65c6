package org.panelline.quality;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.quarkus.test.common.http.TestHTTPResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.panelline.Api;
import org.panelline.Factory;
import org.panelline.Program;
import org.panelline.Readers;
import org.panelline.Sales;
import org.panelline.access.Role;
import org.panelline.cli.Server;
import org.panelline.plant.LineSetup;

/** A job whose name has both scripts of Chinese, in each document that names it. */
@QuarkusTest
class ChineseJobTest {
  private static final String JOB = "国际订单-國際訂單";
  @Inject Factory factory;
  @TestHTTPResource URI root;

  @Test
  void itsNameIsReadBackFromEachPdfAndDrawnOnItsLabel(@TempDir Path folder) throws Exception {
    Readers readers = new Readers(folder);
    assumeTrue(
        System.getenv("CI") != null
            || Server.bean(LineSetup.class).file().fonts().lackOfChinese().isEmpty(),
        "Skipped: install fonts-wqy-microhei");
    Sales sales = new Sales(factory);
    Api api = factory.api(root, Role.SUPERVISOR);
    assertThat(sales.offer(JOB, "PAIR", 4, "air").receipt().refused()).isEmpty();
    String pallet = sales.pallets(JOB, 4).get(0);
    String carton = sales.group(pallet).containers().get(0);
    String shipment = sales.loaded("BOREALIS", "沪A-12345", List.of(pallet));

    List<Api.Reply> pdfs = new ArrayList<>();
    for (String language : List.of("en", "zh")) {
      pdfs.add(api.get("certificates?language=" + language + "&id=" + sales.group(pallet).in()));
      pdfs.add(
          api.get(
              "certificates?language=" + language + "&id=" + sales.group(carton).units().get(0)));
      pdfs.add(api.get("shipments/" + shipment + "/packing-list.pdf?language=" + language));
    }
    pdfs.add(api.post("prints", Map.of("what", "packing-list", "id", pallet)));
    for (String container : List.of(carton, pallet)) {
      pdfs.add(api.post("prints", Map.of("what", "label", "id", container, "reason", "Torn")));
    }
    for (Api.Reply pdf : pdfs) {
      assertThat(readers.text(pdf.expect(200).bytes())).contains(JOB).doesNotContain("?");
    }
    assertThat(readers.text(pdfs.get(3).bytes())).contains("证书");
    assertThat(readers.text(pdfs.get(5).bytes())).contains("装箱单");
    Program.await(
        "its label", () -> factory.line.printer("SELL").printed().toString().contains(carton));
    assertThat(factory.line.printer("SELL").printed())
        .filteredOn(label -> label.contains(carton))
        .first()
        .asString()
        .contains("^GF")
        .doesNotContain("?");
  }
}
