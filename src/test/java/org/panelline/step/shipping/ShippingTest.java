package org.panelline.step.shipping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.panelline.Factory.expect;

import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.panelline.B2mmlSchemas;
import org.panelline.Factory;
import org.panelline.Program;
import org.panelline.Zbar;
import org.panelline.base.Message;
import org.panelline.emulator.device.PrinterDevice;
import org.panelline.emulator.device.ScaleDevice;
import org.panelline.label.Gs1;
import org.panelline.process.Answer;
import org.panelline.quality.Trace;
import org.panelline.station.BackgroundFaults;
import org.panelline.station.print.Printing;
import org.panelline.step.packing.Unpacking;

/** Weighing, labels and unpacking. */
@QuarkusTest
class ShippingTest {
  private static final String LED = "P645HW03 V0";

  @Inject Factory factory;
  @Inject Printing printing;
  @Inject BackgroundFaults troubles;

  @Test
  void aScaleNoticesOneMissingPanel() {
    String job = factory.job("P500QVN04.0", 18);
    String label = pack("WEIGH", factory.onRecordAsPassed(job, "P500QVN04.0", 18));
    ScaleDevice scale = factory.line.scale("WEIGH");
    Map.of(
            "S I",
            "scale.unsteady",
            "S +",
            "scale.out-of-range",
            "S D 39.68 kg",
            "instrument.garbled",
            "S S 39.68 ct",
            "instrument.garbled",
            "S S      37.65 kg",
            "pack.weight-wrong",
            "S S      41.71 kg",
            "pack.weight-wrong",
            "S S      39.68 lb",
            "pack.weight-wrong")
        .forEach(
            (reply, code) -> {
              scale.reply(reply);
              expect(code, factory.scan("WEIGH", label));
            });
    scale.reply("S S    39900 g");
    expect("pack.pallet-filling", factory.scan("WEIGH", label));
    assertThat(events(label.substring(0, 10), "weighed"))
        .hasSize(4)
        .last()
        .asString()
        .contains("39.9 kg", "outcome pass");
  }

  @Test
  void aTypedWeightIsCheckedAndADoubtfulDatasheetOnlyWarns() {
    String label = pack("TYPED", factory.onRecordAsPassed(factory.job(LED, 6), LED, 6));
    expect("pack.weigh-first", factory.scan("TYPED", label));
    expect("pack.weight-noted", factory.scan("TYPED", "168 kg"));
    expect("pack.weight-wrong", factory.scan("TYPED", label));
    expect("pack.weigh-first", factory.scan("TYPED", label));
    factory.scan("TYPED", "197,5kg");
    expect("pack.pallet-filling", factory.scan("TYPED", label));
    String doubtful =
        pack("TYPED", factory.onRecordAsPassed(factory.job("P500QVF01.0", 4), "P500QVF01.0", 4));
    factory.scan("TYPED", "56 kg");
    assertThat(expect("pack.pallet-filling", factory.scan("TYPED", doubtful)).message())
        .contains("It weighs 56 kg");
  }

  @Test
  void aPrinterThatIsOffLosesNoLabelAndAReprintIsRecorded(@TempDir Path folder) throws Exception {
    PrinterDevice printer = factory.line.printer("WEIGH");
    factory.line.cable("WEIGH", "printer").pull();
    List<String> serials = factory.onRecordAsPassed(factory.job(LED, 12), LED, 12);
    List<String> labels =
        List.of(pack("WEIGH", serials.subList(0, 6)), pack("WEIGH", serials.subList(6, 12)));
    factory.line.scale("WEIGH").load(198);
    String pallet =
        labels.stream().map(label -> factory.scan("WEIGH", label)).toList().get(1).subject();
    Program.await(
        "the warning",
        () ->
            troubles.all().stream()
                .map(Message::text)
                .toList()
                .toString()
                .contains("Labels are waiting at WEIGH"));
    printer.paperOut(true);
    factory.line.cable("WEIGH", "printer").mend();
    Program.await(
        "the paper warning",
        () ->
            troubles.all().stream()
                .map(Message::text)
                .toList()
                .toString()
                .contains("out of labels"));
    printer.paperOut(false);
    Program.await("the pallet's label", () -> printer.printed().toString().contains(pallet));
    assertThat(labels)
        .allSatisfy(
            label ->
                assertThat(printer.printed())
                    .filteredOn(zpl -> zpl.contains(label))
                    .singleElement()
                    .asString()
                    .contains("EMULATED"));

    expect(
        "text.bad",
        factory.send(
            "print",
            new Printing.Request(Printing.What.LABEL, pallet, "WEIGH", "operator 1", null)));
    expect(
        "print.queued",
        factory.send(
            "print",
            new Printing.Request(Printing.What.LABEL, pallet, "WEIGH", "operator 1", "Torn")));
    Program.await(
        "the reprint",
        () -> printer.printed().stream().filter(zpl -> zpl.contains(pallet)).count() == 2);
    assertThat(events(pallet, "labelled"))
        .hasSize(2)
        .last()
        .asString()
        .contains("reason Torn", "reprint true");

    String sscc = "00" + Gs1.sscc(3, "9521234", Long.parseLong(pallet.substring(2)));
    assertThat(((Trace.OfGroup) factory.trace(sscc)).id()).isEqualTo(pallet);
    try (var list = org.apache.pdfbox.Loader.loadPDF(pdf(Printing.What.PACKING_LIST, pallet))) {
      assertThat(new org.apache.pdfbox.text.PDFTextStripper().getText(list))
          .contains(serials)
          .contains("EMULATED", sscc.substring(2));
    }
    assertThat(Zbar.read(pdf(Printing.What.LABEL, pallet), folder))
        .containsExactlyInAnyOrder(pallet, sscc);
    assertThat(Zbar.read(pdf(Printing.What.LABEL, labels.get(0).substring(0, 10)), folder))
        .containsExactly(labels.get(0));
    assertThat(Zbar.read(pdf(Printing.What.SLOTS, "RACK"), folder))
        .hasSize(32)
        .contains("SLOT/RACK/07");
    assertThat(Zbar.read(pdf(Printing.What.BADGE, "s-104"), folder)).containsExactly("BADGE/S-104");
  }

  @Test
  void unpackingAndRepackingAreRecordedAndReachTheMes() throws Exception {
    String job = factory.job(LED, 13);
    List<String> serials = factory.onRecordAsPassed(job, LED, 13);
    factory.changeQuantity(job, LED, 12, "air");
    List<String> labels =
        List.of(pack("PACK-9", serials.subList(0, 6)), pack("PACK-9", serials.subList(6, 12)));
    labels.forEach(label -> factory.scan("PACK-9", label));
    expect("pack.carton-on-pallet", unpack(serials.get(0)));
    expect("pack.unpacked", unpack(labels.get(0)));
    assertThat(factory.summary(job).completed()).isFalse();
    expect("pack.unpacked", unpack(serials.get(0)));
    expect("pack.unpacked", unpack(serials.get(1)));
    expect("pack.carton-open", factory.scan("PACK-9", labels.get(0)));
    assertThat(pack("PACK-9", List.of(serials.get(1), serials.get(12)))).isEqualTo(labels.get(0));
    assertThat(factory.scan("PACK-9", labels.get(0)).message()).endsWith("is completed.");

    Program.await("the MES", () -> factory.summary(job).acknowledged() == 11);
    List<String> documents =
        factory.mes.documents().stream()
            .filter(document -> document.contains(">" + job + "<"))
            .toList();
    assertThat(documents)
        .filteredOn(document -> document.contains(">unpacked<"))
        .hasSize(3)
        .allMatch(document -> document.contains("Scratched"));
    assertThat(documents)
        .filteredOn(document -> document.contains(">repacked<"))
        .singleElement()
        .asString()
        .contains(serials.get(1));
    assertThat(documents.get(9)).contains(">load<", serials.get(12)).doesNotContain(serials.get(0));
    assertThat(((Trace.OfUnit) factory.trace(serials.get(1))).events())
        .extracting(Trace.Happening::event)
        .containsSubsequence("packed", "unpacked", "packed");
    for (String document : documents) {
      B2mmlSchemas.validate(document);
    }
  }

  private Answer unpack(String text) {
    return factory.send(
        "unpack", new Unpacking.Request("PACK-9", text, "supervisor 1", "Scratched"));
  }

  private String pack(String station, List<String> serials) {
    return expect(
            "pack.carton-full",
            serials.stream()
                .map(serial -> factory.scan(station, serial))
                .toList()
                .get(serials.size() - 1))
        .label();
  }

  private byte[] pdf(Printing.What what, String id) {
    return printing.pdf(new Printing.Request(what, id, null, "operator 1", "For the file"));
  }

  private List<String> events(String id, String kind) {
    return ((Trace.OfGroup) factory.trace(id))
        .events().stream()
            .filter(event -> event.event().equals(kind))
            .map(Trace.Happening::factList)
            .toList();
  }
}
