package org.panelline.mes.transport;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import jakarta.annotation.PreDestroy;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.net.ProxySelector;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.apache.camel.Exchange;
import org.apache.camel.component.http.HttpActivityListener;
import org.apache.camel.component.http.HttpComponent;
import org.apache.hc.client5.http.HttpRoute;
import org.apache.hc.client5.http.auth.AuthScope;
import org.apache.hc.client5.http.classic.ExecChain;
import org.apache.hc.client5.http.impl.auth.CredentialsProviderBuilder;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.impl.classic.HttpClientBuilder;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.apache.hc.client5.http.impl.routing.SystemDefaultRoutePlanner;
import org.apache.hc.client5.http.io.HttpClientConnectionManager;
import org.apache.hc.client5.http.protocol.HttpClientContext;
import org.apache.hc.client5.http.ssl.DefaultClientTlsStrategy;
import org.apache.hc.client5.http.ssl.TlsSocketStrategy;
import org.apache.hc.core5.concurrent.Cancellable;
import org.apache.hc.core5.http.ClassicHttpRequest;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.Header;
import org.apache.hc.core5.http.HttpEntity;
import org.apache.hc.core5.http.HttpException;
import org.apache.hc.core5.http.HttpHost;
import org.apache.hc.core5.http.HttpRequest;
import org.apache.hc.core5.http.HttpResponse;
import org.apache.hc.core5.http.io.HttpClientResponseHandler;
import org.apache.hc.core5.http.io.SocketConfig;
import org.apache.hc.core5.http.io.entity.ByteArrayEntity;
import org.apache.hc.core5.http.protocol.HttpContext;
import org.apache.hc.core5.io.CloseMode;
import org.apache.hc.core5.util.Timeout;
import org.panelline.base.Daemons;
import org.panelline.files.InputFiles;
import org.panelline.plant.ClientTls;
import org.panelline.plant.LineSetup;
import org.panelline.plant.MesSettings;
import org.panelline.plant.ProxySettings;

/**
 * Gives every HTTP request its call's deadline, certificate and proxy, and a limit on its reply.
 * This is set on Camel's components, so it holds for a plant's own routes too.
 */
@Singleton
public class HttpConnections implements AutoCloseable {
  private static final int MAX_REPLY_BYTES = 10 << 20;
  private static final int CONNECT_MILLIS = 5000;
  private final MesSettings mes;
  private final Map<ClientTls, TlsSocketStrategy> tls = new ConcurrentHashMap<>();
  private final HttpClientConnectionManager pool;
  private final ScheduledThreadPoolExecutor deadlines =
      new ScheduledThreadPoolExecutor(1, Daemons.named("http-deadlines"));

  public HttpConnections(LineSetup setup) {
    mes = setup.file().mes();
    deadlines.setRemoveOnCancelPolicy(true);
    pool =
        PoolingHttpClientConnectionManagerBuilder.create()
            // The call's deadline is the only limit on a read.
            .setDefaultSocketConfig(SocketConfig.custom().setSoTimeout(Timeout.DISABLED).build())
            .setMaxConnPerRoute(20)
            .setMaxConnTotal(200)
            .setTlsSocketStrategy(
                (socket, host, port, attachment, context) ->
                    tls.computeIfAbsent(
                            callOf(context).credentials.tls(),
                            settings -> new DefaultClientTlsStrategy(settings.context()))
                        .upgrade(socket, host, port, attachment, context))
            .build();
  }

  @Produces
  @Singleton
  @Named("http")
  public HttpComponent http() {
    HttpComponent component = new HttpComponent();
    component.setConnectTimeout(CONNECT_MILLIS);
    // A redirect to a sign-in page must not pass for an answer.
    component.setRedirectHandlingDisabled(true);
    component.setClientConnectionManager(pool);
    component.setHttpClientConfigurer(this::configure);
    // Camel shows the exchange to the HTTP client only while something listens.
    component.setHttpActivityListener(new Unheard());
    return component;
  }

  @Produces
  @Singleton
  @Named("https")
  public HttpComponent https() {
    return http();
  }

  @Override
  @PreDestroy
  public void close() {
    pool.close(CloseMode.IMMEDIATE);
    deadlines.shutdownNow();
  }

  /** A request that is no step of a route, such as the one for a token. */
  <T> T send(Call call, ClassicHttpRequest request, HttpClientResponseHandler<T> reader)
      throws IOException {
    HttpClientContext context = HttpClientContext.create();
    context.setAttribute(Call.KEY, call);
    HttpClientBuilder builder =
        HttpClientBuilder.create()
            .setConnectionManager(pool)
            .setConnectionManagerShared(true)
            .disableRedirectHandling();
    configure(builder);
    try (CloseableHttpClient client = builder.build()) {
      return client.execute(request, context, reader);
    }
  }

  /** A route that was not started through {@link Transport#call} speaks to the MES. */
  Call callOf(Exchange exchange) {
    return requireNonNullElse(exchange.getProperty(Call.KEY, Call.class), toMes());
  }

  private Call toMes() {
    return new Call(mes.mes().credentials(), mes.timeout(), null);
  }

  private static Call callOf(HttpContext context) {
    return (Call) requireNonNull(context.getAttribute(Call.KEY));
  }

  /** The outbox does the retrying. */
  private void configure(HttpClientBuilder builder) {
    builder.disableAutomaticRetries().addExecInterceptorFirst("panelline", this::execute);
  }

  private ClassicHttpResponse execute(
      ClassicHttpRequest request, ExecChain.Scope scope, ExecChain chain)
      throws IOException, HttpException {
    HttpClientContext context = scope.clientContext;
    if (context.getAttribute(Exchange.class.getName()) instanceof Exchange exchange) {
      context.setAttribute(Call.KEY, callOf(exchange));
    }
    Call call = callOf(context);
    call.replyHeaders = null;
    // A connection that showed one receiver's certificate is not lent to another.
    context.setUserToken(call.credentials.tls());
    HttpRoute route = route(call, scope);
    Cancellable connection = (Cancellable) scope.originalRequest;
    if (call.nanosLeft() <= 0) {
      throw call.tooSlow();
    }
    Future<?> alarm =
        deadlines.schedule(connection::cancel, call.nanosLeft(), TimeUnit.NANOSECONDS);
    try {
      ClassicHttpResponse response =
          chain.proceed(
              request,
              new ExecChain.Scope(
                  scope.exchangeId, route, scope.originalRequest, scope.execRuntime, context));
      readWhole(response);
      Map<String, String> headers = new HashMap<>();
      for (Header header : response.getHeaders()) {
        headers.merge(
            header.getName().toLowerCase(Locale.ROOT),
            header.getValue(),
            (a, b) -> a + (header.getName().equalsIgnoreCase("Set-Cookie") ? "\n" : ", ") + b);
      }
      call.replyHeaders = headers;
      return response;
    } catch (IOException | RuntimeException e) {
      // Closing in the usual way would read the reply to its end.
      connection.cancel();
      if (call.nanosLeft() <= 0) {
        throw call.tooSlow().because(e);
      }
      throw e;
    } finally {
      alarm.cancel(false);
    }
  }

  private static void readWhole(ClassicHttpResponse response) throws IOException {
    HttpEntity entity = response.getEntity();
    if (entity != null) {
      byte[] body = InputFiles.read("The reply", entity.getContent(), MAX_REPLY_BYTES);
      entity.close();
      response.setEntity(new ByteArrayEntity(body, null));
    }
  }

  /** A proxy that the endpoint names comes first, then the line file's, then Java's. */
  private static HttpRoute route(Call call, ExecChain.Scope scope) throws HttpException {
    HttpHost target = scope.route.getTargetHost();
    ProxySettings proxy = call.credentials.proxy();
    if (scope.route.getProxyHost() != null) {
      return scope.route;
    } else if (proxy == null) {
      return new SystemDefaultRoutePlanner(ProxySelector.getDefault())
          .determineRoute(target, scope.clientContext);
    } else if (!proxy.serves(target.getHostName())) {
      return scope.route;
    }
    HttpRoute route =
        new HttpRoute(target, null, HttpHost.create(proxy.url()), scope.route.isSecure());
    if (proxy.password() != null) {
      scope.clientContext.setCredentialsProvider(
          CredentialsProviderBuilder.create()
              .add(
                  new AuthScope(route.getProxyHost()),
                  proxy.user(),
                  proxy.password().reveal().toCharArray())
              .build());
    }
    return route;
  }

  private static final class Unheard implements HttpActivityListener {
    @Override
    public void onRequestSubmitted(
        Object source, Exchange exchange, HttpHost host, HttpRequest request, HttpEntity entity) {
      // See http().
    }

    @Override
    public void onResponseReceived(
        Object source,
        Exchange exchange,
        HttpHost host,
        HttpResponse response,
        HttpEntity entity,
        long elapsed) {
      // See http().
    }
  }
}
