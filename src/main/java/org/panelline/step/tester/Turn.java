package org.panelline.step.tester;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.process.Progress;
import org.panelline.process.UnitSnapshot;
import org.panelline.trace.Entry;
import org.panelline.trace.Outcome;
import org.panelline.trace.Step;
import org.panelline.trace.Unit;

/** Whether a tester's result is new, and whether it counts. Nobody admitted its unit beforehand. */
record Turn(UnitSnapshot unit, Step step, Told told) {
  static final String FINGERPRINT = "fingerprint";

  /** The name of the file that it came in, and its place there. */
  static final String ORIGIN = "origin";

  static final String TESTED_AT = "testedAt";

  /**
   * The record of the same result. One with no ID and no time could as well be a second test. It is
   * taken for one if it comes another way, once its unit has come to the step anew.
   */
  Optional<Entry> earlier(String origin) {
    String fingerprint = told.fingerprint(step);
    List<Entry> sinceSentBack =
        unit.since(entry -> entry.sendsBack() || entry.kind == Entry.Kind.IDENTIFIED);
    return unit.history().stream()
        .filter(entry -> entry.facts().path(FINGERPRINT).asText().equals(fingerprint))
        .filter(
            entry ->
                told.unique()
                    || (!origin.isEmpty() && entry.facts().path(ORIGIN).asText().equals(origin))
                    || (sinceSentBack.contains(entry)
                        && (entry.kind == Entry.Kind.STEP || !unit.progress().dueFor(step))))
        .reduce((first, last) -> last);
  }

  /**
   * Why it does not count, if it does not. A failure counts from the unit's turn on, whatever came
   * since.
   */
  Optional<Message> obstacle(Outcome outcome) {
    Progress progress = unit.progress();
    String serial = unit.unit().serial;
    if (outcome == Outcome.FAIL
        && unit.unit().jobId != null
        && progress.state() != Unit.State.SCRAPPED
        && progress.reached().contains(step)
        && !step.name().equals(progress.failedStep())) {
      return Optional.empty();
    } else if (progress.dueFor(step)) {
      return failedSince() ? Optional.of(Message.of("tester.older", serial)) : Optional.empty();
    }
    try {
      progress.requireNext(serial, step);
      throw new IllegalStateException(serial + " is due and not due");
    } catch (Refusal refusal) {
      return Optional.of(refusal.reason());
    }
  }

  /** Only the tester's own times are compared, as its clock may be far from ours. */
  private boolean failedSince() {
    return time(told.at())
        .filter(
            at ->
                unit.life().stream()
                    .filter(
                        entry -> entry.outcome == Outcome.FAIL && step.name().equals(entry.step))
                    .flatMap(entry -> time(entry.facts().path(TESTED_AT).asText()).stream())
                    .anyMatch(at::isBefore))
        .isPresent();
  }

  private static Optional<Instant> time(String text) {
    try {
      String iso = text.replace('/', '-').replaceFirst(" ", "T");
      return Optional.of(
          iso.matches(".*T.*[Z+-].*")
              ? OffsetDateTime.parse(iso).toInstant()
              : LocalDateTime.parse(iso).toInstant(ZoneOffset.UTC));
    } catch (DateTimeException other) {
      return Optional.empty();
    }
  }
}
