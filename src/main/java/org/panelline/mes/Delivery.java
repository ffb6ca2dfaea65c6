package org.panelline.mes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import io.quarkus.narayana.jta.QuarkusTransaction;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import org.apache.camel.Exchange;
import org.panelline.base.InputFiles;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.line.LineSetup;
import org.panelline.line.MesSettings;
import org.panelline.line.Troubles;
import org.panelline.trace.Entry;
import org.panelline.trace.History;
import org.panelline.trace.Stamp;

/**
 * Decides what is sent to the MES and when, and what its answers mean. The route does the sending.
 */
@Singleton
@Named("delivery")
public class Delivery {
  private static final String MESSAGE = "outboxMessage";
  private static final String SOURCE = "delivery";
  private static final int MAX_ANSWER = 65_536;
  private static final Duration LONGEST_BACK_OFF = Duration.ofMinutes(1);

  /** The statuses that blame the document. Any other may mend itself, so it is tried again. */
  private static final Set<Integer> REJECTIONS = Set.of(400, 413, 415, 422);

  private final LineSetup setup;
  private final Outbox outbox;
  private final History history;
  private final Troubles troubles;
  private volatile long pausedUntil = System.nanoTime();
  private final AtomicInteger failures = new AtomicInteger();

  Delivery(LineSetup setup, Outbox outbox, History history, Troubles troubles) {
    this.setup = setup;
    this.outbox = outbox;
    this.history = history;
    this.troubles = troubles;
  }

  /** The next messages. They stop coming as soon as the MES asks for a pause or fails. */
  public Iterator<OutboxMessage> due() {
    MesSettings mes = setup.file().mes();
    List<OutboxMessage> batch =
        mes.resultsUrl() == null || paused() ? List.of() : outbox.sendable(mes.acceptsEmulated());
    return batch.stream().takeWhile(message -> !paused()).iterator();
  }

  /** Turns a message into an HTTP request. */
  public void prepare(OutboxMessage message, Exchange exchange) {
    exchange.setProperty(MESSAGE, message);
    exchange
        .getMessage()
        .setHeaders(
            new HashMap<>(
                Map.of(
                    Exchange.HTTP_URI,
                    String.valueOf(setup.file().mes().resultsUrl()),
                    Exchange.HTTP_METHOD,
                    "POST",
                    Exchange.CONTENT_TYPE,
                    "application/xml; charset=UTF-8",
                    "Idempotency-Key",
                    message.messageId.toString())));
    exchange.getMessage().setBody(message.body.getBytes(UTF_8));
  }

  public void answered(Exchange exchange) throws IOException {
    OutboxMessage message = exchange.getProperty(MESSAGE, OutboxMessage.class);
    int status = exchange.getMessage().getHeader(Exchange.HTTP_RESPONSE_CODE, 200, Integer.class);
    byte[] body;
    try (InputStream in =
        requireNonNullElse(
            exchange.getMessage().getBody(InputStream.class), InputStream.nullInputStream())) {
      body = in.readNBytes(MAX_ANSWER);
    }
    if (status / 100 != 2 && !REJECTIONS.contains(status)) {
      retryLater(
          message,
          "HTTP " + status,
          exchange.getMessage().getHeader("Retry-After", "", String.class));
      return;
    }
    failures.set(0);
    troubles.clear(SOURCE);
    Optional<String> rejection =
        status / 100 == 2 ? rejectionIn(body) : Optional.of(Message.excerpt(InputFiles.text(body)));
    settle(
        message,
        rejection.isEmpty(),
        "HTTP " + status + rejection.map(reason -> ": " + reason).orElse(""));
  }

  /** The request failed, or its answer never came. */
  public void failed(Exchange exchange) {
    retryLater(
        exchange.getProperty(MESSAGE, OutboxMessage.class),
        String.valueOf(
            exchange.getProperty(Exchange.EXCEPTION_CAUGHT, Throwable.class).getMessage()),
        "");
  }

  /** B2MML says no inside an HTTP 200, with a response whose action code is "Rejected". */
  private static Optional<String> rejectionIn(byte[] body) {
    if (!Pattern.compile("(?i)actionCode\\s*=\\s*[\"']Rejected")
        .matcher(InputFiles.text(body))
        .find()) {
      return Optional.empty();
    }
    try {
      return Optional.of(
          Message.excerpt(
              Xml.parse("The answer", body).find("Description", "Note").stream()
                  .map(Xml::text)
                  .collect(joining(" "))));
    } catch (Refusal unreadable) {
      return Optional.of("rejected");
    }
  }

  private void settle(OutboxMessage sent, boolean taken, String answer) {
    QuarkusTransaction.requiringNew()
        .run(
            () -> {
              Stamp stamp = new Stamp("mes", "mes", setup.clock().now(), sent.emulated);
              outbox.update(
                  "state = ?1, attempts = attempts + 1, answeredAt = ?2, answer = ?3 where id = ?4",
                  taken ? OutboxMessage.State.ACKNOWLEDGED : OutboxMessage.State.REJECTED,
                  stamp.at(),
                  answer,
                  sent.id);
              history.append(
                  sent.kind == OutboxMessage.Kind.UNIT
                      ? Entry.Subject.UNIT
                      : Entry.Subject.CONTAINER,
                  sent.subjectId,
                  taken ? Entry.Kind.ACKNOWLEDGED : Entry.Kind.REJECTED,
                  stamp,
                  Map.of("messageId", sent.messageId, "answer", answer));
            });
  }

  private void retryLater(OutboxMessage sent, String reason, String retryAfter) {
    long backOff =
        Math.min(LONGEST_BACK_OFF.toMillis(), 250L << Math.min(failures.getAndIncrement(), 10));
    long asked = retryAfter.matches("\\d{1,4}") ? 1000 * Long.parseLong(retryAfter) : 0;
    pausedUntil = System.nanoTime() + Duration.ofMillis(Math.max(backOff, asked)).toNanos();
    troubles.report(SOURCE, Message.of("mes.undelivered", reason));
    QuarkusTransaction.requiringNew()
        .run(
            () ->
                outbox.update(
                    "attempts = attempts + 1, answer = ?1 where id = ?2",
                    Message.excerpt(reason),
                    sent.id));
  }

  private boolean paused() {
    return System.nanoTime() - pausedUntil < 0;
  }
}
