package org.panelline.store;

/** The locks on what has no row to lock. Each is held until its transaction ends. */
public enum NamedLock {
  JOB_ID(1),
  CHAIN_END(2),
  KEPT_SPECS(3),
  BASELINE(4),
  SERIAL(5),
  PART(6),
  ROOM(7),
  /** The plant's own serials and pre-printed numbers. */
  SECOND_NAMES(8);

  /** Programs of two releases may share a database, so a lock keeps its number. */
  private final int number;

  NamedLock(int number) {
    this.number = number;
  }

  public void take(Sql sql) {
    sql.list("select pg_advisory_xact_lock(?, 0)", row -> 1, number);
  }

  public void take(Sql sql, String name) {
    sql.list("select pg_advisory_xact_lock(?, hashtext(?))", row -> 1, number, name);
  }
}
