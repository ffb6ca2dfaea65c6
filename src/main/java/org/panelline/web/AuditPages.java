package org.panelline.web;

import static java.util.Objects.requireNonNull;

import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import io.smallrye.common.annotation.Blocking;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Response;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.access.Right;
import org.panelline.panel.Catalog;
import org.panelline.quality.Alerts;
import org.panelline.quality.HoldList;
import org.panelline.quality.OutsideLimits;
import org.panelline.quality.Period;
import org.panelline.quality.Selection;
import org.panelline.quality.Series;
import org.panelline.quality.Trace;
import org.panelline.quality.Traces;
import org.panelline.quality.UnitFinder;
import org.panelline.quality.Verification;
import org.panelline.quality.Yield;
import org.panelline.store.Page;
import org.panelline.store.Sql;
import org.panelline.trace.Containers;
import org.panelline.trace.Seal;
import org.panelline.trace.Weighings;

/** The auditor's pages. */
@Path("/")
@Blocking
@Produces(Frames.HTML)
public class AuditPages {
  private final Backend backend;
  private final Frames frames;
  private final Alerts alerts;

  /** The files under {@code templates/audit}. */
  @CheckedTemplate(basePath = "audit")
  static final class Templates {
    static native TemplateInstance unit(
        PageFrame p, Trace.OfUnit unit, List<Moment> timeline, List<Attempt> attempts);

    static native TemplateInstance group(
        PageFrame p,
        Trace.OfGroup group,
        List<Moment> timeline,
        List<OutsideLimits.Reading> outside,
        Weighings.@Nullable Failed weighing);

    static native TemplateInstance search(PageFrame p, Page<UnitFinder.Found> units);

    static native TemplateInstance recall(
        PageFrame p, List<String> equipment, @Nullable Recalled recalled);

    static native TemplateInstance holds(PageFrame p, Page<HoldList.Hold> holds);

    static native TemplateInstance quality(
        PageFrame p,
        Yield figures,
        @Nullable Plot days,
        List<Alerts.Alert> alerts,
        Charted charted);

    static native TemplateInstance integrity(
        PageFrame p, @Nullable Seal seal, @Nullable Verification verification);
  }

  /** A line of a timeline. {@code tag} is a step's outcome. */
  public record Moment(
      long entry,
      Instant at,
      String what,
      @Nullable String tag,
      String station,
      String operator,
      String details) {}

  /** A step's result, with its curves. */
  public record Attempt(Trace.StepResult step, List<Plot> plots) {}

  /** What a recall found. */
  public record Recalled(
      String scope,
      long count,
      long held,
      long shipped,
      List<UnitFinder.Place> places,
      Page<UnitFinder.Found> units) {}

  /** The measurement that is charted, and the others that its model has. */
  public record Charted(
      List<String> names, String chosen, @Nullable Series series, List<Plot> plots) {}

  AuditPages(Backend backend, Frames frames, Alerts alerts) {
    this.backend = backend;
    this.frames = frames;
    this.alerts = alerts;
  }

  @GET
  @Path("trace")
  @Needs(Right.SEE)
  public TemplateInstance trace(@QueryParam("id") @Nullable String id) {
    Trace trace = backend.trace(id);
    if (trace instanceof Trace.OfGroup group) {
      Catalog catalog = backend.line().catalog();
      return backend.read(
          sql ->
              Templates.group(
                  frames.english(),
                  group,
                  timeline(group.events(), List.of()),
                  OutsideLimits.of(sql, catalog, group),
                  Weighings.failedAmong(sql, catalog, Containers.tree(sql, group.id()))
                      .orElse(null)));
    }
    Trace.OfUnit unit = (Trace.OfUnit) trace;
    return Templates.unit(
        frames.english(),
        unit,
        timeline(unit.events(), unit.steps()),
        backend.read(
            sql ->
                unit.steps().stream()
                    .map(
                        step ->
                            new Attempt(step, Plots.of(step, new Traces(sql).curve(step.entry()))))
                    .toList()));
  }

  /** The box in the header goes straight to the history of an ID that it knows. */
  @GET
  @Path("find")
  @Needs(Right.SEE)
  public Response find(@QueryParam("q") @Nullable String q) {
    String text = Fields.orEmpty(q);
    boolean known =
        !frames.english().may("AUDIT")
            || backend
                .read(sql -> new Traces(sql).find(text, backend.line().grammars()))
                .isPresent();
    return Response.status(303)
        .header("Location", known ? Formats.traceLink(text) : "/search?q=" + Formats.inUrl(text))
        .build();
  }

  @GET
  @Path("search")
  @Needs(Right.AUDIT)
  public TemplateInstance search(@BeanParam Queries.Units query, @BeanParam Queries.Paging paging) {
    return Templates.search(
        frames.english(),
        backend.read(
            sql -> new UnitFinder(sql, query.selection(backend.line())).page(paging.request())));
  }

  @GET
  @Path("recall")
  @Needs(Right.AUDIT)
  public TemplateInstance recall(@BeanParam Queries.Units query, @BeanParam Queries.Paging paging) {
    Recalled recalled =
        !(query.selection(backend.line()) instanceof Selection.Recall recall)
            ? null
            : backend.read(
                sql -> {
                  UnitFinder finder = new UnitFinder(sql, recall);
                  List<UnitFinder.Place> places = finder.places();
                  return new Recalled(
                      recall.describe(),
                      places.stream().mapToLong(UnitFinder.Place::units).sum(),
                      places.stream().mapToLong(UnitFinder.Place::held).sum(),
                      places.stream()
                          .filter(UnitFinder.Place::shipped)
                          .mapToLong(UnitFinder.Place::units)
                          .sum(),
                      places,
                      finder.page(paging.request()));
                });
    List<String> equipment = new ArrayList<>();
    backend.line().stations().stream()
        .filter(station -> !station.instruments().isEmpty())
        .forEach(
            station -> {
              equipment.add(station.id());
              station.instruments().values().stream()
                  .filter(each -> !each.role().matches("printer|scanner"))
                  .forEach(
                      each ->
                          equipment.add(
                              Objects.requireNonNullElse(
                                  each.assetId(), station.id() + " " + each.role())));
            });
    return Templates.recall(frames.english(), equipment, recalled);
  }

  @GET
  @Path("holds")
  @Needs(Right.AUDIT)
  public TemplateInstance holds(@BeanParam Queries.Paging paging) {
    return Templates.holds(
        frames.english(), backend.read(sql -> HoldList.all(sql, paging.request())));
  }

  @GET
  @Path("quality")
  @Needs(Right.AUDIT)
  public TemplateInstance quality(@BeanParam Queries.Charts query) {
    Period period = query.period(backend.setup());
    String model = Queries.modelName(query.model(), backend.line());
    return backend.read(
        sql -> {
          Yield figures = Yield.of(sql, period, model, backend.line().zone());
          return Templates.quality(
              frames.english(),
              figures,
              figures.days().isEmpty() ? null : Plots.days(figures.days()),
              alerts.current(),
              charted(sql, query, period, model));
        });
  }

  /** Checking reads all of history, so it is done only when asked for. */
  @GET
  @Path("integrity")
  @Needs(Right.AUDIT)
  public TemplateInstance integrity(@QueryParam("check") boolean check) {
    return Templates.integrity(
        frames.english(),
        backend.read(Seal::newest).orElse(null),
        check ? backend.verify(List.of()) : null);
  }

  /** Without a model it charts that of the newest unit. */
  private static Charted charted(Sql sql, Queries.Charts query, Period period, String asked) {
    String model = asked.isEmpty() ? Series.newestModel(sql, period) : asked;
    Map<String, Series.Name> names = new LinkedHashMap<>();
    Series.names(sql, model).forEach(name -> names.put(name.step() + "/" + name.name(), name));
    String chosen =
        Stream.concat(
                Stream.of(Fields.orEmpty(query.measurement()), "final-test/contrast"),
                names.keySet().stream())
            .filter(names::containsKey)
            .findFirst()
            .orElse("");
    Series series =
        chosen.isEmpty()
            ? null
            : Series.of(
                sql,
                model,
                requireNonNull(names.get(chosen)),
                period,
                Fields.orEmpty(query.station()));
    return new Charted(
        List.copyOf(names.keySet()),
        chosen,
        series,
        series == null || series.chart() == null
            ? List.of()
            : List.of(Plots.histogram(series), Plots.control(series, series.chart())));
  }

  private static List<Moment> timeline(List<Trace.Happening> events, List<Trace.StepResult> steps) {
    return Stream.concat(
            events.stream()
                .map(
                    event ->
                        new Moment(
                            event.entry(),
                            event.at(),
                            event.event(),
                            null,
                            event.station(),
                            event.operator(),
                            event.factList())),
            steps.stream()
                .map(
                    step ->
                        new Moment(
                            step.entry(),
                            step.at(),
                            step.step(),
                            step.outcome(),
                            step.station(),
                            step.operator(),
                            step.cause() == null ? "" : step.message())))
        .sorted(Comparator.comparingLong(Moment::entry))
        .toList();
  }
}
