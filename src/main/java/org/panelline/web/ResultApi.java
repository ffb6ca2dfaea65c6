package org.panelline.web;

import static java.util.Objects.requireNonNullElse;

import jakarta.ws.rs.BeanParam;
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
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.jspecify.annotations.Nullable;
import org.panelline.access.Right;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.label.picture.Pictures;
import org.panelline.quality.UncountedResult;
import org.panelline.step.tester.Tester;
import org.panelline.store.Page;
import org.panelline.trace.Attachments;

/** Testers' results, and the files that records name. */
@Path("/api/v1")
@Produces(MediaType.APPLICATION_JSON)
public class ResultApi {
  private final Backend backend;

  private final Visit visit;

  /**
   * Our own form of a result. An {@code id} or a time tells a second test from one that is sent
   * again.
   */
  public record TesterResult(
      @Schema(required = true) String serial,
      @Nullable String step,
      @Schema(
              required = true,
              enumeration = {"pass", "fail", "error", "aborted"})
          String outcome,
      @Nullable List<TesterReading> measurements,
      @Nullable String id,
      @Nullable String at,
      @Nullable String tester) {}

  /** A {@code unit} must be that of its limit. */
  public record TesterReading(
      @Schema(required = true) String name, @Nullable Double value, @Nullable String unit) {}

  ResultApi(Backend backend, Visit visit) {
    this.backend = backend;

    this.visit = visit;
  }

  @POST
  @Path("results")
  @Consumes(MediaType.WILDCARD)
  @Needs(Right.REPORT)
  @Operation(summary = "Send a tester's results: our JSON, OpenHTF's record, or a table")
  @RequestBody(
      content = {
        @Content(
            mediaType = MediaType.APPLICATION_JSON,
            schema = @Schema(implementation = TesterResult.class)),
        @Content(mediaType = "text/csv")
      })
  public Reply result(@QueryParam("step") @Nullable String step, byte @Nullable [] body) {
    return backend.send(
        "tester-results",
        new Tester.Sent("", Fields.orEmpty(step), Fields.body(body), visit.operator()));
  }

  @GET
  @Path("uncounted-results")
  @Needs(Right.AUDIT)
  @Operation(summary = "The testers' results that were kept and do not count, newest first")
  public Page<UncountedResult> uncounted(@BeanParam Queries.Paging paging) {
    return backend.read(sql -> UncountedResult.all(sql, paging.request()));
  }

  @GET
  @Path("files/{digest}")
  @Produces(MediaType.WILDCARD)
  @Needs(Right.SEE)
  @Operation(summary = "A photo, or a tester's original, that a record names")
  public Response file(
      @PathParam("digest") String digest, @QueryParam("name") @Nullable String name) {
    byte[] bytes =
        backend
            .read(sql -> Attachments.find(sql, digest))
            .orElseThrow(() -> new Refusal("trace.no-file", Message.excerpt(digest)));
    return Pictures.mediaType(bytes)
        .map(type -> Response.ok(bytes, type).build())
        .orElseGet(
            () ->
                PrintApi.download(
                    bytes,
                    MediaType.APPLICATION_OCTET_STREAM,
                    requireNonNullElse(Fields.given(name), "original")));
  }
}
