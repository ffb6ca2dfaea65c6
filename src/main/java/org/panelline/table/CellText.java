package org.panelline.table;

import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;

/** A cell's text, without what editors and spreadsheets add to it. */
public final class CellText {
  private static final Pattern KEPT_AS_TEXT = Pattern.compile("^=\"(.*)\"$");
  private static final Pattern APOSTROPHE = Pattern.compile("^'(?=\\w)");

  /** Unicode's own bound for real text. Sorting a longer run of marks takes quadratic time. */
  private static final int MOST_MARKS = 30;

  private static final Pattern ACCENT = Pattern.compile("[\\u0300-\\u036F]");
  private static final Pattern DIGITS = Pattern.compile("\\d+");
  private static final Pattern ERROR =
      Pattern.compile("#[¡¿]?[\\p{L}/0_ ]{2,16}[!?]|#\\p{L}/\\p{L}|#NV|#YOK|#{3,}|Err:\\d{3}");

  private CellText() {}

  /**
   * Makes full-width characters narrow. Drops padding, invisible marks, and the ways that
   * spreadsheets keep a cell as text.
   */
  public static String clean(String cell) {
    String text = (isPlain(cell) ? cell : normalized(cell)).strip();
    text = text.startsWith("=") ? KEPT_AS_TEXT.matcher(text).replaceFirst("$1") : text;
    return text.startsWith("'") ? APOSTROPHE.matcher(text).replaceFirst("") : text;
  }

  /** A column's name without case, punctuation or a unit in brackets. */
  public static String folded(String name) {
    int open = name.indexOf('(');
    int close = name.lastIndexOf(')');
    String bare =
        (open >= 0 && close > open ? name.substring(0, open) + name.substring(close) : name)
            .toLowerCase(Locale.ROOT);
    StringBuilder folded = new StringBuilder();
    for (int i = 0; i < bare.length(); i = bare.offsetByCodePoints(i, 1)) {
      int c = bare.codePointAt(i);
      int type = Character.getType(c);
      if (Character.isLetterOrDigit(c)
          || type == Character.LETTER_NUMBER
          || type == Character.OTHER_NUMBER) {
        folded.appendCodePoint(c);
      }
    }
    return folded.toString();
  }

  /** Text without case, accents, spaces or punctuation. */
  public static String key(String text) {
    String plain =
        isPlain(text)
            ? text
            : Normalizer.normalize(
                ACCENT.matcher(Normalizer.normalize(text, Normalizer.Form.NFD)).replaceAll(""),
                Normalizer.Form.NFC);
    StringBuilder key = new StringBuilder();
    for (char c : plain.toLowerCase(Locale.ROOT).toCharArray()) {
      if (Character.isLetterOrDigit(c) || Character.getType(c) == Character.NON_SPACING_MARK) {
        key.append(c == 'đ' ? 'd' : c == 'ı' ? 'i' : c == 'ł' ? 'l' : c);
      }
    }
    return key.toString();
  }

  /** Whether it is what a spreadsheet shows for a formula that failed, in any language. */
  public static boolean isError(String cell) {
    return (cell.startsWith("#") || cell.startsWith("Err:")) && ERROR.matcher(cell).matches();
  }

  public static boolean hasDigit(String cell) {
    for (int i = 0; i < cell.length(); i++) {
      if (Character.isDigit(cell.charAt(i))) {
        return true;
      }
    }
    return false;
  }

  /** Whether a cell is a label or a sentence, as a footer has them, and so no ID. */
  public static boolean isProse(String cell) {
    return cell.contains(":")
        || cell.startsWith("#")
        || cell.startsWith("*")
        || (!cell.isEmpty() && !hasDigit(cell) && cell.length() > 3)
        || cell.chars().filter(c -> c == ' ').count() > 1;
  }

  /** What the names of one series share: "WO-9" and "WO-10" have one shape. */
  public static String shape(String name) {
    return DIGITS
        .matcher(name.substring(0, Math.min(name.length(), 60)).toUpperCase(Locale.ROOT))
        .replaceAll("9");
  }

  /** Nearly every cell is ASCII or everyday Chinese, which need no change. */
  private static boolean isPlain(String cell) {
    for (int i = 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      if (c == 0x1A || (c > 127 && (c < 0x4E00 || c > 0x9FFF))) {
        return false;
      }
    }
    return true;
  }

  private static String normalized(String cell) {
    StringBuilder text = new StringBuilder(cell.length());
    int marks = 0;
    for (int i = 0; i < cell.length(); i = cell.offsetByCodePoints(i, 1)) {
      int c = cell.codePointAt(i);
      int type = Character.getType(c);
      if (type != Character.FORMAT && c != 0x1A) {
        boolean mark =
            type == Character.NON_SPACING_MARK || type == Character.COMBINING_SPACING_MARK;
        marks = marks > MOST_MARKS || mark ? marks + 1 : 0;
        text.appendCodePoint(
            type == Character.SPACE_SEPARATOR ? ' ' : c >= '！' && c <= '～' ? c - '！' + '!' : c);
      }
    }
    return marks > MOST_MARKS ? text.toString() : Normalizer.normalize(text, Normalizer.Form.NFC);
  }
}
