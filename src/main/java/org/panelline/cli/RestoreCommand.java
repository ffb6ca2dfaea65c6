package org.panelline.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.panelline.base.Headway;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.base.SystemClock;
import org.panelline.store.Counters;
import org.panelline.store.Database;
import org.panelline.store.Restore;
import org.panelline.store.Schema;
import org.panelline.store.Sql;
import org.panelline.trace.Chain;
import org.panelline.trace.HistoryKey;
import org.panelline.trace.KeptSeals;
import org.panelline.trace.Restores;
import org.panelline.trace.Signers;
import org.panelline.trace.Stamp;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "restore",
    header = "Brings back all records from a backup.",
    description =
        "Into the data folder's own database, or the server that PANELLINE_DB_URL names. No line"
            + " may be running on it. A damaged backup changes nothing. If it was"
            + " interrupted, run it again.")
final class RestoreCommand implements Callable<Integer> {
  @Parameters(paramLabel = "FILE", description = "A file that backup wrote.")
  private Path file;

  @Mixin private final DataOption data = new DataOption();

  @Option(names = "--replace", description = "Delete the records that are there.")
  private boolean replace;

  @Override
  public Integer call() throws IOException {
    Path folder = data.folder();
    try (Headway ignored = Headway.shown();
        Restore restore = new Restore(file);
        Database database = DataFolders.open(folder, true)) {
      if (Sql.direct(database::connect, sql -> interrupted(sql, restore, folder))) {
        Schema.migrate(database, Schema.VERSION);
      } else {
        load(restore, database, folder);
      }
      new KeptFiles(folder)
          .replace(restore.files())
          .ifPresent(
              aside -> System.err.println("The files that were here are now in " + aside + "."));
      // Only this key can seal what was waiting, and the line may go on with another.
      HistoryKey key = key(restore, folder);
      try {
        Chain.seal(
            database::connect, key, new Signers(Optional.of(key), new KeptSeals(folder).all()));
      } catch (Refusal doubtful) {
        Exit.report(doubtful.reason());
      }
      System.out.println("Restored " + BackupCommand.contents(restore.manifest()));
      if (!KeptFiles.plantIn(restore.files()).isEmpty()) {
        System.out.println("The plant's files are in " + new PlantCopy(folder).folder() + ".");
      }
      List<Restores.Restored> all = Sql.direct(database::connect, Restores::all);
      explain(all.get(all.size() - 1).gap());
    }
    return Exit.OK;
  }

  /** Whether this backup's records are in already, and the rest was not done. */
  private static boolean interrupted(Sql sql, Restore restore, Path folder) {
    return Restores.untouched(sql)
        .filter(last -> last.gap().backup().equals(restore.id()))
        .filter(last -> last.waitingFor() != null || new KeyCheck(folder).lost(sql).isPresent())
        .isPresent();
  }

  private void load(Restore restore, Database database, Path folder) {
    Instant now = new SystemClock().now();
    Instant madeAt = restore.manifest().madeAt();
    restore.into(
        database,
        replace,
        now,
        (sql, jumps) -> {
          boolean emulated =
              sql.first("select 1 from job where emulated limit 1", row -> 1).isPresent();
          Stamp stamp = new Stamp(Stamp.OFFICE, System.getProperty("user.name"), now, emulated);
          Restores.append(sql, key(restore, folder), restore.id(), madeAt, jumps, stamp);
        });
    if (now.isBefore(madeAt)) {
      Exit.report(Message.of("restore.clock", madeAt, Counters.UNKNOWN_AGE.toDays()));
    }
    if (!restore.files().containsKey(HistoryKey.FILE)) {
      Exit.report(Message.of("restore.no-key", HistoryKey.file(folder)));
    }
  }

  /** The backup's, or else the one that the line will go on with. */
  private static HistoryKey key(Restore restore, Path folder) {
    byte[] pem = restore.files().get(HistoryKey.FILE);
    return pem == null
        ? HistoryKey.open(HistoryKey.file(folder))
        : HistoryKey.parse(HistoryKey.FILE, pem);
  }

  private static void explain(Restores.Gap gap) {
    System.out.println(
        Message.of(
                "restore.unconfirmed",
                gap.from().truncatedTo(ChronoUnit.SECONDS),
                gap.until().truncatedTo(ChronoUnit.SECONDS),
                Message.of("restore.check"))
            .text());
    for (Counters.Jump jump : gap.counters()) {
      String what = jump.counter().replace('_', ' ');
      System.out.println(Message.of("restore.jumped", what, jump.from(), jump.to()).text());
      if (jump.cut()) {
        Exit.report(Message.of("restore.few-numbers", what, jump.to()));
      }
    }
  }
}
