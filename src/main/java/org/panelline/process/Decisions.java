package org.panelline.process;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Named;
import jakarta.transaction.Transactional;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.panelline.base.FreeText;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.plant.LineSetup;
import org.panelline.store.Sql;
import org.panelline.trace.Container;
import org.panelline.trace.Containers;
import org.panelline.trace.Decision;
import org.panelline.trace.Entry;
import org.panelline.trace.History;
import org.panelline.trace.Stamp;
import org.panelline.trace.Step;
import org.panelline.trace.Unit;
import org.panelline.trace.Units;
import org.panelline.trace.Weighings;

/**
 * A supervisor's decisions about a unit, or about a carton that failed the scale. None of them
 * erases an earlier result.
 */
@ApplicationScoped
@Named("decisions")
public class Decisions {

  private final LineSetup setup;
  private final UnitRecords records;
  private final Holds holds;
  private final Containers containers;
  private final History history;
  private final Lives lives;
  private final Units units;

  /**
   * {@code reason} is one of the plant's reason codes. {@code step} is where a retest or repair
   * starts, and {@code station} where the decision was made.
   */
  public record Request(
      String serial,
      Decision decision,
      String reason,
      @Nullable String note,
      String operator,
      @Nullable String step,
      String station) {
    public Request(
        String serial, Decision decision, String reason, @Nullable String note, String operator) {
      this(serial, decision, reason, note, operator, null, Stamp.OFFICE);
    }
  }

  Decisions(
      LineSetup setup,
      UnitRecords records,
      Holds holds,
      Containers containers,
      History history,
      Lives lives,
      Units units) {
    this.units = units;
    this.lives = lives;
    this.containers = containers;
    this.history = history;
    this.setup = setup;
    this.records = records;
    this.holds = holds;
  }

  @Transactional
  public Answer decide(Request given) {
    Request request =
        new Request(
            units.panelSerial(given.serial()),
            given.decision(),
            given.reason(),
            given.note(),
            given.operator(),
            given.step(),
            given.station());
    Map<String, String> facts = facts(request.decision(), request.reason(), request.note(), setup);
    if (request.step() != null && !request.decision().sendsBack()) {
      throw new Refusal("decision.no-step", request.decision().key());
    }
    Stamp stamp = setup.stamp(request.station(), FreeText.of("operator", request.operator(), 64));
    // A carton's label is its ID, a slash, and more.
    Optional<Container> carton =
        Containers.named(Sql.of(history.getEntityManager()), request.serial().split("/", -1)[0])
            .map(containers::findById)
            .filter(found -> found.kind == Container.Kind.CARTON);
    if (carton.isPresent()) {
      return releaseCarton(carton.get().id, request.decision(), facts, stamp);
    }
    switch (request.decision()) {
      case HOLD ->
          holds.place(
              new Holds.Placing(
                  List.of(request.serial()),
                  "unit " + request.serial(),
                  request.reason(),
                  request.note(),
                  request.operator()));
      case RELEASE ->
          holds.release(
              new Holds.Release(
                  onlyHold(request.serial()),
                  request.serial(),
                  request.reason(),
                  request.note(),
                  request.operator()));
      case VOID -> {
        UnitSnapshot snapshot = records.lockWithJob(request.serial());
        requireFitting(request, snapshot);
        lives.voidUnit(snapshot, facts, stamp);
      }
      case RETURN -> {
        return lives.takeBack(records.lockWithJob(request.serial()), facts, stamp);
      }
      default -> {
        UnitSnapshot snapshot = records.lock(request.serial());
        requireFitting(request, snapshot);
        Optional<String> back = startOf(request, snapshot.progress()).map(Step::name);
        back.ifPresent(step -> facts.put(Progress.BACK_TO, step));
        records.move(snapshot, Entry.Kind.DECISION, stamp, facts);
        if (back.isPresent()) {
          return Answer.ok(
              request.serial(),
              "decision.back",
              request.decision().key(),
              request.serial(),
              back.get());
        }
      }
    }
    return Answer.ok(
        request.serial(), "decision.recorded", request.decision().key(), request.serial());
  }

  static Map<String, String> facts(
      Decision decision, String reason, @Nullable String note, LineSetup setup) {
    Set<String> reasons = setup.file().inspection().reasons();
    if (!reasons.contains(reason)) {
      throw new Refusal(
          "decision.unknown-reason", Message.excerpt(reason), String.join(", ", reasons));
    }
    Map<String, String> facts = new HashMap<>(Map.of("decision", decision.key(), "reason", reason));
    if (note != null && !note.isBlank()) {
      facts.put("note", FreeText.of("note", note, 500));
    }
    return facts;
  }

  private Answer releaseCarton(
      String carton, Decision decision, Map<String, String> facts, Stamp stamp) {
    if (decision != Decision.RELEASE
        || Weighings.failedAmong(Sql.of(history.getEntityManager()), setup.file().catalog(), carton)
            .isEmpty()) {
      throw new Refusal("decision.carton", carton);
    }
    history.append(Entry.Subject.CONTAINER, carton, Entry.Kind.DECISION, stamp, facts);
    return Answer.ok(carton, "decision.recorded", decision.key(), carton);
  }

  private String onlyHold(String serial) {
    List<String> all = holds.on(serial);
    if (all.size() != 1) {
      throw all.isEmpty()
          ? new Refusal(
              "decision.unfitting", Message.excerpt(serial), "not held", Decision.RELEASE.key())
          : new Refusal("hold.several", serial, String.join(", ", all));
    }
    return all.get(0);
  }

  private void requireFitting(Request request, UnitSnapshot unit) {
    Progress progress = unit.progress();
    Decision decision = request.decision();
    boolean fits =
        switch (progress.state()) {
          case BENCH, VOIDED, SCRAPPED, PACKED -> false;
          case RETURNED ->
              decision == Decision.SCRAP || (decision == Decision.REPAIR && request.step() == null);
          case FAILED -> decision != Decision.FAIL;
          case IN_WORK -> !decision.sendsBack() || request.step() != null;
          case PASSED -> !decision.sendsBack() || !progress.steps().isEmpty();
        };
    if (!fits) {
      throw new Refusal(
          "decision.unfitting", request.serial(), progress.state().key(), decision.key());
    } else if (decision == Decision.SCRAP) {
      return;
    }
    boolean failed = progress.state() == Unit.State.FAILED;
    if (failed
        && decision.sendsBack()
        && progress.retests() >= setup.file().inspection().maxRetests()) {
      throw new Refusal("decision.retest-limit", request.serial(), progress.retests());
    }
    // Its run would go on, and count for a panel that has since been sent back.
    unit.requireUnracked("decision.in-rack");
  }

  /** Where the unit starts again, unless that follows from the step that it has reached. */
  private static Optional<Step> startOf(Request request, Progress progress) {
    List<Step> reached = progress.reached();
    String named = request.step();
    if (named != null) {
      return Optional.of(
          reached.stream()
              .filter(step -> step.name().equalsIgnoreCase(named.strip()))
              .findFirst()
              .orElseThrow(
                  () ->
                      new Refusal(
                          "decision.step-not-reached",
                          request.serial(),
                          Message.excerpt(named),
                          reached.isEmpty()
                              ? "none"
                              : String.join(", ", reached.stream().map(Step::name).toList()))));
    } else if (!request.decision().sendsBack()
        || progress.next() != null
        || progress.state() == Unit.State.RETURNED
        || reached.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(reached.get(request.decision() == Decision.REPAIR ? 0 : reached.size() - 1));
  }
}
