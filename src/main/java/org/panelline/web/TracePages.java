package org.panelline.web;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import io.smallrye.common.annotation.Blocking;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Response;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.access.Right;
import org.panelline.base.Audience;
import org.panelline.panel.Catalog;
import org.panelline.quality.HoldList;
import org.panelline.quality.OutsideLimits;
import org.panelline.quality.Trace;
import org.panelline.quality.Traces;
import org.panelline.store.Sql;
import org.panelline.trace.Attachments;
import org.panelline.trace.Containers;
import org.panelline.trace.Spot;
import org.panelline.trace.Weighings;

/** The history of one unit, container or job. */
@Path("/")
@Blocking
@Produces(Frames.HTML)
public class TracePages {
  private final Backend backend;
  private final Frames frames;

  /** The files under {@code templates/audit}. */
  @CheckedTemplate(basePath = "audit")
  static final class Templates {
    static native TemplateInstance unit(
        PageFrame p, Trace.OfUnit unit, List<Moment> timeline, List<Attempt> attempts);

    static native TemplateInstance group(
        PageFrame p,
        Trace.OfGroup group,
        List<Moment> timeline,
        boolean reopened,
        List<OutsideLimits.Reading> outside,
        Weighings.@Nullable Failed weighing);
  }

  /**
   * A line of a timeline. {@code tag} is a step's outcome, and {@code file} the address of a photo
   * or an original.
   */
  public record Moment(
      long entry,
      Instant at,
      String what,
      @Nullable String tag,
      String station,
      String operator,
      String details,
      @Nullable String file) {}

  /** A step's result, with its curves. */
  public record Attempt(
      Trace.StepResult step, List<Plot> plots, String instruments, String details) {
    public List<Spot> spots() {
      return Spot.in(step.details());
    }

    public @Nullable String file() {
      return fileLink(step.details());
    }
  }

  TracePages(Backend backend, Frames frames) {
    this.backend = backend;
    this.frames = frames;
  }

  @GET
  @Path("trace")
  @Needs(Right.SEE)
  public TemplateInstance trace(@QueryParam("id") @Nullable String id) {
    Trace trace = backend.trace(id);
    PageFrame frame = frames.frame();
    return backend.read(
        sql ->
            trace instanceof Trace.OfGroup group
                ? group(sql, frame, group)
                : unit(sql, frame, (Trace.OfUnit) trace));
  }

  /** The box in the header goes straight to the page of an ID that it knows. */
  @GET
  @Path("find")
  @Needs(Right.SEE)
  public Response find(@QueryParam("q") @Nullable String q) {
    String text = Fields.orEmpty(q);
    boolean traced =
        !frames.frame().may("AUDIT")
            || backend
                .read(sql -> new Traces(sql).find(text, backend.line().grammars()))
                .isPresent();
    return Response.status(303)
        .header(
            "Location",
            traced
                ? Formats.traceLink(text)
                : backend
                    .read(sql -> HoldList.find(sql, text))
                    .map(hold -> "/holds/" + hold.id())
                    .orElse("/search?q=" + Formats.inUrl(text)))
        .build();
  }

  private static TemplateInstance group(Sql sql, PageFrame frame, Trace.OfGroup group) {
    if (group.kind().equals("shipment")) {
      return ShipmentPages.page(sql, frame, group.id());
    }
    Catalog catalog = frame.line().catalog();
    // Release 1 did not record a reopening.
    boolean reopened =
        !group.state().equals("completed")
            && group.events().stream()
                .map(Trace.Happening::event)
                .filter(event -> event.matches("completed|reopened"))
                .reduce((earlier, later) -> later)
                .filter("completed"::equals)
                .isPresent();
    return Templates.group(
        frame,
        group,
        timeline(frame.audience(), group.events(), List.of()),
        reopened,
        OutsideLimits.of(sql, catalog, group),
        Weighings.failedAmong(sql, catalog, Containers.tree(sql, group.id())).orElse(null));
  }

  private static TemplateInstance unit(Sql sql, PageFrame frame, Trace.OfUnit unit) {
    Facts facts = new Facts(frame.audience());
    return Templates.unit(
        frame,
        unit,
        timeline(frame.audience(), unit.events(), unit.steps()),
        unit.steps().stream()
            .map(
                step ->
                    new Attempt(
                        step,
                        new Plots(frame.audience()).of(step, new Traces(sql).curve(step.entry())),
                        facts.instruments(step.details()),
                        facts.listed(step.details())))
            .toList());
  }

  static List<Moment> timeline(
      Audience reader, List<Trace.Happening> events, List<Trace.StepResult> steps) {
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
                            new Facts(reader).listed(event.facts()),
                            fileLink(event.facts()))),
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
                            step.cause() == null ? "" : reader.say(step.reason()),
                            null)))
        .sorted(Comparator.comparingLong(Moment::entry))
        .toList();
  }

  private static @Nullable String fileLink(JsonNode facts) {
    return facts.has(Attachments.FACT)
        ? "/api/v1/files/"
            + facts.path(Attachments.FACT).asText()
            + "?name="
            + Formats.inUrl(facts.path("name").asText())
        : null;
  }
}
