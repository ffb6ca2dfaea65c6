package org.panelline;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.panelline.base.LineClock;
import org.panelline.base.SystemClock;
import org.panelline.emulator.EmulatedLine;
import org.panelline.emulator.EmulatedMes;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.emulator.wire.TcpOutlet;
import org.panelline.panel.PanelSpec;
import org.panelline.store.LocalPostgres;
import org.panelline.store.Schema;
import org.panelline.store.Sql;
import org.panelline.trace.HistoryKey;

/** A database server, an MES, and emulated stations on TCP, for processes that share them. */
public final class SharedLine implements AutoCloseable {
  public static final PanelSpec SPEC = Bench.CATALOG.get("P645HW03 V0");
  public static final int SLOTS = 8;
  public final LineClock clock = new SystemClock();
  public final EmulatedMes mes = new EmulatedMes(Optional.empty());
  public final EmulatedLine line =
      new EmulatedLine(
              clock,
              (cable, name) -> {
                try {
                  return new TcpOutlet(cable);
                } catch (IOException e) {
                  throw new UncheckedIOException(e);
                }
              })
          .add("IN", "identify")
          .add("ON", "power-on")
          .add("RACK", "rack", SLOTS)
          .add("PACK-1", "packing")
          .add("PACK-2", "packing");
  public final LocalPostgres database;
  public final Seed seed;
  public final Path folder;
  private final List<Node> nodes = new ArrayList<>();

  public SharedLine(Path folder, int leaseSeconds) throws IOException {
    this(folder, leaseSeconds, 1);
  }

  public SharedLine(Path folder, int leaseSeconds, int sampleSeconds) throws IOException {
    this.folder = folder;
    database = LocalPostgres.open(folder.resolve("server"));
    // This restarts it after a kill.
    database.claimForLine();
    Schema.migrate(database, Schema.VERSION);
    seed = new Seed(database, HistoryKey.open(folder.resolve("history.key")));
    Files.writeString(
        folder.resolve("line.yaml"),
        line.lineFile(
            mes.settings()
                + "\nlease-seconds: "
                + leaseSeconds
                + "\naging: {sample-seconds: "
                + sampleSeconds
                + "}"));
  }

  public int port() {
    return URI.create(database.url().substring("jdbc:".length())).getPort();
  }

  public Map<String, String> environment(int port) {
    return Map.of(
        "PANELLINE_DB_URL",
        "jdbc:postgresql://127.0.0.1:" + port + "/panelline?sslmode=disable",
        "PANELLINE_DB_PASSWORD",
        database.password(),
        "PANELLINE_KEY_FILE",
        folder.resolve("history.key").toString(),
        "PANELLINE_JAVA_OPTS",
        Program.BRIEF);
  }

  public Node node(String name, int databasePort, Object... arguments) throws IOException {
    nodes.add(new Node(folder, name, environment(databasePort), arguments));
    return nodes.get(nodes.size() - 1);
  }

  /** A panel in each slot, each on record as due for aging. */
  public List<EmulatedPanel> mountRack() {
    List<EmulatedPanel> panels =
        IntStream.rangeClosed(1, SLOTS)
            .mapToObj(slot -> Bench.panel(SPEC, slot, clock, traits -> {}))
            .toList();
    panels.forEach(panel -> line.bus("RACK").board(panels.indexOf(panel) + 1).mount(panel));
    seed.job("AGE", SPEC, SLOTS, panels.stream().map(EmulatedPanel::serial).toList(), 1);
    return panels;
  }

  public List<String> texts(String query, Object... values) {
    return Sql.direct(database::connect, sql -> sql.list(query, row -> row.getString(1), values));
  }

  public void killDatabase() throws IOException {
    ProcessHandle postgres =
        ProcessHandle.of(
                Long.parseLong(
                    Files.readAllLines(folder.resolve("server/postgres/cluster/postmaster.pid"))
                        .get(0)))
            .orElseThrow();
    Stream.concat(Stream.of(postgres), postgres.descendants())
        .toList()
        .forEach(ProcessHandle::destroyForcibly);
  }

  public Program.Result run(Object... arguments) throws Exception {
    try (Program program = new Program(folder, environment(port()), arguments)) {
      return program.finish();
    }
  }

  @Override
  public void close() {
    nodes.parallelStream().forEach(Node::close);
    database.close();
    mes.close();
    line.close();
  }
}
