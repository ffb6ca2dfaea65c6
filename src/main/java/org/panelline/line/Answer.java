package org.panelline.line;

import com.fasterxml.jackson.annotation.JsonInclude;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Keyed;
import org.panelline.base.Message;
import org.panelline.base.Problem;
import org.panelline.base.Refusal;
import org.panelline.trace.Findings;

/**
 * What a station says to a scan. A verdict is in one only after it was committed.
 *
 * @param subject the unit or container that it is about
 * @param label the text of a label that should now be put on a closed carton
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Answer(
    Status status, String code, String message, @Nullable String subject, @Nullable String label) {

  /** A step's outcome, or what became of a scan that ran none. */
  public enum Status implements Keyed {
    OK,
    PASS,
    FAIL,
    ERROR,
    ABORTED,
    REFUSED
  }

  static Answer ok(@Nullable String subject, String code, @Nullable Object... values) {
    return new Answer(Status.OK, code, Message.of(code, values).text(), subject, null);
  }

  static Answer of(String serial, Findings.Verdict verdict) {
    return new Answer(
        Status.valueOf(verdict.outcome().name()),
        verdict.message().code(),
        verdict.message().text(),
        serial,
        null);
  }

  public static Answer of(Throwable failure) {
    Message reason = Problem.explain(failure);
    boolean refused = Problem.behind(failure).filter(Refusal.class::isInstance).isPresent();
    return new Answer(
        refused ? Status.REFUSED : Status.ERROR, reason.code(), reason.text(), null, null);
  }

  Answer withLabel(String text) {
    return new Answer(status, code, message, subject, text);
  }

  Answer followedBy(Message next) {
    return new Answer(status, code, message + " " + next.text(), subject, label);
  }
}
