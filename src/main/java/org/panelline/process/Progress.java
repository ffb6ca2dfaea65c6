package org.panelline.process;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Keyed;
import org.panelline.base.Refusal;
import org.panelline.trace.Decision;
import org.panelline.trace.Entry;
import org.panelline.trace.Outcome;
import org.panelline.trace.Step;
import org.panelline.trace.Unit;

/**
 * Where a unit stands. It is derived from the unit's history, here and nowhere else.
 *
 * @param steps those of the job that it joined last
 * @param next the step to take; absent once all have passed
 * @param failedStep the step whose failure waits for a decision
 * @param holds the IDs of those that cover it
 * @param producedFor the job that the MES counts it for, once it has passed
 * @param retests how often it has gone back after a failure
 * @param firstFailure the step and cause of its first failure, which only a new life erases
 * @param judgedAt when it first failed a step, or passed them all
 */
public record Progress(
    Unit.State state,
    List<Step> steps,
    @Nullable Step next,
    @Nullable String failedStep,
    Set<String> holds,
    @Nullable String producedFor,
    int retests,
    int vcomStores,
    @Nullable String firstFailure,
    @Nullable Instant judgedAt) {
  /** The detail by which a failed step or a decision names the step where a unit starts again. */
  public static final String BACK_TO = "backTo";

  /**
   * The fact by which a bench trim counts once its turn comes: in the trim's record, or in that of
   * joining a job.
   */
  public static final String BENCH_TRIM = "benchTrim";

  /** What a unit that a person has failed is said to have failed. No step can have this name. */
  private static final String BY_HAND = "manual check";

  /**
   * {@code unrecorded} are the steps of a unit that joined with no process on record, as under
   * release 1.
   */
  public static Progress of(List<Step> unrecorded, List<Entry> history) {
    Tally tally = new Tally(unrecorded);
    history.forEach(tally::add);
    return tally.progress();
  }

  /** Brings the copy in the unit's row up to date. */
  public void copyTo(Unit unit) {
    unit.state = state;
    unit.nextStep = next == null ? null : next.name();
    unit.firstFailure = firstFailure;
    unit.judgedAt = judgedAt;
    unit.held = held();
  }

  public boolean held() {
    return !holds.isEmpty();
  }

  /**
   * Whether a result of this step would count now. A hold does not undo a test that was under way.
   */
  public boolean dueFor(Step step) {
    return state == Unit.State.IN_WORK && step.equals(next);
  }

  /** The steps that it has passed, and the one that it has reached. */
  public List<Step> reached() {
    return next == null ? steps : steps.subList(0, steps.indexOf(next) + 1);
  }

  /** Whether its process has both steps, in this order. */
  public boolean takes(Step earlier, Step later) {
    return steps.contains(earlier) && steps.indexOf(earlier) < steps.indexOf(later);
  }

  /** Refuses, saying why and where the unit should go, unless this is its next step. */
  public void requireNext(String serial, Step step) {
    requireMovable(serial);
    if (next == null) {
      throw new Refusal("unit.all-passed", serial);
    } else if (!steps.contains(step)) {
      throw new Refusal("unit.not-in-process", serial, step.name(), next.name());
    } else if (!step.equals(next)) {
      throw new Refusal("unit.wrong-step", serial, next.name(), step.name());
    }
  }

  /** Refuses a unit that may go nowhere: not in a job, held, failed, scrapped or packed. */
  public void requireMovable(String serial) {
    switch (state) {
      case VOIDED -> throw new Refusal("unit.voided", serial);
      case RETURNED -> throw new Refusal("unit.returned", serial);
      case BENCH -> throw new Refusal("unit.unknown", serial);
      case SCRAPPED -> throw new Refusal("unit.scrapped", serial);
      case FAILED -> throw new Refusal("unit.failed", serial, failedStep);
      case PACKED -> throw new Refusal("unit.packed", serial);
      case IN_WORK, PASSED -> {
        if (held()) {
          throw new Refusal("unit.held", serial);
        }
      }
    }
  }

  private static final class Tally {
    private final List<Step> unrecorded;
    private List<Step> steps;
    private int passed;
    private boolean identified;

    /** Where it stands while it is in no job. */
    private Unit.State outside = Unit.State.BENCH;

    private boolean trimWaits;
    private @Nullable String failed;
    private boolean scrapped;
    private boolean packed;
    private final Set<String> holds = new HashSet<>();
    private @Nullable Instant judgedAt;
    private @Nullable String job;
    private @Nullable String producedFor;
    private int retests;
    private int stores;
    private @Nullable String firstFailure;

    Tally(List<Step> unrecorded) {
      this.unrecorded = unrecorded;
      steps = unrecorded;
    }

    void add(Entry entry) {
      switch (entry.kind) {
        case IDENTIFIED -> identified(entry.facts());
        case VCOM_STORE -> {
          stores++;
          trimWaits = false;
        }
        case PACKED -> packed = true;
        case UNPACKED -> packed = false;
        case STEP -> result(entry);
        case DECISION -> decision(entry.facts());
        default -> {}
      }
      if (trimWaits && failed == null && steps.indexOf(Step.VCOM) == passed) {
        trimWaits = false;
        passed++;
      }
      if (judgedAt == null && identified && (firstFailure != null || passed == steps.size())) {
        judgedAt = entry.at;
      }
      if (scrapped || failed != null || passed < steps.size()) {
        producedFor = null;
      } else if (producedFor == null) {
        producedFor = job;
      }
    }

    /** Release 1, which recorded no process, did not tell the MES that a unit had changed jobs. */
    private void identified(JsonNode facts) {
      Optional<JobProcess> process = JobProcess.in(facts);
      job = facts.path("job").asText();
      trimWaits |= facts.path(BENCH_TRIM).asBoolean();
      producedFor = process.isPresent() ? null : producedFor;
      join(process.map(JobProcess::steps).orElse(unrecorded));
    }

    /** A unit that changes jobs keeps only the steps that both processes begin with. */
    private void join(List<Step> joined) {
      int kept = 0;
      while (kept < Math.min(passed, joined.size()) && steps.get(kept).equals(joined.get(kept))) {
        kept++;
      }
      passed = kept;
      steps = joined;
      identified = true;
    }

    /**
     * A pass counts only in its turn. A failure always does, as when a panel breaks while it warms
     * up in a rack.
     */
    private void result(Entry entry) {
      int index = indexOf(entry.step);
      if (Step.VCOM.name().equals(entry.step)) {
        trimWaits =
            identified
                && index > passed
                && entry.outcome == Outcome.PASS
                && entry.facts().path(BENCH_TRIM).asBoolean();
      }
      if (identified && entry.outcome == Outcome.PASS && index == passed && failed == null) {
        passed++;
      } else if (identified && entry.outcome == Outcome.FAIL) {
        firstFailure = requireNonNullElse(firstFailure, entry.step + ": " + entry.cause);
        int back = indexOf(entry.facts().path(BACK_TO).asText());
        failed = back < 0 ? entry.step : BY_HAND.equals(failed) ? BY_HAND : null;
        retests += back < 0 ? 0 : 1;
        int again = back < 0 ? index : back;
        passed = again < 0 ? passed : Math.min(passed, again);
      }
    }

    private int indexOf(@Nullable String name) {
      return IntStream.range(0, steps.size())
          .filter(i -> steps.get(i).name().equals(name))
          .findFirst()
          .orElse(-1);
    }

    private void decision(JsonNode facts) {
      Decision decision = Keyed.find(Decision.class, facts.path("decision").asText()).orElseThrow();
      switch (decision) {
        case RETEST, REPAIR -> {
          retests += failed == null ? 0 : 1;
          failed = null;
          trimWaits &= decision == Decision.RETEST;
          int back = indexOf(facts.path(BACK_TO).asText());
          passed = back >= 0 ? Math.min(passed, back) : decision == Decision.REPAIR ? 0 : passed;
        }
        case FAIL -> {
          failed = BY_HAND;
          firstFailure =
              requireNonNullElse(firstFailure, BY_HAND + ": " + facts.path("reason").asText());
        }
        case VOID -> beginAnew(Unit.State.VOIDED);
        case RETURN -> beginAnew(Unit.State.RETURNED);
        case SCRAP -> scrapped = true;
        case HOLD -> holds.add(facts.path("hold").asText());
        case RELEASE -> holds.remove(facts.path("hold").asText());
      }
    }

    /** Only its holds and the count of its VCOM stores carry over. */
    private void beginAnew(Unit.State as) {
      outside = as;
      packed = false;
      identified = false;
      trimWaits = false;
      passed = 0;
      retests = 0;
      job = null;
      producedFor = null;
      failed = null;
      firstFailure = null;
      judgedAt = null;
    }

    Progress progress() {
      Step next =
          passed < steps.size() && (identified || outside == Unit.State.BENCH)
              ? steps.get(passed)
              : null;
      return new Progress(
          state(next),
          steps,
          next,
          failed,
          Set.copyOf(holds),
          producedFor,
          retests,
          stores,
          firstFailure,
          judgedAt);
    }

    private Unit.State state(@Nullable Step next) {
      if (scrapped) {
        return Unit.State.SCRAPPED;
      } else if (!identified) {
        return outside;
      } else if (packed) {
        return Unit.State.PACKED;
      } else if (failed != null) {
        return Unit.State.FAILED;
      }
      return next == null ? Unit.State.PASSED : Unit.State.IN_WORK;
    }
  }
}
