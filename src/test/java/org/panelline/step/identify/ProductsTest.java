package org.panelline.step.identify;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.panelline.Factory.expect;

import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.panelline.Factory;
import org.panelline.Program;
import org.panelline.Readers;
import org.panelline.Sales;
import org.panelline.Together;
import org.panelline.cli.Server;
import org.panelline.process.Answer;
import org.panelline.process.Decisions;
import org.panelline.station.LineGateway;
import org.panelline.station.RawScan;
import org.panelline.station.print.Printing;
import org.panelline.step.shipping.Shipping;
import org.panelline.trace.Decision;

/** The plant's own serials, pre-printed numbers, and labels that are scanned back. */
@QuarkusTest
class ProductsTest {
  @Inject Factory factory;
  @Inject Printing printing;
  private Sales sales;

  @BeforeEach
  void begin() {
    sales = new Sales(factory);
  }

  @Test
  void anIssuedSerialIsPrintedAndThenFindsItsUnitEverywhere() throws Exception {
    String job = sales.order("sign", 3, "road", "customer=ACME");
    List<String> panels = sales.joined(job, 3);
    List<String> serials = panels.stream().map(panel -> sales.unit(panel).productSerial()).toList();
    assertThat(serials).doesNotHaveDuplicates().allMatch(serial -> serial.matches("SG27\\d{8}"));
    Program.await(
        "its label",
        () -> factory.line.printer("NAME").printed().toString().contains(serials.get(2)));
    assertThat(sales.unit(serials.get(0).toLowerCase(Locale.ROOT)).serial())
        .isEqualTo(panels.get(0));
    expect("identify.already", factory.scan("NAME", serials.get(0)));
    expect(
        "decision.recorded",
        factory.send(
            "decide",
            new Decisions.Request(serials.get(0), Decision.HOLD, "other", null, "supervisor")));
    expect("unit.held", factory.scan("SELL", serials.get(0)));
    expect(
        "decision.recorded",
        factory.send(
            "decide",
            new Decisions.Request(panels.get(0), Decision.RELEASE, "other", null, "supervisor")));
    expect("print.untrue", factory.scan("SELL", "]d2010952123400002021" + serials.get(1)));

    Answer last =
        factory.pack(
            "SELL",
            List.of(serials.get(0), "]d2010952123400001321" + serials.get(1), panels.get(2)));
    assertThat(last.codes()).containsExactly("pack.pallet-closed", "pack.job-done");
    assertThat(sales.group(sales.group(last.subject()).in()).state())
        .as("a load by road is one pallet")
        .isEqualTo("closed");
    Program.await(
        "the MES",
        () ->
            factory.mes.documents().stream()
                .anyMatch(
                    document ->
                        document.contains("product-serial") && document.contains(serials.get(2))));
  }

  @Test
  void aSerialOutlivesAReturnButNotAVoidAndIsNeverGivenAgain() {
    String job = sales.order("SIGN", 3, "road");
    String panel = sales.joined(job, 1).get(0);
    String first = sales.unit(panel).productSerial();
    expect(
        "decision.recorded",
        factory.send(
            "decide", new Decisions.Request(first, Decision.VOID, "other", null, "supervisor")));
    expect("product.serial-ended", factory.scan("NAME", first));
    String second = factory.scan("NAME", panel).label();
    assertThat(second).isGreaterThan(first);
    assertThat(sales.unit(first).productSerial()).as("a trace still finds it").isEqualTo(second);

    factory.pack("SELL", List.of(second));
    expect("ship.left", sales.ship(sales.loaded("ACME", null, sales.pallets(job, 2))));
    expect(
        "decision.returned",
        factory.send(
            "decide", new Decisions.Request(second, Decision.RETURN, "other", null, "supervisor")));
    factory.scan("NAME", "JOB/" + sales.order("SIGN", 1, "road"));
    assertThat(factory.scan("NAME", second).label()).isEqualTo(second);
  }

  @Test
  void twoStationsNeverIssueOneSerialAndTheLastIsFollowedByARefusal() throws Exception {
    List<String> stations = List.of("NAME", "DESK");
    stations.forEach(station -> factory.scan(station, "JOB/" + sales.order("TINY", 9, "air")));
    List<Answer> answers = new CopyOnWriteArrayList<>();
    Together.run(
        2,
        number ->
            IntStream.range(0, 5)
                .forEach(
                    scan ->
                        answers.add(
                            Server.bean(LineGateway.class)
                                .scan(
                                    RawScan.ofText(
                                        stations.get(number),
                                        "operator 1",
                                        Sales.newSerial() + "-0000")))));
    assertThat(answers)
        .extracting(answer -> requireNonNullElse(answer.label(), answer.code()))
        .containsExactlyInAnyOrder(
            "T-1", "T-2", "T-3", "T-4", "T-5", "T-6", "T-7", "T-8", "T-9", "product.used-up");
  }

  @Test
  void aPrePrintedSerialCartonAndPalletAreEachBoundOnce() throws Exception {
    String job = sales.order("BOXED", 4, "air");
    factory.scan("NAME", "JOB/" + job);
    expect("product.panel-first", factory.scan("NAME", "PS000001"));
    List<String> panels = Stream.generate(Sales::newSerial).limit(4).toList();
    assertThat(factory.scan("NAME", panels.get(0)).codes()).endsWith("product.scan-serial");
    factory.restart("NAME");
    expect("product.bound", factory.scan("NAME", "ps000001"));
    factory.scan("NAME", panels.get(1));
    expect("product.used", factory.scan("NAME", "PS000001"));
    expect("product.other-serial", factory.scan("NAME", "SG2702999999"));
    expect("product.bound", factory.scan("NAME", "PS000002"));
    factory.scan("NAME", panels.get(2));
    factory.scan("NAME", panels.get(3));
    expect("product.bound", factory.scan("NAME", "PS000004"));
    expect("pack.no-serial", factory.scan("SELL", panels.get(2)));
    assertThat(factory.scan("NAME", panels.get(2)).codes())
        .containsExactly("identify.in-job", "product.scan-serial");
    expect("product.bound", factory.scan("NAME", "PS000003"));

    factory.scan("SELL", "PS000001");
    Answer full = factory.scan("SELL", "PS000002");
    expect("pack.scan-number", factory.scan("SELL", "PS000003"));
    expect("pack.scan-number", factory.scan("SELL", full.label()));
    String pallet = factory.scan("SELL", "OC000001").subject();
    expect("pack.already-on-pallet", factory.scan("SELL", "OC000001"));
    expect("pack.next-carton", factory.scan("SELL", "OC000002"));
    factory.scan("SELL", "PS000003");
    expect("pack.carton-full", factory.scan("SELL", "PS000004"));
    assertThat(factory.scan("SELL", "OC000002").codes())
        .contains("pack.pallet-closed", "pack.scan-number");
    expect(
        "ship.no-number",
        factory.send("ship", new Shipping.Request(sales.group(pallet).in(), null, "dispatcher")));
    expect("pack.numbered", factory.scan("SELL", "OP000001"));
    expect("pack.no-pallet-yet", factory.scan("SELL", "OP000002"));
    assertThat(sales.group("OC000001").id()).isEqualTo(full.subject());
    assertThat(sales.group("op000001").units()).containsExactlyElementsOf(panels);
    expect("ship.left", sales.ship(sales.loaded("ACME", null, List.of("OP000001"))));
    assertThat(factory.read(factory::verify).finding()).isNull();
  }

  @Test
  void aCustomersLabelIsCheckedInAllThatItSays(@TempDir Path folder) throws Exception {
    String job =
        sales.order("PAIR", 4, "air", "customer=acme signs", "customerOrder=PO-1", "lot=L7");
    List<String> panels = sales.joined(job, 3);
    factory.scan("SELL", panels.get(0));
    String carton = factory.scan("SELL", panels.get(1)).subject();
    Readers readers = new Readers(folder);
    List<String> symbols = readers.symbols(readers.draw(label(carton)), true);
    String list = symbols.get(0);
    String ecia = symbols.get(1);
    assertThat(list).isEqualTo(panels.get(0) + " " + panels.get(1));
    assertThat(ecia)
        .startsWith("[)>\u001E06\u001DKPO-1\u001DPAC-2\u001D1PPAIR\u001DQ2\u001D1TL7\u001D9D27")
        .endsWith("4LVN\u001D3S" + carton + "\u001E\u0004");
    assertThat(expect("print.untrue", factory.scan("SELL", ecia.replace("Q2", "Q3"))).message())
        .contains("\"Q3\"", "\"Q2\"");
    expect("print.untrue", factory.scan("SELL", list + " " + panels.get(2)));

    sales.offer(job, "PAIR", 4, "air", "customerOrder=PO-2");
    assertThat(expect("print.outdated", factory.scan("SELL", carton)).message())
        .contains("PO-1", "PO-2");
    byte[] again = label(carton);
    expect("print.untrue", factory.scan("SELL", ecia));
    expect(
        "pack.pallet-filling", factory.photograph("SELL", Files.readAllBytes(readers.draw(again))));
    expect(
        "pack.already-on-pallet",
        factory.scan("SELL", ecia.replace("PO-1", "PO-2").replaceAll("\\p{Cc}", "")));
  }

  @Test
  void aJobKeepsItsProductOnceItHasUnits() {
    String job = sales.order("PAIR", 2, "air");
    assertThat(sales.offer(job, "SIGN", 2, "air").receipt().refused()).isEmpty();
    sales.joined(job, 1);
    assertThat(sales.offer(job, "PAIR", 2, "air").receipt().refused()).hasSize(1);
    assertThat(sales.offer(job, Factory.SMALL, 3, "air").receipt().refused()).isEmpty();
    assertThat(sales.group(job).details()).containsEntry("product", "SIGN");
  }

  private byte[] label(String id) {
    return printing.pdf(new Printing.Request(Printing.What.LABEL, id, null, "operator 1", "Again"));
  }
}
