package org.panelline.station;

import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.camel.Exchange;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.base.Problem;

/**
 * What is wrong in the routes that run by themselves. Each trouble is logged once, not each tick.
 */
@Singleton
@Named("troubles")
public class BackgroundFaults {
  private static final Logger LOG = Logger.getLogger(BackgroundFaults.class);

  private final Map<String, Message> current = new ConcurrentHashMap<>();

  /** Notes the exception that a route has caught. */
  public void caught(Exchange exchange) {
    Throwable failure = exchange.getProperty(Exchange.EXCEPTION_CAUGHT, Throwable.class);
    Message reason = Problem.explain(failure);
    if (reason.code().equals("system.unexpected")
        && !reason.equals(current.get(exchange.getFromRouteId()))) {
      LOG.error("Route " + exchange.getFromRouteId() + " failed", failure);
    }
    report(exchange.getFromRouteId(), reason);
  }

  /** Notes that a route has worked. */
  public void passed(Exchange exchange) {
    clear(exchange.getFromRouteId());
  }

  public void report(String source, Message reason) {
    boolean known = current.containsValue(reason);
    current.put(source, reason);
    if (!known) {
      LOG.warn(reason.text());
    }
  }

  /** A source whose troubles the screen of this station shows too. */
  public static String source(String station, String part) {
    return station + "/" + part;
  }

  /** The station's own troubles, and those of the whole line that stop or spoil its records. */
  List<Message> at(String station) {
    return current.entrySet().stream()
        .filter(
            trouble ->
                trouble.getKey().startsWith(source(station, ""))
                    || trouble.getValue().code().matches("store.(failed|low-disk)|clock.*"))
        .map(Map.Entry::getValue)
        .sorted(Comparator.comparing(Message::code))
        .distinct()
        .toList();
  }

  /** Reports a trouble, or with none, clears it. */
  public void note(String source, @Nullable Message reason) {
    if (reason == null) {
      clear(source);
    } else {
      report(source, reason);
    }
  }

  public void clear(String source) {
    current.remove(source);
  }

  public List<Message> all() {
    return current.values().stream()
        .distinct()
        .sorted(Comparator.comparing(Message::text))
        .toList();
  }
}
