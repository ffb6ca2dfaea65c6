package org.panelline.step.shipping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.panelline.Factory.expect;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.quarkus.test.common.http.TestHTTPResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.io.ByteArrayInputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.panelline.Api;
import org.panelline.EpcisSchema;
import org.panelline.Factory;
import org.panelline.Program;
import org.panelline.Readers;
import org.panelline.Sales;
import org.panelline.Together;
import org.panelline.access.Role;
import org.panelline.files.Json;
import org.panelline.label.Gs1;
import org.panelline.step.packing.Unpacking;

/** From closed pallets to a lorry that has left, and who hears of it. */
@QuarkusTest
class ShipmentsTest {
  @Inject Factory factory;
  @TestHTTPResource URI root;
  private Sales sales;
  private Api api;

  @BeforeEach
  void begin() {
    sales = new Sales(factory);
    api = factory.api(root, Role.SUPERVISOR);
  }

  @Test
  void theDockTakesOnlyWhatBelongsAboardAndTheLorryLeavesOnlyWhole() throws Exception {
    List<String> ours = sales.pallets(sales.order("PAIR", 12, "air", "customer=ACME"), 12);
    String stock = sales.pallets(sales.order("PAIR", 4, "air"), 4).get(0);
    String theirs = sales.pallets(sales.order("PAIR", 4, "air", "customer=BOREALIS"), 4).get(0);
    assertThat(make("ACME", List.of(ours.get(0), theirs)).code()).isEqualTo("ship.other-customer");
    assertThat(make("ACME", List.of("P-99999999")).code()).isEqualTo("ship.no-pallet");
    assertThat(make("ACME", List.of()).code()).isEqualTo("ship.count");
    String id =
        make("Acme Signs", List.of(ours.get(0), ours.get(1), stock)).ok().path("subject").asText();
    String other = make("BOREALIS", List.of(theirs)).ok().path("subject").asText();
    assertThat(make("ACME", List.of(stock)).code()).isEqualTo("ship.listed");
    assertThat(api.post("loads/" + sales.group(stock).in() + "/ship", Map.of()).code())
        .isEqualTo("ship.listed");
    expect(
        "ship.listed",
        factory.send(
            "unpack",
            new Unpacking.Request(
                "SELL", sales.group(stock).containers().get(0), "supervisor", "Dented")));

    expect("ship.chosen", factory.scan("DOCK", id.toLowerCase(Locale.ROOT)));
    factory.restart("DOCK");
    expect("ship.other-customer", factory.scan("DOCK", theirs));
    expect("ship.not-listed", factory.scan("DOCK", ours.get(2)));
    expect(
        "ship.aboard",
        factory.scan(
            "DOCK", "00" + Gs1.sscc(3, "9521234", Long.parseLong(ours.get(0).substring(2)))));
    expect("ship.already-aboard", factory.scan("DOCK", ours.get(0)));
    String hold = hold(ours.get(1));
    expect("hold.inside", factory.scan("DOCK", ours.get(1)));
    expect("ship.aboard", factory.scan("DOCK", stock));
    assertThat(expect("ship.missing", sales.ship(id)).message()).contains(ours.get(1));
    api.post("holds/" + hold + "/release", Map.of("reason", "other")).ok();
    expect("ship.all-aboard", factory.scan("DOCK", ours.get(1)));

    hold(stock);
    expect("hold.inside", sales.ship(id));
    assertThat(
            api.post("shipments/" + id + "/pallets", Map.of("remove", List.of(stock)))
                .ok()
                .path("message")
                .asText())
        .endsWith("Unload " + stock + ".");
    assertThat(api.post("shipments/" + id + "/ship", null).code()).isEqualTo("ship.left");
    expect("ship.ended", sales.ship(id));
    assertThat(make("ACME", List.of(ours.get(0))).code()).isEqualTo("ship.gone");
    assertThat(sales.group(ours.get(1)).shipped().shipment()).isEqualTo(id);
    assertThat(sales.group(stock).shipped()).isNull();

    api.post("shipments/" + other + "/cancel", Map.of("reason", "No lorry")).ok();
    assertThat(api.post("loads/" + sales.group(theirs).in() + "/ship", Map.of()).code())
        .isEqualTo("ship.done");
  }

  @Test
  void ofTwoShipmentsThatWantOnePalletOneGetsIt() throws Exception {
    List<String> pallets = sales.pallets(sales.order("PAIR", 4, "air"), 4);
    List<Api.Reply> replies = new CopyOnWriteArrayList<>();
    Together.run(4, number -> replies.add(make("ACME", pallets)));
    assertThat(replies)
        .extracting(Api.Reply::code)
        .containsExactlyInAnyOrder("ship.made", "ship.listed", "ship.listed", "ship.listed");
  }

  @Test
  void onePalletOfASeaLoadLeavesEarlyOnlyWithASupervisorsReason() throws Exception {
    String job = sales.order("PAIR", 12, "sea", "customer=ACME");
    List<String> pallets = sales.pallets(job, 12);
    String load = sales.group(pallets.get(0)).in();
    Map<String, Object> early =
        Map.of(
            "customer",
            "ACME",
            "pallets",
            List.of(pallets.get(0), pallets.get(2)),
            "reason",
            "The customer's line is down");
    assertThat(make("ACME", List.of(pallets.get(0))).code()).isEqualTo("ship.part-of-load");
    factory.api(root, Role.INTEGRATION).post("shipments", early).expect(403);
    String id = api.post("shipments", early).ok().path("subject").asText();
    Stream.of(id, pallets.get(0), pallets.get(2)).forEach(text -> factory.scan("DOCK", text));
    expect("ship.left", sales.ship(id));

    assertThat(sales.group(load).containers()).containsExactly(pallets.get(1));
    assertThat(sales.group(pallets.get(1)).shipped()).isNull();
    assertThat(sales.group(sales.group(pallets.get(0)).in()).events().toString())
        .contains("The customer's line is down");
    assertThat(factory.summary(job).completed()).as("its last load has closed").isTrue();
    assertThat(api.post("loads/" + load + "/ship", Map.of("reference", "REST-1")).code())
        .isEqualTo("ship.done");
    assertThat(told(job, "load-shipped", 3))
        .extracting(message -> message.at("/segments/1/facts/panels").asInt())
        .containsExactly(4, 4, 4);
    assertThat(events(job, "shipping", 2)).hasSize(2);
    assertThat(factory.read(factory::verify).finding()).isNull();
  }

  @Test
  void theMesAndEpcisHearTheReferenceAndItsCorrection() throws Exception {
    String job = sales.order("PAIR", 8, "air", "customer=ACME", "customerOrder=PO 9", "lot=HEARD");
    List<String> pallets = sales.pallets(job, 8);
    String id = sales.loaded("ACME", "WRONG-1", pallets.subList(0, 1));
    expect("ship.left", sales.ship(id));
    IntStream.range(0, 2)
        .forEach(
            repeat ->
                api.post("shipments/" + id + "/reference", Map.of("reference", "RIGHT-1")).ok());
    String load = sales.group(pallets.get(1)).in();
    assertThat(api.post("loads/" + load + "/reference", Map.of("reference", "X")).code())
        .isEqualTo("ship.not-yet");
    api.post("loads/" + load + "/ship", Map.of("reference", "WRONG-2")).ok();
    api.post("loads/" + load + "/reference", Map.of("reference", "RIGHT-2")).ok();

    assertThat(told(job, "load-shipped", 2))
        .extracting(message -> message.at("/segments/0/facts/reference").asText())
        .containsExactly("WRONG-1", "WRONG-2");
    assertThat(told(job, "correction", 2))
        .extracting(message -> message.at("/segments/0/facts/reference").asText())
        .containsExactly("RIGHT-1", "RIGHT-2");
    assertThat(
            Stream.of("WRONG-1", "WRONG-2", "RIGHT-1", "right-2", id)
                .map(text -> api.get("units?q=" + text).ok().path("items").size()))
        .containsExactly(0, 0, 4, 4, 4);
    assertThat(api.get("recipients?lot=HEARD").ok().valueStream())
        .extracting(
            to -> to.path("customer").asText(),
            to -> to.path("shipment").asText(""),
            to -> to.path("reference").asText(),
            to -> to.path("units").asInt())
        .containsExactly(tuple("ACME", id, "RIGHT-1", 4), tuple("ACME", "", "RIGHT-2", 4));
    assertThat(api.get("exports/customers.csv?lot=HEARD").text().lines())
        .hasSize(3)
        .element(1)
        .asString()
        .startsWith("ACME,Acme Signs," + id + ",,RIGHT-1,2027-");
    assertThat(api.get("/recall?lot=HEARD").words())
        .contains("Who has them", "Acme Signs " + id + " RIGHT-1");

    List<JsonNode> events = events(job, "shipping", 3);
    ObjectNode declared =
        (ObjectNode)
            events.stream()
                .filter(event -> event.has("errorDeclaration"))
                .findFirst()
                .orElseThrow();
    JsonNode corrective = declared.remove("errorDeclaration").at("/correctiveEventIDs/0");
    assertThat(events)
        .filteredOn(declared::equals)
        .as("the wrong event, and its declaration")
        .hasSize(2);
    assertThat(events)
        .filteredOn(event -> event.path("eventID").equals(corrective))
        .singleElement()
        .asString()
        .contains("delivery/RIGHT-1", "order/PO%209", "id.gs1.org/00/39521234");
  }

  @Test
  void itsDocumentsSayWhatLeftAlsoAfterTheJobChanges(@TempDir Path folder) throws Exception {
    String job =
        sales.order(
            "SIGN",
            3,
            "road",
            "customer=ACME",
            "customerOrder==1+1",
            "customerPart=AC-9",
            "address=Gate 5\nUtrecht",
            "lot=DOC");
    String pallet = sales.pallets(job, 3).get(0);
    String id = sales.loaded("ACME", "DN-77", List.of(pallet));
    expect("ship.left", sales.ship(id));
    sales.offer(job, "SIGN", 3, "road", "customerPart=LATER");
    List<String> serials =
        sales.group(pallet).units().stream()
            .map(serial -> sales.unit(serial).productSerial())
            .toList();
    String sscc = Gs1.sscc(3, "9521234", Long.parseLong(pallet.substring(2)));

    try (var book =
        new ReadableWorkbook(
            new ByteArrayInputStream(
                api.get("shipments/" + id + "/packing-list.xlsx").expect(200).bytes()))) {
      assertThat(book.getFirstSheet().read())
          .hasSize(4)
          .last()
          .satisfies(
              row ->
                  assertThat(row.stream().filter(Objects::nonNull).map(cell -> cell.getText()))
                      .contains(
                          "DN-77",
                          "Acme Signs",
                          "=1+1",
                          "AC-9",
                          sscc,
                          serials.get(2),
                          "DOC",
                          "VN"));
    }
    assertThat(api.get("shipments/" + id + "/delivery-note.csv").text())
        .contains("'=1+1", ",DOC,3,3,6,");
    api.get("shipments/" + id + "/invoice.pdf").expect(422);
    api.get("shipments/S-99999999").expect(404);
    Readers readers = new Readers(folder);
    byte[] note = api.get("shipments/" + id + "/delivery-note.pdf").expect(200).bytes();
    assertThat(readers.text(note))
        .contains(
            "EMULATED",
            "DN-77",
            "Test plant, Hai Phong",
            "Acme Signs",
            "Gate 5, Utrecht",
            "=1+1",
            "AC-9",
            "Lots DOC",
            "Origin VN",
            pallet + " " + sscc + " 3 3 6.0")
        .doesNotContain("LATER");
    assertThat(readers.symbols(readers.draw(note), false)).containsExactly("SHIP/" + id);
    assertThat(readers.text(api.get("shipments/" + id + "/packing-list.pdf").bytes()))
        .contains(serials)
        .contains(sscc);
  }

  private Api.Reply make(String customer, List<String> pallets) {
    return api.post("shipments", Map.of("customer", customer, "pallets", pallets));
  }

  private String hold(String id) {
    return api.post("holds", Map.of("id", id, "reason", "other")).ok().path("subject").asText();
  }

  private List<JsonNode> told(String job, String type, int count) throws Exception {
    Supplier<List<JsonNode>> told =
        () ->
            factory.mes.documents().stream()
                .filter(document -> document.startsWith("{") && document.contains('"' + job + '"'))
                .map(Json::tree)
                .filter(message -> message.path("type").asText().equals(type))
                .toList();
    Program.await(type, () -> told.get().size() >= count);
    return told.get();
  }

  /** Each of the job's documents is held against GS1's schema on the way. */
  private List<JsonNode> events(String job, String step, int count) throws Exception {
    Program.await(
        "EPCIS",
        () ->
            factory
                .read(
                    sql ->
                        sql.first(
                            "select 1 from outbox where job_id = ? and state = 'PENDING'",
                            row -> 1,
                            job))
                .isEmpty());
    List<JsonNode> events = new ArrayList<>();
    try (Stream<Path> files = Files.list(factory.epcis)) {
      for (Path file : files.filter(each -> each.toString().endsWith(".json")).toList()) {
        String document = Files.readString(file);
        if (document.contains("/job/" + job + '"')) {
          EpcisSchema.validate(document);
          Json.tree(document)
              .at("/epcisBody/eventList")
              .valueStream()
              .filter(event -> event.path("bizStep").asText().equals(step))
              .forEach(events::add);
        }
      }
    }
    assertThat(events).hasSize(count);
    return events;
  }
}
