package org.panelline.web;

import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.time.LocalDate;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponseSchema;
import org.jspecify.annotations.Nullable;
import org.panelline.access.Right;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.files.InputFiles;
import org.panelline.files.Json;
import org.panelline.quality.Alerts;
import org.panelline.quality.Defects;
import org.panelline.quality.Flow;
import org.panelline.quality.Period;
import org.panelline.quality.Series;
import org.panelline.quality.Verification;
import org.panelline.quality.Yield;
import org.panelline.station.RestoreNotice;
import org.panelline.trace.Seal;
import org.panelline.trace.SpecChanges;

/** Yield, charts, alerts, and whether history is intact. */
@Path("/api/v1")
@Produces(MediaType.APPLICATION_JSON)
public class QualityApi {
  private final Backend backend;
  private final Alerts alerts;
  private final Visit visit;

  QualityApi(Backend backend, Alerts alerts, Visit visit) {
    this.backend = backend;
    this.alerts = alerts;
    this.visit = visit;
  }

  @GET
  @Path("yield")
  @Needs(Right.AUDIT)
  @Operation(summary = "First-pass and final yield, and the causes of failure")
  public Yield yieldOf(@BeanParam Queries.Charts query) {
    return backend.read(
        sql ->
            Yield.of(
                sql,
                query.period(backend.setup()),
                Queries.modelName(query.model(), backend.line()),
                backend.line().zone()));
  }

  @GET
  @Path("series")
  @Needs(Right.AUDIT)
  @Operation(
      summary =
          "A measurement's histogram, capability and control chart. Write it as"
              + " final-test/contrast")
  public Series series(@BeanParam Queries.Charts query, @BeanParam Queries.Limits limits) {
    return backend.read(
        sql ->
            Series.of(
                sql,
                query.name(sql, backend.line()),
                query.scope(
                    Queries.modelName(Fields.text("model", query.model()), backend.line()),
                    query.period(backend.setup())),
                limits.limits(backend.line())));
  }

  @GET
  @Path("yield/steps")
  @Needs(Right.AUDIT)
  @Operation(summary = "The yield of each step")
  public List<Yield.OfStep> stepYields(@BeanParam Queries.Charts query) {
    return backend.read(
        sql ->
            Yield.bySteps(
                sql,
                query.period(backend.setup()),
                Queries.modelName(query.model(), backend.line()),
                backend.line().processes().steps()));
  }

  @GET
  @Path("flow")
  @Needs(Right.SEE)
  @Operation(
      summary =
          "Units an hour, queues and times at each step, in this shift or the one that is 'back'"
              + " shifts before it")
  public Flow flow(@QueryParam("back") @Nullable String back) {
    return backend.read(
        sql ->
            Flow.of(sql, backend.line(), backend.setup().clock().now(), Fields.shiftsBack(back)));
  }

  @GET
  @Path("public-key")
  @Produces(MediaType.TEXT_PLAIN)
  @Needs(Right.AUDIT)
  @Operation(summary = "The line's public key as PEM, with which a customer checks dossiers")
  public Response publicKey() {
    return PrintApi.download(
        backend.sealer().key().publicPem(), MediaType.TEXT_PLAIN, "panelline-public-key.pem");
  }

  @GET
  @Path("defects")
  @Needs(Right.AUDIT)
  @Operation(summary = "The defects that visual steps found, by kind and by place")
  public Defects defects(
      @BeanParam Queries.Charts query, @QueryParam("defect") @Nullable String defect) {
    return backend.read(
        sql ->
            Defects.of(
                sql,
                backend.line(),
                query.scope(
                    Queries.modelName(query.model(), backend.line()),
                    query.period(backend.setup())),
                Fields.orEmpty(defect)));
  }

  @GET
  @Path("spec-changes")
  @Needs(Right.AUDIT)
  @Operation(summary = "The limits that moved in a spec between two starts")
  public List<SpecChanges.Change> specChanges(@BeanParam Queries.Charts query) {
    Period period = query.period(backend.setup());
    return backend.read(
        sql ->
            SpecChanges.between(
                sql, Queries.modelName(query.model(), backend.line()), period.from(), period.to()));
  }

  @GET
  @Path("alerts")
  @Needs(Right.SEE)
  @Operation(summary = "The lots and stations that stand apart")
  public List<Alerts.Alert> alerts() {
    return alerts.current();
  }

  @POST
  @Path("notices/test")
  @Consumes(MediaType.WILDCARD)
  @Needs(Right.ADMINISTER)
  @Operation(summary = "Send a test notice to the line file's mail addresses and webhook")
  public Reply testNotice() {
    return backend.send("test-notice", visit.operator());
  }

  @GET
  @Path("seal")
  @Needs(Right.AUDIT)
  @Operation(summary = "The newest seal of history, to be kept elsewhere")
  @APIResponseSchema(Seal.class)
  public Response seal() {
    Seal seal = backend.read(Seal::newest).orElseThrow(() -> new Refusal("chain.no-seal"));
    return PrintApi.download(
        Json.write(seal) + "\n",
        MediaType.APPLICATION_JSON,
        String.join(
            "-",
            "seal",
            backend.line().name(),
            LocalDate.ofInstant(seal.at(), backend.line().zone()).toString(),
            seal.position() + ".json"));
  }

  @POST
  @Path("restore/confirmation")
  @Consumes(MediaType.WILDCARD)
  @Needs(Right.ADMINISTER)
  @Operation(summary = "Confirm that what a restore forgot has been checked")
  public Reply confirmRestore() {
    return backend.send("confirm-restore", new RestoreNotice.Confirmation(visit.operator()));
  }

  @POST
  @Path("verifications")
  @Consumes(MediaType.WILDCARD)
  @Needs(Right.AUDIT)
  @Operation(
      summary = "Check that history is unaltered. The body may hold seals that were kept elsewhere")
  public Verification verify(byte @Nullable [] seals) {
    List<Seal> given =
        seals == null || seals.length == 0
            ? List.of()
            : Seal.parse("The file", InputFiles.text(seals));
    Verification result = backend.verify(given);
    boolean unmatched = result.intact() && !given.isEmpty() && result.matched() == null;
    visit.tell(
        result.notes().stream()
            .map(Verification.Note::reason)
            .reduce(
                unmatched ? Message.of("chain.none-matched", result.verdict()) : result.verdict(),
                (before, note) -> Message.of("message.joined", before, note)),
        result.intact() && !unmatched,
        null);
    return result;
  }
}
