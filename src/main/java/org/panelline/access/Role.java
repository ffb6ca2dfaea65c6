package org.panelline.access;

import java.util.stream.Stream;
import org.panelline.base.Keyed;

/** What someone is to the line. */
public enum Role implements Keyed {
  OPERATOR,
  SUPERVISOR,
  AUDITOR,
  INTEGRATION,
  ADMIN;

  boolean includes(Role other) {
    return Stream.of(Right.values()).allMatch(right -> right.heldBy(this) || !right.heldBy(other));
  }
}
