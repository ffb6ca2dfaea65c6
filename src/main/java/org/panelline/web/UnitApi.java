package org.panelline.web;

import com.fasterxml.jackson.databind.JsonNode;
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
import jakarta.ws.rs.core.StreamingOutput;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.jspecify.annotations.Nullable;
import org.panelline.access.Right;
import org.panelline.base.Fault;
import org.panelline.base.Headway;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.process.Decisions;
import org.panelline.process.HoldRule;
import org.panelline.process.Holds;
import org.panelline.quality.Certificates;
import org.panelline.quality.Exports;
import org.panelline.quality.HoldList;
import org.panelline.quality.OutsideLimits;
import org.panelline.quality.Period;
import org.panelline.quality.Selection;
import org.panelline.quality.Table;
import org.panelline.quality.Trace;
import org.panelline.quality.Traces;
import org.panelline.quality.UnitFinder;
import org.panelline.step.aging.AgingCurve;
import org.panelline.store.Page;
import org.panelline.trace.Decision;
import org.panelline.trace.KeptSpecs;
import org.panelline.trace.Stamp;

/** Finding units, and deciding about them. */
@Path("/api/v1")
@Consumes(MediaType.APPLICATION_JSON)
@Produces(MediaType.APPLICATION_JSON)
public class UnitApi {
  /** Each download keeps a connection to the database, and the line must have some left. */
  private static final int EXPORTS_AT_ONCE = 4;

  private final Semaphore exporting = new Semaphore(EXPORTS_AT_ONCE);
  private final Backend backend;
  private final Visit visit;

  /** {@code reason} is one of the line file's codes. */
  public record DecisionRequest(
      @Schema(required = true) @Nullable String serial,
      @Schema(
              required = true,
              enumeration = {
                "retest", "repair", "scrap", "hold", "release", "fail", "void", "return"
              })
          @Nullable String decision,
      @Schema(required = true) @Nullable String reason,
      @Nullable String note,
      @Nullable String operator,
      @Schema(description = "Where a retest or repair starts") @Nullable String step) {}

  /**
   * The units are those of a recall, those in a job or container, or listed. All but a list also
   * cover later units.
   */
  public record HoldRequest(
      @Nullable String lot,
      @Nullable String supplierCarton,
      @Nullable String equipment,
      @Nullable String part,
      @Nullable String label,
      @Nullable String from,
      @Nullable String to,
      @Nullable String id,
      @Nullable List<@Nullable String> serials,
      @Schema(required = true) @Nullable String reason,
      @Nullable String note) {}

  /** With a {@code serial}, only that unit is released. */
  public record ReleaseRequest(
      @Nullable String serial,
      @Schema(required = true) @Nullable String reason,
      @Nullable String note) {}

  UnitApi(Backend backend, Visit visit) {
    this.backend = backend;
    this.visit = visit;
  }

  @GET
  @Path("trace")
  @Needs(Right.SEE)
  @Operation(summary = "The history of a serial, carton, pallet, load or job")
  @APIResponse(
      responseCode = "200",
      description = "OK",
      content = @Content(schema = @Schema(anyOf = {Trace.OfUnit.class, Trace.OfGroup.class})))
  public Trace trace(@QueryParam("id") @Nullable String id) {
    return backend.trace(id);
  }

  @GET
  @Path("aging-curves/{entry}")
  @Needs(Right.SEE)
  @Operation(summary = "The samples of an aging result")
  public List<AgingCurve.Point> curve(@PathParam("entry") long entry) {
    return backend.read(sql -> new Traces(sql).curve(entry));
  }

  @GET
  @Path("specs/{model}/{digest}")
  @Needs(Right.SEE)
  @Operation(summary = "The spec that a result names, as it was then")
  public JsonNode spec(@PathParam("model") String model, @PathParam("digest") String digest) {
    return backend
        .read(sql -> KeptSpecs.find(sql, Fields.orEmpty(model), Fields.orEmpty(digest)))
        .orElseThrow(
            () -> new Refusal("trace.no-spec", Message.excerpt(model), Message.excerpt(digest)));
  }

  @GET
  @Path("units")
  @Needs(Right.AUDIT)
  @Operation(
      summary =
          "Search for units, or recall them by lot, supplier carton, equipment, part or label")
  public Page<UnitFinder.Found> units(
      @BeanParam Queries.Units query, @BeanParam Queries.Paging paging) {
    return backend.read(
        sql -> new UnitFinder(sql, query.selection(backend.line())).page(paging.request()));
  }

  @GET
  @Path("outside-limits")
  @Needs(Right.SEE)
  @Operation(summary = "A job's good units whose readings would fail today's limits")
  public List<OutsideLimits.Reading> outsideLimits(@QueryParam("job") @Nullable String job) {
    if (!(backend.trace(job) instanceof Trace.OfGroup group) || !group.kind().equals("job")) {
      throw new Refusal("job.unknown", Message.excerpt(Fields.orEmpty(job)));
    }
    return backend.read(sql -> OutsideLimits.of(sql, backend.line().catalog(), group));
  }

  @GET
  @Path("places")
  @Needs(Right.AUDIT)
  @Operation(summary = "The pallets that the units of a search or recall are on")
  public List<UnitFinder.Place> places(@BeanParam Queries.Units query) {
    return backend.read(sql -> new UnitFinder(sql, query.selection(backend.line())).places());
  }

  @GET
  @Path("recipients")
  @Needs(Right.AUDIT)
  @Operation(summary = "The customers that have the units of a search or recall, by shipment")
  public List<UnitFinder.Recipient> recipients(@BeanParam Queries.Units query) {
    return backend.read(
        sql ->
            new UnitFinder(sql, query.selection(backend.line()))
                .recipients(backend.line().customers()));
  }

  @GET
  @Path("exports/{table}.{format}")
  @Produces(MediaType.WILDCARD)
  @Needs(Right.AUDIT)
  @Operation(
      summary =
          "A search or recall as units, readings or customers, or the holds, in csv or xlsx. With"
              + " columns=all it has every column")
  public Response export(
      @PathParam("table") String table,
      @PathParam("format") String format,
      @QueryParam("columns") @Nullable String columns,
      @BeanParam Queries.Units query) {
    Exports what = Fields.choice("table", Exports.class, table);
    Table.Format form = Fields.choice("format", Table.Format.class, format);
    if (!Fields.orEmpty(columns).matches("|all")) {
      throw new Refusal(
          "api.not-choice", "columns", Message.excerpt(Fields.orEmpty(columns)), "all");
    }
    Exports.Request request =
        new Exports.Request(
            query.selection(backend.line()),
            !Fields.orEmpty(columns).isEmpty(),
            form,
            backend.line().zone(),
            backend.line().customers());
    if (exporting.availablePermits() == 0) {
      throw new Fault("api.exports-busy", EXPORTS_AT_ONCE);
    }
    StreamingOutput stream =
        out -> {
          exporting.acquireUninterruptibly();
          try (Headway ignored = Headway.shown()) {
            Headway.stage(Message.of("headway.exporting", what.key() + "." + form.key()), 0);
            backend.read(
                sql -> {
                  try {
                    what.write(sql, request, out);
                  } catch (IOException e) {
                    throw new UncheckedIOException(e);
                  }
                  return what;
                });
          } finally {
            exporting.release();
          }
        };
    return PrintApi.download(stream, form.mediaType(), what.key() + "." + form.key());
  }

  @GET
  @Path("certificates")
  @Produces("application/pdf")
  @Needs(Right.AUDIT)
  @Operation(summary = "The test certificate of a unit or a load. Its language is en or zh")
  public Response certificate(
      @QueryParam("id") @Nullable String id, @QueryParam("language") @Nullable String language) {
    return PrintApi.download(
        backend.read(
            sql ->
                new Certificates(sql, backend.line(), backend.sealer(), Fields.language(language))
                    .pdf(Fields.orEmpty(id), visit.operator(), backend.setup().clock().now())),
        "application/pdf",
        "certificate-" + id + ".pdf");
  }

  @POST
  @Path("decisions")
  @Needs(Right.SUPERVISE)
  @Operation(summary = "Decide about one unit, or release a carton that failed the scale")
  public Reply decide(@Nullable DecisionRequest body) {
    DecisionRequest request = Fields.body(body);
    Decision decision = Fields.choice("decision", Decision.class, request.decision());
    return backend.send(
        "decide",
        new Decisions.Request(
            Fields.text("serial", request.serial()),
            decision,
            Fields.text("reason", request.reason()),
            request.note(),
            visit.operator(request.operator()),
            Fields.given(request.step()),
            Stamp.OFFICE));
  }

  @GET
  @Path("holds")
  @Needs(Right.AUDIT)
  @Operation(summary = "The holds, newest first")
  public Page<HoldList.Hold> holds(@BeanParam Queries.Paging paging) {
    return backend.read(sql -> HoldList.all(sql, paging.request()));
  }

  @POST
  @Path("holds")
  @Needs(Right.HOLD)
  @Operation(summary = "Put units on hold: a recall's, a job's or container's, or listed ones")
  public Reply hold(@Nullable HoldRequest body) {
    HoldRequest request = Fields.body(body);
    List<String> serials;
    String scope;
    HoldRule rule = null;
    if (request.serials() != null) {
      serials = request.serials().stream().map(Fields::orEmpty).toList();
      scope = serials.size() == 1 ? "unit " + serials.get(0) : "listed units";
    } else if (request.id() != null) {
      Trace trace = backend.trace(request.id());
      serials =
          trace instanceof Trace.OfGroup group
              ? group.units()
              : List.of(((Trace.OfUnit) trace).serial());
      scope =
          trace instanceof Trace.OfGroup group
              ? group.kind() + " " + group.id()
              : "unit " + serials.get(0);
      if (trace instanceof Trace.OfGroup group && !group.kind().equals("shipment")) {
        rule =
            HoldRule.of(
                group.kind().equals("job") ? HoldRule.Kind.JOB : HoldRule.Kind.CONTAINER,
                group.id());
      }
    } else {
      Selection.Recall recall =
          Selection.Recall.ofOne(
              Queries.recallNames(
                  request.lot(),
                  request.supplierCarton(),
                  request.equipment(),
                  request.part(),
                  request.label()),
              Period.covering(request.from(), request.to(), backend.line().zone()));
      serials = backend.read(sql -> new UnitFinder(sql, recall).serials(Holds.MOST_UNITS + 1));
      scope = recall.describe();
      rule = recall.rule();
    }
    return backend.send(
        "hold",
        new Holds.Placing(
            serials,
            scope,
            Fields.text("reason", request.reason()),
            request.note(),
            visit.operator(),
            rule));
  }

  @POST
  @Path("holds/{hold}/release")
  @Needs(Right.SUPERVISE)
  @Operation(summary = "Release a hold, or one of its units")
  public Reply release(@PathParam("hold") String hold, @Nullable ReleaseRequest body) {
    ReleaseRequest request = Fields.body(body);
    return backend.send(
        "release",
        new Holds.Release(
            hold,
            request.serial() == null ? null : Fields.orEmpty(request.serial()),
            Fields.text("reason", request.reason()),
            request.note(),
            visit.operator()));
  }
}
