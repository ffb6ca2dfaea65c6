package org.panelline.mes.jobs;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.quarkus.narayana.jta.QuarkusTransaction;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.panelline.base.Fault;
import org.panelline.base.Message;
import org.panelline.base.Problem;
import org.panelline.mes.connector.ConnectorSteps;
import org.panelline.mes.transport.Reply;
import org.panelline.mes.transport.Transport;
import org.panelline.plant.Connector;
import org.panelline.plant.LineSetup;
import org.panelline.plant.MessageType;
import org.panelline.station.Errands;
import org.panelline.station.lease.Leases;

/** Takes jobs through the connectors. */
@Singleton
@Named("jobFeeds")
public class JobFeeds {
  private final LineSetup setup;
  private final Leases leases;
  private final Errands errands;
  private final Transport transport;
  private final JobPoll poll;
  private final JobInbox inbox;
  private final CamelContext camel;
  private final Map<String, Long> nextLook = new ConcurrentHashMap<>();

  JobFeeds(
      LineSetup setup,
      Leases leases,
      Errands errands,
      Transport transport,
      JobPoll poll,
      JobInbox inbox,
      CamelContext camel) {
    this.setup = setup;
    this.leases = leases;
    this.errands = errands;
    this.transport = transport;
    this.poll = poll;
    this.inbox = inbox;
    this.camel = camel;
  }

  public void look() {
    for (Connector connector : setup.file().mes().connectors()) {
      Long due = nextLook.get(connector.name());
      if (connector.jobs() != null && !leases.holds(Leases.jobsOf(connector))) {
        if (nextLook.remove(connector.name()) != null) {
          camel
              .getRegistry()
              .lookupByNameAndType(ConnectorSteps.name(connector.type()), ConnectorSteps.class)
              .leave(connector);
        }
      } else if (connector.jobs() != null && (due == null || System.nanoTime() - due >= 0)) {
        // The timer ticks each second, and may come a moment early.
        nextLook.put(
            connector.name(), System.nanoTime() + connector.poll().minusMillis(500).toNanos());
        errands.start("jobs of " + connector.name(), () -> fetch(connector));
      }
    }
  }

  /**
   * Commits the job file that is the body. One that looks cut off and may still grow ends the
   * route.
   */
  public void take(Exchange exchange) {
    Connector connector = exchange.getProperty(Transport.CONNECTOR, Connector.class);
    JobInbox.Offer offer =
        new JobInbox.Offer(
            connector.name()
                + ": "
                + Message.excerpt(exchange.getProperty("source", "", String.class)),
            connector.name(),
            requireNonNullElse(exchange.getMessage().getBody(byte[].class), new byte[0]),
            null);
    JobFile file = inbox.read(offer);
    if (exchange.getProperty("mayGrow", false, Boolean.class)
        && DropFolder.looksCutOff(offer, file)) {
      exchange.setRouteStop(true);
      return;
    }
    JobInbox.Taken taken = inbox.store(offer, file);
    if (connector.type() != Connector.Type.SFTP
        && connector.results().containsKey(MessageType.JOB_ANSWER)) {
      QuarkusTransaction.requiringNew()
          .run(
              () ->
                  taken
                      .receipt()
                      .refused()
                      .forEach(line -> inbox.answer(connector.name(), line, file.origin())));
    }
    exchange.setProperty("filed", DropFolder.filed(taken));
    exchange.setProperty(Transport.OUTCOME, Reply.DELIVERED);
  }

  private void fetch(Connector connector) {
    try {
      if (connector.type().delivers()) {
        takeAll(connector);
      } else {
        poll.pollThrough(connector);
      }
    } catch (Problem problem) {
      throw new Fault("mes.no-jobs-from", connector.name(), problem.reason()).because(problem);
    }
  }

  private void takeAll(Connector connector) {
    Reply reply;
    do {
      reply =
          transport.call(
              connector.route("jobs"),
              connector.credentials(),
              connector.timeout(),
              Transport.through(connector, requireNonNull(connector.jobs())),
              null);
      if (!reply.failure().isEmpty()) {
        throw new Fault("message.verbatim", reply.failure());
      }
    } while (reply.outcome().equals(Reply.DELIVERED) && leases.holds(Leases.jobsOf(connector)));
  }
}
