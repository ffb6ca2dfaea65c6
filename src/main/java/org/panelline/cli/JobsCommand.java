package org.panelline.cli;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Refusal;
import org.panelline.files.InputFiles;
import org.panelline.files.Json;
import org.panelline.job.Instruction;
import org.panelline.job.JobOrder;
import org.panelline.mes.jobs.JobFile;
import org.panelline.mes.jobs.JobReading;
import org.panelline.plant.JobMapping;
import org.panelline.plant.LineFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "jobs", header = "Works with job files.", subcommands = JobsCommand.Check.class)
final class JobsCommand {

  @Command(
      name = "check",
      header = "Shows how a job file is read.",
      description =
          "Reads a table, JSON or XML as the line would, and stores nothing. It tells which column"
              + " became which field, and what was left out.")
  static final class Check implements Callable<Integer> {
    @Parameters(paramLabel = "FILE", description = "The job file.")
    private Path file;

    @Option(
        names = "--json",
        description = "Print an array of {id, model, quantity, freight, lot, due, format}.")
    private boolean json;

    @Option(
        names = "--encoding",
        paramLabel = "NAME",
        description =
            "The code page of a file that is not Unicode, such as GBK. Default: detected.")
    private @Nullable String encoding;

    @Mixin private final PlantOption plant = new PlantOption();

    @Override
    public Integer call() {
      LineFile line = plant.read();
      JobFile read =
          JobFile.read(
              file.toString(),
              InputFiles.read(file, JobFile.MAX_BYTES),
              line,
              encoding == null ? line.mes().encoding() : InputFiles.charset(encoding),
              signature -> JobMapping.NONE);
      if (!json) {
        show(read.reading());
      }
      read.whole();
      if (json) {
        System.out.println(Json.pretty(read.instructions()));
      } else if (!read.instructions().isEmpty()) {
        Columns table =
            new Columns()
                .row(
                    "JOB",
                    "STATE",
                    "MODEL",
                    "QUANTITY",
                    "FREIGHT",
                    "LOT",
                    "DUE",
                    "SERIALS",
                    "FORMAT");
        for (Instruction each : read.instructions()) {
          String state = each.state() == null ? null : each.state().key();
          if (each instanceof JobOrder job) {
            table.row(
                job.id(),
                state,
                job.sale().product() == null
                    ? job.model()
                    : job.sale().product() + " (" + job.model() + ")",
                job.quantity(),
                job.freight().key(),
                job.lot(),
                job.due(),
                job.serials().isEmpty() ? null : job.serials().size(),
                job.format().key());
          } else {
            table.row(each.id(), state);
          }
        }
        table.print(System.out, "");
      }
      read.reading().notes().forEach(Exit::report);
      read.refused().forEach(refused -> Exit.report(refused.reason()));
      if (read.ids().isEmpty()) {
        throw new Refusal("jobs.none", file);
      }
      return read.refused().isEmpty() ? Exit.OK : Exit.BAD_INPUT;
    }

    private static void show(JobReading reading) {
      reading.basis().forEach(basis -> System.out.println(basis.text()));
      if (!reading.columns().isEmpty()) {
        Columns table = new Columns().row("READ AS", "COLUMN");
        reading.columns().forEach(use -> table.row(use.role(), use.name()));
        table.print(System.out, "");
        System.out.println();
      }
    }
  }
}
