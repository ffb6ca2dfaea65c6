package org.panelline.table;

import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.panelline.base.Message;

/**
 * A column's name, and what its words mean.
 *
 * @param parts its text in each row of the header
 */
public record Heading(int index, String text, List<String> parts, Set<Term> terms) {
  public static Heading of(int index, List<String> parts) {
    Set<Term> terms = EnumSet.noneOf(Term.class);
    parts.forEach(part -> terms.addAll(Words.terms(part)));
    return new Heading(index, String.join(" ", parts), parts, terms);
  }

  /** For any other short text, such as a sheet's name. */
  public static Heading of(String text) {
    return of(0, List.of(text));
  }

  /** As people and settings call it. One with no text has its number, as "#3". */
  public String name() {
    return parts.isEmpty() ? number() : Message.excerpt(text.replaceAll("\\s+", " "));
  }

  public String number() {
    return "#" + (index + 1);
  }

  /**
   * Each form in which a setting may name it, as {@link #key} gives them. The whole name is first.
   */
  public List<String> keys() {
    return Stream.concat(Stream.of(text, number()), parts.stream())
        .map(Heading::key)
        .filter(key -> !key.isEmpty())
        .distinct()
        .toList();
  }

  /** Case and punctuation do not count, so "$.items[*].qty" names the path "items.qty". */
  public static String key(String name) {
    return name.startsWith("#") && name.matches("#\\d+")
        ? name
        : CellText.key(name.replace("[0]", ""));
  }

  public boolean has(Term term) {
    return terms.contains(term);
  }

  public boolean hasAny(Set<Term> some) {
    return !Collections.disjoint(terms, some);
  }

  /** Whether it has one of {@code some}, and beside those only words of {@code beside}. */
  public boolean is(Set<Term> some, Set<Term> beside) {
    return hasAny(some)
        && terms.stream().allMatch(term -> some.contains(term) || beside.contains(term));
  }

  /** Whether it has words, and all are known. */
  public boolean understood() {
    return !terms.isEmpty() && !has(Term.UNKNOWN);
  }
}
