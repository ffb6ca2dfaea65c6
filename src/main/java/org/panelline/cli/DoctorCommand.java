package org.panelline.cli;

import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.panelline.base.Message;
import org.panelline.base.Problem;
import org.panelline.base.Refusal;
import org.panelline.instrument.link.SerialLink;
import org.panelline.plant.LineFile;
import org.panelline.plant.LineSetup;
import org.panelline.station.print.LabelTrial;
import org.panelline.store.Database;
import org.panelline.store.Durability;
import org.panelline.store.LocalPostgres;
import org.panelline.store.Sql;
import org.panelline.trace.KeptSpecs;
import org.panelline.trace.Stamp;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "doctor",
    header = "Tries every instrument and connection.",
    description =
        "Lists the serial ports, and checks each instrument, slot, step and server of a line file."
            + " It powers no panel and sends no result. Stop the line first, as it holds the"
            + " ports.")
final class DoctorCommand implements Callable<Integer> {
  @Mixin private final PlantOption plant = new PlantOption();

  @Mixin private final DataOption data = new DataOption();

  private final DoctorReport report = new DoctorReport(System.out);

  @Mixin private final WireLogOption wires = new WireLogOption();

  @Override
  public Integer call() {
    try (wires) {
      return examine(wires.real(plant.read()));
    }
  }

  private int examine(LineSetup setup) {
    List<String> ports = SerialLink.list();
    System.out.println("Serial ports" + (ports.isEmpty() ? "\n  none found" : ""));
    ports.forEach(port -> System.out.println("  " + port));
    List<Message> warnings = setup.file().catalog().warnings();
    if (!warnings.isEmpty()) {
      report.heading("Specs and limits");
      warnings.forEach(warning -> report.warn("limit", warning));
    }
    labels(setup);
    if (setup.file().stations().isEmpty()) {
      System.out.println("\nGive --line FILE to check a line's instruments.");
      return Exit.OK;
    }
    setup.file().stations().stream()
        .filter(station -> !station.instruments().isEmpty())
        .forEach(station -> new StationCheck(station, setup, report).run());
    steps(setup.file());
    System.out.println("\nServers");
    Map<String, Callable<String>> servers = new MesCheck(setup.file()).all();
    if (servers.isEmpty()) {
      System.out.println("  skipped  MES: the line file names no address or folder under \"mes\"");
    }
    servers.forEach(report::check);

    Database.server(System.getenv())
        .ifPresent(
            server ->
                report.check("database", () -> Sql.report(server::connect, Durability::require)));
    return report.finish() ? Exit.OK : Exit.SYSTEM;
  }

  private void labels(LineSetup setup) {
    report.heading("Labels and documents");
    setup.file().fonts().lackOfChinese().ifPresent(lack -> report.warn("font", lack));
    try {
      List<Message> warnings = new LabelTrial(setup).warnings();
      warnings.forEach(warning -> report.warn("template", warning));
      if (warnings.isEmpty()) {
        System.out.println("  ok       each template prints with its longest contents");
      }
    } catch (Refusal never) {
      report.problem("template", never.reason());
    }
  }

  private void steps(LineFile line) {
    System.out.println("\nSteps");
    try {
      List<StepCoverage.Gap> gaps = coverage(line).gaps();
      if (gaps.isEmpty()) {
        System.out.println("  ok       each step has a station");
      }
      for (StepCoverage.Gap gap : gaps) {
        if (gap.certain()) {
          report.problem(gap.step(), gap.reason());
        } else {
          report.warn(gap.step(), gap.reason());
        }
      }
    } catch (Problem problem) {
      report.problem(problem.code().startsWith("spec.") ? "specs" : "open jobs", problem.reason());
    }
  }

  /** A line that has never run has no database, and none is made for it. */
  private StepCoverage coverage(LineFile line) {
    if (!LocalPostgres.existsIn(data.folder()) && Database.server(System.getenv()).isEmpty()) {
      return new StepCoverage(line, List.of(), List.of());
    }
    try (Database database = DataFolders.open(data.folder(), false)) {
      return Sql.report(
          database::connect,
          sql -> {
            if (sql.hasTables()) {
              KeptSpecs.news(
                  sql,
                  line.catalog().asWritten(),
                  LineSetup.real(line).stamp(Stamp.OFFICE, "doctor"));
            }
            return StepCoverage.on(sql, line);
          });
    }
  }
}
