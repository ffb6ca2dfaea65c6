package org.panelline.table;

import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.panelline.base.Keyed;

/** What a whole cell can say. The words are in the resource words/values.yaml. */
public enum Saying implements Keyed {
  RELEASED,
  HELD,
  CANCELLED,
  CLOSED,
  /** A flag's yes. */
  SET,
  UNSET,
  /** What programs and people write for no value. */
  NOTHING,
  PIECES,
  AIR,
  SEA,
  ROAD;

  private static final int LONGEST = 40;
  private static final Map<String, Set<Saying>> WORDS =
      Words.load("values", Saying.class, Saying::key);
  private static final Pattern DASHES = Pattern.compile("[-–—/.]*");

  public static Set<Saying> of(String cell) {
    return cell.length() > LONGEST
        ? Set.of()
        : DASHES.matcher(cell).matches()
            ? Set.of(NOTHING)
            : WORDS.getOrDefault(key(cell), Set.of());
  }

  public boolean is(String cell) {
    return of(cell).contains(this);
  }

  /** Signs count where there is little else: "NA" may be a customer, and "N/A" is none. */
  private static String key(String cell) {
    String key = CellText.key(cell);
    return key.length() <= 2 ? cell.toLowerCase(Locale.ROOT).replace(".", "") : key;
  }
}
