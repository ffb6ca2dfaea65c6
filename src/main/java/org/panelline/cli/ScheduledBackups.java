package org.panelline.cli;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.sql.DataSource;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Fault;
import org.panelline.base.Message;
import org.panelline.base.Problem;
import org.panelline.plant.BackupSettings;
import org.panelline.plant.LineSetup;
import org.panelline.station.BackgroundFaults;
import org.panelline.station.lease.Leases;
import org.panelline.store.BackupFolder;
import org.panelline.trace.HistoryKey;
import org.panelline.trace.Sealer;

/**
 * Makes the backups that the line file asks for, in one program of the line, and tells when they
 * lapse.
 */
@Singleton
@Named("backups")
public class ScheduledBackups {
  private static final Duration RETRY = Duration.ofMinutes(10);

  /**
   * A line that was off for a weekend gets this long for its first backup, before it is called
   * late.
   */
  private static final Duration FIRST_TRY = Duration.ofHours(1);

  private final LineSetup setup;
  private final DataSource database;
  private final Sealer sealer;
  private final Leases leases;
  private final BackgroundFaults troubles;
  private final Path data;
  private volatile @Nullable Instant lastGood;
  private volatile long judgedFrom = System.nanoTime() + FIRST_TRY.toNanos();
  private long nextTry = System.nanoTime();

  ScheduledBackups(
      LineSetup setup,
      DataSource database,
      Sealer sealer,
      Leases leases,
      BackgroundFaults troubles,
      @ConfigProperty(name = "panelline.data") Path data) {
    this.setup = setup;
    this.database = database;
    this.sealer = sealer;
    this.leases = leases;
    this.troubles = troubles;
    this.data = data;
  }

  void register(@Observes StartupEvent event, MeterRegistry registry) {
    if (setup.file().backups() != null) {
      Gauge.builder(
              "panelline_backup_age_seconds",
              () ->
                  !leases.holds(Leases.BACKUPS)
                      ? Double.NaN
                      : age().map(age -> (double) age.toSeconds()).orElse(Double.POSITIVE_INFINITY))
          .register(registry);
    }
  }

  public synchronized void makeIfDue() {
    BackupSettings settings = setup.file().backups();
    if (settings == null || !leases.holds(Leases.BACKUPS)) {
      troubles.clear("backup");
      judgedFrom = System.nanoTime() + FIRST_TRY.toNanos();
    } else if (System.nanoTime() - nextTry >= 0) {
      try {
        make(settings);
        troubles.clear("backup");
      } catch (IOException | RuntimeException e) {
        nextTry = System.nanoTime() + Collections.min(List.of(RETRY, settings.every())).toNanos();
        troubles.report(
            "backup",
            Message.of(
                "backup.failed",
                settings.folder(),
                e instanceof IOException
                    ? Message.of("message.verbatim", e + ".")
                    : Problem.explain(e)));
      }
      judgedFrom = System.nanoTime();
    }
  }

  public void watch() {
    troubles.note("backup age", lateness());
  }

  /** Half an interval is left for making the next one. */
  private @Nullable Message lateness() {
    BackupSettings settings = setup.file().backups();
    if (settings == null || !leases.holds(Leases.BACKUPS) || System.nanoTime() - judgedFrom < 0) {
      return null;
    }
    Instant last = lastGood;
    Duration allowed = settings.every().multipliedBy(3).dividedBy(2);
    if (age().filter(age -> age.compareTo(allowed) <= 0).isPresent()) {
      return null;
    }
    return last == null
        ? Message.of("backup.none", settings.folder())
        : Message.of("backup.stale", settings.folder(), last);
  }

  /** The folder is read each time, so a backup that someone has deleted does not count. */
  private void make(BackupSettings settings) throws IOException {
    BackupFolder folder =
        new BackupFolder(
            settings.folder(), HistoryKey.fingerprint(sealer.key().publicKey()).substring(0, 8));
    lastGood = folder.all().stream().findFirst().map(BackupFolder.Kept::madeAt).orElse(null);
    if (age().filter(age -> age.compareTo(settings.every()) < 0).isEmpty()) {
      Map<String, byte[]> files = new KeptFiles(data).read(Optional.empty());
      if (!files.containsKey(HistoryKey.FILE)) {
        throw new Fault("backup.no-key", HistoryKey.file(data));
      }
      BackupFolder.Kept made =
          folder.add(database::getConnection, files, setup.clock().now(), settings.keep());
      lastGood = made.madeAt();
      Logger.getLogger(ScheduledBackups.class).info(Message.of("backup.made", made.file()).text());
    }
  }

  /** One that is dated in the future has no age that could be trusted. */
  private Optional<Duration> age() {
    return Optional.ofNullable(lastGood)
        .map(at -> Duration.between(at, setup.clock().now()))
        .filter(age -> !age.isNegative());
  }
}
