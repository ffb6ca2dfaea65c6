package org.panelline.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Headway;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.files.InputFiles;
import org.panelline.files.Json;
import org.panelline.quality.Verification;
import org.panelline.quality.Verifier;
import org.panelline.quality.dossier.DossierCheck;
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

  @Option(
      names = "--dossier",
      paramLabel = "FILE",
      description = "Check a load's or shipment's dossier instead. This needs no data folder.")
  private @Nullable Path dossier;

  @Option(
      names = "--key",
      paramLabel = "KEY",
      description =
          "With --dossier: the line's public key. A PEM file, a seal, or the key's fingerprint.")
  private List<String> keys = new ArrayList<>();

  @Override
  public Integer call() {
    if (dossier != null) {
      return verifyDossier(dossier);
    } else if (!keys.isEmpty()) {
      throw new Refusal("dossier.key-alone");
    }
    Path folder = data.existing();
    List<Seal> kept =
        Stream.concat(
                seals.stream().flatMap(path -> KeptSeals.read(path).stream()),
                new KeptSeals(folder).all().stream())
            .toList();
    try (Database database = DataFolders.open(folder, false);
        Headway ignored = Headway.shown()) {
      Verification result =
          Sql.report(
              database::connect,
              sql ->
                  new Verifier(sql, HistoryKey.find(HistoryKey.file(folder)), kept)
                      .verify(database::connect));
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

  private int verifyDossier(Path file) {
    List<String> trusted =
        Stream.concat(
                keys.stream().map(VerifyCommand::fingerprint),
                seals.stream()
                    .flatMap(path -> KeptSeals.read(path).stream())
                    .map(seal -> HistoryKey.fingerprint(seal.key())))
            .toList();
    DossierCheck result = DossierCheck.of(file, trusted);
    System.out.println(
        json
            ? Json.pretty(result)
            : result.intact() ? result.message() : "NOT INTACT. " + Exit.line(result.reason()));
    if (!json && result.intact() && !result.keyChecked()) {
      System.out.println(Message.of("dossier.compare-key", result.key()).text());
    }
    return result.intact() ? Exit.OK : Exit.FAILED;
  }

  private static String fingerprint(String given) {
    return HistoryKey.fingerprintIn(given)
        .or(
            () ->
                HistoryKey.fingerprintIn(InputFiles.text(InputFiles.read(Path.of(given), 1 << 20))))
        .orElseThrow(() -> new Refusal("dossier.bad-key", given));
  }
}
