package org.panelline.web;

import static java.util.Objects.requireNonNullElse;

import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import org.jboss.resteasy.reactive.RestForm;
import org.jspecify.annotations.Nullable;
import org.panelline.base.FreeText;
import org.panelline.base.Keyed;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.line.Entrance;
import org.panelline.line.Printing;

/** Labels and packing lists. It is a POST because each print of a container's label is recorded. */
@Path("/api/v1/prints")
public class PrintApi {
  private final Entrance entrance;
  private final Printing printing;

  PrintApi(Entrance entrance, Printing printing) {
    this.entrance = entrance;
    this.printing = printing;
  }

  /** With a station it goes to that station's printer. Without, the answer is a PDF. */
  @POST
  @Consumes(MediaType.APPLICATION_FORM_URLENCODED)
  public Response print(
      @RestForm @Nullable String what,
      @RestForm @Nullable String id,
      @RestForm @Nullable String station,
      @RestForm @Nullable String operator,
      @RestForm @Nullable String reason) {
    Printing.What kind =
        Keyed.find(Printing.What.class, requireNonNullElse(what, ""))
            .orElseThrow(
                () ->
                    new Refusal(
                        "api.not-choice",
                        "what",
                        Message.excerpt(requireNonNullElse(what, "")),
                        String.join(", ", Keyed.keys(Printing.What.class))));
    Printing.Request request =
        new Printing.Request(
            kind, FreeText.of("id", id, 64), station, requireNonNullElse(operator, ""), reason);
    return station == null || station.isEmpty()
        ? Response.ok(printing.pdf(request), "application/pdf")
            .header("Content-Disposition", "inline; filename=\"" + kind.key() + ".pdf\"")
            .build()
        : Api.respond(entrance.send("print", request));
  }
}
