package org.panelline.station.lease;

import static java.util.Objects.requireNonNull;

import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import javax.sql.DataSource;
import org.panelline.base.Fault;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.files.Json;
import org.panelline.instrument.pattern.PatternPage;
import org.panelline.plant.LineSetup;
import org.panelline.process.Answer;
import org.panelline.station.BackgroundFaults;
import org.panelline.station.LineGateway;
import org.panelline.station.RawScan;
import org.panelline.station.ScanLedger;
import org.panelline.station.Station;
import org.panelline.station.StationRequest;
import org.panelline.station.StationView;
import org.panelline.station.StationViews;
import org.panelline.station.Stations;
import org.panelline.store.Sql;
import org.panelline.trace.Step;

/** Works any station of the line, in whichever process runs it. */
@Singleton
public class StationDispatcher {
  private static final Duration LONG_POLL = Duration.ofSeconds(20);
  private final Map<String, Errand<?, ?>> errands = new HashMap<>();
  private final LineSetup setup;
  private final Stations stations;
  private final CallRelay relay;
  private final DataSource database;
  private final Errand<RawScan, StationView.Said> scan;
  private final Errand<String, ScanLedger.Fate> fate;
  private final Errand<Parcel, StationView.Said> send;
  private final Errand<Boolean, Boolean> reply;
  private final Errand<Long, PatternPage.Order> pattern;
  private final Errand<PatternPage.Shown, Boolean> shown;
  private final Errand<Boolean, StationView> view;
  private final Errand<Boolean, Overview> overview;

  /** The stations, and what is wrong in the routes that run by themselves. */
  public record Overview(List<StationView> stations, List<Message> troubles) {}

  /** Something that only a station's owner can do. */
  private record Errand<Q, R>(
      String name, Class<Q> request, Class<R> result, BiFunction<String, Q, R> here) {
    Object run(CallRelay.Call call) {
      return requireNonNull(here.apply(call.station(), Json.read(call.request(), request)));
    }
  }

  /** A request with the name of its class. */
  record Parcel(String type, String json) {
    StationRequest open() {
      try {
        return Json.read(
            json,
            Class.forName(type, false, Parcel.class.getClassLoader())
                .asSubclass(StationRequest.class));
      } catch (ClassNotFoundException e) {
        throw new IllegalStateException(e);
      }
    }
  }

  /** A lease on a station. */
  private record Owned(String station, String kind, UUID holder, boolean live) {}

  StationDispatcher(
      LineSetup setup,
      Stations stations,
      StationViews views,
      LineGateway gateway,
      BackgroundFaults troubles,
      CallRelay relay,
      ScanLedger ledger,
      DataSource database) {
    this.setup = setup;
    this.stations = stations;
    this.relay = relay;
    this.database = database;
    scan = answering("scan", RawScan.class, (id, request) -> gateway.scan(request));
    fate =
        errand(
            "fate",
            String.class,
            ScanLedger.Fate.class,
            (id, key) -> ledger.fate(stations.get(id).id(), key));
    send = answering("send", Parcel.class, (id, parcel) -> gateway.sendAt(id, parcel.open()));
    reply =
        errand(
            "reply",
            Boolean.class,
            Boolean.class,
            (id, done) -> {
              stations.get(id).reply(done);
              return done;
            });
    pattern =
        errand(
            "pattern",
            Long.class,
            PatternPage.Order.class,
            (id, drawn) -> page(stations.get(id)).next(drawn, LONG_POLL));
    shown =
        errand(
            "shown",
            PatternPage.Shown.class,
            Boolean.class,
            (id, report) -> {
              page(stations.get(id)).confirm(report);
              return true;
            });
    view = errand("view", Boolean.class, StationView.class, (id, none) -> views.of(id));
    overview =
        errand(
            "overview",
            Boolean.class,
            Overview.class,
            (id, none) -> new Overview(views.all(), troubles.all()));
  }

  public Answer scan(RawScan request) {
    return run(scan, request.station(), request).answer();
  }

  public ScanLedger.Fate fate(String station, String key) {
    return run(fate, station, key);
  }

  public Answer send(String station, StationRequest request) {
    return run(send, station, new Parcel(request.getClass().getName(), Json.write(request)))
        .answer();
  }

  public void reply(String station, boolean done) {
    run(reply, station, done);
  }

  public PatternPage.Order nextPattern(String station, long drawn) {
    return run(pattern, station, drawn);
  }

  public void confirmPattern(String station, PatternPage.Shown report) {
    run(shown, station, report);
  }

  /** A station that nobody runs still has a screen, which says so. */
  public StationView view(String station) {
    try {
      return run(view, station, true);
    } catch (Fault fault) {
      return unreachable(
          station,
          stations
              .listed(station)
              .map(settings -> settings.kind().key())
              .or(() -> owned(station).map(Owned::kind))
              .orElseThrow(() -> fault),
          fault.reason());
    }
  }

  /** Of every process: the line file's stations first, then those that only others know. */
  public Overview overview() {
    List<Overview> parts = new ArrayList<>(List.of(overview.here.apply("", true)));
    Map<String, StationView> all = new LinkedHashMap<>();
    BiConsumer<String, String> expect =
        (id, kind) ->
            all.putIfAbsent(id, unreachable(id, kind, Message.of("station.no-owner", id)));
    setup.file().stations().forEach(station -> expect.accept(station.id(), station.kind().key()));
    if (setup.node().shared()) {
      try {
        leases("until > now() - ?::interval", "1 hour")
            .forEach(lease -> expect.accept(lease.station, lease.kind));
        Sql.direct(
                database::getConnection,
                sql ->
                    sql.list(
                        "select holder from lease where name = ? || holder and holder <> ? and"
                            + " until > now()",
                        row -> row.getObject(1, UUID.class),
                        Leases.PROCESS,
                        setup.node().holder()))
            .forEach(holder -> overviewOf(holder).ifPresent(parts::add));
      } catch (Fault fault) {
        parts.add(new Overview(List.of(), List.of(fault.reason())));
      }
    }
    parts.forEach(part -> part.stations.forEach(station -> all.put(station.id(), station)));
    return new Overview(
        List.copyOf(all.values()),
        parts.stream().flatMap(part -> part.troubles.stream()).distinct().toList());
  }

  void open(@Observes StartupEvent event) {
    if (setup.node().shared()) {
      relay.serve(call -> requireNonNull(errands.get(call.errand())).run(call));
    }
  }

  /** A process that has died keeps its leases for a while. Its stations show as having no owner. */
  private Optional<Overview> overviewOf(UUID holder) {
    try {
      return Optional.of(
          Json.read(
              relay.call(holder, new CallRelay.Call(overview.name, "", "true")), Overview.class));
    } catch (Fault silent) {
      return Optional.empty();
    }
  }

  private <Q, R> R run(Errand<Q, R> errand, String station, Q request) {
    Optional<Owned> lease =
        !setup.node().shared() || stations.find(station).isPresent()
            ? Optional.empty()
            : owned(station);
    if (lease.isEmpty()) {
      return errand.here.apply(station, request);
    } else if (!lease.get().live) {
      throw new Fault("station.no-owner", station);
    }
    return Json.read(
        relay.call(
            lease.get().holder,
            new CallRelay.Call(errand.name, station, Json.write(requireNonNull(request)))),
        errand.result);
  }

  private Optional<Owned> owned(String station) {
    return leases("name = ?", Leases.STATION + station).stream().findFirst();
  }

  private List<Owned> leases(String condition, String value) {
    return Sql.direct(
        database::getConnection,
        sql ->
            sql.list(
                "select name, kind, holder, until > now() from lease where kind <> '' and "
                    + condition
                    + " order by name",
                row ->
                    new Owned(
                        row.getString(1).substring(Leases.STATION.length()),
                        Step.named(row.getString(2)),
                        row.getObject(3, UUID.class),
                        row.getBoolean(4)),
                value));
  }

  private StationView unreachable(String id, String kind, Message reason) {
    return new StationView(
        id,
        kind,
        setup.file().emulated(),
        false,
        false,
        null,
        false,
        Message.of("next.offline"),
        null,
        null,
        -1,
        StationView.Said.error(reason),
        List.of(),
        List.of(),
        List.of(),
        List.of(StationView.Said.error(reason)),
        false,
        Map.of(),
        "",
        null,
        null);
  }

  private <Q> Errand<Q, StationView.Said> answering(
      String name, Class<Q> request, BiFunction<String, Q, Answer> here) {
    return errand(name, request, StationView.Said.class, here.andThen(StationView.Said::of));
  }

  private <Q, R> Errand<Q, R> errand(
      String name, Class<Q> request, Class<R> result, BiFunction<String, Q, R> here) {
    Errand<Q, R> errand = new Errand<>(name, request, result, here);
    errands.put(name, errand);
    return errand;
  }

  private static PatternPage page(Station station) {
    return station
        .equipment()
        .find(PatternPage.class)
        .orElseThrow(() -> new Refusal("api.no-pattern-page", station.id()));
  }
}
