package org.panelline.access;

/** What a route asks of its caller. */
public enum Right {
  /** No sign-in. */
  NONE,
  /** Be signed in, if only with a one-time password. */
  SIGNED_IN,
  /** See the line, its stations and any one history. */
  SEE,

  /** Scan and print. */
  WORK,
  /** Send another tester's results. */
  REPORT,
  /** Decide, release, unpack and close short. */
  SUPERVISE,
  /** Search, recall, chart, export and verify. */
  AUDIT,
  HOLD,
  /** Send jobs, mend messages and ship loads. */
  DISPATCH,
  ADMINISTER;

  public boolean heldBy(Role role) {
    return role == Role.ADMIN
        || switch (this) {
          case NONE, SIGNED_IN, SEE -> true;
          case WORK -> role == Role.OPERATOR || role == Role.SUPERVISOR;
          case REPORT -> role != Role.AUDITOR;
          case SUPERVISE -> role == Role.SUPERVISOR;
          case AUDIT -> role != Role.OPERATOR;
          case HOLD -> role == Role.SUPERVISOR || role == Role.AUDITOR;
          case DISPATCH -> role == Role.SUPERVISOR || role == Role.INTEGRATION;
          case ADMINISTER -> false;
        };
  }
}
