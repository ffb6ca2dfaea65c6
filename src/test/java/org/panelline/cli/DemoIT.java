package org.panelline.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.panelline.Api;
import org.panelline.B2mmlSchemas;
import org.panelline.Program;
import org.panelline.ServedLine;
import org.panelline.Shared;

/** The demo as a user runs it. */
class DemoIT {
  @TempDir static Path onePallet;
  private static boolean onePalletPacked;

  @TempDir Path folder;

  @Test
  void aJobFileIsPackedAndAnsweredInItsOwnFormat() throws Exception {
    assertThat(documents(onePalletPacked()))
        .allSatisfy(
            document ->
                assertThat(document)
                    .contains(
                        "<OperationsPerformance xmlns=\"http://www.mesa.org/xml/B2MML-V0600\"",
                        "<OperationsRequestID>WO-15<"));
  }

  /** This skips without MESA's schemas. */
  @Test
  void everyDocumentIsValid() throws Exception {
    validate(onePalletPacked(), "V0600-OperationsPerformance");
  }

  @Test
  @Tag("long")
  void aTableOfFiveModelsIsPackedAndEveryDocumentIsValid() throws Exception {
    pack(folder, "five-models.csv", "WO-3005", 14, 3, 2, "B2MML-OperationsPerformance");
  }

  /** One run serves two tests. */
  private static Path onePalletPacked() throws Exception {
    if (!onePalletPacked) {
      run(
          onePallet,
          Path.of("src/test/resources/one-pallet.xml").toAbsolutePath(),
          "WO-15",
          15,
          3,
          1);
      onePalletPacked = true;
    }
    return onePallet;
  }

  /** For a job file from {@link Shared}. */
  static void pack(
      Path folder, String file, String job, int panels, int cartons, int pallets, String schema)
      throws Exception {
    run(folder, Shared.path("jobs/" + file), job, panels, cartons, pallets);
    validate(folder, schema);
  }

  private static void validate(Path folder, String schema) throws Exception {
    for (String document : documents(folder)) {
      assertThat(B2mmlSchemas.validate(document)).endsWith(schema);
    }
  }

  private static List<String> documents(Path folder) throws IOException {
    List<String> documents = new ArrayList<>();
    try (Stream<Path> files = Files.list(folder.resolve("out"))) {
      for (Path file : files.toList()) {
        documents.add(Files.readString(file));
      }
    }
    return documents;
  }

  private static void run(Path folder, Path jobs, String job, int panels, int cartons, int pallets)
      throws Exception {
    Program.Result demo =
        Program.run(folder, "demo", "--jobs", jobs, "--out", "out", "--port", 0, "--exit");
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
    assertThat(documents(folder)).hasSizeGreaterThan(panels);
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
  @Tag("long")
  void theDemoCanBeRunAgainAndAVisitorCanWorkAStation() throws Exception {
    Files.writeString(folder.resolve("jobs.csv"), "job,model,quantity\nA,P650QVN01.0,2\n");
    assertThat(Program.run(folder, "demo", "--jobs", "jobs.csv", "--port", 0, "--exit").exit())
        .isZero();
    int port = Program.freePort();
    Api session;
    try (Program again = Program.start(folder, "demo", "--jobs", "jobs.csv", "--port", port)) {
      again.awaitOutput("stay up");
      assertThat(again.err()).contains("line time").doesNotContain("unforeseen");
      Api browser = new Api("http://127.0.0.1:" + port).with("X-Requested-With", "test");
      Api visitor =
          browser.with(
              "Cookie", browser.post("/api/demo/session", Map.of("role", "supervisor")).cookie());
      assertThat(visitor.get("yield").ok().get("days").size()).isGreaterThan(20);
      assertThat(visitor.get("alerts").text()).contains("alert.lot", "alert.station");
      visitor.post("/api/demo/stations/POWER-ON", Map.of("taken", true)).expect(204);
      visitor.post("/api/demo/stations/POWER-ON", Map.of("fault", "bad-panel")).expect(204);
      Supplier<Optional<String>> label =
          () ->
              Pattern.compile("data-label=\"([^\"]+)")
                  .matcher(visitor.get("/stations/POWER-ON").text())
                  .results()
                  .findFirst()
                  .map(found -> found.group(1));
      Program.await("a panel to click", () -> label.get().isPresent());
      String offered = label.get().orElseThrow();
      visitor.post("/api/demo/stations/POWER-ON", Map.of("fault", "pull-cable")).expect(204);
      ServedLine.expect(
          "error", visitor.post("/api/demo/stations/POWER-ON", Map.of("label", offered)).ok());
      visitor.post("/api/demo/stations/POWER-ON", Map.of("fault", "mend-cable")).expect(204);
      assertThat(label.get()).as("it is still on offer").contains(offered);
      ServedLine.expect("fail", visitor.scan("POWER-ON", offered.substring(0, 12)).ok());
      session = visitor;
    }
    try (Program serve =
        Program.start(
            folder,
            "serve",
            "--line",
            Files.writeString(
                folder.resolve("line.yaml"),
                "emulated: true\n"
                    + "steps: {look: {kind: visual, defects: {mura: {max: 0}}}}\n"
                    + "stations: [{id: IN, kind: identify}]\n"),
            "--data",
            "data/demo",
            "--port",
            port)) {
      serve.awaitOutput("is running");
      session.get("session").expect(401);
    }
  }
}
