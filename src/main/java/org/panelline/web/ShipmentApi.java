package org.panelline.web;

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
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;
import org.panelline.access.Right;
import org.panelline.base.Keyed;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.quality.ShipmentDocuments;
import org.panelline.quality.ShipmentTables;
import org.panelline.quality.ShipmentView;
import org.panelline.quality.Table;
import org.panelline.quality.dossier.Dossiers;
import org.panelline.step.shipping.ShipmentLists;
import org.panelline.step.shipping.Shipping;
import org.panelline.store.Page;

/** Shipments, and loads that leave by themselves. */
@Path("/api/v1")
@Consumes(MediaType.APPLICATION_JSON)
@Produces(MediaType.APPLICATION_JSON)
public class ShipmentApi {
  private final Backend backend;
  private final Visit visit;

  /**
   * A pallet is named by its ID, SSCC or pre-printed number. With a supervisor's {@code reason},
   * one may go without the rest of its load.
   */
  public record ShipmentRequest(
      @Schema(required = true) @Nullable String customer,
      @Nullable String reference,
      @Schema(required = true) @Nullable List<@Nullable String> pallets,
      @Nullable String reason) {}

  /** {@code reason} is as for a new shipment. */
  public record PalletsRequest(
      @Nullable List<@Nullable String> add,
      @Nullable List<@Nullable String> remove,
      @Nullable String reason) {}

  /** Why a shipment will not leave. */
  public record CancelRequest(@Schema(required = true) @Nullable String reason) {}

  /** {@code reference} is the plant's own, such as a delivery note's number. */
  public record ShipRequest(@Nullable String reference) {}

  ShipmentApi(Backend backend, Visit visit) {
    this.backend = backend;
    this.visit = visit;
  }

  @GET
  @Path("shipments")
  @Needs(Right.SEE)
  @Operation(summary = "The shipments, newest first")
  public Page<ShipmentView.Summary> shipments(@BeanParam Queries.Paging paging) {
    return backend.read(sql -> ShipmentView.all(sql, paging.request()));
  }

  @POST
  @Path("shipments")
  @Needs(Right.DISPATCH)
  @Operation(summary = "Make a shipment of closed pallets, for one customer")
  public Reply create(@Nullable ShipmentRequest body) {
    ShipmentRequest request = Fields.body(body);
    return backend.send(
        "make-shipment",
        new ShipmentLists.Creation(
            Fields.text("customer", request.customer()),
            request.reference(),
            names(Fields.required("pallets", request.pallets())),
            leave(request.reason()),
            visit.operator()));
  }

  @GET
  @Path("shipments/{id}")
  @Needs(Right.SEE)
  @Operation(summary = "A shipment, with its pallets")
  public ShipmentView shipment(@PathParam("id") String id) {
    return backend.read(sql -> ShipmentView.of(sql, backend.line(), Fields.orEmpty(id)));
  }

  @POST
  @Path("shipments/{id}/pallets")
  @Needs(Right.DISPATCH)
  @Operation(summary = "Put pallets on a shipment's list, or take them off")
  public Reply change(@PathParam("id") String id, @Nullable PalletsRequest body) {
    PalletsRequest request = Fields.body(body);
    return backend.send(
        "change-shipment",
        new ShipmentLists.Change(
            Fields.orEmpty(id),
            names(request.add()),
            names(request.remove()),
            leave(request.reason()),
            visit.operator()));
  }

  @POST
  @Path("shipments/{id}/cancel")
  @Needs(Right.DISPATCH)
  @Operation(summary = "Cancel a shipment that has not left, which frees its pallets")
  public Reply cancel(@PathParam("id") String id, @Nullable CancelRequest body) {
    return backend.send(
        "cancel-shipment",
        new ShipmentLists.Cancellation(
            Fields.orEmpty(id),
            Fields.text("reason", Fields.body(body).reason()),
            visit.operator()));
  }

  @POST
  @Path("shipments/{id}/ship")
  @Needs(Right.DISPATCH)
  @Operation(
      summary =
          "Record that a shipment has left. A hold, or a pallet that is not aboard, refuses this")
  public Reply leave(@PathParam("id") String id, @Nullable ShipRequest body) {
    return backend.send(
        "ship-shipment",
        new Shipping.Departure(
            Fields.orEmpty(id), body == null ? null : body.reference(), visit.operator()));
  }

  @POST
  @Path("shipments/{id}/reference")
  @Needs(Right.DISPATCH)
  @Operation(summary = "Correct a shipment's reference")
  public Reply correct(@PathParam("id") String id, @Nullable ShipRequest body) {
    return backend.send(
        "correct-reference",
        new Shipping.Correction(
            Fields.orEmpty(id),
            Fields.text("reference", Fields.body(body).reference()),
            visit.operator()));
  }

  @GET
  @Path("shipments/{id}/{document}.{format}")
  @Produces(MediaType.WILDCARD)
  @Needs(Right.SEE)
  @Operation(
      summary =
          "A shipment's delivery-note or packing-list, as pdf, xlsx or csv. A PDF's language is en"
              + " or zh")
  public Response document(
      @PathParam("id") String id,
      @PathParam("document") String document,
      @PathParam("format") String format,
      @QueryParam("language") @Nullable String language) {
    ShipmentDocuments.Kind kind = Fields.choice("document", ShipmentDocuments.Kind.class, document);
    Table.Format table =
        format.equals("pdf")
            ? null
            : Keyed.find(Table.Format.class, format)
                .orElseThrow(
                    () ->
                        new Refusal(
                            "api.not-choice", "format", Message.excerpt(format), "pdf, xlsx, csv"));
    return backend.read(
        sql -> {
          ShipmentView shipment = ShipmentView.of(sql, backend.line(), Fields.orEmpty(id));
          if (shipment.pallets().isEmpty()) {
            throw new Refusal("ship.ended", shipment.id(), shipment.state());
          }
          return PrintApi.download(
              table == null
                  ? new ShipmentDocuments(sql, backend.line(), shipment, Fields.language(language))
                      .pdf(kind)
                  : new ShipmentTables(sql, backend.line(), shipment).write(kind, table),
              table == null ? "application/pdf" : table.mediaType(),
              kind.key() + "-" + shipment.id() + "." + format);
        });
  }

  @GET
  @Path("dossiers")
  @Produces("application/zip")
  @Needs(Right.AUDIT)
  @Operation(
      summary =
          "The evidence for a load or a shipment, which 'verify --dossier' checks. Its language is"
              + " en or zh")
  public Response dossier(
      @QueryParam("id") @Nullable String id, @QueryParam("language") @Nullable String language) {
    Dossiers.Request request =
        new Dossiers.Request(
            Fields.orEmpty(id),
            visit.operator(),
            backend.setup().clock().now(),
            Fields.language(language));
    backend.sealer().seal();
    return PrintApi.download(
        backend.read(sql -> new Dossiers(sql, backend.line(), backend.sealer()).zip(request)),
        "application/zip",
        "dossier-" + request.id() + ".zip");
  }

  @POST
  @Path("loads/{load}/ship")
  @Needs(Right.DISPATCH)
  @Operation(summary = "Record that a load has left by itself. A hold refuses this")
  public Reply ship(@PathParam("load") String load, @Nullable ShipRequest body) {
    return backend.send(
        "ship",
        new Shipping.Request(load, body == null ? null : body.reference(), visit.operator()));
  }

  @POST
  @Path("loads/{load}/reference")
  @Needs(Right.DISPATCH)
  @Operation(summary = "Correct the reference of a load that has left by itself")
  public Reply correctLoad(@PathParam("load") String load, @Nullable ShipRequest body) {
    return correct(load, body);
  }

  private ShipmentLists.@Nullable Leave leave(@Nullable String reason) {
    String given = Fields.given(reason);
    if (given != null && !visit.caller().may(Right.SUPERVISE)) {
      throw new Refusal("access.forbidden", visit.caller().name(), visit.caller().role().key());
    }
    return given == null ? null : new ShipmentLists.Leave(visit.operator(), given);
  }

  /** A form sends an empty text for a field that was left alone. */
  private static List<String> names(@Nullable List<@Nullable String> given) {
    return given == null
        ? List.of()
        : given.stream().map(Fields::orEmpty).filter(name -> !name.isEmpty()).toList();
  }
}
