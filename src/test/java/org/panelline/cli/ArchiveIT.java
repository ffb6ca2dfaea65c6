package org.panelline.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.panelline.Bench;
import org.panelline.Program;
import org.panelline.files.Build;

/** The archive, unpacked in a folder with a space in its name. */
@Tag("long")
class ArchiveIT {
  @TempDir Path folder;
  private Path home;

  @Test
  void itsDemoGoesOnAfterAKillAndItsBackupRestoresToTheSameHistory() throws Exception {
    unpack();
    assertThat(Files.readString(home.resolve("panelline.cmd"))).contains("\r\n");
    assertThat(home.resolve("panelline.service")).exists();
    assertThat(home.resolve("docs/panels").toFile().list()).hasSize(Bench.CATALOG.all().size());
    assertThat(home.resolve("lib/postgres").toFile().list()).hasSize(3);
    Files.writeString(folder.resolve("jobs.csv"), "job,model,quantity\nA,P500QVN04.0,20\n");
    Object[] demo = {"demo", "--jobs", "jobs.csv", "--port", 0, "--exit", "--data", "data/demo"};
    try (Program first = start(demo)) {
      first.awaitOutput("aging [1-9]");
      first.killHard();
    }
    assertThat(run(demo)).contains("20 packed");

    run("backup", "all.zip");
    run("restore", "all.zip", "--data", "copy");
    String serial = Program.parse(run("trace", "A", "--json")).at("/units/0").asText();
    assertThat(run("trace", serial, "--json", "--data", "copy"))
        .isEqualTo(run("trace", serial, "--json"));
    assertThat(
            Program.parse(run("verify", "--json", "--data", "copy"))
                .at("/newestSeal/position")
                .asLong())
        .as("the same records, and one of the restore")
        .isGreaterThan(100)
        .isEqualTo(Program.parse(run("verify", "--json")).at("/newestSeal/position").asLong() + 1);

    Files.writeString(
        folder.resolve("line.yaml"), "emulated: true\nstations: [{id: IN, kind: identify}]");
    try (Program serve = start("serve", "--line", "line.yaml", "--data", "copy", "--port", 0)) {
      serve.awaitOutput("is running");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"signage", "open-cell", "contract-manufacturer"})
  void eachExamplePlantRunsFromIt(String plant) throws Exception {
    unpack();
    assertThat(
            run(
                "demo",
                "--line",
                home.resolve("docs/examples/" + plant + "/line.yaml"),
                "--port",
                0,
                "--exit"))
        .contains("Job REHEARSAL-1 completed", "write protection: 0");
  }

  @Test
  void itsBillOfMaterialsNamesWhatItHoldsAndNoTestLibrary() throws Exception {
    unpack();
    assertThat(
            Program.parse(Files.readString(home.resolve("bom.json")))
                .get("components")
                .valueStream()
                .map(part -> part.get("name").asText()))
        .contains("camel-core-engine", "quarkus-core", "jSerialComm")
        .doesNotContain("greenmail", "assertj-core");
  }

  private void unpack() throws IOException {
    Path archive = Path.of("target", "panelline-" + Build.version() + ".zip");
    assumeTrue(
        System.getProperty("quick") == null || Files.exists(archive),
        "Skipped, as -Dquick makes no archive");
    try (ZipFile zip = ZipFile.builder().setPath(archive).get()) {
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        Path target = entry.resolveIn(folder.resolve("any where"));
        Files.createDirectories(entry.isDirectory() ? target : target.getParent());
        if (!entry.isDirectory()) {
          Files.copy(zip.getInputStream(entry), target);
          target.toFile().setExecutable((entry.getUnixMode() & 1) != 0);
        }
      }
    }
    home = folder.resolve("any where/panelline-" + Build.version());
  }

  private Program start(Object... arguments) throws IOException {
    return new Program(home.resolve("panelline"), folder, Map.of(), arguments);
  }

  private String run(Object... arguments) throws Exception {
    try (Program program = start(arguments)) {
      Program.Result result = program.finish();
      assertThat(result.exit()).as(result.out() + result.err()).isZero();
      return result.out();
    }
  }
}
