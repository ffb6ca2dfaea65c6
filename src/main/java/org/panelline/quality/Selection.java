package org.panelline.quality;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Keyed;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.process.HoldRule;
import org.panelline.trace.Outcome;
import org.panelline.trace.Tags;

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

  /** The period applies only to equipment. */
  record Recall(By by, String name, Period period) implements Selection {
    /**
     * What a recall starts from. A part or a label's field may end in a star, for all that begin
     * so.
     */
    public enum By implements Keyed {
      LOT,
      SUPPLIER_CARTON,
      /**
       * A station, a slot such as RACK-1/07, a station's instrument such as "VCOM meter", or an
       * instrument's own ID.
       */
      EQUIPMENT,
      PART,
      /** A field of a panel's label, such as "revision=B". */
      LABEL
    }

    public Recall {
      if (by == By.LABEL && !name.matches("\\w+ *= *.+")) {
        throw new Refusal("search.bad-label", Message.excerpt(name));
      }
    }

    /** Exactly one of the names must not be empty. */
    public static Recall ofOne(Map<By, String> names, Period period) {
      List<By> given = names.keySet().stream().filter(by -> !"".equals(names.get(by))).toList();
      if (given.size() != 1) {
        throw new Refusal("search.one-scope");
      }
      return new Recall(given.get(0), requireNonNull(names.get(given.get(0))), period);
    }

    /** The part or the label's field as one of the {@link Tags}. */
    String tag() {
      String[] field = name.split(" *= *", 2);
      return by == By.PART ? Tags.of(Tags.PART, name) : Tags.of(field[0], field[1]);
    }

    /** The equipment as history may spell it. */
    List<String> equipmentNames() {
      String upper = name.toUpperCase(Locale.ROOT);
      Matcher slot = Pattern.compile("(?:SLOT/)?(.+)/0*(\\d{1,3})").matcher(upper);
      return slot.matches()
          ? List.of(
              upper,
              String.format(Locale.ROOT, "%s/%02d", slot.group(1), Integer.parseInt(slot.group(2))))
          : List.of(upper);
    }

    /** The rule of a hold on these units, and on those that come to match. */
    public HoldRule rule() {
      return switch (by) {
        case LOT -> HoldRule.of(HoldRule.Kind.LOT, name);
        case SUPPLIER_CARTON -> HoldRule.of(HoldRule.Kind.SUPPLIER_CARTON, name);
        case PART, LABEL -> HoldRule.of(HoldRule.Kind.TAG, tag());
        case EQUIPMENT ->
            new HoldRule(HoldRule.Kind.EQUIPMENT, equipmentNames(), period.from(), period.to());
      };
    }

    public String describe() {
      return by != By.EQUIPMENT
          ? by.key().replace('-', ' ') + " " + name
          : name
              + (period.from().equals(Period.ALWAYS.from()) ? "" : " from " + period.from())
              + (period.to().equals(Period.ALWAYS.to()) ? "" : " until " + period.to());
    }
  }
}
