package org.panelline.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.panelline.files.Json;
import org.panelline.quality.Verification;
import org.panelline.quality.Verifier;
import org.panelline.store.Database;
import org.panelline.store.Sql;
import org.panelline.trace.HistoryKey;
import org.panelline.trace.KeptSeals;
import org.panelline.trace.Seal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "verify",
    header = "Checks that history is unaltered.",
    description =
        "Walks the hash chain, and holds it against the seals in the data folder. It names the"
            + " first record that was altered, removed or inserted, and then exits with 1. Works"
            + " whether or not the line is running.")
final class VerifyCommand implements Callable<Integer> {
  @Mixin private final DataOption data = new DataOption();

  @Option(
      names = "--seals",
      paramLabel = "PATH",
      description =
          "Also check against seals that were kept elsewhere: a file, or a folder of them.")
  private List<Path> seals = new ArrayList<>();

  @Option(names = "--json", description = "Print JSON.")
  private boolean json;

  @Override
  public Integer call() {
    Path folder = data.existing();
    List<Seal> kept =
        Stream.concat(
                seals.stream().flatMap(path -> KeptSeals.read(path).stream()),
                new KeptSeals(folder).all().stream())
            .toList();
    try (Database database = DataFolders.open(folder, false)) {
      Verification result =
          Sql.report(
              database::connect,
              sql -> new Verifier(sql, HistoryKey.find(HistoryKey.file(folder)), kept).verify());
      Verification.Finding finding = result.finding();
      System.out.println(
          json
              ? Json.pretty(result)
              : finding != null
                  ? "NOT INTACT. " + finding.message() + " [" + finding.code() + "]"
                  : result.verdict().text());
      if (!json) {
        result
            .notes()
            .forEach(note -> System.out.println(note.message() + " [" + note.code() + "]"));
      }
      return result.intact() ? Exit.OK : Exit.FAILED;
    }
  }
}
