package org.panelline.station;

import jakarta.inject.Named;
import jakarta.inject.Singleton;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Fault;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.panel.Limit;
import org.panelline.process.Answer;
import org.panelline.trace.Measurement;
import org.panelline.trace.Step;
import org.panelline.trace.Unit;

/** The stages that a station's route may call, beside its step's own {@code measure}. */
@Singleton
@Named("attempt")
public class RouteStages {
  /** Tells the later stages the unit's serial, model and job, as exchange properties. */
  public void admit(Exchange exchange) {
    Unit unit = AttemptStages.of(exchange).admit().snapshot().unit();
    exchange.setProperty("serial", unit.serial);
    exchange.setProperty("model", unit.model);
    exchange.setProperty("job", unit.jobId);
  }

  public Answer record(Exchange exchange) {
    return AttemptStages.of(exchange).record();
  }

  /**
   * Adds a reading to the attempt. A limit may be null. A value that is no number is no reading,
   * and so no pass.
   */
  public void addReading(
      String name,
      @Nullable String value,
      String unit,
      @Nullable Double min,
      @Nullable Double max,
      Exchange exchange) {
    AttemptStages stages = AttemptStages.of(exchange);
    if (!name.matches(Step.NAME) || (min != null && max != null && min > max)) {
      throw stages.bar(new Fault("route.bad-reading", Message.excerpt(name)));
    }
    stages.add(
        Measurement.of(
            name, Measurement.numberIn(value), Message.excerpt(unit), Limit.between(min, max)));
  }

  /** Turns the scan down, in the plant's own words. It works in the route of any station. */
  public void refuse(String reason, Exchange exchange) {
    Refusal refusal =
        new Refusal(
            "route.refused",
            reason.replaceAll("\\p{Cc}", " ").substring(0, Math.min(reason.length(), 500)));
    AttemptStages.find(exchange).ifPresent(stages -> stages.bar(refusal));
    throw refusal;
  }
}
