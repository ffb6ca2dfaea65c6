package org.panelline.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.panelline.Bench;
import org.panelline.Seed;
import org.panelline.ServedLine;
import org.panelline.SpecFiles;
import org.panelline.files.WholeFiles;
import org.panelline.store.LocalPostgres;
import org.panelline.trace.HistoryKey;
import org.panelline.trace.Step;

@Tag("long")
class SpecChangeIT {
  private static final String PROCESSES = "processes: {KEPT: [], GONE: []}";

  @Test
  void whatWasBegunUnderOneSpecGoesOnUnderAnother(@TempDir Path folder) throws Exception {
    writeSpec(folder, "KEPT", 2);
    Path gone = writeSpec(folder, "GONE", 1);
    try (ServedLine served = new ServedLine(folder, PROCESSES)) {
      served.start();
      served
          .api
          .post(
              "jobs",
              "job,model,quantity,freight\nK,KEPT,5,air\nG,GONE,1,air\nTESTED,P500QVN04.0,2,air\n")
          .ok();
      String carton = pack(served, "G", "GONE00000001").path("label").asText();
      ServedLine.expect("ok", served.scan("PACK", carton));
      String load = served.get("trace?id=GONE00000001").path("load").asText();
      served.api.post("loads/" + load + "/ship", Map.of()).ok();
      pack(served, "K", "KEPT00000001");
      Path data = folder.resolve("data/line");
      try (LocalPostgres database = LocalPostgres.open(data)) {
        new Seed(database, HistoryKey.open(HistoryKey.file(data)))
            .join("TESTED", Bench.CELL, List.of("TESTED000001"), Step.PACKAGED.size());
      }
      assertThat(served.get("outside-limits?job=TESTED")).isEmpty();

      served.program.close();
      writeSpec(folder, "KEPT", 3);
      Files.delete(gone);
      Files.writeString(
          served.lineFile,
          Files.readString(served.lineFile)
              .replace(
                  PROCESSES,
                  "processes: {KEPT: []}\nlimits: {P500QVN04.0: {vdd-current-white: {max: 0.5}}}"));
      served.start();

      assertThat(pack(served, "K", "KEPT00000002").path("message").asText())
          .as("a carton keeps its count")
          .contains("is full, with 2 panels");
      assertThat(pack(served, "K", "KEPT00000003").path("message").asText())
          .contains("holds 1 of 3");

      served.api.get("certificates?id=" + load).expect(200);
      served
          .api
          .post("prints", Map.of("what", "label", "id", carton.substring(0, 10), "reason", "Torn"))
          .expect(200);

      assertThat(served.get("outside-limits?job=TESTED").findValuesAsText("name"))
          .contains("vdd-current-white");
      assertThat(served.api.get("/trace?id=TESTED").text())
          .contains("max 0.5", "name=\"serials[]\" value=\"TESTED000001\"");
    }
  }

  private static JsonNode pack(ServedLine served, String job, String serial) throws Exception {
    served.scan("IN", "JOB/" + job);
    ServedLine.expect("ok", served.scan("IN", serial));
    return served.scan("PACK", serial);
  }

  /** A load of it is one carton. */
  private static Path writeSpec(Path folder, String model, int perCarton) throws IOException {
    Path file = folder.resolve("panels/" + model + ".yaml");
    WholeFiles.write(
        file,
        SpecFiles.spec("P500QVN04.0", model, SpecFiles.packing(perCarton, 1)).getBytes(UTF_8));
    return file;
  }
}
