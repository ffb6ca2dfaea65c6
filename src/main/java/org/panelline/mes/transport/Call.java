package org.panelline.mes.transport;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Fault;
import org.panelline.plant.Credentials;

/** One run of a route towards another system. Its sign-in and all its requests share a deadline. */
public final class Call {
  /** The exchange's property, and the HTTP context's attribute. */
  static final String KEY = "panelline.call";

  final Credentials credentials;
  final Duration limit;
  final @Nullable Document document;
  private final long started = System.nanoTime();
  private final Map<String, Integer> requests = new HashMap<>();
  private boolean messageIdUsed;

  /** The headers of the last request's reply, or null while it has none. */
  volatile @Nullable Map<String, String> replyHeaders;

  Call(Credentials credentials, Duration limit, @Nullable Document document) {
    this.credentials = credentials;
    this.limit = limit;
    this.document = document;
  }

  /** The call that a route is running for. */
  public static Call of(Exchange exchange) {
    return Optional.ofNullable(exchange.getProperty(KEY, Call.class))
        .orElseThrow(() -> new Fault("mes.no-call"));
  }

  public Call again() {
    return new Call(credentials, limit, document);
  }

  public Duration left() {
    return Duration.ofNanos(Math.max(1_000_000, nanosLeft()));
  }

  public Fault tooSlow() {
    return new Fault("mes.too-slow", limit.toMillis() / 1000.0);
  }

  /** A header of the last reply, or "". */
  public String replyHeader(String name) {
    return requireNonNullElse(replyHeaders, Map.<String, String>of()).getOrDefault(name, "");
  }

  long nanosLeft() {
    return limit.toNanos() - (System.nanoTime() - started);
  }

  /**
   * A key that no other request has, and that this one has again on the next attempt, also if the
   * route then leaves others out. The first request that {@code carriesMessage} has the message's
   * ID.
   */
  synchronized String idempotencyKey(String messageId, String target, boolean carriesMessage) {
    if (carriesMessage && !messageIdUsed) {
      messageIdUsed = true;
      return messageId;
    }
    String name = messageId + " " + target + " " + requests.merge(target, 1, Integer::sum);
    return UUID.nameUUIDFromBytes(name.getBytes(UTF_8)).toString();
  }
}
