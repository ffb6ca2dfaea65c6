package org.panelline.connectors;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.panelline.Program;

/**
 * A server that somebody else wrote, on loopback. It keeps its port and its data across restarts.
 */
final class Peer implements AutoCloseable {
  final int port;
  private final Path folder;
  private final List<String> command;
  private final Path log;
  private Process process;

  Peer(Path folder, int port, List<String> command) {
    this.folder = folder;
    this.port = port;
    this.command = command;
    log = folder.resolve("peer-" + port + ".log");
  }

  /** Runs a tool to its end, and returns what it printed. */
  static String run(Path folder, List<String> command) throws Exception {
    Path errors = Files.createTempFile(folder, "tool", ".log");
    Process tool =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectError(errors.toFile())
            .start();
    String out = new String(tool.getInputStream().readAllBytes(), UTF_8);
    assertThat(tool.waitFor()).as("%s%n%s%s", command, out, Files.readString(errors)).isZero();
    return out;
  }

  void launch() throws IOException {
    process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()))
            .start();
  }

  void awaitPort() throws Exception {
    Program.await(
        command.get(0),
        () -> {
          assertThat(process.isAlive())
              .as(() -> org.assertj.core.util.Files.contentOf(log.toFile(), UTF_8))
              .isTrue();
          try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            return socket.isConnected();
          } catch (ConnectException notYet) {
            Thread.sleep(400);
            return false;
          }
        });
  }

  /** Its sessions are ended too, or sshd's would live on and PostgreSQL would wait for its own. */
  @Override
  public void close() {
    if (process != null) {
      List<ProcessHandle> sessions = process.descendants().toList();
      process.destroy();
      sessions.forEach(ProcessHandle::destroy);
      process.onExit().completeOnTimeout(process, 1, TimeUnit.MINUTES).join().destroyForcibly();
    }
  }
}
