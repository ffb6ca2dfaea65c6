package org.panelline.web;

import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;
import org.panelline.access.Right;
import org.panelline.base.Refusal;
import org.panelline.plant.LineFile;
import org.panelline.process.Holds;
import org.panelline.quality.AtRisk;
import org.panelline.store.Sql;
import org.panelline.trace.ReferenceCheck;

/** The checks of the stations' meters against reference panels. */
@Path("/api/v1/reference-checks")
@Consumes(MediaType.APPLICATION_JSON)
@Produces(MediaType.APPLICATION_JSON)
public class ReferenceApi {
  static final int SHOWN = 200;
  private static final int FAILURES_SHOWN = 5;

  private final Backend backend;
  private final Visit visit;

  /** A station's newest checks, and what its newest failures put at risk. */
  public record StationChecks(
      String station,
      @Nullable Double everyHours,
      List<ReferenceCheck> checks,
      List<AtRisk.Summary> atRisk) {}

  /** {@code reason} is one of the plant's codes. */
  public record RiskHoldRequest(
      @Schema(required = true) @Nullable String reason, @Nullable String note) {}

  ReferenceApi(Backend backend, Visit visit) {
    this.backend = backend;
    this.visit = visit;
  }

  @GET
  @Needs(Right.AUDIT)
  @Operation(
      summary =
          "Each station's newest reference checks, and the units that a failed one puts at risk")
  public List<StationChecks> referenceChecks() {
    return backend.read(sql -> all(sql, backend.line()));
  }

  @POST
  @Path("{check}/hold")
  @Needs(Right.HOLD)
  @Operation(
      summary = "Hold all that a station passed since the last good check before this failed one")
  public Reply holdAtRisk(@PathParam("check") long check, @Nullable RiskHoldRequest body) {
    RiskHoldRequest request = Fields.body(body);
    return backend.send(
        "hold",
        backend.read(
            sql -> {
              AtRisk risk = AtRisk.of(sql, check);
              List<String> serials = risk.serials(sql, Holds.MOST_UNITS + 1);
              List<String> held =
                  sql.list(
                      "select serial from held_unit join hold on id = hold_id where scope = ?",
                      row -> row.getString(1),
                      risk.scope());
              if (serials.isEmpty()) {
                throw new Refusal("reference.none-at-risk", risk.failed().station());
              } else if (Set.copyOf(held).containsAll(serials)) {
                throw new Refusal("reference.held-already", risk.summary(sql).hold());
              }
              return new Holds.Placing(
                  serials,
                  risk.scope(),
                  Fields.text("reason", request.reason()),
                  request.note(),
                  visit.operator());
            }));
  }

  static List<StationChecks> all(Sql sql, LineFile line) {
    return line.stations().stream()
        .filter(station -> station.instruments().containsKey("meter"))
        .map(
            station -> {
              List<ReferenceCheck> checks = ReferenceCheck.newest(sql, station.id(), SHOWN);
              Duration every = station.referenceEvery();
              return new StationChecks(
                  station.id(),
                  every == null ? null : every.toSeconds() / 3600.0,
                  checks,
                  AtRisk.among(sql, checks, FAILURES_SHOWN));
            })
        .filter(station -> station.everyHours != null || !station.checks.isEmpty())
        .toList();
  }
}
