package org.panelline.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.panelline.Program;
import org.panelline.emulator.LabelCamera;

/** The commands that need neither server nor database. */
public class CommandsTest {
  @TempDir Path folder;

  public static Program.Result run(Object... arguments) {
    PrintStream out = System.out;
    PrintStream err = System.err;
    ByteArrayOutputStream data = new ByteArrayOutputStream();
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    try {
      System.setOut(new PrintStream(data, true, UTF_8));
      System.setErr(new PrintStream(log, true, UTF_8));
      return new Program.Result(
          Main.run(Stream.of(arguments).map(String::valueOf).toArray(String[]::new)),
          data.toString(UTF_8),
          log.toString(UTF_8));
    } finally {
      System.setOut(out);
      System.setErr(err);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "demo",
        "serve",
        "service install",
        "doctor",
        "calibrate",
        "models",
        "jobs check",
        "scan",
        "pack check",
        "trace",
        "verify",
        "backup",
        "restore",
        "users"
      })
  void eachCommandHasHelp(String command) {
    Program.Result help = run((Object[]) (command + " --help").split(" "));
    assertThat(help.exit()).isZero();
    assertThat(help.out()).contains("Usage: panelline " + command, "Exit codes");
  }

  @Test
  void modelsShowsLimitsAndContradictions() {
    assertThat(run("models", "--json").json()).hasSize(5);
    assertThat(run("models", "p650qvn01.0").out())
        .containsPattern("white-luminance +360 +450")
        .contains("5 cartons and 25 panels", "Used: 3 cartons");
    assertThat(run("models", "P999").exit()).isEqualTo(Exit.BAD_INPUT);
  }

  @Test
  void jobsCheckPrintsTheGoodJobsAndNamesTheBad() throws IOException {
    Program.Result result =
        run(
            "jobs",
            "check",
            Files.writeString(
                folder.resolve("j.csv"),
                "job,model,qty,freight\n01,P500QVN04.0,5,Air\n02,P9,5,sea"),
            "--json");
    assertThat(result.exit()).isEqualTo(Exit.BAD_INPUT);
    assertThat(result.json().toString())
        .startsWith("[{\"id\":\"01\",\"model\":\"P500QVN04.0\",\"quantity\":5,\"freight\":\"air\"");
    assertThat(result.err()).contains("line 3", "\"P9\"");
    assertThat(run("jobs", "check", folder.resolve("none")).err()).contains("file.missing");
  }

  @Test
  void scanPrintsEachSymbolAndGoesOnAfterABadFile() throws IOException {
    Path panel = Files.write(folder.resolve("panel.png"), LabelCamera.panel("4UR8GFNS30UE-R0FQ"));
    Path other = Files.write(folder.resolve("other.png"), LabelCamera.carton("P650QVN01.0"));
    Program.Result result =
        run("scan", Files.writeString(folder.resolve("x.png"), "no picture"), panel, other);
    assertThat(result.out().lines())
        .containsExactly(panel + "\tCODE_39\t4UR8GFNS30UE-R0FQ", other + "\tCODE_128\tP650QVN01.0");
    assertThat(result.exit()).isEqualTo(Exit.BAD_INPUT);
    assertThat(run("scan", "--model", "P500QVN04.0", panel, other).out().lines()).hasSize(1);
  }

  @Test
  void badInputStartsNothing() throws IOException {
    Path data = folder.resolve("data");
    assertThat(
            run(
                    "demo",
                    "--data",
                    data,
                    "--jobs",
                    Files.writeString(folder.resolve("j.xml"), "<ProductionSchedule>"))
                .exit())
        .isEqualTo(Exit.BAD_INPUT);
    assertThat(
            run(
                    "calibrate",
                    "--data",
                    data,
                    "--model",
                    "P500QVF01.0",
                    "--bridge",
                    "i2cdriver:x",
                    "--meter",
                    "ca310:y")
                .err())
        .contains("vcom.no-procedure");
    assertThat(
            run(
                    "serve",
                    "--data",
                    data,
                    "--line",
                    Files.writeString(folder.resolve("l.yaml"), "station: []"))
                .err())
        .contains("Did you mean \"stations\"");
    assertThat(run("trace", "X", "--data", data).err()).contains("trace.no-data");
    assertThat(data).doesNotExist();
  }
}
