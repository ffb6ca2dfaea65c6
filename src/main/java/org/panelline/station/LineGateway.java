package org.panelline.station;

import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Locale;
import java.util.Objects;
import org.apache.camel.CamelContext;
import org.apache.camel.CamelExecutionException;
import org.apache.camel.ProducerTemplate;
import org.jboss.logging.Logger;
import org.panelline.base.Fault;
import org.panelline.base.LineClock;
import org.panelline.base.Problem;
import org.panelline.base.Refusal;
import org.panelline.plant.LineSetup;
import org.panelline.plant.StationKind;
import org.panelline.process.Answer;

/** The one way in. Pages, the API, commands and the demo all enter the routes here. */
@Singleton
public class LineGateway {
  /** The labels that answer a prompt, for someone who has only a scanner. */
  public static final String CONFIRM = "CMD/OK";

  public static final String ABORT = "CMD/ABORT";
  private static final Logger LOG = Logger.getLogger(LineGateway.class);

  private final ProducerTemplate routes;
  private final Stations stations;
  private final LineClock clock;
  private final MeterRegistry metrics;
  private final ScanLedger ledger;

  LineGateway(
      CamelContext camel,
      Stations stations,
      LineSetup setup,
      MeterRegistry metrics,
      ScanLedger ledger) {
    this.ledger = ledger;
    this.metrics = metrics;
    this.clock = setup.clock();
    this.routes = camel.createProducerTemplate();
    this.stations = stations;
  }

  public Answer scan(RawScan scan) {
    Station station = stations.get(scan.station());
    return ledger.once(scan, () -> take(station, scan));
  }

  private Answer take(Station station, RawScan scan) {
    String moment = scan.ticket() == null ? null : scan.ticket().moment();
    if (moment != null
        && station.settings().kind().power() != StationKind.Power.NONE
        && Moments.past(moment)) {
      return Answer.of(new Refusal("station.late"));
    }
    if (scan.text() != null && station.repeats(scan.text().strip(), clock.nanos())) {
      return Answer.of(new Refusal("station.repeat"));
    }
    String command =
        Objects.requireNonNullElse(scan.text(), "")
            .strip()
            .toUpperCase(Locale.ROOT)
            .replaceFirst("^]\\w\\w", "");
    if (command.equals(CONFIRM) || command.equals(ABORT)) {
      try {
        station.reply(command.equals(CONFIRM));
        return Answer.ok(null, "station.answered");
      } catch (Refusal refusal) {
        return Answer.of(refusal);
      }
    }
    return sendFrom(station.id(), "scan", scan);
  }

  public Answer sendAt(String station, StationRequest request) {
    return request.shown()
        ? sendFrom(station, request.route(), request)
        : send(request.route(), request);
  }

  /** Sends a request from a station, whose page then shows the answer. */
  private Answer sendFrom(String station, String route, Object request) {
    Station from = stations.get(station);
    long start = System.nanoTime();
    try (StationLog log = new StationLog(station)) {
      Answer answer = send(route, request);
      from.show(answer);
      log.answered(answer);
      metrics
          .timer("panelline_answers", "station", station, "status", answer.status().key())
          .record(Duration.ofNanos(System.nanoTime() - start));
      return answer;
    }
  }

  /** Sends a request down a route. Whatever goes wrong comes back as an answer. */
  public Answer send(String route, Object request) {
    try {
      return routes.requestBody("direct:" + route, request) instanceof Answer answer
          ? answer
          : Answer.of(
              new Fault(
                  "route.no-answer",
                  request instanceof RawScan scan
                      ? stations.get(scan.station()).settings().kind().key()
                      : route));
    } catch (CamelExecutionException e) {
      if (Problem.explain(e).code().equals("system.unexpected")) {
        LOG.error("Route " + route + " failed", e.getCause());
      }
      return Answer.of(e);
    }
  }

  /** For a route that returns something other than an answer. A problem is thrown. */
  public <T> T ask(String route, Object request, Class<T> type) {
    try {
      return routes.requestBody("direct:" + route, request, type);
    } catch (CamelExecutionException e) {
      throw Problem.behind(e).map(RuntimeException.class::cast).orElse(e);
    }
  }
}
