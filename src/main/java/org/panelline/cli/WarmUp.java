package org.panelline.cli;

import io.quarkus.narayana.jta.QuarkusTransaction;
import io.quarkus.runtime.ShutdownEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.transaction.NotSupportedException;
import jakarta.transaction.SystemException;
import jakarta.transaction.TransactionManager;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.IntPredicate;
import javax.sql.DataSource;
import org.jboss.logging.Logger;
import org.panelline.base.Daemons;
import org.panelline.files.Json;
import org.panelline.job.Job;
import org.panelline.job.JobFormat;
import org.panelline.job.JobOrder;
import org.panelline.job.Jobs;
import org.panelline.label.Label;
import org.panelline.panel.Freight;
import org.panelline.panel.PanelSpec;
import org.panelline.plant.LineSetup;
import org.panelline.plant.StationKind;
import org.panelline.plant.StationSettings;
import org.panelline.process.JobProcess;
import org.panelline.station.Choices;
import org.panelline.station.DecodedScan;
import org.panelline.station.Equipment;
import org.panelline.station.Station;
import org.panelline.station.StationView;
import org.panelline.station.Stations;
import org.panelline.step.identify.IdentifyStation;
import org.panelline.step.packing.PackingStation;
import org.panelline.store.Sql;
import org.panelline.store.StandIns;

/**
 * Runs a scan's code before the first real scan does, so that Java has loaded and compiled it. It
 * works on {@link StandIns} in a transaction that is rolled back, and reaches no instrument, route
 * of the plant's or other system.
 */
@Singleton
public class WarmUp {
  private static final Logger LOG = Logger.getLogger(WarmUp.class);

  /** No station can have this ID. */
  private static final String NAME = "warm-up";

  /** Java compiles a method after 200 calls, so more gain little. */
  private static final int MOST_ROUNDS = 250;

  private static final Executor THREADS = work -> Daemons.start(NAME, work);

  private final LineSetup setup;
  private final DataSource database;
  private final TransactionManager transactions;
  private final Jobs jobs;
  private final IdentifyStation identify;
  private final PackingStation packing;
  private final Stations stations;
  private volatile CompletableFuture<Integer> running = CompletableFuture.completedFuture(0);
  private volatile boolean stopping;

  WarmUp(
      LineSetup setup,
      DataSource database,
      TransactionManager transactions,
      Jobs jobs,
      IdentifyStation identify,
      PackingStation packing,
      Stations stations) {
    this.stations = stations;
    this.transactions = transactions;
    this.setup = setup;
    this.database = database;
    this.jobs = jobs;
    this.identify = identify;
    this.packing = packing;
  }

  /**
   * Waits this long at most. After that it goes on in the background, until a real scan comes. The
   * result is how many panels it has packed, and a failure only ends it early.
   */
  public CompletableFuture<Integer> run(Duration wait, Optional<URI> pages) {
    long end = System.nanoTime() + wait.toNanos();
    IntPredicate useful = round -> round < MOST_ROUNDS && !stopping;
    IntPredicate waiting = useful.and(round -> end - System.nanoTime() > 0);
    IntPredicate more = waiting.or(useful.and(round -> !stations.scanned()));
    pages.ifPresent(address -> THREADS.execute(() -> knock(address, waiting)));
    CompletableFuture<Integer> packed =
        CompletableFuture.supplyAsync(() -> practise(more), THREADS);
    running = packed;
    packed.copy().completeOnTimeout(0, wait.toMillis(), TimeUnit.MILLISECONDS).join();
    return packed;
  }

  /** After the stations have powered down, and before the database goes. */
  void stop(@Observes @Priority(4000) ShutdownEvent event) {
    stopping = true;
    running.copy().completeOnTimeout(0, 2, TimeUnit.SECONDS).join();
  }

  private int practise(IntPredicate more) {
    try {
      transactions.begin();
      try {
        StandIns.raise(Sql.of(jobs.getEntityManager()));
        return scan(more);
      } finally {
        transactions.rollback();
      }
    } catch (NotSupportedException | SystemException | RuntimeException e) {
      LOG.debug("The warm-up ended early", e);
      return 0;
    }
  }

  private int scan(IntPredicate more) {
    StationSettings settings =
        new StationSettings(
            NAME,
            StationKind.unpowered(NAME),
            null,
            Map.of(),
            null,
            null,
            1,
            List.of(),
            false,
            null,
            null);
    Station station =
        QuarkusTransaction.suspendingExisting()
            .call(
                () ->
                    new Station(
                        settings,
                        new Equipment(settings, setup),
                        new Choices(NAME, database::getConnection)));
    String job = newJob(0);
    int round = 0;
    while (more.test(round)) {
      String serial = NAME + round++;
      DecodedScan scan =
          new DecodedScan(
              station,
              NAME,
              List.of(new Label(Label.Kind.PANEL, serial, Map.of("serial", serial))),
              station,
              true);
      Json.write(StationView.Said.of(identify.practise(scan, job)));
      forget();
      // The next carton of the same job might wait for this one's pre-printed number.
      job = packing.practise(scan).label() == null ? job : newJob(round);
      forget();
    }
    return round;
  }

  /** Its panels take no step between being identified and being packed. */
  private String newJob(int number) {
    PanelSpec spec = setup.file().catalog().all().iterator().next();
    Job job =
        Job.of(
            new JobOrder(
                NAME + number,
                spec.model(),
                MOST_ROUNDS,
                Freight.AIR,
                null,
                null,
                JobFormat.JSON,
                null,
                null,
                null,
                List.of(),
                null,
                JobOrder.Sale.NONE),
            setup.clock().now(),
            true);
    job.process = Json.write(JobProcess.of(List.of(), spec));
    jobs.persist(job);
    forget();
    return job.id;
  }

  /** As the end of a scan's transaction does. */
  private void forget() {
    jobs.flush();
    jobs.getEntityManager().clear();
  }

  /** Scans with a token that nobody has, which get as far as being refused. */
  private static void knock(URI pages, IntPredicate more) {
    try {
      for (int round = 0; more.test(round); round++) {
        HttpURLConnection request =
            (HttpURLConnection)
                pages
                    .resolve("api/v1/stations/" + NAME + "/scans")
                    .toURL()
                    .openConnection(Proxy.NO_PROXY);
        request.setConnectTimeout(2000);
        request.setReadTimeout(5000);
        request.setRequestMethod("POST");
        request.setRequestProperty("Authorization", "Bearer " + NAME);
        request.setRequestProperty("Content-Type", "application/json");
        request.getResponseCode();
        try (InputStream refusal = request.getErrorStream()) {
          refusal.readAllBytes();
        }
      }
    } catch (IOException | RuntimeException e) {
      LOG.debug("The pages were not warmed up", e);
    }
  }
}
