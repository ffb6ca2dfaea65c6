package org.panelline.table;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.panelline.base.Keyed;
import org.panelline.files.Build;
import org.panelline.files.YamlValue;

/** Splits a heading into its words, in any script, and says what they mean. */
final class Words {
  private static final int LONGEST_HEADING = 120;
  private static final int LONGEST_WORD = 24;
  private static final int LONGEST_PHRASE = 3;
  private static final Set<String> ENDINGS = Set.of("s", "n", "en");
  private static final Pattern CAMEL =
      Pattern.compile("(?<=\\p{Ll})(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll}{2})");

  /** Scripts that put no space between words. */
  private static final String DENSE =
      "\\p{IsHan}\\p{IsHiragana}\\p{IsKatakana}ー\\p{IsHangul}\\p{IsThai}";

  private static final Pattern WORD =
      Pattern.compile("([" + DENSE + "]+)|[\\p{L}\\p{M}&&[^" + DENSE + "]]+");
  private static final Map<String, Set<Term>> TERMS = load("headings", Term.class, CellText::key);

  private Words() {}

  static Set<Term> terms(String heading) {
    Set<Term> terms = EnumSet.noneOf(Term.class);
    if (heading.length() > LONGEST_HEADING) {
      return EnumSet.of(Term.UNKNOWN);
    }
    List<String> words = new ArrayList<>();
    String spaced = CAMEL.matcher(heading.replace("'", "").replace("’", "")).replaceAll(" ");
    for (Matcher word = WORD.matcher(spaced); word.find(); ) {
      if (word.group(1) == null) {
        words.add(CellText.key(word.group()));
      } else {
        addDense(CellText.key(word.group()), terms);
      }
    }
    for (int at = 0; at < words.size(); ) {
      at += addPhrase(words.subList(at, Math.min(words.size(), at + LONGEST_PHRASE)), terms);
    }
    terms.remove(Term.FILLER);
    return terms;
  }

  /** A resource that lists words under each constant of an enum. */
  static <E extends Enum<E> & Keyed> Map<String, Set<E>> load(
      String name, Class<E> type, UnaryOperator<String> key) {
    Map<String, Set<E>> all = new HashMap<>();
    YamlValue.parse(name, Build.resource("words/" + name + ".yaml"))
        .entries()
        .forEach(
            (meaning, words) -> {
              E constant = Keyed.find(type, meaning).orElseThrow();
              for (String word : words.text().split(" ", -1)) {
                all.computeIfAbsent(key.apply(word), first -> EnumSet.noneOf(type)).add(constant);
              }
            });
    return all;
  }

  /** Returns how many words it took. A lone letter is a type's prefix, as in FQty, or an index. */
  private static int addPhrase(List<String> words, Set<Term> terms) {
    for (int count = words.size(); count > 0; count--) {
      Set<Term> phrase = TERMS.get(String.join("", words.subList(0, count)));
      if (phrase != null) {
        terms.addAll(phrase);
        return count;
      }
    }
    String word = words.get(0);
    if (word.length() > 1 && (word.length() > 2 * LONGEST_WORD || !addCompound(word, terms))) {
      terms.add(Term.UNKNOWN);
      // A compound's last part says what it is, whatever comes before.
      IntStream.rangeClosed(3, word.length() - 5)
          .mapToObj(at -> TERMS.get(word.substring(at)))
          .filter(Objects::nonNull)
          .findFirst()
          .ifPresent(terms::addAll);
    }
    return 1;
  }

  /** All of it must be known, but for an s or n that links two parts or ends the last. */
  private static boolean addCompound(String word, Set<Term> terms) {
    for (int end = Math.min(word.length(), LONGEST_WORD); end >= 2; end--) {
      Set<Term> part = TERMS.get(word.substring(0, end));
      String rest = word.substring(end);
      if (part != null
          && (end > 2 || rest.isEmpty() || part.contains(Term.FLAG) || part.contains(Term.JOB))
          && (rest.isEmpty()
              || ENDINGS.contains(rest)
              || addCompound(rest, terms)
              || (ENDINGS.contains(rest.substring(0, 1))
                  && addCompound(rest.substring(1), terms)))) {
        terms.addAll(part);
        return true;
      }
    }
    return false;
  }

  private static void addDense(String run, Set<Term> terms) {
    for (int at = 0; at < run.length(); ) {
      int end = Math.min(run.length(), at + LONGEST_WORD);
      while (end > at + 1 && !TERMS.containsKey(run.substring(at, end))) {
        end--;
      }
      terms.addAll(TERMS.getOrDefault(run.substring(at, end), Set.of(Term.UNKNOWN)));
      at = end;
    }
  }
}
