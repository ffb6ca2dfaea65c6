package org.panelline.web;

import static java.util.Objects.requireNonNullElse;

import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;
import org.panelline.access.Right;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.instrument.pattern.PatternPage;
import org.panelline.label.picture.Pictures;
import org.panelline.plant.WorkInstruction;
import org.panelline.process.Decisions;
import org.panelline.process.Photos;
import org.panelline.station.SecondNames;
import org.panelline.station.StationView;
import org.panelline.station.lease.StationDispatcher;
import org.panelline.step.aging.Racks;
import org.panelline.step.aging.Rooms;
import org.panelline.step.packing.PackingStation;
import org.panelline.step.packing.Unpacking;
import org.panelline.trace.Decision;

/** A station's state, and what is done there beside scanning. */
@Path("/api/v1/stations")
@Consumes(MediaType.APPLICATION_JSON)
@Produces(MediaType.APPLICATION_JSON)
public class StationApi {

  private final Backend backend;
  private final StationDispatcher dispatcher;

  private final Visit visit;
  private final SecondNames names;

  /** False aborts the step. */
  public record PromptReply(@Schema(required = true) @Nullable Boolean done) {}

  /** {@code text} is the label of the panel or the carton. */
  public record UnpackRequest(
      @Schema(required = true) @Nullable String text,
      @Schema(required = true) @Nullable String reason,
      @Nullable String supervisor,
      @Nullable String password) {}

  /** A supervisor's leave to close a job's last containers short. */
  public record RemainderRequest(
      @Schema(required = true) @Nullable String job,
      @Schema(required = true) @Nullable String reason,
      @Nullable String supervisor,
      @Nullable String password) {}

  /** A supervisor's decision. {@code text} is the label of the panel or the carton. */
  public record StationDecision(
      @Schema(required = true) @Nullable String text,
      @Schema(required = true) @Nullable String decision,
      @Schema(required = true) @Nullable String reason,
      @Nullable String note,
      @Nullable String step,
      @Nullable String supervisor,
      @Nullable String password) {}

  /** {@code text} is the panel's label. */
  public record TakeOutRequest(@Schema(required = true) @Nullable String text) {}

  StationApi(Backend backend, StationDispatcher dispatcher, Visit visit, SecondNames names) {
    this.names = names;
    this.backend = backend;
    this.dispatcher = dispatcher;

    this.visit = visit;
  }

  @GET
  @Needs(Right.SEE)
  @Operation(summary = "Every station")
  public List<StationView> stations() {
    return dispatcher.overview().stations();
  }

  @GET
  @Path("{station}")
  @Needs(Right.SEE)
  @Operation(summary = "A station's last answer, prompt, slots and open containers")
  public StationView station(@PathParam("station") String id) {
    return dispatcher.view(id);
  }

  @POST
  @Path("{station}/prompt")
  @Needs(Right.WORK)
  @Operation(summary = "Answer the prompt that is showing")
  public void prompt(@PathParam("station") String id, @Nullable PromptReply body) {
    dispatcher.reply(id, Fields.required("done", Fields.body(body).done()));
  }

  @POST
  @Path("{station}/slots/{slot}/abort")
  @Consumes(MediaType.WILDCARD)
  @Needs(Right.WORK)
  @Operation(summary = "Switch a slot off, and end its run without a verdict")
  public Reply abort(@PathParam("station") String id, @PathParam("slot") int slot) {
    return backend.reply(dispatcher.send(id, new Racks.Abort(id, slot, visit.operator())));
  }

  @POST
  @Path("{station}/take-out")
  @Needs(Right.WORK)
  @Operation(summary = "Take a panel out of an aging room before its time, without a verdict")
  public Reply takeOut(@PathParam("station") String id, @Nullable TakeOutRequest body) {
    return backend.reply(
        dispatcher.send(
            id,
            new Rooms.TakeOut(
                id,
                names.serialIn(Fields.text("text", Fields.body(body).text())),
                visit.operator())));
  }

  @POST
  @Path("{station}/unpack")
  @Needs(Right.WORK)
  @Operation(
      summary = "Take a panel out of its carton, or a carton off its pallet. It needs a supervisor")
  public Reply unpack(@PathParam("station") String id, @Nullable UnpackRequest body) {
    UnpackRequest request = Fields.body(body);
    return backend.reply(
        dispatcher.send(
            id,
            new Unpacking.Request(
                id,
                Fields.text("text", request.text()),
                visit.supervisor(request.supervisor(), request.password()),
                Fields.text("reason", request.reason()))));
  }

  @POST
  @Path("{station}/decisions")
  @Needs(Right.WORK)
  @Operation(summary = "Decide about a unit where it stands. It needs a supervisor")
  public Reply decide(@PathParam("station") String id, @Nullable StationDecision body) {
    StationDecision request = Fields.body(body);
    String text = Fields.text("text", request.text());
    return backend.send(
        "decide",
        new Decisions.Request(
            names.serialIn(text),
            Fields.choice("decision", Decision.class, request.decision()),
            Fields.text("reason", request.reason()),
            request.note(),
            visit.supervisor(request.supervisor(), request.password()),
            Fields.given(request.step()),
            dispatcher.view(id).id()));
  }

  @POST
  @Path("{station}/remainder")
  @Needs(Right.WORK)
  @Operation(summary = "Close a job's last containers short. It needs a supervisor")
  public Reply remainder(@PathParam("station") String id, @Nullable RemainderRequest body) {
    RemainderRequest request = Fields.body(body);
    return backend.reply(
        dispatcher.send(
            id,
            new PackingStation.Remainder(
                Fields.text("job", request.job()),
                visit.supervisor(request.supervisor(), request.password()),
                Fields.text("reason", request.reason()))));
  }

  @GET
  @Path("{station}/pattern")
  @Needs(value = Right.WORK, orEnrolled = true)
  @Operation(summary = "Wait for the next test pattern to show")
  public PatternPage.Order pattern(
      @PathParam("station") String id, @QueryParam("drawn") long drawn) {
    return dispatcher.nextPattern(id, drawn);
  }

  @POST
  @Path("{station}/pattern")
  @Needs(value = Right.WORK, orEnrolled = true)
  @Operation(summary = "Confirm that a test pattern shows")
  public void shown(@PathParam("station") String id, PatternPage.@Nullable Shown body) {
    dispatcher.confirmPattern(id, Fields.body(body));
  }

  @POST
  @Path("{station}/units/{serial}/photos")
  @Consumes({"image/*", MediaType.APPLICATION_OCTET_STREAM})
  @Needs(Right.WORK)
  @Operation(summary = "Add a JPEG or PNG to a unit's record")
  public Reply photo(
      @PathParam("station") String id,
      @PathParam("serial") String serial,
      @QueryParam("name") @Nullable String name,
      byte @Nullable [] picture) {
    return backend.send(
        "attach-photo",
        new Photos.Request(
            serial,
            requireNonNullElse(Fields.given(name), "photo"),
            Fields.body(picture),
            dispatcher.view(id).id(),
            visit.operator()));
  }

  @GET
  @Path("{station}/instruction-picture")
  @Produces({"image/png", "image/jpeg"})
  @Needs(value = Right.SEE, orEnrolled = true)
  @Operation(summary = "The picture of a station's work instruction")
  public Response instruction(@PathParam("station") String id) {
    return Optional.ofNullable(dispatcher.view(id).step())
        .map(backend.line().instructions()::get)
        .map(WorkInstruction::picture)
        .map(picture -> Response.ok(picture, Pictures.mediaType(picture).orElseThrow()).build())
        .orElseThrow(() -> new Refusal("api.no-route", Message.excerpt(visit.path())));
  }
}
