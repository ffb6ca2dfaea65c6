package org.panelline.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.panelline.Program;
import org.panelline.files.WholeFiles;
import org.panelline.store.LocalPostgres;

/** The commands themselves must run the checks that other tests call directly. */
class SetUpWarningsIT {
  @TempDir Path folder;

  @BeforeEach
  void writeLineFile() throws Exception {
    Files.writeString(folder.resolve("line.yaml"), "stations: [{id: IN, kind: identify}]");
  }

  @Test
  void serveAndDoctorNameATemplateThatCannotPrint() throws Exception {
    String template =
        Files.readString(Path.of("labels/print/carton.yaml"))
            + "  - {gs1: '10{lot}', x: 6, y: 56, height: 3}\n";
    WholeFiles.write(folder.resolve("labels/print/carton.yaml"), template.getBytes(UTF_8));
    String warning = "The template \"carton\" in labels/print does not print";

    // With its port taken, serve ends before it starts a database.
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      assertThat(
              Program.run(folder, "serve", "--line", "line.yaml", "--port", taken.getLocalPort())
                  .err())
          .contains(warning);
    }
    assertThat(Program.run(folder, "doctor", "--line", "line.yaml").out()).contains(warning);
  }

  @Test
  void doctorFindsAProblemInAServerThatIsNotDurable() throws Exception {
    Path server = folder.resolve("server");
    LocalPostgres.open(server).close();
    Files.writeString(
        server.resolve("postgres/cluster/postgresql.auto.conf"),
        "fsync = off\n",
        StandardOpenOption.APPEND);
    try (LocalPostgres database = LocalPostgres.open(server);
        Program doctor =
            new Program(
                folder,
                Map.of(
                    "PANELLINE_DB_URL",
                    database.url(),
                    "PANELLINE_DB_PASSWORD",
                    database.password()),
                "doctor",
                "--line",
                "line.yaml")) {
      assertThat(doctor.finish().out()).containsPattern("PROBLEM +database: .*has fsync off");
    }
  }
}
