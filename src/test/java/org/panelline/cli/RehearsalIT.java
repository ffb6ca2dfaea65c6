package org.panelline.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.panelline.Program;
import org.panelline.files.WholeFiles;

/** A plant's own line file under {@code demo --line}. */
@Tag("long")
class RehearsalIT {
  @TempDir Path folder;

  @Test
  void theSignageAssemblerShipsAPalletAndReachesNoneOfItsAddresses() throws Exception {
    try (ServerSocket real = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
        ServerSocket second = new ServerSocket(0, 50, InetAddress.getLoopbackAddress())) {
      String address = "127.0.0.1:" + real.getLocalPort();
      String example = Files.readString(Path.of("docs/examples/signage/line.yaml"));
      assertThat(example).contains("printer.example:9100");
      Files.writeString(
          folder.resolve("line.yaml"),
          example
                  .replace("printer.example:9101", "127.0.0.1:" + second.getLocalPort())
                  .replaceAll("\\w+\\.example(:\\d+)?", address)
                  .replace(
                      "mes:\n",
                      "mes:\n  jobs-url: 'http://%1$s/'\n  results-url: 'http://%1$s/'\n  ask-url: 'http://%1$s/'\n"
                          .formatted(address))
              + "  - {id: GATE, kind: identify, scanner: 'line:tcp://localhost:"
              + real.getLocalPort()
              + "'}\n");
      for (Map.Entry<String, byte[]> file :
          PlantCopy.of(Path.of("docs/examples/signage"), List.of("labels")).entrySet()) {
        WholeFiles.write(folder.resolve(file.getKey()), file.getValue());
      }
      Path dropped =
          Files.writeString(
              Files.createDirectory(folder.resolve("hi-pot")).resolve("a.json"), "{}");
      WholeFiles.write(
          folder.resolve("routes/own.yaml"),
          ("- route: {id: own, from: {uri: 'timer:own', steps: [{to: 'http://" + address + "/'}]}}")
              .getBytes(UTF_8));
      Program.Result demo =
          Program.run(folder, "demo", "--line", "line.yaml", "--out", "out", "--port", 0, "--exit");
      assertThat(demo.exit()).as(demo.out() + demo.err()).isZero();
      assertThat(demo.out())
          .containsPattern(
              "(?s)6 packed.*pallets +1.*left for Metro Screens by road: pallets 1, units 6");
      assertThat(dropped).exists();
      for (ServerSocket server : List.of(real, second)) {
        server.setSoTimeout(1);
        assertThatThrownBy(server::accept).isInstanceOf(SocketTimeoutException.class);
      }
    }
    assertThat(documents())
        .anySatisfy(
            document ->
                assertThat(document)
                    .contains(
                        "timed, not monitored",
                        "main-board",
                        "leakage",
                        "dark-dot",
                        "\"emulated\" : true"));
    assertThat(Program.run(folder, "verify").exit()).isZero();
  }

  @Test
  void theOpenCellShopTrimsAndAgesBothItsModels() throws Exception {
    Files.writeString(
        folder.resolve("jobs.csv"),
        "job,model,quantity,freight\nA,EXAMPLE-32,10,air\nB,P500QVN04.0,6,air\n");
    Program.Result demo =
        Program.run(
            folder,
            "demo",
            "--line",
            Path.of("docs/examples/open-cell/line.yaml").toAbsolutePath(),
            "--jobs",
            "jobs.csv",
            "--out",
            "out",
            "--port",
            0,
            "--exit");
    assertThat(demo.exit()).as(demo.out() + demo.err()).isZero();
    assertThat(demo.out()).contains("10 packed", "6 packed", "write protection: 0");
    assertThat(documents())
        .anySatisfy(
            document ->
                assertThat(document)
                    .contains(
                        "EXAMPLE-32", "vcom-code", "humidity-highest", "power-order-kept-by"));
  }

  @Test
  void aRoomsSensorAndEachWayToPowerABenchAreRehearsed() throws Exception {
    for (String name : List.of("panels/EXAMPLE-32.yaml", "labels/example-32.yaml")) {
      WholeFiles.write(
          folder.resolve(name), Files.readAllBytes(Path.of("docs/examples/open-cell", name)));
    }
    Files.writeString(
        folder.resolve("jobs.csv"), "job,model,quantity,freight\nA,EXAMPLE-32,6,air\n");
    Files.writeString(
        folder.resolve("line.yaml"),
        """
        processes: {EXAMPLE-32: [vcom, aging, final-test]}
        stations:
          - {id: IN, kind: identify}
          - {id: V1, kind: vcom, bridge: 'i2cdriver:a', patterns: page, meter: 'ca410:b', board: {ambient-sensor: 0x4E}}
          - {id: V2, kind: vcom, power-order: fixture, bridge: 'usb-iss:c', meter: 'ca310:d',
              relays: {use: 'modbus-tcp:plc.example', unit: 1, map: {switch: {coil: 4}}}}
          - {id: ROOM, kind: room, air-sensor: {use: 'modbus-rtu:e', map: xy-md02, unit: 1}}
          - {id: FINAL, kind: final-test, power-order: fixture, patterns: page, meter: 'ca410:f'}
          - {id: PACK, kind: packing}
        """);
    Program.Result demo =
        Program.run(
            folder,
            "demo",
            "--line",
            "line.yaml",
            "--jobs",
            "jobs.csv",
            "--out",
            "out",
            "--port",
            0,
            "--exit");
    assertThat(demo.exit()).as(demo.out() + demo.err()).isZero();
    assertThat(demo.out()).contains("6 packed", "write protection: 0");
    assertThat(String.join("", documents()))
        .contains(">V1<", ">V2<", "room-air", "timed, not monitored");
  }

  private List<String> documents() throws IOException {
    try (Stream<Path> sent = Files.list(folder.resolve("out"))) {
      return sent.map(file -> org.assertj.core.util.Files.contentOf(file.toFile(), UTF_8)).toList();
    }
  }
}
