package org.panelline.web;

import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.jspecify.annotations.Nullable;
import org.panelline.access.Right;
import org.panelline.base.FreeText;
import org.panelline.base.Refusal;
import org.panelline.station.SecondNames;
import org.panelline.station.lease.StationDispatcher;
import org.panelline.station.print.Printing;

/** Labels and packing lists. It is a POST because each print of a container's label is recorded. */
@Path("/api/v1/prints")
public class PrintApi {
  private final Backend backend;
  private final Printing printing;
  private final StationDispatcher dispatcher;
  private final Visit visit;
  private final SecondNames names;

  /** A reprint needs a {@code reason}. */
  public record PrintRequest(
      @Schema(
              required = true,
              enumeration = {"label", "packing-list", "slots", "badge"})
          @Nullable String what,
      @Schema(required = true) @Nullable String id,
      @Nullable String station,
      @Nullable String reason) {}

  PrintApi(
      Backend backend,
      Printing printing,
      StationDispatcher dispatcher,
      Visit visit,
      SecondNames names) {
    this.names = names;
    this.dispatcher = dispatcher;
    this.backend = backend;
    this.printing = printing;
    this.visit = visit;
  }

  @POST
  @Consumes(MediaType.APPLICATION_JSON)
  @Produces({MediaType.APPLICATION_JSON, "application/pdf"})
  @Needs(Right.WORK)
  @Operation(summary = "Print on a station's printer, or without a station, get a PDF")
  @APIResponse(
      responseCode = "200",
      description = "OK",
      content = {
        @Content(
            mediaType = MediaType.APPLICATION_JSON,
            schema = @Schema(implementation = Reply.class)),
        @Content(mediaType = "application/pdf")
      })
  public Response print(@Nullable PrintRequest body) {
    PrintRequest asked = Fields.body(body);
    Printing.What what = Fields.choice("what", Printing.What.class, asked.what());
    if (what == Printing.What.BADGE && !visit.caller().may(Right.SUPERVISE)) {
      throw new Refusal("access.forbidden", visit.caller().name(), visit.caller().role().key());
    }
    Printing.Request request =
        new Printing.Request(
            what,
            FreeText.of(
                "id",
                what == Printing.What.LABEL
                    ? names.serialIn(Fields.orEmpty(asked.id()))
                    : asked.id(),
                64),
            asked.station(),
            visit.operator(),
            asked.reason());
    return Fields.orEmpty(asked.station()).isEmpty()
        ? download(
            printing.pdf(request), "application/pdf", what.key() + "-" + request.id() + ".pdf")
        : Response.ok(
                backend.reply(dispatcher.send(Fields.orEmpty(request.station()), request)),
                MediaType.APPLICATION_JSON)
            .build();
  }

  static Response download(Object content, String type, String name) {
    return Response.ok(content, type)
        .header(
            "Content-Disposition",
            "attachment; filename=\""
                + name.replaceAll("[^\\w.-]", "_")
                + "\"; filename*=UTF-8''"
                + Formats.inUrl(name.replaceAll("[^\\p{L}\\w.-]", "_")))
        .build();
  }
}
