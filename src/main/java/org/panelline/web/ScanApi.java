package org.panelline.web;

import static java.util.Objects.requireNonNull;

import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;
import org.panelline.access.Authenticator;
import org.panelline.access.Caller;
import org.panelline.access.Right;
import org.panelline.base.Refusal;
import org.panelline.label.Label;
import org.panelline.plant.LineFile;
import org.panelline.process.Answer;
import org.panelline.station.RawScan;
import org.panelline.station.ScanLedger;
import org.panelline.station.lease.StationDispatcher;

/** Scans, and what became of them. */
@Path("/api/v1/stations")
@Consumes(MediaType.APPLICATION_JSON)
@Produces(MediaType.APPLICATION_JSON)
public class ScanApi {
  private final Backend backend;
  private final StationDispatcher dispatcher;
  private final Authenticator authenticator;
  private final ScanLedger ledger;
  private final Sandbox.Presence presence;
  private final Visit visit;

  /**
   * {@code keys} is what the key presses are on a US keyboard. Only a token may name an {@code
   * operator}. A page sends a {@code key} to ask about the scan by, and the station's {@code
   * moment}.
   */
  public record ScanRequest(
      @Schema(required = true) @Nullable String text,
      @Nullable String keys,
      @Nullable String operator,
      @Nullable String key,
      @Nullable String moment) {}

  /** What became of a scan. One that is lost was not recorded, and never will be. */
  public record Settlement(ScanLedger.State state, @Nullable Reply answer) {}

  /** Absent for a text that is no label. */
  public record LabelKind(Label.@Nullable Kind kind) {}

  ScanApi(
      Backend backend,
      StationDispatcher dispatcher,
      Authenticator authenticator,
      ScanLedger ledger,
      Sandbox.Presence presence,
      Visit visit) {
    this.backend = backend;
    this.dispatcher = dispatcher;
    this.authenticator = authenticator;
    this.ledger = ledger;
    this.presence = presence;
    this.visit = visit;
  }

  static Optional<Label> label(LineFile line, String text, @Nullable String keys) {
    try {
      return Optional.of(line.grammars().readKeys(text, Fields.orEmpty(keys)));
    } catch (Refusal noLabel) {
      return Optional.empty();
    }
  }

  @POST
  @Path("{station}/scans")
  @Needs(value = Right.WORK, orEnrolled = true)
  @Operation(summary = "Scan a label. It returns when the step has ended")
  public RestResponse<Reply> scan(@PathParam("station") String id, @Nullable ScanRequest body) {
    ScanRequest request = Fields.body(body);
    String text = Fields.text("text", request.text());
    Optional<Label> label =
        visit.byToken() ? Optional.empty() : label(backend.line(), text, request.keys());
    if (label.filter(read -> read.kind() == Label.Kind.BADGE).isPresent()) {
      return signIn(id, label.get());
    }
    visit.require(Right.WORK, id);
    RawScan scan =
        new RawScan(
            id,
            visit.operator(request.operator()),
            text,
            request.keys(),
            null,
            null,
            ticket(request.key(), request.moment()));
    // In the demo, typing a label that is on offer also brings its panel.
    Optional<Answer> brought =
        presence
            .sandbox()
            .flatMap(
                demo ->
                    label
                        .flatMap(read -> demo.offered(id, read))
                        .map(
                            offered ->
                                ledger.once(
                                    scan, () -> demo.click(id, offered, visit.operator()))));
    return RestResponse.ok(backend.reply(brought.orElseGet(() -> dispatcher.scan(scan))));
  }

  @POST
  @Path("{station}/pictures")
  @Consumes({"image/*", MediaType.APPLICATION_OCTET_STREAM})
  @Needs(Right.WORK)
  @Operation(summary = "Scan the labels in a picture")
  public Reply picture(
      @PathParam("station") String id,
      @QueryParam("operator") @Nullable String operator,
      @QueryParam("key") @Nullable String key,
      @QueryParam("moment") @Nullable String moment,
      byte @Nullable [] picture) {
    return backend.reply(
        dispatcher.scan(
            new RawScan(
                id,
                visit.operator(operator),
                null,
                null,
                Fields.body(picture),
                null,
                ticket(key, moment))));
  }

  @POST
  @Path("{station}/scans/{key}/settlement")
  @Consumes(MediaType.WILDCARD)
  @Needs(value = Right.WORK, orEnrolled = true)
  @Operation(
      summary = "Ask what became of the scan with this key. If it has not arrived, it is barred")
  public Settlement settle(@PathParam("station") String id, @PathParam("key") String key) {
    ScanLedger.Fate fate = dispatcher.fate(id, key);
    return new Settlement(
        fate.state(), fate.answer() == null ? null : backend.described(fate.answer().answer()));
  }

  @POST
  @Path("{station}/label-kind")
  @Needs(Right.WORK)
  @Operation(summary = "Tell what kind of label a text is. Nothing is done, logged or shown")
  public LabelKind kind(@PathParam("station") String id, @Nullable ScanRequest body) {
    ScanRequest request = Fields.body(body);
    return new LabelKind(
        label(backend.line(), Fields.text("text", request.text()), request.keys())
            .map(Label::kind)
            .orElse(null));
  }

  /**
   * Its key is not kept: if the answer is lost, so is the cookie, and the badge must come again.
   */
  private RestResponse<Reply> signIn(String station, Label badge) {
    if (!visit.enrolledAt(station)) {
      throw new Refusal("access.not-enrolled");
    }
    Caller next = authenticator.badge(badge.field("id"), station);
    return RestResponse.ResponseBuilder.ok(
            backend.reply(dispatcher.scan(RawScan.ofText(station, next.name(), badge.text()))))
        .cookie(
            visit.signIn(next), visit.terminalCookie(requireNonNull(visit.cookie(Visit.TERMINAL))))
        .build();
  }

  private RawScan.Ticket ticket(@Nullable String key, @Nullable String moment) {
    return new RawScan.Ticket(key, moment, !visit.byToken());
  }
}
