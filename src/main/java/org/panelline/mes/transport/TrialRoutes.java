package org.panelline.mes.transport;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.camel.Exchange;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.model.RouteDefinition;
import org.apache.camel.spi.Resource;
import org.apache.camel.support.DefaultExchange;
import org.apache.camel.support.PluginHelper;
import org.apache.camel.support.ResourceHelper;
import org.panelline.base.Fault;
import org.panelline.plant.Connector;
import org.panelline.plant.LineSetup;
import org.panelline.plant.Operation;
import org.panelline.plant.RouteFiles;

/**
 * The line's own routes to other systems, run without the line. Only the named ones and those that
 * they call are started, so nothing runs by itself.
 */
public final class TrialRoutes implements AutoCloseable {
  private static final Pattern CALL = Pattern.compile("direct:(?://)?([^\\s?,\\]}'\"]+)");
  private final DefaultCamelContext camel = new DefaultCamelContext();
  private final RouteFiles files;
  private final HttpConnections connections;
  private final Transport transport;

  public TrialRoutes(LineSetup setup, Set<String> names) {
    this(setup, names, Map.of());
  }

  /** {@code beans} are offered to the routes beside "transport". */
  public TrialRoutes(LineSetup setup, Set<String> names, Map<String, ?> beans) {
    files = new RouteFiles(setup.file());
    connections = new HttpConnections(setup);
    try {
      camel.setStreamCaching(false);
      camel.addComponent("http", connections.http());
      camel.addComponent("https", connections.https());
      List<Resource> resources = new ArrayList<>();
      for (Path file : files.files()) {
        resources.add(ResourceHelper.resolveMandatoryResource(camel, "file:" + file));
      }
      PluginHelper.getRoutesLoader(camel).loadRoutes(resources);
      camel.removeRouteDefinitions(unused(camel.getRouteDefinitions(), names));
      transport = new Transport(setup, camel, connections);
      camel.getRegistry().bind("transport", transport);
      beans.forEach(camel.getRegistry()::bind);
      camel.start();
    } catch (Exception e) {
      close();
      throw new Fault("mes.bad-routes", Wording.quoted(String.valueOf(e.getMessage()))).because(e);
    }
  }

  public Transport transport() {
    return transport;
  }

  /** Runs a connector's step by itself, and returns the body that it leaves. */
  public String step(Connector connector, Consumer<Exchange> step) {
    Exchange exchange = new DefaultExchange(camel);
    Transport.through(connector, new Operation("", null, null, "")).forEach(exchange::setProperty);
    exchange.setProperty(Call.KEY, new Call(connector.credentials(), connector.timeout(), null));
    step.accept(exchange);
    return Objects.toString(exchange.getMessage().getBody(), "");
  }

  public boolean isOwn(String id) {
    return files.isOwn(id);
  }

  @Override
  public void close() {
    camel.stop();
    connections.close();
    files.close();
  }

  /** A route's description names the endpoints of all its steps, such as "toD" and "enrich". */
  private static List<RouteDefinition> unused(List<RouteDefinition> routes, Set<String> names) {
    List<RouteDefinition> unused = new ArrayList<>(routes);
    Deque<String> called = new ArrayDeque<>(names);
    while (!called.isEmpty()) {
      Optional<String> name = Optional.of(called.remove());
      for (RouteDefinition route : List.copyOf(unused)) {
        if (RouteFiles.directName(route.getEndpointUrl()).equals(name)) {
          unused.remove(route);
          CALL.matcher(route.toString()).results().forEach(call -> called.add(call.group(1)));
        }
      }
    }
    return unused;
  }
}
