package org.panelline.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Headway;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.store.Backup;
import org.panelline.store.Database;
import org.panelline.store.Manifest;
import org.panelline.store.Schema;
import org.panelline.store.Sql;
import org.panelline.trace.HistoryKey;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "backup",
    header = "Writes all records to one file.",
    description =
        "Works whether or not the line is running. The file holds the history key and the accounts,"
            + " so keep it as a secret.")
final class BackupCommand implements Callable<Integer> {
  @Parameters(paramLabel = "FILE", description = "The zip file to write.")
  private Path file;

  @Mixin private final DataOption data = new DataOption();

  @Option(names = "--replace", description = "Overwrite FILE if it exists.")
  private boolean replace;

  @Option(
      names = "--line",
      paramLabel = "FILE",
      description =
          "Save this line file, and the specs, labels and routes beside it. Default: those that"
              + " the line last started with.")
  private @Nullable Path line;

  @Override
  public Integer call() throws IOException {
    if (Files.isDirectory(file) || (Files.exists(file) && !replace)) {
      throw new Refusal("backup.exists", file);
    }
    if (line != null && !Files.isRegularFile(line)) {
      throw new Refusal("backup.no-line-file", line);
    }
    Path folder = data.existing();
    // Before the snapshot, so that no seal is newer than the records.
    Map<String, byte[]> files = new KeptFiles(folder).read(Optional.ofNullable(line));
    try (Database database = DataFolders.open(folder, false);
        Headway ignored = Headway.shown()) {
      if (Sql.direct(database::connect, Schema::version) == 0) {
        throw new Refusal("trace.no-data", folder);
      }
      System.out.println(
          "Wrote " + file + ": " + contents(Backup.write(database::connect, files, file)));
      if (KeptFiles.plantIn(files).isEmpty()) {
        Exit.report(Message.of("backup.no-plant", folder));
      }
      if (Sql.direct(database::connect, new KeyCheck(folder)::lost).isPresent()) {
        Exit.report(Message.of("backup.no-key", HistoryKey.file(folder)));
        return Exit.FAILED;
      }
      return Exit.OK;
    }
  }

  static String contents(Manifest manifest) {
    return manifest.count("job")
        + " jobs, "
        + manifest.count("unit")
        + " units and "
        + manifest.count("history")
        + " records of history, as of "
        + manifest.madeAt().truncatedTo(ChronoUnit.SECONDS)
        + ".";
  }
}
