package org.panelline.table;

import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Refusal;

/**
 * A column that a reader looks for, by its names, by their words, or by its values.
 *
 * @param names as {@link CellText#folded} gives them, the best first
 * @param meant tells any other heading for it
 * @param fits tells one of its values, if they can be told
 * @param several whether it may go on across columns, as SN1, SN2 and SN3
 */
public record Wanted(
    String key,
    boolean required,
    List<String> names,
    Predicate<Heading> meant,
    @Nullable Predicate<String> fits,
    boolean several) {
  private static final Set<Term> NUMBERED = EnumSet.of(Term.NUMBER, Term.ID);

  public static Wanted of(String key, boolean required, String... names) {
    return new Wanted(
        key,
        required,
        Stream.concat(Stream.of(key), Stream.of(names)).map(CellText::folded).toList(),
        heading -> false,
        null,
        false);
  }

  /** Also under any heading made of these terms, and of words such as "number". */
  public Wanted meaning(Term first, Term... more) {
    Set<Term> terms = EnumSet.of(first, more);
    return new Wanted(key, required, names, heading -> heading.is(terms, NUMBERED), fits, several);
  }

  public Wanted holding(Predicate<String> values) {
    return new Wanted(key, required, names, meant, values, several);
  }

  public Wanted across() {
    return new Wanted(key, required, names, meant, fits, true);
  }

  boolean isNamed(Heading heading) {
    return rank(heading) <= names.size();
  }

  /** None, one, or several if it goes across. */
  List<Column> find(String file, List<Column> columns) {
    List<Column> named = columns.stream().filter(column -> isNamed(column.heading())).toList();
    List<Column> fitting =
        fits == null ? List.of() : named.stream().filter(column -> column.some(fits)).toList();
    if (fits != null && fitting.isEmpty()) {
      fitting =
          columns.stream()
              .filter(column -> !column.heading().understood() && column.most(fits))
              .toList();
    }
    List<Column> ranked =
        (fitting.isEmpty() ? named : fitting)
            .stream().sorted(Comparator.comparingInt(column -> rank(column.heading()))).toList();
    if (ranked.isEmpty()) {
      return ranked;
    }
    Column best = ranked.get(0);
    List<Column> found =
        several && fits != null
            ? columns.stream()
                .filter(
                    column ->
                        column.equals(best)
                            || (continues(column, best) && (column.some(fits) || !fitting(best))))
                .toList()
            : List.of(best);
    for (Column rival : ranked) {
      if (!found.contains(rival) && rank(rival.heading()) == rank(best.heading())) {
        throw new Refusal("sheet.column-twice", file, best.name(), rival.name(), key);
      }
    }
    return found;
  }

  private boolean fitting(Column column) {
    return fits != null && column.some(fits);
  }

  private static boolean continues(Column column, Column best) {
    String stem = stem(column);
    return stem.equals(stem(best)) || (stem.isEmpty() && column.index() > best.index());
  }

  private static String stem(Column column) {
    return CellText.key(column.name()).replaceAll("\\d", "");
  }

  private int rank(Heading heading) {
    int whole = names.indexOf(CellText.folded(heading.text()));
    int lower =
        heading.parts().size() < 2 ? -1 : names.indexOf(CellText.folded(heading.parts().get(1)));
    int upper =
        heading.parts().size() < 2 ? -1 : names.indexOf(CellText.folded(heading.parts().get(0)));
    return whole >= 0
        ? whole
        : lower >= 0 ? lower : meant.test(heading) || upper >= 0 ? names.size() : Integer.MAX_VALUE;
  }
}
