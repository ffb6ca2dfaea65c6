package org.panelline.quality;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.trace.Seal;

/**
 * Whether history is as it was written.
 *
 * @param sealed records that were found on the chain, before any finding
 * @param waiting records of the last moments, which are not sealed yet
 * @param keptSeals how many seals from outside the database it was held against
 * @param matched the newest of the seals that a caller gave which is on the chain
 * @param notes what an auditor should know, though it is no fault: restores, and keys that are gone
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Verification(
    boolean intact,
    long sealed,
    long waiting,
    int keptSeals,
    @Nullable Seal newestSeal,
    @Nullable Finding finding,
    List<Note> notes,
    @Nullable Seal matched) {
  public Verification matching(@Nullable Seal given) {
    return new Verification(intact, sealed, waiting, keptSeals, newestSeal, finding, notes, given);
  }

  /** The finding, or what was checked. */
  public Message verdict() {
    Message checked = Message.of("chain.intact", sealed, waiting, keptSeals);
    return finding != null
        ? finding.reason()
        : matched == null
            ? checked
            : Message.of("chain.matched", matched.at(), matched.position(), checked);
  }

  /** A coded message. */
  public record Note(String code, String message, @JsonIgnore Message reason) {
    static Note of(Message text) {
      return new Note(text.code(), text.text(), text);
    }
  }

  /**
   * The first thing that is wrong. {@code record} and {@code subject} are absent where no trace of
   * them is left.
   */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Finding(
      String code,
      String message,
      @Nullable Long record,
      @Nullable String subject,
      @JsonIgnore Message reason) {
    static Finding of(@Nullable Long record, @Nullable String subject, Message reason) {
      return new Finding(reason.code(), reason.text(), record, subject, reason);
    }
  }
}
