package org.panelline.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.test.common.http.TestHTTPResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.panelline.Api;
import org.panelline.Bench;
import org.panelline.Factory;
import org.panelline.access.Role;
import org.panelline.emulator.PastJobs;
import org.panelline.emulator.panel.Defect;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.plant.LineSetup;
import org.panelline.quality.Trace;
import org.panelline.step.packing.PackingStation;
import org.panelline.step.packing.Unpacking;
import org.panelline.trace.Sealer;

/**
 * No empty answer on the auditor's pages passes for an all-clear, and nothing drops out of them.
 */
@QuarkusTest
class AuditPagesTest {
  private static final String MODEL = "P650QVN01.0";

  @TestHTTPResource("/")
  URI root;

  @Inject Factory factory;
  @Inject DataSource database;
  @Inject Sealer sealer;
  @Inject LineSetup setup;
  private Api api;

  @BeforeEach
  void signIn() {
    api = factory.session(root, "quinn", Role.SUPERVISOR);
  }

  @Test
  void aCheckSaysWhichSealMatchedAndKnowsAnotherLines() throws Exception {
    sealer.seal();
    Api.Reply seal = api.get("seal").expect(200);
    assertThat(seal.header("Content-Disposition"))
        .containsPattern(
            "seal-" + setup.file().name().replace(' ', '_') + "-\\d{4}-\\d\\d-\\d\\d-\\d+\\.json");
    Api page = api.with("X-PanelLine-Page", "1");
    assertThat(page.post("verifications", seal.bytes()).ok().get("said").asText())
        .containsPattern(
            "Your seal of \\d{4}-\\d\\d-\\d\\d \\d.* matches.* up to number "
                + seal.json().get("position"));
    assertThat(api.post("verifications", new byte[0]).ok().get("intact").asBoolean()).isTrue();

    byte[] foreign;
    try (ZipFile backup = new ZipFile("src/test/resources/released/1/backup.zip")) {
      foreign =
          backup
              .getInputStream(
                  backup.stream()
                      .filter(entry -> entry.getName().endsWith("seals.json"))
                      .findFirst()
                      .orElseThrow())
              .readAllBytes();
    }
    JsonNode finding = api.post("verifications", foreign).ok().get("finding");
    assertThat(finding.get("message").asText()).contains("signed by another key");
    assertThat(finding.has("subject")).isFalse();
  }

  @Test
  void whatWasShippedSaysSoAndIsFoundByItsReference() {
    String job = factory.job(Factory.SMALL, 4);
    List<String> labels = factory.small(job, 4);
    String pallet = factory.pack("PACK-9", labels).subject();
    api.post(
            "loads/" + ((Trace.OfGroup) factory.trace(pallet)).in() + "/ship",
            Map.of("reference", "dn-4471"))
        .ok();
    String serial = labels.get(0).substring(0, 12);
    assertThat(
            api.post("holds", Map.of("id", serial, "reason", "other")).ok().get("message").asText())
        .contains("Already shipped");
    for (String id : List.of(serial, pallet)) {
      assertThat(api.get("/trace?id=" + id).words())
          .containsPattern("Shipped 2\\d{3}-\\S+ \\S+ by quinn Delivery note dn-4471")
          .contains("It has left the plant");
      assertThat(api.get("trace?id=" + id).ok().at("/shipped/reference").asText())
          .isEqualTo("dn-4471");
    }
    assertThat(api.get("/search?q=DN-4471").words()).contains("4 units", serial);
  }

  @Test
  void aNameThatIsNotOnRecordIsSaidToBeSo() {
    factory.offer("job,model,qty,lot\nNAMES," + MODEL + ",1,LOT-77123");
    factory.passed("NAMES", MODEL, 1);
    Map.of(
            "/recall?equipment=FINAL2+meter",
            "FINAL meter",
            "/recall?equipment=RACK/99",
            "RACK",
            "/recall?lot=LOT-77132",
            "LOT-77123",
            "/search?station=FINALE",
            "FINAL",
            "/search?operator=operater+1",
            "operator 1")
        .forEach(
            (path, nearest) ->
                assertThat(api.get(path).words())
                    .contains(
                        "is on record, so this is no all-clear", "The nearest names: " + nearest)
                    .doesNotContain("Units affected"));
    assertThat(api.get("/recall?equipment=FINAL+meter&to=2020-01-01").words())
        .contains("Units affected 0", "no unit met it in this period");
    assertThat(api.get("units?equipment=FINAL2+meter").ok().get("items")).isEmpty();
  }

  @Test
  void aUnitStaysInTheRecallOfAScaleAfterItIsUnpacked() {
    Instant from = factory.clock.now();
    List<String> labels = factory.small(factory.job(Factory.SMALL, 4), 2);
    factory.scan("TYPED", labels.get(0));
    String carton = factory.scan("TYPED", labels.get(1)).label();
    factory.line.scale("LABELS").load(5);
    Factory.expect("pack.pallet-filling", factory.scan("LABELS", carton));
    for (String label : List.of(carton, labels.get(0), labels.get(1))) {
      Factory.expect(
          "pack.unpacked",
          factory.send("unpack", new Unpacking.Request("PACK-14", label, "quinn", "Dent")));
    }
    assertThat(api.get("units?equipment=LABELS+scale&from=" + from).ok().findValuesAsText("serial"))
        .containsExactlyElementsOf(labels.stream().map(label -> label.substring(0, 12)).toList());
  }

  @Test
  void aReleasedHoldKeepsItsUnitsAndSaysWhatStillHoldsThem() {
    String job = factory.job(MODEL, 2);
    List<String> serials = factory.onRecordAsPassed(job, MODEL, 2);
    List<String> holds =
        Stream.of(
                Map.of("id", job, "reason", "optical"),
                Map.of("serials", serials, "reason", "other"))
            .map(body -> api.post("holds", body).ok().get("subject").asText())
            .toList();
    assertThat(
            api.post(
                    "holds/" + holds.get(0) + "/release",
                    Map.of("reason", "fixture", "note", "Probe was dirty"))
                .ok()
                .get("message")
                .asText())
        .contains("Still on hold under " + holds.get(1) + ": 2.");
    assertThat(api.post("holds/" + holds.get(1) + "/release", Map.of("reason", "handling")).text())
        .doesNotContain("Still");
    assertThat(api.get("/holds").words())
        .contains("by quinn · Fixture · Probe was dirty", "by quinn · Handling");
    assertThat(api.get("/holds/" + holds.get(0)).words())
        .contains(serials)
        .contains("Probe was dirty");
    assertThat(api.get("exports/holds.csv?hold=" + holds.get(0)).text().lines())
        .hasSize(3)
        .last()
        .asString()
        .contains(",quinn,", ",fixture,Probe was dirty");
    assertThat(api.get("units?hold=" + holds.get(1)).ok().findValuesAsText("serial"))
        .containsExactlyInAnyOrderElementsOf(serials);
  }

  @Test
  void aSearchFindsAllWorkAndPartsOfNames() {
    factory.offer(
        "job,model,qty,lot\nWO-88801,"
            + Factory.SMALL
            + ",4,BATCH-ZYX\nWO-888012,"
            + Factory.SMALL
            + ",4,");
    factory.small("WO-888012", 1);
    List<String> labels = factory.small("WO-88801", 2);
    Api packer = factory.session(root, "paula", Role.OPERATOR);
    packer.scan("PACK-9", labels.get(0)).ok();
    String carton = packer.scan("PACK-9", labels.get(1)).ok().get("subject").asText();
    factory
        .session(root, "dora", Role.SUPERVISOR)
        .post(
            "decisions",
            Map.of("serial", labels.get(0).substring(0, 12), "decision", "hold", "reason", "other"))
        .ok();
    Map.of(
            "q=WO-88801",
            2,
            "q=88801",
            3,
            "q=ch-zy",
            2,
            "q=" + carton.substring(1),
            2,
            "q=88801&station=IN",
            3,
            "q=88801&station=PACK-9",
            2,
            "operator=paula",
            2,
            "operator=dora",
            1)
        .forEach(
            (query, count) ->
                assertThat(api.get("/search?" + query).words())
                    .as(query)
                    .contains(" " + count + " unit"));
    assertThat(api.get("exports/readings.csv?operator=paula").text()).contains("sticker");
  }

  @Test
  void aChartShowsItsLotAndEveryFlaggedPoint() {
    PastJobs past = new PastJobs(database::getConnection, sealer.key());
    Instant start = Instant.parse("2026-03-02T06:00:00Z");
    Stream.of("CHART-A", "CHART-B", "CHART-C")
        .forEach(
            lot ->
                past.write(
                    new PastJobs.Order(
                        lot,
                        Bench.CELL,
                        lot,
                        start.plus(Duration.ofHours(8L * (lot.charAt(6) - 'A'))),
                        Duration.ofSeconds(100),
                        lot.endsWith("A") ? 90 : 60,
                        1)));
    String chart =
        "/quality?from=2026-03-01&to=2026-03-05&model="
            + Bench.CELL.model()
            + "&measurement=vcom/vcom-code";
    JsonNode all = api.get(chart.replace("/quality", "series")).ok();
    JsonNode lot = api.get(chart.replace("/quality", "series") + "&lot=chart-a").ok();
    assertThat(lot.at("/capability/mean").asDouble()).isGreaterThan(85);
    assertThat(lot.get("count").asInt()).isLessThan(all.get("count").asInt() / 2);

    int listed = 0;
    for (String path = chart + "&limit=100"; path != null; ) {
      String page = api.get(path).expect(200).text();
      listed +=
          (int) Pattern.compile("#charts\">2026-03-0\\d \\d\\d:").matcher(page).results().count();
      path =
          Pattern.compile("href=\"([^\"]*cursor=[^\"]*)\">Next")
              .matcher(page)
              .results()
              .map(link -> link.group(1).replace("&amp;", "&"))
              .findFirst()
              .orElse(null);
    }
    assertThat(listed)
        .isGreaterThan(100)
        .isEqualTo(all.get("signals").valueStream().mapToInt(JsonNode::asInt).sum());
    assertThat(api.get(chart + "&before=0").words())
        .contains("Readings 1 to 150 of", "03-02 06:", "Later");
  }

  @Test
  void aRunOfEarlyFailuresHidesNoLaterStepsMeasurements() {
    String model = "P500QVF01.0";
    String job = factory.job(model, 2);
    factory.passed(job, model, 1);
    IntStream.range(0, 20)
        .forEach(
            i ->
                factory.test(
                    "ON",
                    factory.identified(
                        job,
                        model,
                        traits -> Defect.OVER_CURRENT.afflict(traits, Bench.CATALOG.get(model)))));
    assertThat(api.get("/quality?model=" + model).words())
        .contains("Contrast · " + model, "Power-on check: VDD");
  }

  @Test
  void aRefusalKeepsTheFormAndNoLinkEndsInJson() {
    for (String path : List.of("/search?q=abc&", "/recall?equipment=abc&", "/quality?")) {
      assertThat(api.get(path + "from=2027-02-02&to=2027-01-01").expect(422).text())
          .contains("Swap the dates", "value=\"2027-02-02\"")
          .doesNotContain("Unprocessable");
    }
    Api.Reply refused =
        api.with("Upgrade-Insecure-Requests", "1").get("certificates?id=" + factory.job(MODEL, 1));
    assertThat(refused.header("Content-Type")).startsWith("text/html");
    assertThat(refused.words()).contains("There is no certificate");
  }

  @Test
  void aReopenedJobsTimelineSaysSo() {
    String job = factory.job(Factory.SMALL, 4);
    factory.pack("PACK-9", factory.small(job, 4));
    factory.changeQuantity(job, Factory.SMALL, 8, "air");
    assertThat(api.get("/trace?id=" + job).words()).containsPattern("Completed .* Reopened ");
  }

  @Test
  void pagesHaveWordsAndNoKeysInEitherLanguage() {
    String cell = Bench.CELL.model();
    String job = factory.job(cell, 1);
    EmulatedPanel bad =
        factory.identified(
            job, cell, traits -> Defect.OPTIMUM_OUT_OF_RANGE.afflict(traits, Bench.CELL));
    Stream.of("ON", "VCOM").forEach(station -> factory.test(station, bad));
    EmulatedPanel good = factory.passed(job, cell, 1).get(0);
    String carton = factory.scan("PACK-9", good.label()).subject();
    String pallet =
        factory
            .scan(
                "PACK-9",
                factory
                    .send("close-remainder", new PackingStation.Remainder(job, "quinn", "R1"))
                    .label())
            .subject();
    for (String id : List.of(bad.serial(), good.serial(), carton, pallet, job)) {
      assertThat(api.get("/trace?id=" + id).words())
          .doesNotContainPattern(
              "\\b(true|false|vcom|[a-z]+[A-Z][a-z]+|(vdd|white|final|unit|job|carton)-[a-z]+)\\b|\\dT\\d\\d:");
      String chinese =
          api.with("Accept-Language", "zh")
              .get("/trace?id=" + id)
              .text()
              .replaceAll(
                  "(?s)<td class=\"soft\">[^<]*(Accepted|HTTP)[^<]*|<p"
                      + " class=\"note\">.*?<br>.*?<br>|<head>.*</head>|<[^>]*>",
                  " ");
      assertThat(
              chinese.replaceAll(
                  "PanelLine|English|quinn|operator 1|\\btest\\b|\\bm(in|es)\\b|[0-9a-f-]{36}", ""))
          .as(id)
          .doesNotContainPattern("[a-z]{3}");
    }
    assertThat(api.get("/quality").words())
        .contains("VCOM trim: best code is out of range")
        .doesNotContain("vcom.", "white-luminance");
  }
}
