package org.panelline.mes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.panelline.Problems.assertRefused;
import static org.panelline.Problems.assertSays;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.time.LocalDate;
import java.util.List;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.panelline.Shared;
import org.panelline.files.InputFiles;
import org.panelline.job.JobFormat;
import org.panelline.job.JobOrder;
import org.panelline.mes.jobs.JobFile;
import org.panelline.panel.Freight;
import org.panelline.plant.LineFile;

class JobFileTest {
  private static final LineFile LINE = LineFile.defaults();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          erp-v0401.xml        | 000010004711 P500QVN04.0 288 sea v0401-production
          operations-v0600.xml | WO-2207 P650QVN01.0 15 air v0600-operations
          operations-v0701.xml | WO-2208 P500QVN04.0 144 air v0701-operations
          five-models.csv      | WO-3005 P645HW03 V0 14 air table
          """)
  void theSampleFilesReadAsExpected(String file, String last) throws IOException {
    JobFile read = JobFile.read(file, Files.readAllBytes(Shared.path("jobs/" + file)), LINE);
    assertThat(read.refused()).isEmpty();
    JobOrder job = read.jobs().get(read.jobs().size() - 1);
    assertThat(
            String.join(
                " ",
                job.id(),
                job.model(),
                "" + job.quantity(),
                job.freight().key(),
                job.format().key()))
        .isEqualTo(last);
  }

  @Test
  void aScheduleMayLackItsNamespaceAndItsOrder() {
    JobOrder job =
        read("""
        <OperationsSchedule><OperationsRequest><SegmentRequirement><ID>9</ID><MaterialRequirement><Quantity>10</Quantity>
        <MaterialDefinitionID> t650hvn04 v1 </MaterialDefinitionID></MaterialRequirement></SegmentRequirement><ID>007</ID>
        </OperationsRequest></OperationsSchedule>\
        """)
            .jobs()
            .get(0);
    assertThat(job)
        .isEqualTo(
            new JobOrder(
                "007",
                "T650HVN04.1",
                10,
                Freight.SEA,
                null,
                null,
                JobFormat.V0701_OPERATIONS,
                null,
                null,
                null,
                List.of(),
                null,
                JobOrder.Sale.NONE));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "GBK", "Big5", "windows-1252"})
  void aTableReadsAlikeHoweverItWasSaved(String encoding) {
    String title =
        encoding.startsWith("windows") ? "Aufträge für Januar" : "生產計劃表，本週工單一覽，請於每日上午確認數量";
    for (String separator : List.of(",", ";", "\t")) {
      String text =
          (title
                  + "\r\n\r\n"
                  + "QTY| Order No. |Model|Due Date\r\n"
                  + "\"1,440\"|=\"0042\"| p500qvn04.0 |13/01/2027\r\n"
                  + "|||\r\n"
                  + "8.0|A|P645HW03 V0|02/01/2027\r\n"
                  + "1448|Total||")
              .replace("|", separator);
      assertThat(JobFile.read("f", text.getBytes(Charset.forName(encoding)), LINE).jobs())
          .containsExactly(
              new JobOrder(
                  "0042",
                  "P500QVN04.0",
                  1440,
                  Freight.SEA,
                  null,
                  LocalDate.of(2027, 1, 13),
                  JobFormat.TABLE,
                  null,
                  null,
                  null,
                  List.of(),
                  null,
                  JobOrder.Sale.NONE),
              new JobOrder(
                  "A",
                  "P645HW03 V0",
                  8,
                  Freight.SEA,
                  null,
                  LocalDate.of(2027, 1, 2),
                  JobFormat.TABLE,
                  null,
                  null,
                  null,
                  List.of(),
                  null,
                  JobOrder.Sale.NONE));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          B,P999,1,air,                | jobs.unknown-material
          B,P500QVN04.0,0,air,         | jobs.bad-quantity
          B,P500QVN04.0,-4,air,        | jobs.bad-quantity
          B,P500QVN04.0,2.5,air,       | jobs.bad-quantity
          B,P500QVN04.0,1E99,air,      | jobs.bad-quantity
          B,P500QVN04.0,,air,          | jobs.bad-quantity
          B,P500QVN04.0,12.000,air,    | jobs.ambiguous-quantity
          B,P500QVN04.0,1,rail,        | jobs.bad-freight
          B,P500QVN04.0,1,air,1/2/2027 | jobs.ambiguous-date
          B,P500QVN04.0,1,air,soon     | jobs.bad-date
          ,P500QVN04.0,1,air,          | text.bad
          1.23457E+11,P500QVN04.0,1,,  | sheet.exponent
          """)
  void oneBadJobIsRefusedByNameAndBlocksNoOther(String row, String code) {
    JobFile read = read("job,model,quantity,freight,due\nA,P500QVN04.0,1,air,\n" + row);
    assertThat(read.jobs()).extracting(JobOrder::id).containsExactly("A");
    assertSays(code, read.refused().get(0).reason());
    assertThat(read.refused().get(0).reason().text()).startsWith("f, line 3, job");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"GBK|工单,型号,数量", "Big5|工單,型號,數量"})
  void aFewChineseColumnNamesAreEnough(String encoding, String header) {
    assertThat(
            JobFile.read(
                    "f", (header + "\nA,P500QVN04.0,3").getBytes(Charset.forName(encoding)), LINE)
                .jobs())
        .extracting(JobOrder::quantity)
        .containsExactly(3);
  }

  @Test
  void aJobGivenTwiceIsOneJobUnlessTheTwoDiffer() {
    assertThat(read("job,model,qty\nA,P500QVN04.0,1\nA,P500QVN04.0,1").jobs()).hasSize(1);
    assertThat(read("job,model,qty\nA,P500QVN04.0,1\nA,P500QVN04.0,2").jobs()).isEmpty();
  }

  @Test
  void aBrokenFileIsRefusedWhole() {
    assertThat(
            assertRefused(
                "xml.broken", () -> read("<ProductionSchedule>\n<ProductionRequest><ID>1</ID>")))
        .contains("f, line 2");
    assertRefused(
        "xml.doctype",
        () -> read("<!DOCTYPE a [<!ENTITY x 'y'>]><ProductionSchedule>&x;</ProductionSchedule>"));
    assertRefused("xml.too-deep", () -> read("<a>".repeat(100) + "</a>".repeat(100)));
    assertRefused("sheet.web-page", () -> read("<html><body>Sign in</body></html>"));
    assertRefused("jobs.empty", () -> read(" \n"));
    assertRefused("jobs.no-column", () -> read("a,b\n1,2"));
    assertRefused("sheet.open-quote", () -> read("job,model,qty\n\"A,P500QVN04.0,1"));
    assertThat(read("job,model,qty\nA,P500QVN04.0,1,440").refused().get(0).reason().causeCode())
        .isEqualTo("sheet.extra-cells");
    assertRefused(
        "file.too-large",
        () ->
            InputFiles.read(
                "f", new ByteArrayInputStream(new byte[JobFile.MAX_BYTES + 1]), JobFile.MAX_BYTES));
  }

  private static JobFile read(String text) {
    return JobFile.read("f", text.getBytes(UTF_8), LINE);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'id': '007', 'model': 'P650QVN01.0', 'quantity': 15, 'freight': 'air'}",
        "[{'job': '007', 'material': 'p650qvn01.0', 'qty': '15', 'freight': 'AIR', 'colour':"
            + " null}]",
        "\uFEFF{'data': [{'orderNo': '007', 'Model': 'P650QVN01.0', 'Quantity': 15.0, 'freight':"
            + " 'air'}]}"
      })
  void jsonMayBeOneJobAListOrAWrappedList(String json) {
    assertThat(read(json.replace('\'', '"')).jobs())
        .extracting(JobOrder::id, JobOrder::model, JobOrder::quantity, JobOrder::freight)
        .containsExactly(tuple("007", "P650QVN01.0", 15, Freight.AIR));
  }

  @Test
  void aWorkbookReadsAsItsCellsShow() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Workbook workbook = new Workbook(bytes, "test", "1.0")) {
      workbook.newWorksheet("Notes").value(0, 0, "For the planner");
      Worksheet sheet = workbook.newWorksheet("Plan");
      sheet.value(0, 0, "Week 2");
      List<String> header = List.of("Order", "Model", "Qty", "Due");
      header.forEach(name -> sheet.value(2, header.indexOf(name), name));
      sheet.value(4, 0, 42);
      sheet.style(4, 0).format("00000").set();
      sheet.value(4, 1, "P500QVN04.0");
      sheet.value(4, 2, 1440);
      sheet.value(4, 3, LocalDate.of(2027, 2, 1));
      sheet.style(4, 3).format("dd/mm/yyyy").set();
    }
    assertThat(JobFile.read("f", bytes.toByteArray(), LINE).jobs())
        .extracting(JobOrder::id, JobOrder::quantity, JobOrder::due)
        .containsExactly(tuple("00042", 1440, LocalDate.of(2027, 2, 1)));
  }

  @Test
  void jsonThatNestsTooDeepIsRefused() {
    assertRefused("json.too-deep", () -> read("[".repeat(5000) + "]".repeat(5000)));
  }

  @Test
  void aNameKeepsItsSymbolsAndLosesOnlyItsWidth() {
    assertThat(read("job,model,qty,lot\nＷＯ－１,P500QVN04.0,1,№ 3 ㎡").jobs())
        .extracting(JobOrder::id, JobOrder::lot)
        .containsExactly(tuple("WO-1", "№ 3 ㎡"));
  }
}
