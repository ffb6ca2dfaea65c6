package org.panelline.cli;

import java.lang.management.ManagementFactory;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.plant.LineFile;
import org.panelline.plant.LineSetup;
import org.panelline.plant.NodeIdentity;
import org.panelline.plant.StationSettings;
import org.panelline.plant.WebSettings;
import org.panelline.process.OpenJobs;
import org.panelline.station.Equipment;
import org.panelline.station.print.LabelTrial;
import org.panelline.step.tester.TesterFolders;
import org.panelline.store.Database;
import org.panelline.store.Sql;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "serve",
    header = "Runs a real line.",
    description =
        "Works the stations of a line file, pulls jobs from its MES and serves the pages, until"
            + " stopped. Ctrl-C powers every panel down in order.")
final class ServeCommand implements Callable<Integer> {
  @Option(
      names = "--line",
      required = true,
      paramLabel = "FILE",
      description = "The line file. See docs/line.md.")
  private Path line;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "Where records are kept. Default: data/line.")
  private Path data = DataFolders.LINE;

  @Option(names = "--port", paramLabel = "N", description = "The port of the pages. Default: 8080.")
  private int port = 8080;

  @Option(
      names = "--stations",
      paramLabel = "ID",
      split = ",",
      description =
          "Run only these stations, or \"none\". Default: all that no other process runs.")
  private @Nullable List<String> stations;

  @Mixin private final WireLogOption wires = new WireLogOption();

  @Override
  public Integer call() throws Exception {
    LineFile file = LineFile.read(line);
    Optional<Set<String>> only = Optional.ofNullable(stations).map(ids -> chosen(ids, file));
    LineSetup setup =
        wires
            .real(file)
            .as(
                Database.server(System.getenv()).isPresent()
                    ? NodeIdentities.shared(data, only)
                    : NodeIdentity.alone(only));
    System.setProperty("panelline.log-level", "INFO");
    // They are opened on another thread, so the first scans need not wait for them.
    System.setProperty("quarkus.datasource.jdbc.initial-size", "6");
    setup.file().stations().forEach(station -> new Equipment(station, setup).close());
    setup.file().mes().requireSecrets();
    setup.file().notices().requireSecrets();
    WebSettings web = setup.file().web();
    Optional.ofNullable(web.oidc()).ifPresent(oidc -> oidc.secret().reveal());
    if (!web.loopback() && !web.secure()) {
      Exit.report(Message.of("server.plain", web.host()));
    }

    TesterFolders.of(file);
    file.catalog().warnings().forEach(Exit::report);
    new LabelTrial(LineSetup.real(file)).warnings().forEach(Exit::report);
    Server.Pages pages = Server.Pages.on(web.host(), port);
    return Server.untilStopped(
        () -> {},
        () -> {
          try (wires;
              Database database = DataFolders.open(data, true)) {
            DataFolders.requireOnly(setup.file().emulated(), database);
            OpenJobs.requireSteps(
                Sql.report(database::connect, sql -> OpenJobs.of(sql, file)), file);
            new PlantCopy(data).update(line);
            return Server.run(
                setup,
                data,
                database,
                Optional.of(pages),
                () -> {
                  warmUp(web.tls() == null ? Optional.of(pages) : Optional.empty());
                  System.err.println(
                      setup.file().name()
                          + (setup.file().emulated() ? " (emulated)" : "")
                          + " is running: "
                          + pages
                              .address()
                              .replace("http:", web.tls() == null ? "http:" : "https:"));
                  return OptionalInt.empty();
                });
          }
        });
  }

  /** By now the racks are guarded. "Ready" waits a quarter of the time that the start has taken. */
  @SuppressWarnings("FutureReturnValueIgnored") // It cannot fail.
  private static void warmUp(Optional<Server.Pages> pages) {
    if (!"false".equals(System.getProperty("panelline.warm-up"))) {
      Server.bean(WarmUp.class)
          .run(
              Duration.ofMillis(ManagementFactory.getRuntimeMXBean().getUptime() / 4),
              pages.map(at -> URI.create(at.address())));
    }
  }

  private static Set<String> chosen(List<String> ids, LineFile file) {
    List<String> known = file.stations().stream().map(StationSettings::id).toList();
    ids.stream()
        .filter(id -> !id.equals("none") && !known.contains(id))
        .findFirst()
        .ifPresent(
            id -> {
              throw new Refusal(
                  "server.unknown-station", Message.excerpt(id), String.join(", ", known));
            });
    return Set.copyOf(ids);
  }
}
