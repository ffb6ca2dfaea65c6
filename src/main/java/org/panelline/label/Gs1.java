package org.panelline.label;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.panelline.base.Refusal;

/** GS1 element strings, and the SSCC that numbers a pallet. */
public final class Gs1 {
  static final String SSCC = "00";
  static final String LOT = "10";
  static final String SERIAL = "21";

  /**
   * The application identifiers that panel and pallet labels use: a fixed length, or minus the
   * longest.
   */
  private static final Map<String, Integer> LENGTHS =
      Map.ofEntries(
          Map.entry(SSCC, 18),
          Map.entry("01", 14),
          Map.entry("02", 14),
          Map.entry(LOT, -20),
          Map.entry("11", 6),
          Map.entry("13", 6),
          Map.entry("17", 6),
          Map.entry(SERIAL, -20),
          Map.entry("240", -30),
          Map.entry("241", -30),
          Map.entry("30", -8),
          Map.entry("37", -8),
          Map.entry("400", -30));

  private Gs1() {}

  /** Extension digit 0, the company prefix, a serial reference, and the check digit. */
  public static String sscc(String companyPrefix, long reference) {
    String serial =
        String.format(Locale.ROOT, "%0" + (16 - companyPrefix.length()) + "d", reference);
    if (companyPrefix.length() + serial.length() > 16) {
      throw new Refusal("label.sscc-exhausted", companyPrefix);
    }
    String digits = "0" + companyPrefix + serial;
    return digits + checkDigit(digits);
  }

  /**
   * The fields of an element string, plain or with its identifiers in brackets. Empty if it is
   * none.
   */
  static Map<String, String> parse(String text) {
    String rest =
        text.startsWith("(") ? text.replaceAll("\\((\\d{2,3})\\)", ScannerText.GS + "$1") : text;
    Map<String, String> fields = new LinkedHashMap<>();
    while (!rest.isEmpty()) {
      String left = rest.charAt(0) == ScannerText.GS ? rest.substring(1) : rest;
      String id = LENGTHS.keySet().stream().filter(left::startsWith).findFirst().orElse("");
      int length = LENGTHS.getOrDefault(id, 0);
      int separator = left.indexOf(ScannerText.GS);
      int end = length > 0 ? id.length() + length : separator < 0 ? left.length() : separator;
      if (id.isEmpty()
          || end > left.length()
          || end == id.length()
          || fields.put(id, left.substring(id.length(), end)) != null
          || !valid(id, left.substring(id.length(), end))) {
        return Map.of();
      }
      rest = left.substring(end);
    }
    return fields;
  }

  /**
   * The shorter values that this one could have been, had a separator before another field been
   * lost.
   */
  static List<String> beforeLostSeparator(String value) {
    return IntStream.range(1, value.length())
        .filter(cut -> !parse(value.substring(cut)).isEmpty())
        .mapToObj(cut -> value.substring(0, cut))
        .toList();
  }

  static boolean tooLong(String id, String value) {
    return value.length() > Math.abs(LENGTHS.getOrDefault(id, 0));
  }

  private static boolean valid(String id, String value) {
    int length = LENGTHS.getOrDefault(id, 0);
    return length < 0
        || (value.matches("\\d+")
            && (length < 14
                || value.endsWith(String.valueOf(checkDigit(value.substring(0, length - 1))))));
  }

  private static int checkDigit(String digits) {
    int sum = 0;
    for (int i = 0; i < digits.length(); i++) {
      sum += (digits.charAt(digits.length() - 1 - i) - '0') * (i % 2 == 0 ? 3 : 1);
    }
    return (10 - sum % 10) % 10;
  }
}
