package org.panelline.step.route;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.quarkus.runtime.StartupEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.Route;
import org.apache.camel.builder.ExchangeBuilder;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Fault;
import org.panelline.base.Message;
import org.panelline.base.Problem;
import org.panelline.base.Refusal;
import org.panelline.plant.LineSetup;
import org.panelline.station.Attempt;
import org.panelline.station.FixtureStep;
import org.panelline.trace.Measurement;
import org.panelline.trace.Step;
import org.panelline.trace.Unit;

/** Asks the plant's route for a unit's readings, and judges them by the line file's limits. */
@Singleton
@Named("routeStep")
public class RouteStation implements FixtureStep {
  private static final int MOST_READINGS = 200;
  private static final int LONGEST_TEXT = 65_536;

  private static final JsonMapper JSON =
      JsonMapper.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  private final LineSetup setup;
  private final CamelContext camel;
  private final ProducerTemplate template;

  RouteStation(LineSetup setup, CamelContext camel, ProducerTemplate template) {
    this.setup = setup;
    this.camel = camel;
    this.template = template;
  }

  void requireRoutes(@Observes @Priority(900) StartupEvent event) {
    setup.file().processes().steps().stream()
        .filter(step -> step.kind().equals(kind()))
        .forEach(this::routeOf);
  }

  @Override
  public String kind() {
    return RouteKind.KEY;
  }

  @Override
  public void takeReadings(Attempt attempt) {
    RouteKind.Settings settings = settings(attempt.step());
    Map<?, ?> readings = readings(ask(attempt, settings), settings.route());
    readings.forEach(
        (key, value) -> {
          String name = String.valueOf(key);
          if (!name.matches(Step.NAME)) {
            throw new Fault("process.bad-reading", Message.excerpt(name));
          }
          attempt
              .findings()
              .add(
                  settings
                      .limits()
                      .judge(name, Measurement.numberIn(Objects.toString(value, null))));
        });
  }

  @Override
  public List<String> requiredReadings(Attempt attempt) {
    return settings(attempt.step()).limits().names();
  }

  /** The route gets an exchange of its own, so it can neither record nor hold up the station. */
  private @Nullable Object ask(Attempt attempt, RouteKind.Settings settings) {
    Unit unit = attempt.snapshot().unit();
    Exchange question =
        ExchangeBuilder.anExchange(camel)
            .withBody(attempt.scan())
            .withProperty("serial", unit.serial)
            .withProperty("model", unit.model)
            .withProperty("job", unit.jobId)
            .build();
    Future<Exchange> asked = template.asyncSend(routeOf(attempt.step()).getEndpoint(), question);
    try {
      Exchange answer = asked.get(settings.timeout().toSeconds(), TimeUnit.SECONDS);
      if (answer.getException() != null) {
        throw new Fault("route.threw", settings.route(), Problem.explain(answer.getException()));
      }
      Object body = answer.getMessage().getBody();
      return body instanceof Map ? body : answer.getMessage().getBody(String.class);
    } catch (ExecutionException e) {
      throw new Fault("route.threw", settings.route(), Problem.explain(e));
    } catch (TimeoutException e) {
      throw new Fault("route.slow", settings.route(), settings.timeout().toSeconds());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new Fault("route.threw", settings.route(), Problem.explain(e));
    } finally {
      asked.cancel(true);
    }
  }

  private static Map<?, ?> readings(@Nullable Object body, String route) {
    Map<?, ?> readings =
        body instanceof Map<?, ?> map ? map : body instanceof String text ? inJson(text) : Map.of();
    if (readings.isEmpty() || readings.size() > MOST_READINGS) {
      throw new Fault("route.no-readings", route, MOST_READINGS);
    }
    return readings;
  }

  /** A name that comes twice could hide a bad value, so such a text gives nothing. */
  private static Map<?, ?> inJson(String text) {
    try {
      return text.length() > LONGEST_TEXT
          ? Map.of()
          : requireNonNullElse(JSON.readValue(text.replace("\uFEFF", ""), Map.class), Map.of());
    } catch (JsonProcessingException e) {
      return Map.of();
    }
  }

  private Route routeOf(Step step) {
    String id = settings(step).route();
    Route route = camel.getRoute(id);
    if (route == null || !route.getEndpoint().getEndpointUri().startsWith("direct:")) {
      throw new Refusal("route.missing", step.name(), Message.excerpt(id));
    }
    return route;
  }

  private RouteKind.Settings settings(Step step) {
    return setup.file().processes().settings(step, RouteKind.Settings.class);
  }
}
