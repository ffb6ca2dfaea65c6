package org.panelline.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.panelline.B2mmlSchemas;
import org.panelline.Program;
import org.panelline.Shared;

/** The demo as a user runs it. */
class DemoIT {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "erp-v0401.xml,000010004711,288,16,2,V0401-ProductionPerformance",
    "operations-v0600.xml,WO-2207,15,3,1,V0600-OperationsPerformance",
    "five-models.csv,WO-3005,14,3,2,B2MML-OperationsPerformance"
  })
  void aJobFileIsPackedAndEveryDocumentIsValid(
      String file, String job, int panels, int cartons, int pallets, String schema)
      throws Exception {
    Program.Result demo =
        Program.run(
            folder,
            "demo",
            "--jobs",
            Shared.path("jobs/" + file),
            "--out",
            "out",
            "--port",
            0,
            "--exit");
    assertThat(demo.exit()).as(demo.out() + demo.err()).isZero();
    assertThat(demo.out().substring(demo.out().indexOf("Job " + job)))
        .containsPattern(
            "(?s)^[^J]*J[^J]*"
                + panels
                + " packed[^J]*cartons +"
                + cartons
                + "\\D[^J]*pallets +"
                + pallets);
    assertThat(demo.out()).contains("write protection: 0");
    try (Stream<Path> documents = Files.list(folder.resolve("out"))) {
      List<Path> all = documents.toList();
      assertThat(all).hasSizeGreaterThan(panels);
      for (Path document : all) {
        assertThat(B2mmlSchemas.validate(Files.readString(document))).endsWith(schema);
      }
    }
    JsonNode units = Program.run(folder, "trace", job, "--json").json().get("units");
    assertThat(units.size()).isGreaterThanOrEqualTo(panels);
    assertThat(
            Program.run(folder, "trace", units.get(0).asText(), "--json")
                .json()
                .at("/steps/0/measurements/0/max")
                .asDouble())
        .isEqualTo(13.2);
  }

  @Test
  void aDemoKilledMidJobGoesOnFromItsDataAndCanBeRunAgain() throws Exception {
    Files.writeString(folder.resolve("jobs.csv"), "job,model,quantity\nA,P500QVN04.0,40\n");
    Object[] command = {"demo", "--jobs", "jobs.csv", "--port", 0, "--exit", "--data", "data/demo"};
    try (Program first = Program.start(folder, command)) {
      first.awaitOutput("aging [1-9]");
      first.killHard();
    }
    Program.Result resumed = Program.run(folder, command);
    assertThat(resumed.exit()).as(resumed.out() + resumed.err()).isZero();
    assertThat(resumed.out()).contains("40 packed");
    Program.Result again = Program.run(folder, Arrays.copyOf(command, 6));
    assertThat(again.exit()).as(again.err()).isZero();
    assertThat(again.err()).contains("line time");
  }
}
