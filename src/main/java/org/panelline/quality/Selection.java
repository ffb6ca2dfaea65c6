package org.panelline.quality;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Refusal;
import org.panelline.process.HoldRule;
import org.panelline.trace.Outcome;

/**
 * A set of units: those that a search finds, or that a recall does. An empty text asks for nothing.
 */
public sealed interface Selection {
  /**
   * {@code text} is a container, job, lot, supplier's carton, hold or shipment's reference, or part
   * of a serial. If it is none of those, it may be part of a lot, job or carton. The last four
   * fields must hold of one record, which is a step's result unless only a station or an operator
   * asks for it.
   */
  record Search(
      String text,
      String model,
      Period period,
      String station,
      String operator,
      @Nullable Outcome outcome)
      implements Selection {}

  /** The units that a hold covers, or did. */
  record OnceHeld(String hold) implements Selection {}

  /**
   * {@code equipment} is a station, a slot such as RACK-1/07, a station's instrument such as "VCOM
   * meter", or an instrument's own ID. The period applies to it alone.
   */
  record Recall(String lot, String supplierCarton, String equipment, Period period)
      implements Selection {
    public Recall {
      if (Stream.of(lot, supplierCarton, equipment).filter(text -> !text.isEmpty()).count() != 1) {
        throw new Refusal("search.one-scope");
      }
    }

    /** The equipment as history may spell it. */
    List<String> equipmentNames() {
      String name = equipment.toUpperCase(Locale.ROOT);
      Matcher slot = Pattern.compile("(?:SLOT/)?(.+)/0*(\\d{1,3})").matcher(name);
      return slot.matches()
          ? List.of(
              name,
              String.format(Locale.ROOT, "%s/%02d", slot.group(1), Integer.parseInt(slot.group(2))))
          : List.of(name);
    }

    /** The rule of a hold on these units, and on those that come to match. */
    public HoldRule rule() {
      return !lot.isEmpty()
          ? HoldRule.of(HoldRule.Kind.LOT, lot)
          : !supplierCarton.isEmpty()
              ? HoldRule.of(HoldRule.Kind.SUPPLIER_CARTON, supplierCarton)
              : new HoldRule(HoldRule.Kind.EQUIPMENT, equipmentNames(), period.from(), period.to());
    }

    public String describe() {
      return !lot.isEmpty()
          ? "lot " + lot
          : !supplierCarton.isEmpty()
              ? "supplier carton " + supplierCarton
              : equipment
                  + (period.from().equals(Period.ALWAYS.from()) ? "" : " from " + period.from())
                  + (period.to().equals(Period.ALWAYS.to()) ? "" : " until " + period.to());
    }
  }
}
