package org.panelline;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.panelline.store.LocalPostgres;

/** One process of {@code serve}, with a port and a data folder that it keeps across restarts. */
public final class Node implements AutoCloseable {
  public final String address;
  public final Path data;
  public volatile Program program;
  public Path launcher = Path.of("panelline").toAbsolutePath();
  private final Path folder;
  private final Map<String, String> environment;
  private final Object[] arguments;

  public Node(Path folder, String name, Map<String, String> environment, Object... more)
      throws IOException {
    this.folder = folder;
    this.environment = environment;
    int port = Program.freePort();
    address = "http://127.0.0.1:" + port;
    data = folder.resolve(name);
    arguments =
        Stream.concat(
                Stream.of("serve", "--line", "line.yaml", "--data", data, "--port", port),
                Stream.of(more))
            .toArray();
  }

  public Node launch() throws IOException {
    program = new Program(launcher, folder, environment, arguments);
    return this;
  }

  public Node ready() throws Exception {
    program.awaitOutput("is running: ");
    return this;
  }

  public Node start() throws Exception {
    return launch().ready();
  }

  /** For a process that runs its own database. */
  public Api admin() {
    try (LocalPostgres database = LocalPostgres.open(data)) {
      return Api.admin(address, database, data);
    }
  }

  public void signal(String name) throws Exception {
    assertThat(
            new ProcessBuilder("sh", "-c", "kill -" + name + " " + program.process.pid())
                .start()
                .waitFor())
        .isZero();
  }

  @Override
  public void close() {
    if (program != null) {
      program.close();
    }
    // A killed program leaves its database running.
    if (Files.exists(data.resolve("postgres/cluster/postmaster.pid"))) {
      LocalPostgres.open(data).close();
    }
  }
}
