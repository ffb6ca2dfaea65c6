package org.panelline.step.aging;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.panelline.base.Keyed;
import org.panelline.base.Message;
import org.panelline.instrument.power.SlotSample;
import org.panelline.panel.Metric;
import org.panelline.panel.PanelSpec;
import org.panelline.station.RailCheck;
import org.panelline.trace.Measurement;
import org.panelline.trace.Outcome;

/** What one sample of a running slot means. */
record SampleVerdict(
    Action action, SlotSample sample, List<Measurement> readings, Optional<Message> airFault) {
  enum Action {
    /** All is well, and the time counts. */
    COUNT,
    /** Harmless, but the time does not count. */
    PAUSE,
    /** A limit is broken: power down, and end the run. */
    TRIP,
    /** The current stopped, so the panel may have been changed. */
    UNPLUGGED,
    /** The board no longer drives the panel. */
    UNPOWERED
  }

  static SampleVerdict judge(
      SlotSample own,
      AirSensor.Air air,
      PanelSpec spec,
      RailCheck.Conditions conditions,
      boolean occupied) {
    SlotSample sample = air.celsius().map(own::withAmbient).orElse(own);
    List<Measurement> readings = new ArrayList<>(RailCheck.judge(sample, spec, conditions));
    if (!Double.isNaN(sample.surfaceCelsius())) {
      readings.add(Measurement.of(Metric.SURFACE_TEMPERATURE, sample.surfaceCelsius(), spec));
    }
    if (!Double.isNaN(sample.ambientCelsius())) {
      readings.add(Measurement.of(Metric.AMBIENT_TEMPERATURE, sample.ambientCelsius(), spec));
    }
    readings.addAll(air.moisture(sample.ambientCelsius(), spec));
    Action action = action(sample, readings, occupied);
    return new SampleVerdict(
        action == Action.COUNT && air.fault().isPresent() ? Action.PAUSE : action,
        sample,
        readings,
        air.fault());
  }

  /** The readings that tripped the guard. */
  List<Measurement> breaches() {
    return readings.stream().filter(m -> trips(m, readings)).toList();
  }

  private static Action action(SlotSample sample, List<Measurement> readings, boolean occupied) {
    if (!sample.driven()) {
      return Action.UNPOWERED;
    } else if (!occupied || !sample.unbroken()) {
      return Action.UNPLUGGED;
    } else if (RailCheck.allPass(readings)) {
      return Action.COUNT;
    }
    return readings.stream().anyMatch(m -> trips(m, readings)) ? Action.TRIP : Action.PAUSE;
  }

  /** Too much of anything that harms trips at once. With a low supply, the rest proves nothing. */
  private static boolean trips(Measurement m, List<Measurement> all) {
    if (m.outcome() == Outcome.PASS
        || Keyed.find(Metric.class, m.name()).filter(Metric::ofAir).isPresent()) {
      return false;
    }
    boolean tooHigh = requireNonNull(m.value()) > m.limit().high();
    boolean lowSupply =
        all.stream()
            .anyMatch(o -> o.unit().equals("V") && requireNonNull(o.value()) < o.limit().low());
    return (tooHigh && !m.unit().isEmpty()) || (!m.station() && !lowSupply);
  }
}
