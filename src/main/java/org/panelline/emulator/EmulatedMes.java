package org.panelline.emulator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An MES on loopback HTTP. It offers a job file, and confirms each result once however often it
 * comes.
 */
public final class EmulatedMes implements AutoCloseable {
  private static final Pattern NAMESPACE = Pattern.compile("xmlns=\"([^\"]+)\"");
  private static final Pattern IDS =
      Pattern.compile(
          "(?:<ID>|<BODID>|\"messageId\" : \")([^<\"]+).*?(?:<ID>|<Description>(?!EMULATED)|\"id\""
              + " : \")([^<\"]*)",
          Pattern.DOTALL);

  private final HttpServer server;
  private final Optional<Path> out;
  private final Map<String, String> received = new LinkedHashMap<>();
  private final Deque<Reply> planned = new ArrayDeque<>();
  private volatile byte[] jobs = new byte[0];
  private volatile boolean down;
  private volatile List<String> closed = List.of();
  private int repeats;

  /** How it answers a result. */
  public enum Reply {
    CONFIRM,
    SERVER_ERROR,
    TOO_MANY_REQUESTS,
    /** 503, and a request to wait for an hour. */
    PAUSE,
    /** It takes the result, and the answer is lost. */
    HANG_UP,
    /** HTTP 200, with a rejection inside. */
    REJECT,
    /** A redirect to a page that answers 200, as a sign-in page would. */
    REDIRECT
  }

  /** Each document that it takes is kept in {@code out}, if that is given. */
  public EmulatedMes(Optional<Path> out) throws IOException {
    this.out = out;
    // Otherwise each answer waits 40 ms for a delayed ACK.
    System.setProperty("sun.net.httpserver.nodelay", "true");
    server =
        HttpServer.create(
            new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0), 0);
    server.createContext("/jobs", exchange -> send(exchange, 200, jobs));
    server.createContext("/results", this::result);
    server.start();
  }

  public String address() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  /** The line file's settings for it. */
  public String settings() {
    String base = address();
    return "mes: {jobs-url: '"
        + base
        + "/jobs', results-url: '"
        + base
        + "/results', poll-seconds: 1, accepts-emulated: true}";
  }

  public void offer(byte[] file) {
    jobs = file.clone();
  }

  /** While it is down, it answers each result with 503. */
  public void down(boolean now) {
    down = now;
  }

  public boolean isDown() {
    return down;
  }

  /** It answers each message about one of these jobs with 404, until others are named. */
  public void closeOrders(List<String> ids) {
    closed = List.copyOf(ids);
  }

  /** Its next answers. After them it confirms again. */
  public synchronized void plan(Reply... replies) {
    planned.addAll(List.of(replies));
  }

  /** The documents that it has taken, in order. */
  public synchronized List<String> documents() {
    return List.copyOf(received.values());
  }

  public synchronized int repeats() {
    return repeats;
  }

  @Override
  public void close() {
    server.stop(0);
  }

  private synchronized void result(HttpExchange exchange) throws IOException {
    String document = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
    Matcher namespace = NAMESPACE.matcher(document);
    String version = namespace.find() ? namespace.group(1) : "http://www.mesa.org/xml/B2MML";
    Matcher ids = IDS.matcher(document);
    if (down || !ids.find() || exchange.getRequestURI().getQuery() != null) {
      send(exchange, down ? 503 : 400, new byte[0]);
      return;
    }
    if (closed.stream()
        .anyMatch(
            job -> document.contains(">" + job + "<") || document.contains('"' + job + '"'))) {
      send(exchange, 404, "The order is closed".getBytes(UTF_8));
      return;
    }
    Reply reply = requireNonNullElse(planned.poll(), Reply.CONFIRM);
    if (reply == Reply.CONFIRM || reply == Reply.HANG_UP) {
      keep(ids.group(1), ids.group(2), document);
    }
    switch (reply) {
      case CONFIRM -> send(exchange, 200, confirmation(version, "Accepted"));
      case REJECT -> send(exchange, 200, confirmation(version, "Rejected"));
      case SERVER_ERROR -> send(exchange, 500, new byte[0]);
      case TOO_MANY_REQUESTS -> {
        exchange.getResponseHeaders().add("Retry-After", "1");
        send(exchange, 429, new byte[0]);
      }
      case PAUSE -> {
        exchange.getResponseHeaders().add("Retry-After", "3600");
        send(exchange, 503, new byte[0]);
      }
      case HANG_UP -> exchange.close();
      case REDIRECT -> {
        exchange.getResponseHeaders().add("Location", "/jobs");
        send(exchange, 302, new byte[0]);
      }
    }
  }

  private void keep(String id, String subject, String document) throws IOException {
    if (received.putIfAbsent(id, document) != null) {
      repeats++;
    } else if (out.isPresent()) {
      Files.writeString(
          out.get()
              .resolve(
                  (subject + "_" + id).replaceAll("[^\\w-]", "_")
                      + (document.startsWith("{") ? ".json" : ".xml")),
          document);
    }
  }

  private static byte[] confirmation(String namespace, String action) {
    return ("<ConfirmBOD xmlns=\""
            + namespace
            + "\"><ApplicationArea><CreationDateTime>"
            + Instant.now()
            + "</CreationDateTime></ApplicationArea>"
            + "<DataArea><Confirm><ResponseCriteria><ResponseExpression actionCode=\""
            + action
            + "\"/></ResponseCriteria></Confirm>"
            + "<BOD><Description>"
            + action
            + " by the emulated MES</Description></BOD></DataArea></ConfirmBOD>")
        .getBytes(UTF_8);
  }

  private static void send(HttpExchange exchange, int status, byte[] body) throws IOException {
    try (exchange) {
      exchange.sendResponseHeaders(status, body.length == 0 ? -1 : body.length);
      exchange.getResponseBody().write(body);
    }
  }
}
