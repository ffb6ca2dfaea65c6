package org.panelline.job;

import org.panelline.base.Keyed;

/** What a file can say of a job. */
public enum JobField implements Keyed {
  JOB,
  MODEL,
  QUANTITY,
  UNIT,
  STATE,
  DUE,
  LOT,
  FREIGHT,
  CUSTOMER,
  SITE,
  SERIALS,
  CUSTOMER_ORDER,
  CUSTOMER_PART,
  ADDRESS;

  public boolean required() {
    return this == JOB || this == MODEL || this == QUANTITY;
  }

  /** Whether all of its columns count, and not the first only. */
  public boolean several() {
    return this == STATE || this == SERIALS || this == ADDRESS;
  }
}
