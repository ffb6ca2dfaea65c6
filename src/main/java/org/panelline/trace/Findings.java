package org.panelline.trace;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;

/** What a step has found so far. The outcome is derived from it here, and nowhere else. */
public final class Findings {
  private final List<Measurement> measurements = new ArrayList<>();
  private final Map<String, Object> details = new LinkedHashMap<>();
  private @Nullable Verdict stopped;
  private boolean vouched;

  /** {@code cause} is a measurement's name or a message's code, and absent for a pass. */
  public record Verdict(Outcome outcome, @Nullable String cause, Message message) {}

  /** Adds a measurement, and says whether it passed. */
  public boolean add(Measurement measurement) {
    measurements.add(measurement);
    return measurement.outcome() == Outcome.PASS;
  }

  /**
   * Adds a reading that the step did not take itself. Under a name that is taken, it would pass for
   * the step's own.
   */
  public void addOthers(Measurement measurement) {
    if (has(measurement.name())) {
      stop(Outcome.ERROR, Message.of("result.name-taken", measurement.name()));
    } else {
      add(measurement);
    }
  }

  /** Turns what would be a pass into an error, if one of these readings is missing. */
  public void require(List<String> names) {
    boolean undecided = stopped == null && first(m -> m.outcome() != Outcome.PASS).isEmpty();
    names.stream()
        .filter(name -> undecided && !has(name))
        .findFirst()
        .ifPresent(name -> stop(Outcome.ERROR, Message.of("result.missing", name)));
  }

  /** Lets the step pass with no limit of ours, on another tester's word. */
  public void vouch() {
    vouched = true;
  }

  public void note(String name, Object value) {
    details.put(name, value);
  }

  /** Ends the step for a reason that is not a limit. The first reason stands. */
  public void stop(Outcome outcome, Message reason) {
    if (outcome == Outcome.PASS) {
      throw new IllegalArgumentException("Only measurements can pass a step");
    }
    if (stopped == null) {
      stopped = new Verdict(outcome, reason.code(), reason);
    } else {
      note("also", reason.text());
    }
  }

  public List<Measurement> measurements() {
    return List.copyOf(measurements);
  }

  public Map<String, Object> details() {
    return Collections.unmodifiableMap(details);
  }

  public Verdict verdict() {
    // With a bad supply, no reading says anything about the panel.
    Optional<Measurement> supply = first(m -> m.station() && m.outcome() != Outcome.PASS);
    if (supply.isPresent()) {
      return about(supply.get(), "result.station-limit");
    }
    Optional<Measurement> failed = first(m -> m.outcome() == Outcome.FAIL);
    if (stopped != null && (failed.isEmpty() || stopped.outcome() == Outcome.FAIL)) {
      return stopped;
    }
    if (failed.isPresent()) {
      return about(failed.get(), "result.limit");
    }
    Optional<Measurement> unknown = first(m -> m.outcome() == Outcome.ERROR);
    if (unknown.isPresent()) {
      return about(unknown.get(), "result.undecided");
    }
    if (!vouched && first(m -> m.min() != null || m.max() != null).isEmpty()) {
      return new Verdict(
          Outcome.ERROR, "result.nothing-measured", Message.of("result.nothing-measured"));
    }
    return new Verdict(
        Outcome.PASS,
        null,
        Message.of(first(Measurement::marginal).isPresent() ? "result.marginal" : "result.pass"));
  }

  /** Why the step ended early, if it did. */
  public Optional<Verdict> stopped() {
    return Optional.ofNullable(stopped);
  }

  /** A reason for stopping that the verdict does not give, because a limit outranks it. */
  public Optional<Message> unsaid() {
    return Optional.ofNullable(stopped)
        .filter(reason -> !reason.equals(verdict()))
        .map(Verdict::message);
  }

  private boolean has(String name) {
    return first(m -> m.name().equals(name)).isPresent();
  }

  private Optional<Measurement> first(Predicate<Measurement> test) {
    return measurements.stream().filter(test).findFirst();
  }

  private static Verdict about(Measurement m, String code) {
    return new Verdict(
        m.outcome(), m.name(), Message.of(code, m.name(), m.inWords(), m.limit().describe()));
  }
}
