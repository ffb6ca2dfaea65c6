package org.panelline.process;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Named;
import jakarta.transaction.Transactional;
import java.util.EnumSet;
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
import org.panelline.trace.Unit;
import org.panelline.trace.Weighings;

/**
 * Retest, repair, scrap, hold and release, of a unit or of a carton that failed the scale. None of
 * them erases an earlier result.
 */
@ApplicationScoped
@Named("decisions")
public class Decisions {
  private final LineSetup setup;
  private final UnitRecords records;
  private final Holds holds;
  private final Containers containers;
  private final History history;

  /** {@code reason} is one of the plant's reason codes. */
  public record Request(
      String serial, Decision decision, String reason, @Nullable String note, String operator) {}

  Decisions(
      LineSetup setup, UnitRecords records, Holds holds, Containers containers, History history) {
    this.containers = containers;
    this.history = history;
    this.setup = setup;
    this.records = records;
    this.holds = holds;
  }

  @Transactional
  public Answer decide(Request request) {
    Map<String, String> facts = facts(request.decision(), request.reason(), request.note(), setup);
    Stamp stamp = setup.stamp("office", FreeText.of("operator", request.operator(), 64));
    // A carton's label is its ID, a slash, and more.
    Optional<Container> carton =
        containers
            .findByIdOptional(request.serial().split("/", -1)[0])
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
      default -> {
        UnitSnapshot snapshot = records.lock(request.serial());
        requireFitting(request, snapshot.progress());
        records.move(snapshot, Entry.Kind.DECISION, stamp, facts);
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

  private void requireFitting(Request request, Progress progress) {
    boolean scrap = request.decision() == Decision.SCRAP;
    Set<Unit.State> fitting =
        scrap
            ? EnumSet.of(Unit.State.IN_WORK, Unit.State.FAILED, Unit.State.PASSED)
            : EnumSet.of(Unit.State.FAILED);
    if (!fitting.contains(progress.state())) {
      throw new Refusal(
          "decision.unfitting", request.serial(), progress.state().key(), request.decision().key());
    }
    if (!scrap && progress.retests() >= setup.file().inspection().maxRetests()) {
      throw new Refusal("decision.retest-limit", request.serial(), progress.retests());
    }
  }
}
