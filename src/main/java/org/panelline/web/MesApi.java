package org.panelline.web;

import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.jspecify.annotations.Nullable;
import org.panelline.access.Right;
import org.panelline.base.FreeText;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.files.InputFiles;
import org.panelline.files.Json;
import org.panelline.mes.jobs.JobInbox;
import org.panelline.mes.jobs.KeptMappings;
import org.panelline.mes.jobs.Receipt;
import org.panelline.mes.messages.Backlog;
import org.panelline.mes.messages.Outbox;
import org.panelline.mes.messages.ParkedMessages;
import org.panelline.mes.transport.Document;
import org.panelline.process.JobChanges;
import org.panelline.quality.JobSummary;
import org.panelline.station.LineGateway;
import org.panelline.store.Page;

/** Jobs in, and messages out. */
@Path("/api/v1")
@Produces(MediaType.APPLICATION_JSON)
public class MesApi {
  private final Backend backend;
  private final LineGateway gateway;
  private final JobInbox inbox;
  private final KeptMappings mappings;
  private final ParkedMessages parked;
  private final Visit visit;

  /** A message, with its text as it is sent. */
  public record MessageDetails(Backlog.Item message, Document document) {}

  /** With a {@code document}, that is sent in the message's place, under a new ID. */
  public record ResendRequest(@Nullable String document) {}

  /** Why the message is given up. */
  public record DismissRequest(@Schema(required = true) @Nullable String reason) {}

  MesApi(
      Backend backend,
      LineGateway gateway,
      JobInbox inbox,
      KeptMappings mappings,
      ParkedMessages parked,
      Visit visit) {
    this.mappings = mappings;
    this.backend = backend;
    this.gateway = gateway;
    this.inbox = inbox;
    this.parked = parked;
    this.visit = visit;
  }

  @GET
  @Path("jobs")
  @Needs(Right.SEE)
  @Operation(summary = "The jobs, with their progress")
  public Page<JobSummary> jobs(@BeanParam Queries.Paging paging) {
    return backend.read(sql -> JobSummary.all(sql, paging.request()));
  }

  @POST
  @Path("jobs")
  @Consumes(MediaType.WILDCARD)
  @Produces(MediaType.WILDCARD)
  @Needs(Right.DISPATCH)
  @Operation(
      summary =
          "Send a job file as the body. B2MML is answered with a ConfirmBOD, unless Accept asks for"
              + " JSON")
  @APIResponse(
      responseCode = "200",
      description = "What became of each job",
      content = {
        @Content(
            mediaType = MediaType.APPLICATION_JSON,
            schema = @Schema(implementation = Receipt.class)),
        @Content(
            mediaType = MediaType.APPLICATION_XML,
            schema = @Schema(implementation = String.class, description = "A ConfirmBOD"))
      })
  @APIResponse(
      responseCode = "422",
      description = "No job was taken. The problem also has the receipt's jobs",
      content = {
        @Content(mediaType = ProblemDetails.MEDIA_TYPE, schema = @Schema(ref = "Problem")),
        @Content(
            mediaType = MediaType.APPLICATION_XML,
            schema = @Schema(implementation = String.class, description = "A ConfirmBOD"))
      })
  public Response push(
      @QueryParam("name") @Nullable String name,
      @QueryParam("encoding") @Nullable String encoding,
      @QueryParam("mapping") @Nullable String mapping,
      @QueryParam("keep") @DefaultValue("false") boolean keep,
      byte @Nullable [] file) {
    if (visit.header("Content-Type").startsWith("multipart/")) {
      throw new Refusal("api.malformed", "a form; send the file itself as the body");
    }
    JobInbox.Taken taken =
        gateway.ask(
            "take-jobs",
            new JobInbox.Offer(
                Fields.orEmpty(name).isEmpty() ? "The pushed file" : FreeText.of("name", name, 200),
                visit.operator(),
                Fields.body(file),
                Fields.orEmpty(encoding).isEmpty()
                    ? Document.codePage(visit.header("Content-Type"))
                    : InputFiles.charset(Fields.orEmpty(encoding)),
                mapping == null ? null : KeptMappings.parse(mapping)),
            JobInbox.Taken.class);
    boolean json =
        visit.header("Accept").startsWith(MediaType.APPLICATION_JSON)
            || taken.answer().type().equals(MediaType.APPLICATION_JSON);
    List<Receipt.Line> refused = taken.receipt().refused();
    int status = !refused.isEmpty() && refused.size() == taken.receipt().jobs().size() ? 422 : 200;
    tell(taken.receipt());
    if (keep && mapping != null && status == 200 && !taken.reading().signature().isEmpty()) {
      mappings.keep(taken.reading(), mapping, visit.operator());
    }
    if (json && status == 422) {
      Map<String, Object> problem =
          Json.readMap(
              Json.write(
                  new ProblemDetails(
                      "about:blank",
                      "Unprocessable Entity",
                      status,
                      String.valueOf(refused.get(0).message()),
                      String.valueOf(refused.get(0).code()))));
      problem.put("jobs", refused);
      return Response.status(status)
          .type(ProblemDetails.MEDIA_TYPE)
          .entity(Json.write(problem))
          .build();
    }
    return Response.status(status)
        .type(json ? MediaType.APPLICATION_JSON : "application/xml;charset=UTF-8")
        .entity(json ? Json.pretty(taken.receipt()) : taken.answer().text())
        .build();
  }

  private void tell(Receipt receipt) {
    Message counts =
        Message.of(
            "page.jobs-taken",
            Stream.of(JobChanges.Effect.values())
                .map(
                    effect -> receipt.jobs().stream().filter(job -> job.effect() == effect).count())
                .toArray());
    visit.tell(
        receipt.refused().stream()
            .findFirst()
            .map(first -> Message.of("message.joined", counts, first.reason()))
            .orElse(counts),
        receipt.refused().isEmpty() && !receipt.jobs().isEmpty(),
        null);
  }

  @GET
  @Path("refused-jobs")
  @Needs(Right.AUDIT)
  @Operation(summary = "The jobs that were refused, newest first")
  public Page<Backlog.RefusedJob> refused(@BeanParam Queries.Paging paging) {
    return backend.read(sql -> Backlog.refusedJobs(sql, paging.request()));
  }

  @DELETE
  @Path("refused-jobs/{number}")
  @Needs(Right.DISPATCH)
  @Operation(summary = "Take a refusal off the list")
  public void forget(@PathParam("number") long number) {
    inbox.forgetRefusal(number);
    visit.tell(Message.of("page.refusal-cleared"));
  }

  @GET
  @Path("job-mappings")
  @Needs(Right.AUDIT)
  @Operation(summary = "The mappings that were kept with a job file, newest first")
  public List<KeptMappings.Kept> mappings() {
    return backend.read(KeptMappings::all);
  }

  @DELETE
  @Path("job-mappings/{signature}")
  @Needs(Right.DISPATCH)
  @Operation(summary = "Forget a kept mapping")
  public void forgetMapping(@PathParam("signature") String signature) {
    mappings.forget(FreeText.of("signature", signature, 64));
    visit.tell(Message.of("page.mapping-forgotten"));
  }

  @GET
  @Path("backlog")
  @Needs(Right.SEE)
  @Operation(summary = "What each receiver has not taken yet")
  public List<Backlog> backlog() {
    return backend.read(sql -> Backlog.of(sql, backend.setup()));
  }

  @POST
  @Path("backlog/{receiver}/resume")
  @Consumes(MediaType.WILDCARD)
  @Needs(Right.DISPATCH)
  @Operation(summary = "End a pause that a receiver has asked for, and send now")
  public Reply resume(@PathParam("receiver") String receiver) {
    return backend.send("resume-sending", new ParkedMessages.Resumption(receiver));
  }

  @GET
  @Path("messages")
  @Needs(Right.AUDIT)
  @Operation(summary = "The messages in one state, oldest first")
  public Page<Backlog.Item> messages(
      @QueryParam("state") @DefaultValue("rejected") String state,
      @BeanParam Queries.Paging paging) {
    return backend.read(
        sql ->
            Backlog.messages(
                sql, Fields.choice("state", Outbox.State.class, state), paging.request()));
  }

  @GET
  @Path("messages/{id}")
  @Needs(Right.AUDIT)
  @Operation(summary = "A message, with its document")
  public MessageDetails message(@PathParam("id") String id) {
    return new MessageDetails(
        backend.read(sql -> Backlog.message(sql, Fields.messageId(id))),
        parked.document(Fields.messageId(id)));
  }

  @POST
  @Path("messages/{id}/resend")
  @Consumes(MediaType.APPLICATION_JSON)
  @Needs(Right.DISPATCH)
  @Operation(summary = "Send a message again, as it is or mended")
  public Reply resend(@PathParam("id") String id, @Nullable ResendRequest body) {
    return backend.send(
        "resend",
        new ParkedMessages.Resend(
            Fields.messageId(id), body == null ? null : body.document(), visit.operator()));
  }

  @POST
  @Path("messages/{id}/dismiss")
  @Consumes(MediaType.APPLICATION_JSON)
  @Needs(Right.DISPATCH)
  @Operation(summary = "Give a message up")
  public Reply dismiss(@PathParam("id") String id, @Nullable DismissRequest body) {
    return backend.send(
        "dismiss",
        new ParkedMessages.Dismissal(
            Fields.messageId(id),
            Fields.text("reason", Fields.body(body).reason()),
            visit.operator()));
  }
}
