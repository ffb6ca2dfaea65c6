package org.panelline.mes.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.panelline.Problems.assertRefused;
import static org.panelline.Problems.assertSays;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.panelline.MadeTable;
import org.panelline.base.Message;
import org.panelline.files.YamlValue;
import org.panelline.job.JobOrder;
import org.panelline.plant.LineFile;

/** What a plant can say about its files, and what it is told of them. */
class JobReadingTest {
  private static final String A = "P650QVN01.0";

  @TempDir Path plant;

  @Test
  void twoLikelyColumnsAreBothNamedAndTheMappingDecides() {
    String file = "Job|Model|Order qty|Plan qty\nA|$|30|30\nB|$|30|15";
    JobFile doubtful = read("", file);
    assertThat(jobs(doubtful)).containsExactly("A 30");
    assertThat(doubtful.refused().get(0).reason().text())
        .contains(
            "line 3",
            "\"Order qty\" = 30",
            "\"Plan qty\" = 15",
            "mes.mapping",
            "quantity: \"Order qty\"");
    assertThat(jobs(read("mapping: {quantity: plan QTY}", file))).containsExactly("A 30", "B 15");
  }

  @Test
  void aMappingGivesUnitsStatesFlagsAndStyles() {
    JobFile file =
        read(
            "mapping: {job: Työ, model: Tuote, quantity: Määrä, unit: Yks, state: Tila, due: Pvm,"
                + " flags: {Pois: cancelled}, states: {auki: released, seis: held}, units: {ltk:"
                + " 5}, dates: day-first, decimal: comma}",
            "Työ|Job|Tuote|Määrä|Yks|Tila|Pois|Pvm\n"
                + "A|9|$|3|ltk|auki||01/02/2027\n"
                + "B|9|$|12.000|pcs|seis||\n"
                + "C|9|$|1|pcs|auki|K|");
    assertThat(jobs(file)).containsExactly("A 15 released", "B 12000 held", "C 1 cancelled");
    assertThat(file.jobs().get(0).due()).hasToString("2027-02-01");
    assertThat(file.reading().warnings()).isEmpty();
  }

  @Test
  void aMappingNamesPathsInJsonAndXml() {
    String mapping = "mapping: {list: $.plan.rows, job: head.a, model: '$.b[0].c', quantity: d}";
    assertThat(
            jobs(
                text(
                    mapping,
                    "{'plan': {'rows': [{'head': {'a': 'X'}, 'b': [{'c': '$'}], 'd': 4, 'qty':"
                        + " 9}]}}")))
        .containsExactly("X 4");
    assertThat(
            jobs(
                text(
                    mapping,
                    "<r><plan><rows d='4'><head><a>X</a></head><b><c>$</c></b></rows></plan></r>")))
        .containsExactly("X 4");
    assertRefused(
        "jobs.not-a-schedule",
        () -> text("", "<Result><Job>X</Job><Model>$</Model><Qty>4</Qty></Result>"));
  }

  @Test
  void aMappingThatFindsOnlyAPartRefusesAndOneThatFindsNothingIsForOtherFiles() {
    String mapping = "mapping: {job: Ref, quantity: Net}";
    assertThat(assertRefused("jobs.mapped-missing", () -> read(mapping, "Ref|Model|Qty\nA|$|3")))
        .contains("Net", "Ref, Model, Qty");
    assertThat(jobs(read(mapping, "Job|Model|Qty\nA|$|3"))).containsExactly("A 3");
    assertThat(assertRefused("jobs.no-column", () -> read("", "Job|Model|Kpl\nA|$|3")))
        .contains("the quantity", "Job, Model, Kpl");
  }

  @Test
  void aPlantsProfileIsRecognisedWithNoSetting() throws IOException {
    Files.writeString(
        Files.createDirectory(plant.resolve("profiles")).resolve("ours.yaml"),
        "{name: Ours, job: T1, model: T2, quantity: T3}");
    JobFile file = read("", "T1|T2|T3\nA|$|3");
    assertThat(jobs(file)).containsExactly("A 3");
    assertThat(file.reading().basis())
        .extracting(Message::text)
        .containsExactly("Read with the profile Ours.");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          Yonyou           # MoCode|InvCode|Qty|Status/1|$|3|3/2|$|3|4/3|$|3|1
          Kingdee          # 单据编号|业务状态|物料编码|单位|数量/1|开工|$|Pcs|3/2|结案|$|Pcs|3/3|计划确认|$|Pcs|3
          ERPNext          # ID|Item To Manufacture|Qty To Manufacture|Status/1|$|3|In Process/2|$|3|Completed/3|$|3|Stopped
          Business Central # Prod_Order_No|Item_No|Quantity|Status/1|$|3|Released/2|$|3|Finished/3|$|3|Firm Planned
          Dynamics 365     # PRODUCTIONORDERNUMBER|ITEMNUMBER|SCHEDULEDQUANTITY|PRODUCTIONORDERSTATUS/1|$|3|Released/2|$|3|Completed/3|$|3|Created
          Odoo             # name|product_id|product_qty|state/1|$|3|progress/2|$|3|done/3|$|3|draft
          SAP COOIS        # Order|Material|Target quantity|System Status/1|$|3|REL PRT/2|$|3|REL CNF DLV/3|$|3|CRTD MACM
          SAP OData        # ManufacturingOrder|Material|TotalQuantity|OrderIsReleased|OrderIsClosed/1|$|3|X|/2|$|3|X|X/3|$|3||
          """)
  void eachProfileKnowsItsSystemsStates(String profile, String rows) {
    JobFile file = read("", rows.replace('/', '\n'));
    assertThat(file.reading().basis().get(0).values()).containsExactly(profile);
    assertThat(jobs(file)).containsExactly("1 3 released", "2 3 closed", "3 3 held");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Job,Model,Qty,Plant\nA,$,3,0100\nB,NO-MODEL,3,200\nC,$,3,300",
        "[{'job': 'A', 'model': '$', 'qty': 3, 'site': 100}, {'job': 'C', 'model': '$', 'qty': 3,"
            + " 'site': 300}]",
        "<ProductionSchedule><Location><EquipmentID>100</EquipmentID><EquipmentElementLevel>Site</EquipmentElementLevel></Location>"
            + "<ProductionRequest><ID>A</ID>@</ProductionRequest><ProductionRequest><ID>C</ID><HierarchyScope><EquipmentID>E</EquipmentID><EquipmentElementLevel>Enterprise</EquipmentElementLevel>"
            + "<HierarchyScope><EquipmentID>300</EquipmentID><EquipmentElementLevel>Site</EquipmentElementLevel></HierarchyScope></HierarchyScope>@</ProductionRequest></ProductionSchedule>"
      })
  void otherSitesAreLeftOutOrWarnedOf(String written) {
    String file =
        written.replace(
            "@",
            "<MaterialProducedRequirement><MaterialDefinitionID>$</MaterialDefinitionID><Quantity>3</Quantity></MaterialProducedRequirement>");
    JobFile ours = text("site: 100", file);
    assertThat(jobs(ours)).containsExactly("A 3");
    assertThat(ours.refused()).isEmpty();
    assertThat(ours.ids()).as("they count when a poll turns pages").contains("C");
    assertThat(ours.reading().leftOut())
        .extracting(Message::code)
        .containsExactly("jobs.other-sites");
    assertThat(jobs(text("", file))).containsExactly("A 3", "C 3");
    assertThat(text("", file).reading().warnings())
        .extracting(Message::code)
        .containsExactly("jobs.several-sites");
  }

  @ParameterizedTest
  @ValueSource(strings = {"xlsx", "xls", "html", "xml2003"})
  void whatIsNotUsedIsReported(String format) {
    JobFile file =
        JobFile.read(
            "f",
            new MadeTable(
                    "Job|Model|Qty|Kiire|Price\nA|$|3|X|9\n?B|$|3||9\nTotal||6\n=== Notes\nAsk planning"
                        .replace("$", A))
                .bytes(format),
            line(""));
    assertThat(jobs(file)).containsExactly("A 3", "B 3");
    assertThat(file.reading().columns())
        .extracting(JobReading.Use::role)
        .containsExactly("job", "model", "quantity", "not-understood", "harmless");
    assertThat(file.reading().notes())
        .extracting(Message::code)
        .containsExactly(
            "sheet.hidden-rows", "jobs.unknown-columns", "jobs.total-row", "sheet.other-sheet");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          Job|Model|Qty|Remark/A|$|3|rush/B|$|3|customer cancelled        # jobs.may-be-stopped
          Job|Model|Qty|QA status/A|$|3|OK/B|$|3|Blocked                  # jobs.may-be-stopped
          Job|Model|Qty|Cancelled qty/A|$|3|0/B|$|3|2                     # jobs.may-be-stopped
          Job|Model|Qty/A|$|3/Cancelled orders/B|$|3                      # jobs.under-caption
          Job|Model|Qty/A|$|3/B-1|$|3/B-1 is on hold until Monday         # jobs.remark-stops
          Job|Model|Qty/A|$|3/B|$|8/C|$|^                                 # jobs.shared-quantity
          Job|Model|Qty/A|$|3/B|$|8/^|^|8                                 # jobs.several-lines
          Job|Model|Qty/A|$|3/B|$|{0" CTN"}8                              # jobs.not-pieces
          Job|Model|Qty/A|$|3/B|$|{0.000}1.125                            # jobs.bad-quantity
          Job|Model|Material|Qty/A|$|$|3/B|$|P500QVN04.0|3                # jobs.two-columns
          Job|Model|Qty/A|$|3/Model|Cartons|Job/$|3|B                     # jobs.other-layout
          Job|Model|Qty/A|$|3/=== Closed/Job|Model|Qty/B|$|3              # jobs.under-caption
          """)
  void aRowInDoubtIsRefusedAndBlocksNoOther(String rows, String code) {
    JobFile file =
        JobFile.read(
            "f", new MadeTable(rows.replace('/', '\n').replace("$", A)).bytes("xls"), line(""));
    assertThat(jobs(file)).containsExactly("A 3");
    assertSays(code, file.refused().get(0).reason());
  }

  @Test
  void anOrderThatIsListedForEachOperationIsOneJob() {
    assertThat(jobs(read("", "Order|Material|Qty|Operation|Text\nA|$|3|10|Age\nA|$|3|20|Pack")))
        .containsExactly("A 3");
  }

  @Test
  void aTableOfMaterialsMayBeAnOldWorkbookWithAFooter() throws IOException {
    Files.write(
        plant.resolve("m.xls"),
        new MadeTable(
                "Materialstamm\nArtikel-Nr.|Bezeichnung|Typ\n{000000}4711|Panel|"
                    + A
                    + "\nStand: Januar")
            .bytes("xls"));
    assertThat(read("materials: m.xls", "Job|Item|Qty\nA|[4711] Panel|3").jobs())
        .extracting(JobOrder::model, JobOrder::material)
        .containsExactly(tuple(A, "4711"));
  }

  @Test
  void theNewFormatsHaveLimits() {
    assertRefused("sheet.too-many-tags", () -> text("", "<table>" + "<b>".repeat(500_001)));
    assertRefused("sheet.too-large", () -> text("", "<table><tr><td colspan=600>a<td>b"));
    assertRefused(
        "jobs.too-many-names",
        () ->
            text(
                "",
                IntStream.range(0, 2001)
                    .mapToObj(n -> "{'k" + n + "': 1}")
                    .collect(joining(",", "[", "]"))));
    byte[] old = new MadeTable("Job|Model|Qty\nA|B|1").bytes("xls");
    assertRefused(
        "sheet.bad-workbook", () -> JobFile.read("f", Arrays.copyOf(old, 1500), line("")));
  }

  private JobFile read(String settings, String rows) {
    return JobFile.read("f", new MadeTable(rows.replace("$", A)).bytes("csv"), line(settings));
  }

  private JobFile text(String settings, String text) {
    return JobFile.read(
        "f", text.replace("$", A).replace('\'', '"').getBytes(UTF_8), line(settings));
  }

  private LineFile line(String settings) {
    return LineFile.read(YamlValue.parse("line", "mes: {" + settings + "}"), Optional.of(plant));
  }

  private static List<String> jobs(JobFile file) {
    return file.jobs().stream()
        .map(
            job ->
                job.id()
                    + " "
                    + job.quantity()
                    + (job.state() == null ? "" : " " + job.state().key()))
        .toList();
  }
}
