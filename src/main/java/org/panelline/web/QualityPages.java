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
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.access.Right;
import org.panelline.panel.Metric;
import org.panelline.quality.Alerts;
import org.panelline.quality.Defects;
import org.panelline.quality.Period;
import org.panelline.quality.Series;
import org.panelline.quality.Verification;
import org.panelline.quality.Yield;
import org.panelline.store.Page;
import org.panelline.trace.HistoryKey;
import org.panelline.trace.Seal;
import org.panelline.trace.SpecChanges;

/** Yield and charts, and whether history is intact. */
@Path("/")
@Blocking
@Produces(Frames.HTML)
public class QualityPages {
  private final Backend backend;
  private final Frames frames;
  private final Alerts alerts;

  /** The files under {@code templates/audit}. */
  @CheckedTemplate(basePath = "audit")
  static final class Templates {
    static native TemplateInstance quality(
        PageFrame p,
        @Nullable Yield figures,
        @Nullable Plot days,
        List<Yield.OfStep> steps,
        List<Alerts.Alert> alerts,
        @Nullable Charted charted,
        @Nullable Defects defects,
        List<SpecChanges.Change> changes);

    static native TemplateInstance integrity(
        PageFrame p, String fingerprint, @Nullable Seal seal, @Nullable Verification verification);
  }

  /**
   * The measurement that is charted, and the others that its model has.
   *
   * @param before how many readings come before those that the control chart draws
   */
  public record Charted(
      List<Series.Name> names, Series series, List<Plot> plots, int before, Page<Flagged> flagged) {
    public int earlier() {
      return Math.max(0, before - Series.SHOWN);
    }

    public int later() {
      return before + Series.SHOWN;
    }

    public boolean hasLater() {
      return later() < series.count();
    }
  }

  /** A reading that completes a run rule, by its place in the series. */
  public record Flagged(int number, Series.Point point, String rule) {
    /** Where a chart begins that has it in the middle. */
    public int before() {
      return Math.max(0, number - Series.SHOWN / 2);
    }
  }

  QualityPages(Backend backend, Frames frames, Alerts alerts) {
    this.backend = backend;
    this.frames = frames;
    this.alerts = alerts;
  }

  @GET
  @Path("quality")
  @Needs(Right.AUDIT)
  public Response quality(
      @BeanParam Queries.Charts query,
      @BeanParam Queries.Paging paging,
      @BeanParam Queries.Limits limits,
      @QueryParam("before") @Nullable Integer before,
      @QueryParam("defect") @Nullable String defect) {
    return frames.keepingForm(
        frame ->
            backend.read(
                sql -> {
                  Period period = query.period(backend.setup());
                  String model = Queries.modelName(query.model(), frame.line());
                  Yield figures = Yield.of(sql, period, model, frame.line().zone());
                  Plots plots = new Plots(frame.audience());
                  // Without a model it charts that of the newest unit.
                  Series.Scope scope =
                      query.scope(
                          model.isEmpty() ? Series.newestModel(sql, period) : model, period);
                  List<Series.Name> names =
                      Series.names(sql, scope.model(), period, frame.line().processes().steps());
                  Optional<Series.Name> chosen =
                      Fields.orEmpty(query.measurement()).isEmpty()
                          ? names.stream()
                              .filter(name -> name.name().equals(Metric.CONTRAST.key()))
                              .findFirst()
                              .or(() -> names.stream().findFirst())
                          : Optional.of(query.name(sql, frame.line()));
                  return Templates.quality(
                      frame,
                      figures,
                      figures.days().isEmpty() ? null : plots.days(figures.days()),
                      Yield.bySteps(sql, period, model, frame.line().processes().steps()),
                      alerts.current(),
                      chosen
                          .map(
                              name ->
                                  charted(
                                      Series.of(sql, name, scope, limits.limits(frame.line())),
                                      Stream.concat(names.stream(), Stream.of(name))
                                          .distinct()
                                          .toList(),
                                      plots,
                                      before,
                                      paging.request()))
                          .orElse(null),
                      Defects.of(
                          sql, frame.line(), query.scope(model, period), Fields.orEmpty(defect)),
                      SpecChanges.between(sql, model, period.from(), period.to()));
                }),
        frame ->
            Templates.quality(
                frame, null, null, List.of(), alerts.current(), null, null, List.of()));
  }

  /** Checking reads all of history, so it is done only when asked for. */
  @GET
  @Path("integrity")
  @Needs(Right.AUDIT)
  public TemplateInstance integrity(@QueryParam("check") boolean check) {
    return Templates.integrity(
        frames.frame(),
        HistoryKey.fingerprint(backend.sealer().key().publicKey()),
        backend.read(Seal::newest).orElse(null),
        check ? backend.verify(List.of()) : null);
  }

  private static Charted charted(
      Series series,
      List<Series.Name> names,
      Plots plots,
      @Nullable Integer asked,
      Page.Request page) {
    int last = Math.max(0, series.count() - Series.SHOWN);
    int before = asked == null ? last : Math.max(0, Math.min(last, asked));
    List<Series.Point> points = series.points();
    List<Flagged> flagged =
        IntStream.range((int) Math.min(points.size(), page.afterNumber(0)), points.size())
            .filter(i -> points.get(i).signal() != null)
            .limit(page.rows())
            .mapToObj(
                i ->
                    new Flagged(i + 1, points.get(i), requireNonNull(points.get(i).signal()).key()))
            .toList();
    return new Charted(
        names,
        series,
        series.chart() == null
            ? List.of()
            : List.of(plots.histogram(series), plots.control(series, series.chart(), before)),
        before,
        page.page(flagged, Flagged::number));
  }
}
