package org.panelline.table;

import org.panelline.base.Keyed;

/** What a word in a heading means. The words are in the resource words/headings.yaml. */
public enum Term implements Keyed {
  /** A work order, in one word. */
  JOB,
  ORDER,
  /** Makes an order a work order. */
  WORK,
  /** Makes an order someone else's. */
  SALES,
  CUSTOMER,
  NUMBER,
  ID,
  NAME,
  REFERENCE,
  MODEL,
  MATERIAL,
  PRODUCT,
  QUANTITY,
  PIECES,
  PANEL,
  PLAN,
  TOTAL,
  CHANGED,
  /** Makes a quantity or a date a report of progress. */
  ACTUAL,
  DONE,
  END,
  CLOSED,
  DELETED,
  HELD,
  ACTIVE,
  NOT,
  FLAG,
  STATE,
  UNIT,
  /** A unit that is no piece, carton or pallet. */
  BULK,
  CARTON,
  PALLET,
  LOAD,
  PER,
  DUE,
  DATE,
  START,
  FREIGHT,
  MODE,
  LOT,
  SERIAL,
  SITE,
  ADDRESS,
  /** A part of an address, as its street or its town. */
  PLACE,
  /** Numbers rows, or an order's lines. */
  LINE,
  /** What a list repeats one order for, as its operations. */
  DETAIL,
  /** Points at another order, material or unit than the row's own. */
  OTHER,
  NOTE,
  BY,
  HARMLESS,
  VALUE,
  RANGE,
  FILLER,
  /** Any word that is not listed. */
  UNKNOWN
}
