package org.panelline.trace;

/** The tables whose rows are working copies of what history says of one subject. */
public enum CopiedTable {
  JOB(Entry.Subject.JOB, "job", "id", "to_jsonb(t)"),
  CONTAINER(Entry.Subject.CONTAINER, "container", "id", "to_jsonb(t)"),
  SHIPMENT(Entry.Subject.SHIPMENT, "shipment", "id", "to_jsonb(t)"),
  HOLD(Entry.Subject.HOLD, "hold", "id", "to_jsonb(t)"),
  ACCOUNT(Entry.Subject.ACCOUNT, "account", "name", hiding("password")),
  PASS(Entry.Subject.TOKEN, "pass", "id::text", hiding("hash")),
  /** Only what a unit's steps, decisions and packing do not tell. */
  UNIT(
      Entry.Subject.UNIT,
      "unit",
      "serial",
      "jsonb_build_object('model', model, 'lot', lot, 'emulated', emulated, 'lots', array(select"
          + " lot from unit_lot where serial = t.serial))");

  /** Among a record's columns, it says whether the row was deleted. */
  public static final String GONE = "gone";

  private final Entry.Subject subject;
  private final String table;
  private final String id;
  private final String columns;

  CopiedTable(Entry.Subject subject, String table, String id, String columns) {
    this.subject = subject;
    this.table = table;
    this.id = id;
    this.columns = columns;
  }

  public Entry.Subject subject() {
    return subject;
  }

  public String table() {
    return table;
  }

  /** SQL for the subject's ID, of the row {@code t}. */
  public String id() {
    return "t." + id;
  }

  /** SQL for the row {@code t}, as JSON. */
  public String columns() {
    return columns;
  }

  /** History is open to auditors, so it gets only a digest of each stored secret. */
  private static String hiding(String column) {
    return "to_jsonb(t) || jsonb_build_object('"
        + column
        + "', encode(sha256(convert_to("
        + column
        + ", 'UTF8')), 'hex'))";
  }
}
