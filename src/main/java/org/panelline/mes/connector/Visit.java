package org.panelline.mes.connector;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.apache.camel.Exchange;
import org.jboss.logging.Logger;
import org.panelline.base.Daemons;
import org.panelline.base.Fault;
import org.panelline.base.Problem;
import org.panelline.files.Digests;
import org.panelline.mes.transport.Call;
import org.panelline.mes.transport.Transport;
import org.panelline.mes.transport.Wording;
import org.panelline.plant.Connector;
import org.panelline.plant.LineSetup;
import org.panelline.plant.MessageValues;
import org.panelline.plant.Operation;

/** One run of a connector's route: its settings, its message and its deadline. */
record Visit(Exchange exchange, Connector connector, Operation operation, Call call) {
  /** The name of a job file that has been received. */
  static final String SOURCE = "source";

  private static final ExecutorService THREADS =
      Executors.newCachedThreadPool(Daemons.named("connector"));

  static Visit of(Exchange exchange) {
    Call call = Call.of(exchange);
    return new Visit(
        exchange,
        exchange.getProperty(Transport.CONNECTOR, Connector.class),
        exchange.getProperty(Transport.OPERATION, Operation.class),
        call);
  }

  byte[] bytes() {
    return requireNonNullElse(exchange.getMessage().getBody(byte[].class), new byte[0]);
  }

  String property(String name) {
    return exchange.getProperty(name, "", String.class);
  }

  /** Those of the question, or else of the message that is the body. */
  @SuppressWarnings("unchecked")
  Map<String, Object> values() {
    Map<String, Object> asked = exchange.getProperty(Transport.VALUES, Map.class);
    return asked != null ? asked : MessageValues.ofMessage(new String(bytes(), UTF_8));
  }

  /** The folder or the topic. Only our own word for the type can be put into it. */
  String target() {
    return operation.target().replace("{type}", property("type"));
  }

  /** What a broker knows this line by, so that each line gets every job. */
  String clientName(LineSetup setup) {
    return "panelline-"
        + setup.file().name().replaceAll("[^A-Za-z0-9]+", "")
        + "-"
        + connector.name()
        + "-"
        + Digests.hex(setup.file().name()).substring(0, 4);
  }

  void received(String source, byte[] bytes) {
    exchange.setProperty(SOURCE, source);
    exchange.getMessage().setBody(bytes);
  }

  void reject(String words) {
    exchange.setProperty("rejected", words);
    exchange.setRouteStop(true);
  }

  /**
   * With a whole deadline again, for the step after one that may have taken long, as storing many
   * jobs does.
   */
  Visit afresh() {
    return new Visit(exchange, connector, operation, call.again());
  }

  /**
   * Gives a client library until the deadline, whatever its own time-outs are.
   *
   * @param abandon lets go of what the work was using, after any failure
   */
  <T> T within(Callable<T> work, Runnable abandon) {
    Future<T> running = THREADS.submit(work);
    try {
      return running.get(call.left().toNanos(), TimeUnit.NANOSECONDS);
    } catch (ExecutionException | TimeoutException | InterruptedException e) {
      running.cancel(true);
      abandon.run();
      if (e instanceof InterruptedException) {
        Thread.currentThread().interrupt();
      }
      throw e instanceof ExecutionException
          ? unreachable(requireNonNullElse(e.getCause(), e))
          : call.tooSlow().because(e);
    }
  }

  static void inBackground(AutoCloseable closing) {
    THREADS.execute(
        () -> {
          try {
            closing.close();
          } catch (Exception e) {
            Logger.getLogger(Visit.class).debug("It was broken already", e);
          }
        });
  }

  private static Problem unreachable(Throwable failure) {
    String words =
        Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
            .limit(5)
            .map(each -> requireNonNullElse(each.getMessage(), each.getClass().getSimpleName()))
            .reduce((outer, inner) -> outer.contains(inner) ? outer : outer + ": " + inner)
            .orElse("");
    return Problem.behind(failure)
        .orElseGet(() -> new Fault("mes.unreachable", Wording.quoted(words)).because(failure));
  }
}
