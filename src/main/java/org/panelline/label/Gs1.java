package org.panelline.label;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.panelline.base.Message;
import org.panelline.base.Refusal;

/** GS1 element strings, and the SSCC that numbers a pallet. */
public final class Gs1 {
  static final String SSCC = "00";
  static final String LOT = "10";
  static final String SERIAL = "21";

  private static final Pattern BRACKETED = Pattern.compile("\\((\\d{2,4})\\)");

  /** After any other identifier's value, a separator must follow. */
  private static final Pattern OF_SET_LENGTH =
      Pattern.compile("0[0-4]|1[1-9]|20|3[1-6]\\d\\d|41\\d");

  private static final Pattern CHARACTERS = Pattern.compile("[!\"%-?A-Z_a-z]+");
  private static final Pattern PLACEHOLDER = Pattern.compile("\\{[^}]*}");

  private Gs1() {}

  public static boolean isIdentifier(String id) {
    return Gs1Identifiers.at(id, 0).filter(format -> format.id().equals(id)).isPresent();
  }

  /**
   * An identifier with its value, and the separator if it needs one. A date may be given as
   * 2027-01-31, and a measure as 39.7.
   */
  public static String element(String id, String written) {
    Gs1Identifiers.Format format = Gs1Identifiers.at(id, 0).orElseThrow();
    String value = written;
    if (id.matches("1[1-7]") && written.matches("\\d{4}-\\d\\d-\\d\\d")) {
      value = written.substring(2).replace("-", "");
    } else if (id.matches("3[1-6]\\d\\d") && written.matches("\\d{1,5}|\\d{1,6}\\.\\d{1,6}")) {
      value =
          String.format(
              Locale.ROOT,
              "%06d",
              Math.round(Double.parseDouble(written) * Math.pow(10, id.charAt(3) - '0')));
    }
    if (!valid(format, value)
        || tooLong(id, value)
        || !(format.digits() ? value.matches("\\d+") : CHARACTERS.matcher(value).matches())) {
      throw new Refusal("print.bad-gs1", Message.excerpt(written), id, format.length());
    }
    return id + value + (OF_SET_LENGTH.matcher(id).matches() ? "" : ScannerText.GS);
  }

  /**
   * A template's "10{lot}21{serial}" with its identifiers in brackets. One whose values cannot be
   * told apart comes back as it is.
   */
  public static String bracketed(String content) {
    StringBuilder result = new StringBuilder();
    for (int at = 0; at < content.length(); ) {
      Gs1Identifiers.Format format = Gs1Identifiers.at(content, at).orElse(null);
      if (format == null) {
        return content;
      }
      int start = at + format.id().length();
      Matcher field = PLACEHOLDER.matcher(content).region(start, content.length());
      boolean oneField = field.lookingAt();
      at =
          oneField
              ? field.end()
              : format.fixed()
                  ? Math.min(content.length(), start + format.length())
                  : content.length();
      String value = content.substring(start, at);
      if (!oneField && value.contains("{")) {
        return content;
      }
      result.append('(').append(format.id()).append(')').append(value);
    }
    return result.toString();
  }

  /** The extension digit, the company prefix, a serial reference, and the check digit. */
  public static String sscc(int extension, String companyPrefix, long reference) {
    String serial =
        String.format(Locale.ROOT, "%0" + (16 - companyPrefix.length()) + "d", reference);
    if (companyPrefix.length() + serial.length() > 16) {
      throw new Refusal("label.sscc-exhausted", companyPrefix);
    }
    String digits = extension + companyPrefix + serial;
    return digits + checkDigit(digits);
  }

  /**
   * The fields of an element string, plain or with its identifiers in brackets. Empty if it is
   * none.
   */
  static Map<String, String> parse(String text) {
    String data =
        text.startsWith("(") ? BRACKETED.matcher(text).replaceAll(ScannerText.GS + "$1") : text;
    Map<String, String> fields = new LinkedHashMap<>();
    for (int at = 0; at < data.length(); ) {
      at += data.charAt(at) == ScannerText.GS ? 1 : 0;
      Gs1Identifiers.Format format = Gs1Identifiers.at(data, at).orElse(null);
      if (format == null) {
        return Map.of();
      }
      int start = at + format.id().length();
      int separator = data.indexOf(ScannerText.GS, start);
      int end = separator < 0 ? data.length() : separator;
      at = format.fixed() ? Math.min(end, start + format.length()) : end;
      String value = data.substring(start, at);
      if (!valid(format, value)
          || !fields.computeIfAbsent(format.id(), id -> value).equals(value)) {
        return Map.of();
      }
    }
    return fields;
  }

  /** A GTIN of 8, 12, 13 or 14 digits as the 14 of GS1 data. Empty if its check digit is wrong. */
  public static Optional<String> gtin(String written) {
    return Optional.of(written)
        .filter(digits -> digits.matches("\\d{8}|\\d{12,14}") && checks(digits))
        .map(digits -> "0".repeat(14 - digits.length()) + digits);
  }

  /**
   * The product's GTIN: its own, one made to order, or that of the whole of which it is a piece.
   */
  static Optional<String> gtinIn(Map<String, String> fields) {
    return Stream.of("01", "03", "8006")
        .flatMap(id -> Stream.ofNullable(fields.get(id)))
        .map(value -> value.substring(0, 14))
        .findFirst();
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
    return value.length() > Gs1Identifiers.at(id, 0).orElseThrow().length();
  }

  /** A value of no fixed length may be too long, as it is when a separator has been lost. */
  private static boolean valid(Gs1Identifiers.Format format, String value) {
    if (!format.fixed()) {
      return !value.isEmpty() && (!format.digits() || isDigit(value.charAt(0)));
    }
    return value.length() == format.length()
        && (!format.digits() || value.chars().allMatch(Gs1::isDigit))
        && (!format.checkDigit() || checks(value));
  }

  private static boolean isDigit(int c) {
    return c >= '0' && c <= '9';
  }

  private static boolean checks(String digits) {
    return digits.endsWith(String.valueOf(checkDigit(digits.substring(0, digits.length() - 1))));
  }

  private static int checkDigit(String digits) {
    int sum = 0;
    for (int i = 0; i < digits.length(); i++) {
      sum += (digits.charAt(digits.length() - 1 - i) - '0') * (i % 2 == 0 ? 3 : 1);
    }
    return (10 - sum % 10) % 10;
  }
}
