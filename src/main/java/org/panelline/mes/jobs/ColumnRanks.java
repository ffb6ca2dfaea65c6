package org.panelline.mes.jobs;

import static org.panelline.table.Term.ACTIVE;
import static org.panelline.table.Term.ACTUAL;
import static org.panelline.table.Term.BULK;
import static org.panelline.table.Term.BY;
import static org.panelline.table.Term.CARTON;
import static org.panelline.table.Term.CHANGED;
import static org.panelline.table.Term.CLOSED;
import static org.panelline.table.Term.CUSTOMER;
import static org.panelline.table.Term.DATE;
import static org.panelline.table.Term.DELETED;
import static org.panelline.table.Term.DETAIL;
import static org.panelline.table.Term.DONE;
import static org.panelline.table.Term.DUE;
import static org.panelline.table.Term.END;
import static org.panelline.table.Term.FLAG;
import static org.panelline.table.Term.FREIGHT;
import static org.panelline.table.Term.HARMLESS;
import static org.panelline.table.Term.HELD;
import static org.panelline.table.Term.ID;
import static org.panelline.table.Term.JOB;
import static org.panelline.table.Term.LINE;
import static org.panelline.table.Term.LOT;
import static org.panelline.table.Term.MATERIAL;
import static org.panelline.table.Term.MODE;
import static org.panelline.table.Term.MODEL;
import static org.panelline.table.Term.NAME;
import static org.panelline.table.Term.NOT;
import static org.panelline.table.Term.NOTE;
import static org.panelline.table.Term.NUMBER;
import static org.panelline.table.Term.ORDER;
import static org.panelline.table.Term.OTHER;
import static org.panelline.table.Term.PALLET;
import static org.panelline.table.Term.PANEL;
import static org.panelline.table.Term.PER;
import static org.panelline.table.Term.PIECES;
import static org.panelline.table.Term.PLAN;
import static org.panelline.table.Term.PRODUCT;
import static org.panelline.table.Term.QUANTITY;
import static org.panelline.table.Term.RANGE;
import static org.panelline.table.Term.REFERENCE;
import static org.panelline.table.Term.SALES;
import static org.panelline.table.Term.SERIAL;
import static org.panelline.table.Term.SITE;
import static org.panelline.table.Term.START;
import static org.panelline.table.Term.STATE;
import static org.panelline.table.Term.TOTAL;
import static org.panelline.table.Term.UNIT;
import static org.panelline.table.Term.UNKNOWN;
import static org.panelline.table.Term.VALUE;
import static org.panelline.table.Term.WORK;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.panelline.job.JobField;
import org.panelline.plant.LineFile;
import org.panelline.table.CellText;
import org.panelline.table.Column;
import org.panelline.table.Heading;
import org.panelline.table.Saying;
import org.panelline.table.Term;

/**
 * How likely a column is to be each field, by its heading's words and by its values. Lower is
 * better.
 */
final class ColumnRanks {
  static final int NONE = 1000;

  /** From here on, a column is a quantity in some unit that its heading gives. */
  static final int IN_BULK = 50;

  /** From here on, a model's column is one by its values or by its name, and not by both. */
  static final int HALF_KNOWN = 100;

  /** A purchase order may be the plant's own, to its supplier, unless the file names customers. */
  static final int BESIDE_A_CUSTOMER = 500;

  private static final Pattern PURCHASE_ORDER =
      Pattern.compile("(po|purchaseorder)(no|nr|number)?");
  private static final Pattern AMOUNT =
      Pattern.compile("(?i)\\d{1,3}|.*\\d[.,]\\d\\d?|.*\\p{Sc}.*|y|n|yes|no|free");
  private static final Set<Term> NUMBERED = EnumSet.of(NUMBER, ID, NAME);
  private static final Set<Term> OF_A_JOB =
      EnumSet.of(NUMBER, ID, NAME, REFERENCE, WORK, ORDER, PLAN, JOB);
  private static final Set<Term> MODELS = EnumSet.of(MODEL, MATERIAL, PRODUCT, PANEL);
  private static final Set<Term> BULKS = EnumSet.of(CARTON, PALLET, BULK);
  private static final Set<Term> NO_ORDERED_COUNT =
      EnumSet.of(
          ACTUAL, DONE, PER, SALES, OTHER, DETAIL, HARMLESS, DELETED, HELD, CLOSED, DATE, START,
          SERIAL, NOT, STATE, FLAG, ID, NOTE);
  private static final Set<Term> OF_A_COUNT =
      EnumSet.of(
          QUANTITY, PIECES, PANEL, PLAN, TOTAL, CHANGED, ORDER, WORK, JOB, RANGE, UNIT, PRODUCT,
          MATERIAL, MODEL, ACTIVE, LINE, VALUE);
  private static final Set<Term> OF_A_DATE =
      EnumSet.of(DATE, PLAN, ORDER, WORK, JOB, BY, CUSTOMER, OTHER, END, CHANGED, DUE, RANGE);
  private static final Pattern WORK_ORDER =
      Pattern.compile("(?i)(.*[^a-z])?(WO|MO|PRO?D|MFG|JOB)[^a-z]*\\d.*");
  private static final Pattern SALES_ORDER = Pattern.compile("(?i)(SO|SAL|INV)[^a-z].*|S0\\d+");
  private static final Pattern DATABASE_KEY =
      Pattern.compile("(?i)\\d+|[0-9a-f]{24,32}|\\{?[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}}?");

  /** These hold the field whatever is in them, so a wrong value is refused and not passed over. */
  private static final List<String> PLAIN_DUE =
      List.of(
          "due", "duedate", "deliverydate", "enddate", "endtime", "deadline", "交期", "交货日期", "交貨日期");

  private static final Pattern PLAIN_FREIGHT =
      Pattern.compile("freight|shipping|transport|shipby|运输|運輸");
  private static final Pattern PLAIN_SERIALS =
      Pattern.compile("serials?|serialnumbers?|serialno|sn|序列[号號]");

  private final LineFile line;
  private final JobStates states;

  ColumnRanks(LineFile line, JobStates states) {
    this.line = line;
    this.states = states;
  }

  /** By its heading alone. */
  boolean isNamed(JobField field, Heading heading) {
    return rank(field, new Column(heading, List.of())) < NONE;
  }

  boolean isModel(String cell) {
    return line.mes().materials().find(cell).isPresent();
  }

  int rank(JobField field, Column column) {
    Heading heading = column.heading();
    return switch (field) {
      case JOB -> job(column);
      case MODEL -> model(column);
      case QUANTITY -> quantity(column);
      case UNIT -> unit(column);
      case STATE ->
          !heading.is(
                  Set.of(STATE),
                  EnumSet.of(JOB, ORDER, WORK, REFERENCE, NUMBER, NAME, ID, LINE, FLAG, VALUE))
              ? NONE
              : column.some(cell -> states.find(column.name(), cell).isPresent()) ? 0 : 1;
      case DUE -> due(column);
      case FREIGHT -> freight(column);
      case LOT -> lot(column);
      case CUSTOMER_ORDER -> customerOrder(column);
      case CUSTOMER_PART ->
          heading.has(CUSTOMER) && heading.is(MODELS, EnumSet.of(CUSTOMER, NUMBER, ID, REFERENCE))
              ? 0
              : NONE;
      case ADDRESS ->
          !heading.is(
                  Set.of(Term.ADDRESS),
                  EnumSet.of(Term.PLACE, CUSTOMER, FREIGHT, DUE, RANGE, NAME, LINE))
              ? NONE
              : heading.has(CUSTOMER) ? 1 : 0;
      case CUSTOMER -> heading.is(Set.of(CUSTOMER), NUMBERED) ? numbered(heading) : NONE;
      case SITE ->
          !heading.is(Set.of(SITE), EnumSet.of(NUMBER, ID, NAME, WORK, PLAN))
              ? NONE
              : (heading.has(WORK) ? 0 : heading.has(PLAN) ? 4 : 2)
                  + (column.some(line.mes().formats()::isOurs) ? 0 : 1);
      case SERIALS -> serials(column);
    };
  }

  /** "Charge" is a batch in German and a fee in English, so its values must not be amounts. */
  private static int lot(Column column) {
    Heading heading = column.heading();
    if (!heading.is(Set.of(LOT), EnumSet.of(NUMBER, ID, NAME, WORK, PRODUCT, PANEL))
        || (key(column).matches("charges?") && column.all(AMOUNT.asMatchPredicate()))) {
      return NONE;
    }
    return (key(column).startsWith("lot") ? 0 : 10) + numbered(heading);
  }

  private static int customerOrder(Column column) {
    Heading heading = column.heading();
    if (heading.has(CUSTOMER)
        && heading.is(EnumSet.of(ORDER, SALES, REFERENCE), EnumSet.of(CUSTOMER, NUMBER, ID))) {
      return key(column).matches(".*(po|purchase|bestell|采购|採購).*")
          ? 0
          : key(column).matches(".*(invoice|quote|vendor|supplier).*")
              ? NONE
              : heading.has(ORDER) ? 1 : 2;
    }
    return PURCHASE_ORDER.matcher(key(column)).matches() ? BESIDE_A_CUSTOMER : NONE;
  }

  static int job(Column column) {
    Heading heading = column.heading();
    boolean keys = column.all(DATABASE_KEY.asMatchPredicate());
    boolean codes = column.most(cell -> CellText.hasDigit(cell) && !CellText.isProse(cell));
    boolean document = column.most(cell -> cell.matches("\\S*\\d{3}\\S*"));
    if (!heading.is(OF_A_JOB, Set.of())) {
      boolean order = heading.is(EnumSet.of(JOB, ORDER), EnumSet.of(UNKNOWN, NUMBER, ID, WORK));
      return order && codes
          ? 50
          : !heading.understood()
                  && !heading.hasAny(EnumSet.of(OTHER, NOTE, SALES))
                  && column.all(WORK_ORDER.asMatchPredicate())
              ? 55
              : NONE;
    }
    int rank;
    if (heading.hasAny(EnumSet.of(JOB, ORDER)) || (heading.has(WORK) && heading.hasAny(NUMBERED))) {
      rank =
          heading.has(PLAN)
              ? 35
              : heading.has(JOB) || (heading.has(WORK) && heading.has(ORDER)) ? 10 : 20;
      rank +=
          (heading.has(ID) && keys ? 2 : 0)
              + (heading.has(NAME) || heading.has(REFERENCE) ? 3 : 0)
              + (codes || column.samples().isEmpty() ? 0 : heading.has(NAME) ? 30 : 4);
    } else if (heading.has(NAME) || heading.has(REFERENCE)) {
      // A document's number outranks a database's key, unless it may be a purchase order's.
      rank =
          column.all(cell -> cell.matches("(?i)PO[^a-z].*"))
              ? 40
              : document
                  ? 39
                  : codes || (heading.has(REFERENCE) && column.samples().isEmpty()) ? 41 : NONE;
    } else if (!heading.hasAny(NUMBERED)
        || (countsRows(column) && !key(column).matches("id|number"))) {
      rank = NONE;
    } else {
      rank =
          heading.has(PLAN) || (keys && column.all(cell -> cell.length() >= 24))
              ? 45
              : heading.has(ID) ? (keys ? 40 : 30) : !document ? (keys ? 43 : 42) : keys ? 40 : 32;
    }
    return rank == NONE
        ? NONE
        : column.all(SALES_ORDER.asMatchPredicate())
            ? 60
            : column.all(WORK_ORDER.asMatchPredicate()) ? Math.min(rank, 10 + rank / 5) : rank;
  }

  private int model(Column column) {
    Heading heading = column.heading();
    if (heading.hasAny(EnumSet.of(OTHER, DETAIL, NOTE))
        && !heading.is(MODELS, EnumSet.of(NUMBER, ID, NOTE))) {
      return NONE;
    }
    boolean plain = heading.is(MODELS, EnumSet.of(NUMBER, ID, NAME, JOB, WORK, PLAN));
    int rank =
        (heading.has(MODEL) ? 10 : heading.has(MATERIAL) ? 20 : 30)
            + (heading.has(NAME) ? 3 : 0)
            + (plain ? 0 : 40);
    if (heading.hasAny(MODELS) && column.some(this::isModel)) {
      return heading.has(CUSTOMER) ? HALF_KNOWN + rank : rank;
    }
    // A plant's short material numbers may happen to be counts too.
    return column.most(this::isModel)
            && quantity(column) == NONE
            && job(column) > 20
            && !countsRows(column)
        ? HALF_KNOWN
        : plain
            ? 2 * HALF_KNOWN + rank + (column.all(cell -> cell.matches("\\d{1,3}")) ? 40 : 0)
            : NONE;
  }

  static int quantity(Column column) {
    Heading heading = column.heading();
    boolean counts = column.some(Quantities::looksLikeOne);
    if (heading.hasAny(NO_ORDERED_COUNT)
        || !(counts
            || column.samples().isEmpty()
            || (heading.has(QUANTITY) && !heading.has(UNIT)))) {
      return NONE;
    } else if (heading.hasAny(BULKS)
        || (heading.has(QUANTITY) && heading.text().matches(".*\\b1[,.]?000\\b.*"))) {
      return heading.has(NUMBER)
              || (heading.has(PIECES) && heading.hasAny(EnumSet.of(CARTON, PALLET)))
          ? NONE
          : IN_BULK;
    } else if (heading.has(QUANTITY)
        || heading.has(PIECES)
        || (heading.has(PANEL) && key(column).endsWith("s"))) {
      return (heading.is(OF_A_COUNT, Set.of()) ? 10 : 20)
          + (counts || column.samples().isEmpty() ? 0 : 15);
    }
    return counts
            && heading.is(EnumSet.of(PLAN, TOTAL, PANEL), EnumSet.of(RANGE, WORK))
            && !column.most(DueDates::looksLikeOne)
        ? 25
        : NONE;
  }

  /** The unit that a quantity's heading gives, as a mapping's "units" would name it. */
  static String unitOf(Heading heading) {
    Matcher bracket = Pattern.compile("[(\\[]([^)\\]]+)[)\\]]").matcher(heading.text());
    return quantity(new Column(heading, List.of())) != IN_BULK
        ? ""
        : bracket.find() ? bracket.group(1) : heading.parts().get(heading.parts().size() - 1);
  }

  private static int unit(Column column) {
    Heading heading = column.heading();
    boolean units =
        column.all(
                cell ->
                    Saying.PIECES.is(cell)
                        || (!CellText.hasDigit(cell) && Heading.of(cell).is(BULKS, Set.of(PIECES))))
            && !column.all(Saying.UNSET::is);
    if (heading.is(
        Set.of(UNIT),
        EnumSet.of(
            QUANTITY, ORDER, WORK, PLAN, PRODUCT, MATERIAL, NUMBER, ID, NAME, PIECES, JOB))) {
      return column.most(Quantities::looksLikeOne)
              || (!units
                  && heading.hasAny(EnumSet.of(NUMBER, ID))
                  && column.most(CellText::hasDigit))
          ? NONE
          : units ? 10 : 11;
    }
    return !units
        ? NONE
        : heading.is(Set.of(UNIT), EnumSet.of(OTHER, ACTUAL, UNKNOWN, NUMBER))
            ? 20
            : heading.is(Set.of(UNKNOWN), Set.of()) || heading.terms().isEmpty() ? 30 : NONE;
  }

  private static int due(Column column) {
    Heading heading = column.heading();
    int plain = PLAIN_DUE.indexOf(CellText.folded(heading.text()));
    if (plain >= 0 && !heading.has(ACTUAL)) {
      return 1 + plain + (column.samples().isEmpty() ? 40 : 0);
    } else if (!column.some(DueDates::looksLikeOne)) {
      return NONE;
    } else if (heading.is(Set.of(DUE), OF_A_DATE) || heading.terms().equals(Set.of(PLAN, BY))) {
      return heading.has(CHANGED) ? 0 : 10;
    } else if (heading.is(Set.of(END), OF_A_DATE)
        || (heading.has(PLAN) && heading.is(Set.of(DONE), OF_A_DATE))) {
      return key(column).contains("sched") ? 21 : 20;
    }
    return heading.is(Set.of(FREIGHT), OF_A_DATE) ? 30 : NONE;
  }

  private static int freight(Column column) {
    Heading heading = column.heading();
    Predicate<String> freight = cell -> JobCheck.freight(cell).isPresent();
    boolean named = heading.is(EnumSet.of(FREIGHT, DUE), EnumSet.of(MODE, BY, NAME, NUMBER, PLAN));
    if (named && column.some(freight)) {
      return 0;
    } else if (named
        && heading.has(FREIGHT)
        && (heading.has(MODE) || PLAIN_FREIGHT.matcher(key(column)).matches())
        && !column.most(DueDates::looksLikeOne)) {
      return 10;
    }
    return column.all(cell -> Saying.AIR.is(cell) || Saying.SEA.is(cell) || Saying.ROAD.is(cell))
            && (heading.has(MODE) || !column.all(Saying.ROAD::is))
        ? 5
        : NONE;
  }

  private int serials(Column column) {
    if (!column.heading().is(Set.of(SERIAL), EnumSet.of(NUMBER, ID, PANEL, PRODUCT))) {
      return NONE;
    }
    boolean fits =
        column.samples().stream()
            .limit(20)
            .map(cell -> cell.split("[\\s,;|]", 2)[0])
            .anyMatch(
                first ->
                    line.catalog().all().stream()
                        .anyMatch(spec -> line.grammars().readSerial(first, spec).isPresent()));
    return fits ? 0 : PLAIN_SERIALS.matcher(key(column)).matches() ? 1 : NONE;
  }

  private static boolean countsRows(Column column) {
    return !column.samples().isEmpty()
        && column.samples().get(0).matches("0*1")
        && column.most(cell -> cell.matches("\\d{1,4}"));
  }

  private static int numbered(Heading heading) {
    return heading.has(NAME) ? 1 : heading.has(ID) ? 2 : heading.has(NUMBER) ? 3 : 0;
  }

  private static String key(Column column) {
    return CellText.folded(column.heading().text());
  }
}
