package org.panelline.cli.demo;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Refusal;
import org.panelline.cli.DataFolders;
import org.panelline.cli.Exit;
import org.panelline.cli.Server;
import org.panelline.emulator.EmulatedLine;
import org.panelline.emulator.EmulatedMes;
import org.panelline.emulator.FastClock;
import org.panelline.emulator.LabelMaker;
import org.panelline.emulator.PanelStock;
import org.panelline.emulator.PastJobs;
import org.panelline.files.InputFiles;
import org.panelline.files.Json;
import org.panelline.files.YamlValue;
import org.panelline.instrument.modbus.ModbusPart;
import org.panelline.job.JobOrder;
import org.panelline.job.JobState;
import org.panelline.mes.jobs.JobFile;
import org.panelline.plant.LineFile;
import org.panelline.plant.LineSetup;
import org.panelline.quality.Alerts;
import org.panelline.store.LocalPostgres;
import org.panelline.trace.KeptSeals;
import org.panelline.trace.Sealer;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The {@code demo} command. */
@Command(
    name = "demo",
    header = "Runs jobs through an emulated line.",
    description =
        "Starts a database, an emulated MES and emulated instruments, and works through the jobs on"
            + " a fast clock, with the pages up. Every result is marked as emulated.")
public final class DemoCommand implements Callable<Integer> {
  private static final int MOST_RACKS = 6;

  @Option(
      names = "--line",
      paramLabel = "FILE",
      description =
          "Rehearse your own line file. None of its addresses, folders or routes is used.")
  private @Nullable Path lineFile;

  @Option(
      names = "--jobs",
      paramLabel = "FILE",
      description =
          "A job file. Default: sample jobs for all five models, or with --line, a pallet of each"
              + " of yours.")
  private @Nullable Path jobs;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description =
          "Keep the records here, and go on with unfinished jobs. Default: data/demo, which is"
              + " emptied to run a job again.")
  private @Nullable Path data;

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The port of the pages. Default: 8080, or the next that is free.")
  private @Nullable Integer port;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Keep every document sent to the MES here.")
  private @Nullable Path out;

  @Option(
      names = "--exit",
      description =
          "End when the jobs are done, with 0 if each was completed. There are then no visitors,"
              + " and no past weeks.")
  private boolean exit;

  @Option(
      names = "--own-mes",
      description =
          "With --line: take the jobs from the line file's own MES, ask it, and send it the results"
              + " if it has accepts-emulated. For a test system only. It ends as with --exit.")
  private boolean ownMes;

  @ArgGroup(exclusive = false)
  private @Nullable Mail mail;

  /** Where the demo's notices go. Without it, nobody is told. */
  static final class Mail {
    @Option(
        names = "--mail-server",
        required = true,
        paramLabel = "URL",
        description = "Send the notices through this server, such as smtp://localhost:1025.")
    String server = "";

    @Option(
        names = "--mail-to",
        required = true,
        paramLabel = "ADDRESS",
        description = "Who gets the notices.")
    String to = "";

    String setting() {
      return "notify: "
          + Json.write(Map.of("mail", Map.of("server", server, "from", to, "to", to)))
          + "\n";
    }
  }

  @Override
  public Integer call() throws Exception {
    if (mail != null) {
      LineFile.read(YamlValue.parse("--mail-server", mail.setting()), Optional.empty());
    }
    DemoLine plan = lineFile == null ? new OurLine() : new Rehearsal(lineFile);
    if (ownMes) {
      OwnMes.require(plan.file(), lineFile != null && jobs == null);
      exit = true;
    }
    byte[] file = jobs == null ? plan.jobs() : InputFiles.read(jobs, JobFile.MAX_BYTES);
    JobFile read = JobFile.read(String.valueOf(jobs), file, plan.file());
    if (!read.refused().isEmpty()) {
      read.refused().forEach(refused -> Exit.report(refused.reason()));
      return Exit.BAD_INPUT;
    }
    List<JobOrder> released =
        read.jobs().stream()
            .filter(job -> job.state() == null || job.state() == JobState.RELEASED)
            .toList();
    if (released.isEmpty()) {
      throw new Refusal("jobs.none", jobs);
    }
    released.forEach(plan::require);
    if (out != null
        && !out.toFile().mkdirs()
        && !(Files.isDirectory(out) && Files.isWritable(out))) {
      throw new Refusal("demo.bad-out", out);
    }
    Server.Pages pages = Server.Pages.on("127.0.0.1", port);
    FastClock clock = new FastClock(Instant.now());
    AtomicBoolean stopping = new AtomicBoolean();
    Runnable stop =
        () -> {
          stopping.set(true);
          clock.ignoreAlarms();
        };
    return Server.untilStopped(stop, () -> run(plan, file, released, pages, clock, stopping));
  }

  private int run(
      DemoLine plan,
      byte[] file,
      List<JobOrder> orders,
      Server.Pages pages,
      FastClock clock,
      AtomicBoolean stopping)
      throws IOException {
    Path folder = requireNonNullElse(data, DataFolders.DEMO);
    Path emulator = folder.resolve("emulator");
    System.err.println("Starting the database in " + folder + ", and the emulated line...");
    try (LocalPostgres database = DataFolders.known(DataFolders.openAsLine(folder));
        EmulatedMes mes = new EmulatedMes(Optional.ofNullable(out));
        EmulatedLine line = new EmulatedLine(clock, Optional.of(emulator))) {
      DataFolders.requireOnly(true, database);
      Files.createDirectories(emulator);
      if (data == null && DemoRecords.inTheWay(database, orders, lineFile != null)) {
        DemoRecords.empty(database);
        Files.deleteIfExists(emulator.resolve("memories"));
        LocalPostgres.deleteTree(new KeptSeals(folder).folder());
      }
      // The fast clock left the last run's records in the future.
      DemoRecords.latest(database)
          .filter(clock.now()::isBefore)
          .ifPresent(
              latest -> clock.stepWallClock(Duration.between(clock.now(), latest).plusSeconds(30)));
      mes.offer(file);
      int racks =
          Math.min(
              MOST_RACKS,
              Math.max(
                  DemoRecords.racksInUse(database),
                  1 + orders.stream().mapToInt(JobOrder::quantity).sum() / 56));
      LineFile built =
          LineFile.read(
              Files.writeString(
                  plan.build(line, mes, racks, emulator),
                  mail == null ? "" : mail.setting(),
                  StandardOpenOption.APPEND));
      LineSetup setup =
          new LineSetup(
              ownMes ? built.with(built.stations(), plan.file().mes()) : built,
              clock,
              line.opener());
      PanelStock stock =
          new PanelStock(
              clock, emulator.resolve("memories"), new LabelMaker(setup.file().grammars()));
      // The racks are swept when the fast clock says so, which may be every millisecond.
      System.setProperty("panelline.tick-ms", "1");
      if (setup.file().stations().stream()
          .anyMatch(each -> !each.hasSlots() && each.instruments().containsKey(ModbusPart.AIR))) {
        System.setProperty("panelline.room-tick-ms", "1");
      }
      Optional<Visitors> visitors =
          exit
              ? Optional.empty()
              : Optional.of(
                  new Visitors(mes, lineFile == null ? "P500QVN04.0" : orders.get(0).model()));
      visitors.ifPresent(Server::admitVisitors);
      return Server.run(
          setup,
          folder,
          database,
          Optional.of(pages),
          () -> {
            System.err.println("The pages are at " + pages.address());
            if (!exit && lineFile == null && !DemoRecords.hasPast(database)) {
              new PastJobs(
                      Server.bean(javax.sql.DataSource.class)::getConnection,
                      Server.bean(Sealer.class).key())
                  .weeks(setup.file().catalog(), clock.now());
              Server.bean(Alerts.class).refresh();
            }
            int code =
                new Shift(setup, line, stock, ownMes ? OwnMes.awaitJobs(plan) : orders, stopping)
                    .work(visitors, emulator.resolve("printed"));
            if (exit) {
              clock.ignoreAlarms();
            }
            if (!exit && !stopping.get()) {
              System.err.println(
                  "The pages stay up at " + pages.address() + " until you press Ctrl-C.");
            }
            return exit ? OptionalInt.of(code) : OptionalInt.empty();
          });
    }
  }
}
