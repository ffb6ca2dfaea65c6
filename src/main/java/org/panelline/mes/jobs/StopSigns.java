package org.panelline.mes.jobs;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.job.JobField;
import org.panelline.job.JobState;
import org.panelline.table.Column;
import org.panelline.table.Heading;
import org.panelline.table.Line;
import org.panelline.table.Saying;
import org.panelline.table.Term;

/**
 * Reads a row's state from every column that may stop an order. A sign that is clear counts, and
 * the strictest wins. One that is in doubt refuses the row. It also accounts for the columns that
 * are left.
 */
final class StopSigns {
  private static final Map<Term, JobState> FLAGS =
      new EnumMap<>(
          Map.of(
              Term.DELETED,
              JobState.CANCELLED,
              Term.CLOSED,
              JobState.CLOSED,
              Term.HELD,
              JobState.HELD,
              Term.DONE,
              JobState.CLOSED,
              Term.ACTIVE,
              JobState.RELEASED));
  private static final Set<Term> STOPS = EnumSet.of(Term.DELETED, Term.CLOSED, Term.HELD);
  private static final Set<Term> OF_AN_ORDER =
      EnumSet.of(
          Term.FLAG,
          Term.ORDER,
          Term.JOB,
          Term.WORK,
          Term.STATE,
          Term.LINE,
          Term.NOT,
          Term.REFERENCE);

  /** With one of these, a flag's column holds who, when or why, and not yes or no. */
  private static final Set<Term> TOLD = EnumSet.of(Term.DATE, Term.NOTE, Term.BY);

  private static final int REMEMBERED = 10_000;

  private final JobColumns columns;
  private final JobEntries entries;
  private final Map<Integer, Function<String, Optional<JobState>>> signs = new LinkedHashMap<>();

  /** The columns in which an empty cell says something too. */
  private final List<Integer> always = new ArrayList<>();

  StopSigns(JobColumns columns, JobEntries entries) {
    this.columns = columns;
    this.entries = entries;
    for (Column column : columns.of(JobField.STATE)) {
      watch(
          column,
          cell ->
              Saying.NOTHING.is(cell) && !Saying.UNSET.is(cell)
                  ? Optional.empty()
                  : Optional.of(state(column, cell)));
    }
    columns.mappedFlags().forEach((column, state) -> flag(column, state, cell -> !isUnset(cell)));
    columns.free().forEach(column -> columns.claim(column, account(column)));
  }

  /**
   * Whether a title, a sheet's name or a line between rows says that the orders under it are
   * stopped.
   */
  static boolean isCaption(String text) {
    Heading words = Heading.of(text);
    return words.is(
            EnumSet.of(Term.DELETED, Term.CLOSED, Term.HELD, Term.DONE),
            EnumSet.of(Term.ORDER, Term.JOB, Term.WORK, Term.DATE, Term.STATE))
        || JobStates.usual(text).filter(state -> state != JobState.RELEASED).isPresent()
        || text.matches("(?i)archive|history|old|backup|历史|歷史");
  }

  /** Absent if no column says anything. */
  @Nullable JobState read(Line row) {
    JobState state = null;
    for (Map.Entry<Integer, Function<String, Optional<JobState>>> sign : signs.entrySet()) {
      if (row.has(sign.getKey()) || always.contains(sign.getKey())) {
        state =
            JobStates.strictest(state, sign.getValue().apply(row.get(sign.getKey())).orElse(null));
      }
    }
    return state;
  }

  private JobState state(Column column, String cell) {
    if (columns.states().find(column.name(), cell).isEmpty()) {
      entries.unknownState(cell);
    }
    return columns.states().read(column.name(), cell);
  }

  /** Decides what a column that is no field is for, and returns its role. */
  private String account(Column column) {
    Heading heading = column.heading();
    Optional<Term> flag =
        FLAGS.keySet().stream()
            .filter(heading::has)
            .min(Comparator.comparing(term -> !STOPS.contains(term)));
    if (flag.isPresent()) {
      return accountForFlag(column, flag.get());
    } else if (columns.ranks().rank(JobField.STATE, column) < ColumnRanks.NONE) {
      watch(
          column,
          cell -> columns.states().find(column.name(), cell).or(() -> unexplained(column, cell)));
      return JobField.STATE.key();
    } else if (heading.has(Term.STATE)) {
      watch(
          column,
          cell ->
              doubt(
                  column,
                  cell,
                  columns.states().find(column.name(), cell).filter(this::stops).isPresent()));
      return JobReading.Use.WATCHED;
    } else if (!columns.isMapped(JobField.QUANTITY)
        && (ColumnRanks.quantity(column) < ColumnRanks.IN_BULK
            || heading.is(Set.of(Term.UNIT), EnumSet.of(Term.ID, Term.NUMBER)))
        && !column.samples().isEmpty()) {
      entries.warn(Message.of("jobs.other-quantity", column.name()));
      return JobReading.Use.UNKNOWN;
    } else if (heading.understood()
        && !heading.has(Term.NOTE)
        && !heading.is(Set.of(Term.FLAG), OF_AN_ORDER)) {
      return JobReading.Use.HARMLESS;
    } else if (column.all(cell -> JobStates.usual(cell).isPresent())
        && column.some(Saying.RELEASED::is)
        && columns.of(JobField.STATE).isEmpty()) {
      // Under a name that we do not know, "done" may be said of a part of the work.
      watch(
          column,
          cell -> Saying.CLOSED.is(cell) ? doubt(column, cell, true) : JobStates.usual(cell));
      return JobField.STATE.key();
    }
    watch(column, cell -> doubt(column, cell, remarkStops(column, cell)));
    return heading.has(Term.NOTE)
        ? JobReading.Use.WATCHED
        : column.samples().isEmpty() ? JobReading.Use.HARMLESS : JobReading.Use.UNKNOWN;
  }

  private String accountForFlag(Column column, Term term) {
    Heading heading = column.heading();
    boolean stop = STOPS.contains(term);
    boolean told = heading.hasAny(TOLD);
    Set<Term> beside = EnumSet.copyOf(OF_AN_ORDER);
    beside.addAll(TOLD);
    boolean yesOrNo =
        column.samples().stream().allMatch(cell -> Saying.SET.is(cell) || isUnset(cell));
    if (!stop && (told || !yesOrNo || heading.hasAny(EnumSet.of(Term.QUANTITY, Term.PIECES)))) {
      // A count or a date of progress, unless it holds states.
      watch(
          column,
          cell ->
              doubt(
                  column,
                  cell,
                  heading.has(Term.STATE)
                      && columns
                          .states()
                          .find(column.name(), cell)
                          .filter(this::stops)
                          .isPresent()));
      return heading.has(Term.STATE) ? JobReading.Use.WATCHED : JobReading.Use.HARMLESS;
    } else if (!heading.is(FLAGS.keySet(), beside)
        || (heading.has(Term.NOT) && term != Term.ACTIVE)) {
      // It may be about something else, as "Price locked" is. A profile has named those that count.
      boolean counted = heading.has(Term.QUANTITY);
      watch(
          column,
          cell ->
              !stop || isUnset(cell) || cell.matches("[0.,]+")
                  ? Optional.empty()
                  : columns.profiled()
                          || !(counted
                              || Saying.SET.is(cell)
                              || JobStates.usual(cell).filter(this::stops).isPresent())
                      ? unexplained(column, cell)
                      : doubt(column, cell, true));
      return stop ? JobReading.Use.WATCHED : JobReading.Use.HARMLESS;
    }
    JobState state = heading.has(Term.NOT) ? JobState.HELD : requireNonNull(FLAGS.get(term));
    flag(
        column,
        state,
        cell -> {
          boolean set =
              Saying.SET.is(cell)
                  ? term != Term.DONE || heading.has(Term.FLAG) || !cell.equals("1")
                  : JobStates.usual(cell).filter(said -> said != JobState.RELEASED).isPresent()
                      || DueDates.looksLikeOne(cell)
                      || (told && !isUnset(cell));
          doubt(column, cell, !set && !isUnset(cell) && !Saying.RELEASED.is(cell));
          return set && !isUnset(cell);
        });
    return JobReading.Use.flag(state);
  }

  /** A hold's flag that is cleared must release, and a deletion's says nothing. */
  private void flag(Column column, JobState state, Predicate<String> isSet) {
    always.add(column.index());
    watch(
        column,
        cell ->
            isSet.test(cell)
                ? Optional.of(state)
                : state.ended()
                    ? Optional.empty()
                    : Optional.of(state == JobState.HELD ? JobState.RELEASED : JobState.HELD));
  }

  private void watch(Column column, Function<String, Optional<JobState>> sign) {
    Map<String, Optional<JobState>> known = new HashMap<>();
    signs.put(
        column.index(),
        cell ->
            known.size() < REMEMBERED || known.containsKey(cell)
                ? known.computeIfAbsent(cell, sign)
                : sign.apply(cell));
  }

  /** "Done" under another name counts only where nothing else gives the order's own state. */
  private boolean stops(JobState state) {
    return state != JobState.RELEASED
        && (state != JobState.CLOSED || columns.of(JobField.STATE).isEmpty());
  }

  /** A short remark with a word that stops, or a longer one that begins with it. */
  private boolean remarkStops(Column column, String cell) {
    if (cell.length() > 200 || cell.chars().noneMatch(Character::isLetter)) {
      return false;
    }
    Heading words = Heading.of(cell);
    boolean mentions = words.hasAny(EnumSet.of(Term.DELETED, Term.HELD));
    if (columns.states().find(column.name(), cell).filter(this::stops).isPresent()) {
      return true;
    } else if (!mentions) {
      return false;
    }
    List<String> each = List.of(cell.split("[^\\p{L}]+", -1));
    boolean stops =
        each.size() > 3
            ? Saying.CANCELLED.is(each.get(0)) || Saying.HELD.is(each.get(0) + each.get(1))
            : each.stream().anyMatch(word -> Saying.CANCELLED.is(word) || Saying.HELD.is(word))
                || (each.size() == 1 && words.understood());
    if (!stops) {
      unexplained(column, cell);
    }
    return stops;
  }

  private Optional<JobState> unexplained(Column column, String cell) {
    if (!isUnset(cell)) {
      entries.warn(Message.of("jobs.unexplained", column.name(), Message.excerpt(cell)));
    }
    return Optional.empty();
  }

  private Optional<JobState> doubt(Column column, String cell, boolean stops) {
    if (stops) {
      throw new Refusal(
          "jobs.may-be-stopped",
          column.name(),
          Message.excerpt(cell),
          Message.excerpt(columns.address(column)));
    }
    return Optional.empty();
  }

  /** Also "not deleted", and a date of zeros. */
  private static boolean isUnset(String cell) {
    return Saying.UNSET.is(cell)
        || DueDates.isNone(cell)
        || (Heading.of(cell).has(Term.NOT) && Heading.of(cell).understood());
  }
}
