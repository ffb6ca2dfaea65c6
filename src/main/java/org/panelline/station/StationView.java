package org.panelline.station;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.process.Answer;
import org.panelline.trace.Spot;

/**
 * A station as its screen shows it.
 *
 * @param testing the unit whose step is running
 * @param waiting whether that step is waiting, and can be aborted
 * @param next what to scan or do now
 * @param answers how many answers it has given since the program started
 * @param faults what is wrong here now, the gravest first
 * @param outdated whether a fault has come since the last answer
 * @param chosen the job, the supplier's carton, and the operator at its own scanner or camera
 * @param moment what a page sends with a scan, so that one which comes late is refused
 * @param step the name of the step that is worked here
 * @param sheet what has been entered for the unit at the station
 * @param curve the flicker readings of the running or the last trim
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record StationView(
    String id,
    String kind,
    boolean emulated,
    boolean patternPage,
    boolean busy,
    @Nullable String testing,
    boolean waiting,
    Message next,
    @Nullable Message prompt,
    @Nullable Message trouble,
    long answers,
    @Nullable Said last,
    List<Point> curve,
    List<SlotState> slots,
    List<Filling> containers,
    List<Said> faults,
    boolean outdated,
    Map<String, String> chosen,
    String moment,
    @Nullable String step,
    @Nullable Sheet sheet) {
  /** What the screen shows large: the last answer, or a fault that has come since. */
  public @Nullable Said headline() {
    return last != null && !outdated ? last : faults.isEmpty() ? null : faults.get(0);
  }

  /** What the line's page shows of it: its gravest fault, or else its headline. */
  public @Nullable Said summary() {
    return faults.isEmpty() ? headline() : faults.get(0);
  }

  /** The faults that the headline does not tell. */
  public List<Said> otherFaults() {
    Said large = prompt == null && testing == null ? headline() : null;
    return faults.stream()
        .filter(fault -> large == null || !fault.reason.equals(large.reason))
        .toList();
  }

  /** An answer, with its text still to be put in a language. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Said(
      Answer.Status status, Message reason, @Nullable String subject, @Nullable String label) {
    public static Said of(Answer answer) {
      return new Said(answer.status(), answer.reason(), answer.subject(), answer.label());
    }

    public static Said error(Message reason) {
      return new Said(Answer.Status.ERROR, reason, null, null);
    }

    public Answer answer() {
      return new Answer(status, reason.code(), reason, subject, label);
    }
  }

  /** Flicker at a VCOM code, as FMA in percent. */
  public record Point(int code, double flicker) {}

  /**
   * A numbered place for a panel. {@code state} is a run's phase, or empty, ready, ending, failed
   * or stopped.
   */
  public record SlotState(
      int slot,
      @Nullable String serial,
      String state,
      Duration credited,
      Duration left,
      @Nullable Message trouble) {}

  /**
   * A unit's parts or defects so far. A scan of {@code command}, if there is one, ends or undoes.
   */
  public record Sheet(
      String serial, List<Item> items, List<Spot> spots, @Nullable String command) {}

  /** A line of a sheet. {@code state} is due, kept, done or over. */
  public record Item(String name, String value, String state) {}

  /** A carton or a pallet that is being filled. */
  public record Filling(
      String id, String kind, String job, String model, int filled, int places, boolean closed) {}
}
