package org.panelline.station.lease;

import static java.util.Objects.requireNonNull;

import io.quarkus.arc.All;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Fault;
import org.panelline.base.Message;
import org.panelline.base.Problem;
import org.panelline.instrument.link.FencedOpener;
import org.panelline.instrument.link.Link;
import org.panelline.plant.LineSetup;
import org.panelline.plant.MesSettings;
import org.panelline.plant.Receiver;
import org.panelline.plant.StationSettings;
import org.panelline.station.Choices;
import org.panelline.station.Equipment;
import org.panelline.station.Station;
import org.panelline.station.StationHooks;
import org.panelline.station.Stations;
import org.panelline.trace.Step;

/**
 * Starts each station that this process has a lease on, and stops it before the lease ends. A
 * station on a serial port is kept while the database is down, since no other computer can reach
 * it.
 */
@Singleton
@Named("ownership")
public class StationOwnership {
  private static final Logger LOG = Logger.getLogger(StationOwnership.class);
  private static final Duration POWER_DOWN_LIMIT = Duration.ofSeconds(80);
  private final LineSetup setup;
  private final Leases leases;
  private final Stations stations;
  private final DataSource database;
  private final List<StationHooks> hooks;
  private final Map<String, StationHooks.Duty> duties = new ConcurrentHashMap<>();

  /** The stations that are being stopped, or whose duty has yet to store how it was left. */
  private final Map<String, CompletableFuture<Optional<StationHooks.Duty>>> leaving =
      new ConcurrentHashMap<>();

  /** Camel's timers begin before the start's records are written, and no work may. */
  private volatile boolean running;

  /** Once it is giving up: when it stops waiting for the stations, on the monotonic clock. */
  private final AtomicReference<@Nullable Long> closingBy = new AtomicReference<>();

  StationOwnership(
      LineSetup setup,
      Leases leases,
      Stations stations,
      @All List<StationHooks> hooks,
      DataSource database) {
    this.database = database;
    this.setup = setup;
    this.leases = leases;
    this.stations = stations;
    this.hooks = hooks;
  }

  public synchronized void renew() {
    if (!running) {
      return;
    }
    List<StationSettings> wanted =
        setup.file().stations().stream()
            .filter(setup.node()::wants)
            .filter(
                station ->
                    stations.find(station.id()).isEmpty() && !leaving.containsKey(station.id()))
            .toList();
    leases.renew(claims(wanted));
    leaving.forEach(
        (id, left) -> {
          if (left.isDone()) {
            handOver(id, left);
            leaving.remove(id);
          }
        });
    wanted.stream()
        .filter(station -> leases.firmlyHolds(Leases.STATION + station.id()))
        .forEach(this::start);
  }

  /** It never waits for the database, which is what may be gone. */
  public void withdraw() {
    for (Station station : stations.all()) {
      String name = Leases.STATION + station.id();
      if (!(station.settings().movable() ? leases.firmlyHolds(name) : leases.lastHeld(name))) {
        LOG.warn(Message.of("lease.withdrawn", station.id()).text());
        leave(station);
      }
    }
  }

  /** The {@link StationHooks.Duty#pulse} of each station that has a duty. */
  public Map<String, Long> pulses() {
    return duties.entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, duty -> duty.getValue().pulse()));
  }

  private List<Leases.Claim> claims(List<StationSettings> wanted) {
    MesSettings mes = setup.file().mes();
    Stream<String> tasks =
        Stream.of(
                Stream.of(Leases.PROCESS + setup.node().holder()),
                setup.file().notices().channels().stream().limit(1).map(channel -> Leases.NOTICES),
                Stream.ofNullable(setup.file().backups()).map(backups -> Leases.BACKUPS),
                Stream.ofNullable(mes.jobsUrl()).map(url -> Leases.JOB_POLL),
                mes.connectors().stream()
                    .filter(connector -> connector.jobs() != null)
                    .map(Leases::jobsOf),
                Stream.ofNullable(mes.drop()).map(drop -> Leases.DROP_FOLDER),
                mes.receivers().stream().filter(Receiver::reachable).map(Leases::of))
            .flatMap(names -> names);
    return Stream.concat(
            tasks.map(name -> new Leases.Claim(name, "", null, false)),
            wanted.stream()
                .map(
                    station ->
                        new Leases.Claim(
                            Leases.STATION + station.id(),
                            Step.stored(station.kind().key()),
                            Optional.ofNullable(station.step()).map(Step::name).orElse(null),
                            !station.movable() && setup.node().only().isEmpty())))
        .toList();
  }

  private void start(StationSettings settings) {
    String name = Leases.STATION + settings.id();
    Link.Opener fenced =
        new FencedOpener(
            setup.opener(),
            () -> {
              if (!(settings.movable() ? leases.holds(name) : leases.lastHeld(name))) {
                throw new Fault("lease.lost", settings.id());
              }
            });
    Station station =
        new Station(
            settings,
            new Equipment(
                settings, new LineSetup(setup.file(), setup.clock(), fenced, setup.node())),
            new Choices(settings.id(), database::getConnection));
    hooks.stream()
        .filter(each -> each.stationKind().equals(settings.kind().key()))
        .flatMap(each -> each.start(station).stream())
        .forEach(duty -> duties.put(station.id(), duty));
    stations.add(station);
    if (setup.node().shared()) {
      LOG.info("station=" + settings.id() + " is now run by this process");
    }
  }

  /**
   * Powers down on a thread of its own, so that a dead bridge delays no other station. A later
   * renewal starts it anew.
   */
  public void leave(Station station) {
    CompletableFuture<Optional<StationHooks.Duty>> left = new CompletableFuture<>();
    if (leaving.putIfAbsent(station.id(), left) == null) {
      station.beginStopping();
      stations.remove(station);
      Optional<StationHooks.Duty> duty = Optional.ofNullable(duties.remove(station.id()));
      new Thread(
              () -> {
                try {
                  duty.ifPresent(StationHooks.Duty::stop);
                  station.stop();
                } finally {
                  left.complete(duty);
                }
              },
              "leave-" + station.id())
          .start();
    }
  }

  private void handOver(String station, CompletableFuture<Optional<StationHooks.Duty>> left) {
    left.join().ifPresent(duty -> duty.handOver(leases.lastHeld(Leases.STATION + station)));
  }

  /** Running slots are guarded from the start. */
  void begin(@Observes StartupEvent event) {
    running = true;
    renew();
  }

  void end(@Observes ShutdownEvent event) {
    giveUp(POWER_DOWN_LIMIT);
  }

  /**
   * Powers every station down in order, whatever the database does, and lets others take over. A
   * station that is not down in time is let go as it is: its next owner can still switch it off.
   * The first call sets that time.
   */
  public void giveUp(Duration patience) {
    running = false;
    closingBy.compareAndSet(null, System.nanoTime() + patience.toNanos());
    long deadline = requireNonNull(closingBy.get());
    leaveAll(deadline);
    // A renewal that was under way may have started another.
    synchronized (this) {
      leaveAll(deadline);
      try {
        try {
          leaving.forEach(
              (id, left) -> {
                if (left.isDone()) {
                  handOver(id, left);
                } else {
                  LOG.error(Message.of("guard.maybe-live", id).text());
                }
              });
        } finally {
          leaving.clear();
          leases.release();
        }
      } catch (RuntimeException e) {
        LOG.warn(Problem.explain(e).text());
      }
    }
  }

  private void leaveAll(long deadline) {
    stations.all().forEach(this::leave);
    CompletableFuture.allOf(leaving.values().toArray(CompletableFuture[]::new))
        .thenApply(all -> true)
        .completeOnTimeout(false, deadline - System.nanoTime(), TimeUnit.NANOSECONDS)
        .join();
  }
}
