package org.panelline.access;

import org.jspecify.annotations.Nullable;
import org.panelline.base.Keyed;

/**
 * Whom a session, token or enrolled browser stands for.
 *
 * @param station the only station that it may work, for a badge or an enrolled browser
 */
public record Caller(String name, Role role, Kind kind, @Nullable String station) {
  /** How the caller was let in. */
  public enum Kind implements Keyed {
    PASSWORD,
    /** It may do nothing but set a password. */
    ONE_TIME,
    BADGE,
    /** A badge at a station's own scanner or camera. Nobody is given its secret. */
    FEED,
    OIDC,
    /** Anyone who opens the demo. */
    VISITOR,
    TOKEN,
    /** A browser that is enrolled at a station. */
    TERMINAL;

    public boolean session() {
      return this != TOKEN && this != TERMINAL;
    }
  }

  public boolean may(Right right) {
    return switch (kind) {
      case ONE_TIME -> right == Right.NONE || right == Right.SIGNED_IN;
      case TERMINAL -> right == Right.NONE;
      default -> right.heldBy(role);
    };
  }
}
