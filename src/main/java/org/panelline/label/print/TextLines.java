package org.panelline.label.print;

import java.util.ArrayList;
import java.util.List;

/** Breaks a text into lines by the rough width of its letters. */
public final class TextLines {
  private static final double NARROW = 0.6;

  /** From here on the scripts are those whose letters are square. */
  private static final int FIRST_SQUARE = 0x2E80;

  private TextLines() {}

  /** The last of {@code most} lines takes all that is left. */
  public static List<String> wrap(String text, double width, double height, int most) {
    List<String> lines = new ArrayList<>();
    int start = 0;
    int lastBreak = 0;
    double used = 0;
    for (int at = 0; at < text.length() && lines.size() + 1 < most; ) {
      int letter = text.codePointAt(at);
      used += widthOf(letter) * height;
      if (used > width && at > start && letter != ' ') {
        at = lastBreak > start ? lastBreak : at;
        lines.add(text.substring(start, at).strip());
        start = at;
        used = 0;
      } else {
        at += Character.charCount(letter);
        lastBreak = letter == ' ' || letter == ',' || letter >= FIRST_SQUARE ? at : lastBreak;
      }
    }
    lines.add(text.substring(start).strip());
    return lines;
  }

  /** In the height of its letters. */
  static double widthOf(String text) {
    return text.codePoints().mapToDouble(TextLines::widthOf).sum();
  }

  private static double widthOf(int letter) {
    return letter >= FIRST_SQUARE ? 1 : NARROW;
  }
}
