package org.panelline.web;

import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.jspecify.annotations.Nullable;
import org.panelline.access.Right;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.label.picture.Pictures;
import org.panelline.plant.WorkInstruction;
import org.panelline.process.Photos;
import org.panelline.quality.UncountedResult;
import org.panelline.station.lease.StationDispatcher;
import org.panelline.step.tester.Tester;
import org.panelline.store.Page;
import org.panelline.trace.Attachments;
import static java.util.Objects.requireNonNullElse;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
/** What the plant's own steps bring beside scans: testers' results, photos and work instructions. */
@Path("/api/v1")
@Produces(MediaType.APPLICATION_JSON)
public class StepApi {
  private final Backend backend;
  private final StationDispatcher dispatcher;
  private final Visit visit;

  /** Our own form of a result. An {@code id} or a time tells a second test from one that is sent again. */
  public record TesterResult(@Schema(required = true) String serial, @Nullable String step, @Schema(required = true, enumeration = {"pass", "fail", "error", "aborted"}) String outcome, @Nullable List<TesterReading> measurements, @Nullable String id, @Nullable String at, @Nullable String tester) {}

  /** A {@code unit} must be that of its limit. */
  public record TesterReading(@Schema(required = true) String name, @Nullable Double value, @Nullable String unit) {}

  StepApi(Backend backend, StationDispatcher dispatcher, Visit visit) { this.backend = backend; this.dispatcher = dispatcher; this.visit = visit; }

  @POST @Path("results") @Consumes(MediaType.WILDCARD) @Needs(Right.REPORT)
  @Operation(summary = "Send a tester's results: our JSON, OpenHTF's record, or a table")
  @RequestBody(content = {@Content(mediaType = MediaType.APPLICATION_JSON, schema = @Schema(implementation = TesterResult.class)), @Content(mediaType = "text/csv")})
  public Reply result(@QueryParam("step") @Nullable String step, byte @Nullable [] body) {
    return backend.send("tester-results", new Tester.Sent("", Fields.orEmpty(step), Fields.body(body), visit.operator()));
  }

  @GET @Path("uncounted-results") @Needs(Right.AUDIT)
  @Operation(summary = "The testers' results that were kept and do not count, newest first")
  public Page<UncountedResult> uncounted(@BeanParam Queries.Paging paging) {
    return backend.read(sql -> UncountedResult.all(sql, paging.request()));
  }

  @POST @Path("stations/{station}/units/{serial}/photos") @Consumes({"image/*", MediaType.APPLICATION_OCTET_STREAM}) @Needs(Right.WORK)
  @Operation(summary = "Add a JPEG or PNG to a unit's record")
  public Reply photo(@PathParam("station") String id, @PathParam("serial") String serial, @QueryParam("name") @Nullable String name, byte @Nullable [] picture) {
    return backend.send("attach-photo", new Photos.Request(serial, requireNonNullElse(Fields.given(name), "photo"), Fields.body(picture), dispatcher.view(id).id(), visit.operator()));
  }

  @GET @Path("files/{digest}") @Produces(MediaType.WILDCARD) @Needs(Right.SEE)
  @Operation(summary = "A photo, or a tester's original, that a record names")
  public Response file(@PathParam("digest") String digest, @QueryParam("name") @Nullable String name) {
    byte[] bytes = backend.read(sql -> Attachments.find(sql, digest)).orElseThrow(() -> new Refusal("trace.no-file", Message.excerpt(digest)));
    return Pictures.mediaType(bytes).map(type -> Response.ok(bytes, type).build())
        .orElseGet(() -> PrintApi.download(bytes, MediaType.APPLICATION_OCTET_STREAM, requireNonNullElse(Fields.given(name), "result.txt")));
  }

  @GET @Path("stations/{station}/instruction-picture") @Produces({"image/png", "image/jpeg"}) @Needs(value = Right.SEE, orEnrolled = true)
  @Operation(summary = "The picture of a station's work instruction")
  public Response instruction(@PathParam("station") String id) {
    return Optional.ofNullable(dispatcher.view(id).step()).map(backend.line().instructions()::get).map(WorkInstruction::picture)
        .map(picture -> Response.ok(picture, Pictures.mediaType(picture).orElseThrow()).build())
        .orElseThrow(() -> new Refusal("api.no-route", Message.excerpt(visit.path())));
  }
}
