package org.panelline.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.panelline.Program;
import org.panelline.files.WholeFiles;

/** A plant's own line file under {@code demo --line}. */
class RehearsalIT {
  @TempDir Path folder;

  @Test
  void theSignageAssemblerFillsAPalletAndReachesNoneOfItsAddresses() throws Exception {
    try (ServerSocket real = new ServerSocket(0, 50, InetAddress.getLoopbackAddress())) {
      String address = "127.0.0.1:" + real.getLocalPort();
      String example = Files.readString(Path.of("docs/examples/signage/line.yaml"));
      assertThat(example).contains("printer.example:9100");
      Files.writeString(
          folder.resolve("line.yaml"),
          example.replace("printer.example:9100", address)
              + "  - {id: GATE, kind: identify, scanner: 'line:tcp://localhost:"
              + real.getLocalPort()
              + "'}\n"
              + "mes: {jobs-url: 'http://"
              + address
              + "/', results-url: 'http://"
              + address
              + "/'}\n");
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
      assertThat(demo.out()).containsPattern("(?s)15 packed.*pallets +1");
      assertThat(dropped).exists();
      real.setSoTimeout(1);
      assertThatThrownBy(real::accept).isInstanceOf(SocketTimeoutException.class);
    }
    try (Stream<Path> sent = Files.list(folder.resolve("out"))) {
      assertThat(sent.map(file -> org.assertj.core.util.Files.contentOf(file.toFile(), UTF_8)))
          .anySatisfy(
              document ->
                  assertThat(document)
                      .contains(
                          "timed, not monitored",
                          "main-board",
                          "leakage",
                          "dark-dot",
                          "\"emulated\" : true"));
    }
    assertThat(Program.run(folder, "verify").exit()).isZero();
  }
}
