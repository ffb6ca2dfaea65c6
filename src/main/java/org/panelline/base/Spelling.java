package org.panelline.base;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** Finds what a mistyped name may have meant. */
public final class Spelling {
  private Spelling() {}

  /** The nearest first, in any letter case. */
  public static List<String> nearest(String typed, Collection<String> known, int count) {
    String wanted = Message.excerpt(typed).toUpperCase(Locale.ROOT);
    return known.stream()
        .map(name -> Map.entry(name, distance(name.toUpperCase(Locale.ROOT), wanted)))
        .sorted(Map.Entry.comparingByValue())
        .limit(count)
        .map(Map.Entry::getKey)
        .toList();
  }

  /** How many letters must be added, dropped or changed. */
  public static int distance(String a, String b) {
    int[] row = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j <= b.length(); j++) {
        int swapped = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(swapped, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[b.length()];
  }
}
