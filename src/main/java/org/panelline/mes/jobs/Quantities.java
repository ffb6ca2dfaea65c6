package org.panelline.mes.jobs;

import java.math.BigDecimal;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.plant.JobMapping;
import org.panelline.table.Saying;

/** Reads one column's counts of panels as systems and people write them, and never guesses. */
final class Quantities {
  static final int MAX = 100_000;

  private static final int LONGEST = 30;
  private static final Pattern WITH_UNIT =
      Pattern.compile("([+-]?[\\d.,' ’]*\\d(?:[eE][+-]?\\d+)?\\.?)\\s*(\\p{L}.*)");
  private static final Pattern DECIMAL =
      Pattern.compile("\\+?(\\d+[.,]?\\d*|[.,]\\d+)([eE][+-]?\\d{1,2})?");
  private static final Pattern GROUPED =
      Pattern.compile("([1-9]\\d{0,2}([,.' ’])\\d{3}(?:\\2\\d{3})*)(?:(?!\\2)([.,])0+)?");

  /** Such as 12.000, which is twelve or twelve thousand. */
  private static final Pattern EITHER = Pattern.compile("([1-9]\\d{0,2})([.,])(\\d{3})");

  private static final Pattern FRACTION = Pattern.compile("\\d*([.,])\\d+");

  private final Map<String, Integer> units;

  /** The decimal marks that the column shows: none, one, or both if it contradicts itself. */
  private final Set<Character> marks = new HashSet<>();

  /** {@code column} has the quantities that are text. */
  Quantities(Collection<String> column, JobMapping mapping) {
    units = mapping.units();
    List<String> numbers =
        column.stream()
            .filter(text -> !text.isEmpty() && text.length() <= LONGEST)
            .map(Quantities::number)
            .toList();
    if (mapping.decimal() != null) {
      marks.add(mapping.decimal() == JobMapping.Decimal.POINT ? '.' : ',');
    } else {
      numbers.forEach(number -> shownMark(number).ifPresent(marks::add));
    }
    // Where all have three zeros and one cannot be thousands, a system has printed decimals.
    for (char mark : marks.isEmpty() ? ".,".toCharArray() : new char[0]) {
      if (numbers.stream().allMatch(number -> number.endsWith(mark + "000"))
          && numbers.stream().anyMatch(number -> number.matches("(?!100)\\d{3}.000"))) {
        marks.add(mark);
      }
    }
  }

  static boolean looksLikeOne(String cell) {
    return cell.length() <= LONGEST
        && (DECIMAL.matcher(number(cell)).matches() || GROUPED.matcher(number(cell)).matches());
  }

  /** The unit that follows the number in a cell, or "". */
  static String unitIn(String cell) {
    Matcher both = WITH_UNIT.matcher(cell);
    return cell.length() <= LONGEST && !DECIMAL.matcher(cell).matches() && both.matches()
        ? both.group(2)
        : "";
  }

  /** The pieces in one of a unit, if that is known. */
  OptionalInt piecesIn(String unit) {
    Integer given = units.get(JobMapping.key(unit));
    return given != null
        ? OptionalInt.of(given)
        : unit.isEmpty() || Saying.PIECES.is(unit) ? OptionalInt.of(1) : OptionalInt.empty();
  }

  /** {@code exact} is for a number in which a point can only be a decimal point. */
  int read(String written, String unit, boolean exact) {
    String own = unitIn(written);
    int pieces =
        piecesIn(own.isEmpty() ? unit : own)
            .orElseThrow(
                () -> new Refusal("jobs.not-pieces", Message.excerpt(own.isEmpty() ? unit : own)));
    String text = written.length() > LONGEST ? "" : number(written);
    Matcher either = EITHER.matcher(text);
    Character mark =
        !either.matches()
            ? null
            : exact && either.group(2).equals(".")
                ? Character.valueOf('.')
                : marks.size() == 1 ? marks.iterator().next() : null;
    boolean decimal = mark != null && mark == either.group(2).charAt(0);
    TreeSet<Integer> readings = new TreeSet<>();
    if (DECIMAL.matcher(text).matches() && (mark == null || decimal)) {
      count(text.replace(',', '.'), pieces).ifPresent(readings::add);
    }
    Matcher grouped = GROUPED.matcher(text);
    if (grouped.matches() && !decimal) {
      count(grouped.group(1).replaceAll("\\D", ""), pieces).ifPresent(readings::add);
    }
    if (readings.size() > 1
        || (marks.size() > 1
            && mark == null
            && either.matches()
            && either.group(3).equals("000"))) {
      throw new Refusal(
          "jobs.ambiguous-quantity", written, either.group(1), either.group(1) + either.group(3));
    } else if (readings.isEmpty()) {
      throw new Refusal("jobs.bad-quantity", Message.excerpt(written), MAX);
    }
    return readings.first();
  }

  private static String number(String cell) {
    return cell.substring(0, cell.length() - unitIn(cell).length()).strip();
  }

  /** Panels are whole, so 1,440 shows that commas part thousands. */
  private static Optional<Character> shownMark(String number) {
    Matcher either = EITHER.matcher(number);
    Matcher grouped = GROUPED.matcher(number);
    Matcher fraction = FRACTION.matcher(number);
    if (either.matches() && either.group(3).equals("000")) {
      return Optional.empty();
    } else if (!grouped.matches()) {
      return fraction.matches() ? Optional.of(fraction.group(1).charAt(0)) : Optional.empty();
    }
    return Optional.ofNullable(
            grouped.group(3) != null
                ? grouped.group(3)
                : Map.of(",", ".", ".", ",").get(grouped.group(2)))
        .map(mark -> mark.charAt(0));
  }

  private static Optional<Integer> count(String number, int pieces) {
    BigDecimal value =
        new BigDecimal(number).multiply(BigDecimal.valueOf(pieces)).stripTrailingZeros();
    boolean fits =
        value.scale() <= 0 && value.signum() > 0 && value.compareTo(BigDecimal.valueOf(MAX)) <= 0;
    return fits ? Optional.of(value.intValueExact()) : Optional.empty();
  }
}
