package org.panelline.web;

import jakarta.ws.rs.QueryParam;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.plant.LineFile;
import org.panelline.plant.LineSetup;
import org.panelline.quality.Period;
import org.panelline.quality.Selection;
import org.panelline.quality.Series;
import org.panelline.store.Page;
import org.panelline.store.Sql;
import org.panelline.trace.Outcome;
import org.panelline.trace.Step;

/** The query parameters that pages and the API share. */
public final class Queries {
  private Queries() {}

  /** Which page of a list. */
  public record Paging(
      @QueryParam("cursor") @Nullable String cursor, @QueryParam("limit") @Nullable String limit) {
    Page.Request request() {
      return Page.Request.of(cursor, limit);
    }
  }

  /**
   * A search, or with a lot, supplier carton, equipment, part or label's field, a recall. With a
   * hold, all that it ever covered.
   */
  public record Units(
      @QueryParam("q") @Nullable String q,
      @QueryParam("model") @Nullable String model,
      @QueryParam("from") @Nullable String from,
      @QueryParam("to") @Nullable String to,
      @QueryParam("station") @Nullable String station,
      @QueryParam("operator") @Nullable String operator,
      @QueryParam("outcome") @Nullable String outcome,
      @QueryParam("lot") @Nullable String lot,
      @QueryParam("supplierCarton") @Nullable String supplierCarton,
      @QueryParam("equipment") @Nullable String equipment,
      @QueryParam("part") @Nullable String part,
      @QueryParam("label") @Nullable String label,
      @QueryParam("hold") @Nullable String hold) {
    private Map<Selection.Recall.By, String> recalled() {
      return recallNames(lot, supplierCarton, equipment, part, label);
    }

    boolean recalls() {
      return !String.join("", recalled().values()).isEmpty();
    }

    Selection selection(LineFile line) {
      if (!Fields.orEmpty(hold).isEmpty()) {
        return new Selection.OnceHeld(Fields.orEmpty(hold));
      } else if (recalls()) {
        return Selection.Recall.ofOne(recalled(), Period.covering(from, to, line.zone()));
      }
      String text = Fields.orEmpty(q);
      return new Selection.Search(
          line.grammars()
              .readSymbol(text.toUpperCase(Locale.ROOT))
              .flatMap(label -> label.optional("serial").or(() -> label.optional("id")))
              .orElse(text),
          modelName(model, line),
          Period.of(from, to, line.zone(), Period.ALWAYS),
          Fields.orEmpty(station),
          Fields.orEmpty(operator),
          Fields.orEmpty(outcome).isEmpty()
              ? null
              : Fields.choice("outcome", Outcome.class, outcome));
    }
  }

  /** Where a control chart's limits come from: {@code by=lot}, or a baseline's period. */
  public record Limits(
      @QueryParam("by") @Nullable String by,
      @QueryParam("baselineFrom") @Nullable String baselineFrom,
      @QueryParam("baselineTo") @Nullable String baselineTo) {
    Series.Limits limits(LineFile line) {
      boolean frozen = Fields.given(baselineFrom) != null || Fields.given(baselineTo) != null;
      if (!Fields.orEmpty(by).matches("|lot")) {
        throw new Refusal("api.not-choice", "by", Message.excerpt(Fields.orEmpty(by)), "lot");
      } else if (frozen && (Fields.given(by) != null || Fields.given(baselineTo) == null)) {
        throw new Refusal("search.bad-baseline");
      }
      return new Series.Limits(
          Fields.given(by) != null,
          frozen ? Period.of(baselineFrom, baselineTo, line.zone(), Period.ALWAYS) : null);
    }
  }

  /** What a chart shows. The period is the last 30 days unless it is given. */
  public record Charts(
      @QueryParam("model") @Nullable String model,
      @QueryParam("from") @Nullable String from,
      @QueryParam("to") @Nullable String to,
      @QueryParam("measurement") @Nullable String measurement,
      @QueryParam("station") @Nullable String station,
      @QueryParam("lot") @Nullable String lot) {
    Series.Scope scope(String ofModel, Period period) {
      return new Series.Scope(ofModel, period, Fields.orEmpty(station), Fields.orEmpty(lot));
    }

    Period period(LineSetup setup) {
      return Period.of(
          from,
          to,
          setup.file().zone(),
          Fields.orEmpty(to).isEmpty()
              ? Period.lastDays(30, setup.clock().now(), setup.file().zone())
              : Period.ALWAYS);
    }

    /** A measurement is written as STEP/NAME, such as final-test/contrast. */
    Series.Name name(Sql sql, LineFile line) {
      String[] parts = (Fields.text("measurement", measurement) + "/").split("/", -1);
      String step = parts[0].strip().toLowerCase(Locale.ROOT);
      List<String> known = line.processes().steps().stream().map(Step::name).toList();
      if (!known.contains(step) && !Series.hasResults(sql, step)) {
        throw new Refusal(
            "api.not-choice", "step", Message.excerpt(step), String.join(", ", known));
      }
      return new Series.Name(step, parts[1]);
    }
  }

  static String modelName(@Nullable String typed, LineFile line) {
    return Fields.orEmpty(typed).isEmpty() ? "" : line.catalog().get(Fields.orEmpty(typed)).model();
  }

  static Map<Selection.Recall.By, String> recallNames(
      @Nullable String lot,
      @Nullable String supplierCarton,
      @Nullable String equipment,
      @Nullable String part,
      @Nullable String label) {
    return Map.of(
        Selection.Recall.By.LOT,
        Fields.orEmpty(lot),
        Selection.Recall.By.SUPPLIER_CARTON,
        Fields.orEmpty(supplierCarton),
        Selection.Recall.By.EQUIPMENT,
        Fields.orEmpty(equipment),
        Selection.Recall.By.PART,
        Fields.orEmpty(part),
        Selection.Recall.By.LABEL,
        Fields.orEmpty(label));
  }
}
