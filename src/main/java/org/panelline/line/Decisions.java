package org.panelline.line;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Named;
import jakarta.transaction.Transactional;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.panelline.base.FreeText;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.inspection.InspectionSettings;
import org.panelline.trace.Decision;
import org.panelline.trace.Entry;
import org.panelline.trace.Progress;
import org.panelline.trace.Stamp;

/** Retest, repair, scrap, hold and release. None of them erases an earlier result. */
@ApplicationScoped
@Named("decisions")
public class Decisions {
  private final LineSetup setup;
  private final UnitRecords records;

  /** {@code reason} is one of the plant's reason codes. */
  public record Request(
      String serial, Decision decision, String reason, @Nullable String note, String operator) {}

  Decisions(LineSetup setup, UnitRecords records) {
    this.setup = setup;
    this.records = records;
  }

  @Transactional
  public Answer decide(Request request) {
    InspectionSettings settings = setup.file().inspection();
    if (!settings.reasons().contains(request.reason())) {
      throw new Refusal(
          "decision.unknown-reason",
          Message.excerpt(request.reason()),
          String.join(", ", settings.reasons()));
    }
    Stamp stamp = setup.stamp("office", FreeText.of("operator", request.operator(), 64));
    Standing standing = records.lock(request.serial());
    requireFitting(request, standing.progress(), settings);
    Map<String, String> facts =
        new HashMap<>(Map.of("decision", request.decision().key(), "reason", request.reason()));
    if (request.note() != null && !request.note().isBlank()) {
      facts.put("note", FreeText.of("note", request.note(), 500));
    }
    Standing after = records.move(standing, Entry.Kind.DECISION, stamp, facts);
    if (request.decision() == Decision.SCRAP) {
      records.announce(after, stamp);
    }
    return Answer.ok(
        request.serial(), "decision.recorded", request.decision().key(), request.serial());
  }

  private static void requireFitting(
      Request request, Progress progress, InspectionSettings settings) {
    Progress.State state = progress.state();
    boolean again = request.decision() == Decision.RETEST || request.decision() == Decision.REPAIR;
    boolean fits =
        switch (request.decision()) {
          case RETEST, REPAIR -> state == Progress.State.FAILED;
          case SCRAP ->
              state != Progress.State.SCRAPPED
                  && state != Progress.State.PACKED
                  && state != Progress.State.BENCH;
          case HOLD -> !progress.held();
          case RELEASE -> progress.held();
        };
    if (!fits) {
      throw new Refusal(
          "decision.unfitting",
          request.serial(),
          state.key() + (progress.held() ? " and on hold" : ""),
          request.decision().key());
    }
    if (again && progress.retests() >= settings.maxRetests()) {
      throw new Refusal("decision.retest-limit", request.serial(), progress.retests());
    }
  }
}
