package org.panelline.step.aging;

import org.panelline.base.Message;
import org.panelline.trace.Findings;
import org.panelline.trace.Outcome;

/** A panel that the guard has switched off, and that has not been scanned out of its slot. */
public record LeftPanel(int slot, String serial, Findings.Verdict verdict) {
  boolean failed() {
    return verdict.outcome() == Outcome.FAIL;
  }

  Message reason() {
    return Message.of(
        "aging.ended",
        serial,
        verdict.message(),
        Message.of(failed() ? "aging.take-out" : "aging.start-again", slot));
  }
}
