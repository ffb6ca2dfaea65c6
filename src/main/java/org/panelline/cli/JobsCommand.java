package org.panelline.cli;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.panelline.base.InputFiles;
import org.panelline.base.Json;
import org.panelline.base.Refusal;
import org.panelline.mes.JobFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "jobs", header = "Works with job files.", subcommands = JobsCommand.Check.class)
final class JobsCommand {

  @Command(
      name = "check",
      header = "Shows how a job file is read.",
      description = "Reads a B2MML schedule or a CSV table as the line would, and stores nothing.")
  static final class Check implements Callable<Integer> {
    @Parameters(paramLabel = "FILE", description = "The job file.")
    private Path file;

    @Option(
        names = "--json",
        description = "Print an array of {id, model, quantity, freight, lot, due, format}.")
    private boolean json;

    @Mixin private final PlantOption plant = new PlantOption();

    @Override
    public Integer call() {
      JobFile read =
          JobFile.read(file.toString(), InputFiles.read(file, JobFile.MAX_BYTES), plant.read());
      if (json) {
        System.out.println(Json.pretty(read.jobs()));
      } else if (!read.jobs().isEmpty()) {
        Columns table =
            new Columns().row("JOB", "MODEL", "QUANTITY", "FREIGHT", "LOT", "DUE", "FORMAT");
        read.jobs()
            .forEach(
                job ->
                    table.row(
                        job.id(),
                        job.model(),
                        job.quantity(),
                        job.freight().key(),
                        job.lot(),
                        job.due(),
                        job.format().key()));
        table.print(System.out, "");
      }
      read.refused().forEach(Exit::report);
      if (read.jobs().isEmpty() && read.refused().isEmpty()) {
        throw new Refusal("jobs.none", file);
      }
      return read.refused().isEmpty() ? Exit.OK : Exit.BAD_INPUT;
    }
  }
}
