package org.panelline.mes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.test.common.http.TestHTTPResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.panelline.Api;
import org.panelline.B2mmlSchemas;
import org.panelline.EpcisSchema;
import org.panelline.Factory;
import org.panelline.Program;
import org.panelline.Shared;
import org.panelline.access.Role;
import org.panelline.files.Json;
import org.panelline.job.JobFormat;
import org.panelline.mes.messages.B2mmlWriter;
import org.panelline.mes.messages.Report;
import org.panelline.plant.MessageType;
import org.panelline.quality.Trace;

/** Every kind of document that we write, against its standard's schema. */
@QuarkusTest
class DocumentsTest {
  private static final String MODEL = "P645HW03 V0";

  @TestHTTPResource("/")
  URI root;

  @Inject Factory factory;

  @Test
  void everyMessageIsValidInEveryVersionAndEpcisTellsOfPackingAndUnpacking() throws Exception {

    String job = "Ä <1> & \"2\"";
    factory.offer(
        Json.write(
            Map.of(
                "id",
                job,
                "model",
                MODEL,
                "quantity",
                12,
                "freight",
                "air",
                "customer",
                "acme",
                "lot",
                "L 1")));
    String first = factory.passed(job, MODEL, 1).get(0).serial();
    List<String> serials = new ArrayList<>(factory.onRecordAsPassed(job, MODEL, 11));
    serials.add(first);
    Api api = factory.api(root, Role.ADMIN);
    String hold =
        api.post("holds", Map.of("serials", List.of(serials.get(0)), "reason", "other"))
            .ok()
            .get("subject")
            .asText();
    api.post("holds/" + hold + "/release", Map.of("reason", "other")).ok();
    factory.pack("PACK-10", serials);
    Trace.OfUnit unit = (Trace.OfUnit) factory.trace(serials.get(0));
    for (String label : List.of(unit.carton() + "/" + MODEL + "/6", unit.serial())) {
      api.post("stations/PACK-10/unpack", Map.of("text", label, "reason", "Opened")).ok();
    }
    factory.pack("PACK-10", List.of(unit.serial()));
    api.post("loads/" + ((Trace.OfUnit) factory.trace(unit.serial())).load() + "/ship", Map.of())
        .ok();

    List<Report> reports =
        factory.read(
            sql ->
                sql.list(
                    "select report from outbox where job_id = ? and receiver = 'mes'",
                    row -> Json.read(row.getString(1), Report.class),
                    job));
    assertThat(reports)
        .extracting(Report::type)
        .containsAll(
            EnumSet.complementOf(EnumSet.of(MessageType.JOB_ANSWER, MessageType.STEP_RESULT)));
    for (Report report : reports) {
      for (JobFormat format : JobFormat.values()) {
        String document = B2mmlWriter.write(report, format);
        B2mmlSchemas.validate(document);
        assertThat(document.contains("<ResponseState>Completed<"))
            .isEqualTo(report.type() == MessageType.JOB_COMPLETED);
        if (report.type() == MessageType.JOB_STARTED) {
          assertThat(document).contains("<ResponseState>Running<");
        }
      }
    }
    Program.await(
        "the folder",
        () ->
            factory
                .read(
                    sql ->
                        sql.first(
                            "select 1 from outbox where job_id = ? and state = 'PENDING'",
                            row -> 1,
                            job))
                .isEmpty());
    assertThat(factory.mes.documents())
        .as("a job that came as JSON is answered in JSON")
        .anyMatch(
            text -> text.contains(reports.get(0).messageId().toString()) && Json.isObject(text));

    checkEpcis();
  }

  private void checkEpcis() throws IOException {

    List<String> events = new ArrayList<>();
    try (Stream<Path> files = Files.list(factory.epcis)) {
      for (Path file : files.sorted().toList()) {
        JsonNode document = Json.tree(Files.readString(file));
        if (document.toString().contains("/job/SALE-")) {
          continue;
        }
        EpcisSchema.validate(document.toString());
        assertThat(
                EpcisSchema.flaws(
                    document.toString().replaceAll("\"(ADD|DELETE|OBSERVE)\"", "\"MOVE\"")))
            .isNotEmpty();
        document
            .at("/epcisBody/eventList")
            .forEach(
                event ->
                    events.add(
                        event.get("bizStep").asText()
                            + " "
                            + (event.path("childEPCs").size() + event.path("epcList").size())));
      }
    }
    assertThat(events)
        .containsExactly(
            "commissioning 1",
            "packing 6",
            "packing 6",
            "packing 2",
            "packing 1",
            "unpacking 1",
            "unpacking 1",
            "unpacking 1",
            "packing 6",
            "packing 2",
            "packing 1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"erp-v0401.xml", "operations-v0600.xml", "operations-v0701.xml"})
  void aPushedScheduleIsAnsweredWithAValidConfirmBod(String name) throws Exception {
    Api api = factory.api(root, Role.INTEGRATION);
    String file = Files.readString(Shared.path("jobs/" + name));
    Map<String, String> actions =
        Map.of(
            file,
            "Accepted",
            file.replaceAll("P\\d{3}QVN0\\d", "X"),
            "Rejected",
            file.substring(0, file.length() / 2),
            "Rejected");
    for (Map.Entry<String, String> sent : actions.entrySet()) {
      Api.Reply reply =
          api.post("jobs", sent.getKey().getBytes(UTF_8))
              .expect(sent.getValue().equals("Accepted") ? 200 : 422);
      assertThat(reply.text()).contains("actionCode=\"" + sent.getValue());
      assertThat(B2mmlSchemas.validate(reply.text()))
          .endsWith("ConfirmBOD")
          .startsWith(
              name.substring(name.length() - 9, name.length() - 4).toUpperCase(Locale.ROOT));
    }
  }
}
