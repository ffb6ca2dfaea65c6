package org.panelline.label.print;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.panelline.base.Keyed;

/** What a label goes on. The packaged template for it has this name. */
public enum LabelUse implements Keyed {
  UNIT,
  CARTON,
  PALLET,
  SLOT,
  BADGE;

  /**
   * The fields whose length the line file does not fix, and how many characters each is tried with.
   */
  public static final Map<String, Integer> OPEN_LENGTHS =
      Collections.unmodifiableMap(
          new TreeMap<>(
              Map.of(
                  "job",
                  64,
                  "lot",
                  64,
                  "lots",
                  200,
                  "order",
                  64,
                  "customer-part",
                  64,
                  "customer",
                  64,
                  "address",
                  200,
                  "serial",
                  12,
                  "number",
                  20)));

  private static final String OF_GOODS =
      "model product part description gtin origin job lot lots customer address order customer-part"
          + " date week net-kg emulated";
  private static final String OF_CONTAINERS = " id number quantity serials gross-kg remainder";

  public List<String> fields() {
    String names =
        switch (this) {
          case UNIT -> OF_GOODS + " serial panel-serial";
          case CARTON -> OF_GOODS + OF_CONTAINERS + " label";
          case PALLET -> OF_GOODS + OF_CONTAINERS + " sscc cartons load freight";
          case SLOT -> "label rack slot";
          case BADGE -> "label id";
        };
    return List.of(names.split(" "));
  }

  /** Those whose template a product or a customer may choose. */
  public static List<LabelUse> onGoods() {
    return List.of(UNIT, CARTON, PALLET);
  }

  static List<String> allFields() {
    return onGoods().stream().flatMap(use -> use.fields().stream()).distinct().toList();
  }
}
