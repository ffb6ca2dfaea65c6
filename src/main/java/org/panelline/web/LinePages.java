package org.panelline.web;

import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import io.smallrye.common.annotation.Blocking;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import java.time.ZoneId;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.panelline.access.Right;
import org.panelline.base.Fault;
import org.panelline.base.Keyed;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.mes.messages.Backlog;
import org.panelline.plant.WorkInstruction;
import org.panelline.process.Answer;
import org.panelline.quality.Alerts;
import org.panelline.quality.Flow;
import org.panelline.quality.JobSummary;
import org.panelline.quality.Period;
import org.panelline.quality.Yield;
import org.panelline.station.LineGateway;
import org.panelline.station.StationView;
import org.panelline.station.lease.StationDispatcher;
import org.panelline.step.visual.VisualKind;
import org.panelline.store.Page;
import org.panelline.trace.Step;

/** The operator's screens. Each is rendered here; a script refreshes the live parts. */
@Path("/")
@Blocking
@Produces(Frames.HTML)
public class LinePages {
  private static final int JOBS_SHOWN = 12;
  private final Backend backend;
  private final Frames frames;
  private final StationDispatcher dispatcher;
  private final Alerts alerts;
  private final Sandbox.Presence presence;
  private final Visit visit;
  private final RecentFlow flow;

  /** The files under {@code templates/line}. */
  @CheckedTemplate(basePath = "line")
  static final class Templates {
    static native TemplateInstance overview(
        PageFrame p,
        Figures figures,
        List<StationView> stations,
        List<Message> troubles,
        List<Alerts.Alert> alerts);

    static native TemplateInstance station(
        PageFrame p,
        StationView station,
        Tools tools,
        @Nullable Plot flicker,
        Sandbox.@Nullable Bench bench,
        @Nullable WorkInstruction instruction);

    static native TemplateInstance defects(
        PageFrame p, String station, List<String> defects, List<String> commands);

    static native TemplateInstance pattern(PageFrame p, String station);
  }

  /** What the line's page needs the database for. */
  public record Figures(
      List<JobSummary> jobs,
      long openNotShown,
      List<Backlog> backlogs,
      @Nullable Yield today,
      int refusedJobs,
      @Nullable Flow flow,
      int back) {}

  /**
   * What a station's screen offers beside scanning.
   *
   * @param barred why the caller cannot scan here, if so
   * @param cards the outcomes that the page's own script may have to show
   */
  public record Tools(
      boolean asksPassword,
      @Nullable Message barred,
      boolean printer,
      String confirm,
      String abort,
      List<String> cards) {}

  LinePages(
      Backend backend,
      Frames frames,
      StationDispatcher dispatcher,
      Alerts alerts,
      Sandbox.Presence presence,
      Visit visit,
      RecentFlow flow) {
    this.flow = flow;
    this.backend = backend;
    this.frames = frames;
    this.dispatcher = dispatcher;
    this.alerts = alerts;
    this.presence = presence;
    this.visit = visit;
  }

  /** The racks and stations show even while the database is down. */
  @GET
  @Needs(Right.SEE)
  public TemplateInstance overview(
      @QueryParam("jobs") @Nullable String jobs, @QueryParam("back") @Nullable String shifts) {
    int back = Fields.shiftsBack(shifts);
    int shown = "all".equals(jobs) ? Page.MAX : JOBS_SHOWN;
    StationDispatcher.Overview line = dispatcher.overview();
    Set<Message> wrong = new LinkedHashSet<>(line.troubles());
    Figures figures = new Figures(List.of(), 0, List.of(), null, 0, null, back);
    try {
      ZoneId zone = backend.line().zone();
      figures =
          backend.read(
              sql ->
                  new Figures(
                      JobSummary.latest(
                          sql, (int) Math.min(shown, Math.max(JOBS_SHOWN, JobSummary.open(sql)))),
                      Math.max(0, JobSummary.open(sql) - shown),
                      Backlog.of(sql, backend.setup()),
                      Yield.of(
                          sql, Period.lastDays(1, backend.setup().clock().now(), zone), "", zone),
                      Backlog.refusedJobs(sql, Page.Request.first(Page.MAX)).items().size(),
                      flow.of(sql, back),
                      back));
    } catch (Fault fault) {
      wrong.removeIf(other -> other.code().equals(fault.code()));
      wrong.add(fault.reason());
    }
    List<StationView> stations = line.stations();
    Set<String> lineWide = wrong.stream().map(Message::code).collect(Collectors.toSet());
    for (StationView station : stations) {
      station.faults().stream()
          .map(StationView.Said::reason)
          .filter(reason -> !lineWide.contains(reason.code()))
          .forEach(reason -> wrong.add(Message.of("page.at-station", station.id(), reason)));
    }
    return Templates.overview(
        frames.frame(), figures, stations, List.copyOf(wrong), alerts.current());
  }

  @GET
  @Path("stations/{station}")
  @Needs(value = Right.SEE, orEnrolled = true)
  public TemplateInstance station(@PathParam("station") String id) {
    StationView view = dispatcher.view(id);

    PageFrame frame = frames.frame();
    return Templates.station(
        frame,
        view,
        new Tools(
            !visit.overridesUnasked(),
            barred(id),
            backend.line().stations().stream()
                .anyMatch(each -> each.id().equals(id) && each.printer().isPresent()),
            LineGateway.CONFIRM,
            LineGateway.ABORT,
            Keyed.keys(Answer.Status.class)),
        view.curve().isEmpty() ? null : new Plots(frame.audience()).flicker(view.curve(), null),
        presence.sandbox().map(sandbox -> sandbox.bench(id)).orElse(null),
        view.step() == null ? null : backend.line().instructions().get(view.step()));
  }

  @GET
  @Path("stations/{station}/pattern")
  @Needs(value = Right.WORK, orEnrolled = true)
  public TemplateInstance pattern(@PathParam("station") String id) {
    return Templates.pattern(frames.frame(), dispatcher.view(id).id());
  }

  /** A sheet to print, with the barcodes that a visual step needs. */
  @GET
  @Path("stations/{station}/defect-codes")
  @Needs(Right.SEE)
  public TemplateInstance defects(@PathParam("station") String id) {
    VisualKind.Settings settings =
        backend
            .line()
            .processes()
            .ofKind(VisualKind.KEY, VisualKind.Settings.class)
            .get(new Step(String.valueOf(dispatcher.view(id).step()), VisualKind.KEY));
    if (settings == null) {
      throw new Refusal("api.no-route", Message.excerpt(visit.path()));
    }
    return Templates.defects(
        frames.frame(),
        id,
        settings.defects().names(),
        List.of(LineGateway.CONFIRM, VisualKind.undo(), LineGateway.ABORT));
  }

  private @Nullable Message barred(String station) {
    try {
      visit.require(Right.WORK, station);
      return null;
    } catch (Refusal refusal) {
      return refusal.reason();
    }
  }
}
