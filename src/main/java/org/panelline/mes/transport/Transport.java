package org.panelline.mes.transport;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import javax.net.ssl.SSLException;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.util.ObjectHelper;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Fault;
import org.panelline.base.Message;
import org.panelline.base.Problem;
import org.panelline.files.InputFiles;
import org.panelline.files.Json;
import org.panelline.plant.Connector;
import org.panelline.plant.Credentials;
import org.panelline.plant.LineSetup;
import org.panelline.plant.Operation;
import org.panelline.plant.Receiver;

/** The steps of the routes that reach another system, and the way into those routes. */
@Singleton
@Named("transport")
public class Transport {
  public static final String URL = "url";

  /** A property that gives the request's method. */
  public static final String METHOD = "panelline.method";

  /** A property that gives the media type to ask for. */
  public static final String ACCEPT = "panelline.accept";

  /** The property in which a connector's route says how it has ended: see {@link Reply}. */
  public static final String OUTCOME = "outcome";

  /**
   * The properties that give a connector's route its {@link Connector} and its {@link Operation}.
   */
  public static final String CONNECTOR = "connector";

  public static final String OPERATION = "operation";

  /** A property with the values that a statement can name. */
  public static final String VALUES = "values";

  private final LineSetup setup;
  private final HttpConnections connections;
  private final SignIn signIn;
  private final ProducerTemplate routes;
  private final Map<Path, ResultsFolder> folders = new ConcurrentHashMap<>();

  public Transport(LineSetup setup, CamelContext camel, HttpConnections connections) {
    this.setup = setup;
    this.connections = connections;
    signIn = new SignIn(connections);
    routes = camel.createProducerTemplate();
  }

  /**
   * Runs a route, whose sign-in and HTTP requests must all end within the {@code limit}.
   *
   * @throws Problem if the other system is silent or cannot be reached
   */
  public Reply call(
      String route,
      Credentials credentials,
      Duration limit,
      Map<String, Object> properties,
      @Nullable Document body) {
    Exchange done =
        routes.send(
            "direct:" + route,
            exchange -> {
              properties.forEach(exchange::setProperty);
              exchange.setProperty(Call.KEY, new Call(credentials, limit, body));
              if (body != null) {
                exchange.getMessage().setBody(body.text().getBytes(UTF_8));
                exchange
                    .getMessage()
                    .setHeader(Exchange.CONTENT_TYPE, body.type() + "; charset=UTF-8");
              }
            });
    Exception failure = done.getException();
    if (failure == null) {
      return replyIn(done, "");
    }
    String words = Wording.quoted(requireNonNullElse(failure.getMessage(), failure.toString()));
    boolean network =
        ObjectHelper.getException(IOException.class, failure) != null
            && ObjectHelper.getException(JacksonException.class, failure) == null;
    if (connections.callOf(done).replyHeaders == null
        && (network || Problem.behind(failure).isPresent())) {
      boolean tls = ObjectHelper.getException(SSLException.class, failure) != null;
      throw Problem.behind(failure)
          .orElseGet(
              () -> new Fault(tls ? "mes.tls-failed" : "mes.unreachable", words).because(failure));
    }
    return replyIn(
        done,
        Problem.behind(failure)
            .map(Problem::reason)
            .orElseGet(() -> Message.of("mes.route-failed", route, words))
            .text());
  }

  /** The properties for a connector's route. */
  public static Map<String, Object> through(Connector connector, Operation operation) {
    return new HashMap<>(Map.of(CONNECTOR, connector, OPERATION, operation, URL, connector.url()));
  }

  /** Many systems turn a token down inside a successful reply. The next request gets a new one. */
  public void noteRefusal(Credentials credentials, String words) {
    if (Wording.aboutSignIn(words)) {
      signIn.forget(credentials);
    }
  }

  public ResultsFolder folder(Path path) {
    return folders.computeIfAbsent(
        path,
        key ->
            new ResultsFolder(
                path,
                setup.file().mes().receivers().stream()
                    .filter(receiver -> path.equals(receiver.folder()))
                    .findFirst()
                    .map(Receiver::folderMarker)
                    .orElse(null),
                setup.file().plant()));
  }

  /** Adds the line file's address and sign-in to a request. A route's own headers stay. */
  public void request(Exchange exchange) {
    Call call = connections.callOf(exchange);
    org.apache.camel.Message request = exchange.getMessage();
    request.removeHeader(Exchange.HTTP_RESPONSE_CODE);
    if (request.getBody() instanceof JsonNode json) {
      request.setBody(json.toString().getBytes(UTF_8));
      request.setHeader(Exchange.CONTENT_TYPE, "application/json");
    }
    Map<String, Object> headers = request.getHeaders();
    headers.putIfAbsent(Exchange.HTTP_URI, exchange.getProperty(URL, String.class));
    headers.putIfAbsent(
        Exchange.HTTP_METHOD,
        exchange.getProperty(METHOD, request.getBody() == null ? "GET" : "POST", String.class));
    if (exchange.getProperty(ACCEPT) != null) {
      headers.putIfAbsent("Accept", exchange.getProperty(ACCEPT));
    }
    String messageId = exchange.getProperty("messageId", String.class);
    if (messageId != null) {
      headers.putIfAbsent("Idempotency-Key", idempotencyKey(exchange, call, messageId));
    }
    signIn.headers(call).forEach(headers::putIfAbsent);
  }

  /**
   * Keeps a reply's body and status, and drops its headers, so that none leaks into a next request.
   */
  public void reply(Exchange exchange) {
    org.apache.camel.Message reply = exchange.getMessage();
    reply.setBody(requireNonNullElse(reply.getBody(byte[].class), new byte[0]));
    reply.removeHeaders("*", Exchange.HTTP_RESPONSE_CODE);
    if (status(exchange) == 401) {
      signIn.forget(connections.callOf(exchange).credentials);
    }
  }

  /**
   * Parses the body, for jq. If it is a reply other than 2xx, the route ends, to be tried again.
   */
  public void json(Exchange exchange) {
    Reply reply = replyIn(exchange, "");
    if (reply.status() != 0 && reply.status() / 100 != 2) {
      throw new Fault("mes.unreachable", reply.summary());
    }
    try {
      exchange.getMessage().setBody(Json.tree(InputFiles.text(reply.body())));
    } catch (UncheckedIOException e) {
      if (reply.status() == 0) {
        throw e;
      }
      throw new Fault("mes.unreachable", reply.summary()).because(e);
    }
  }

  /** Writes the body to the receiver's folder. */
  public void toFolder(Exchange exchange) {
    folder(exchange.getProperty("folder", Path.class))
        .write(
            exchange.getProperty("fileName", String.class),
            exchange.getMessage().getBody(byte[].class));
  }

  /** The query is left out of a request's name, as it may hold a session that changes. */
  private static String idempotencyKey(Exchange exchange, Call call, String messageId) {
    org.apache.camel.Message request = exchange.getMessage();
    String method = request.getHeader(Exchange.HTTP_METHOD, String.class);
    String address =
        request.getHeader(Exchange.HTTP_URI, "", String.class)
            + request.getHeader(Exchange.HTTP_PATH, "", String.class);
    boolean carriesMessage =
        !method.equalsIgnoreCase("GET")
            && (address.equals(exchange.getProperty(URL, String.class))
                || (call.document != null
                    && request.getBody() instanceof byte[] bytes
                    && Arrays.equals(bytes, call.document.text().getBytes(UTF_8))));
    return call.idempotencyKey(
        messageId, method + " " + address.replaceFirst("\\?.*", ""), carriesMessage);
  }

  private Reply replyIn(Exchange exchange, String failure) {
    Object content = exchange.getMessage().getBody();
    return new Reply(
        status(exchange),
        content instanceof byte[] || content instanceof InputStream
            ? exchange.getMessage().getBody(byte[].class)
            : Objects.toString(
                    content instanceof JsonNode
                        ? content
                        : exchange.getMessage().getBody(String.class),
                    "")
                .getBytes(UTF_8),
        requireNonNullElse(connections.callOf(exchange).replyHeaders, Map.of()),
        exchange.getProperty("rejected", "", String.class),
        failure,
        exchange.getProperty(OUTCOME, "", String.class));
  }

  private static int status(Exchange exchange) {
    return exchange.getMessage().getHeader(Exchange.HTTP_RESPONSE_CODE, 0, Integer.class);
  }
}
