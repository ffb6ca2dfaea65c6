package org.panelline.web;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import javax.sql.DataSource;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Json;
import org.panelline.base.Keyed;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.instrument.PatternPage;
import org.panelline.line.Answer;
import org.panelline.line.Decisions;
import org.panelline.line.Entrance;
import org.panelline.line.LineSetup;
import org.panelline.line.PackingStation;
import org.panelline.line.Racks;
import org.panelline.line.Scan;
import org.panelline.line.Station;
import org.panelline.line.Stations;
import org.panelline.line.Unpacking;
import org.panelline.quality.Traces;
import org.panelline.store.Sql;
import org.panelline.trace.Decision;

/** The JSON API. A refusal is HTTP 422, and an error of the station or the system is 503. */
@Path("/api/v1")
@Consumes(MediaType.APPLICATION_JSON)
@Produces(MediaType.APPLICATION_JSON)
public class Api {
  private static final Duration LONG_POLL = Duration.ofSeconds(20);

  private final Entrance entrance;
  private final Stations stations;
  private final Racks racks;
  private final LineSetup setup;
  private final DataSource database;

  Api(Entrance entrance, Stations stations, Racks racks, LineSetup setup, DataSource database) {
    this.racks = racks;
    this.entrance = entrance;
    this.stations = stations;
    this.setup = setup;
    this.database = database;
  }

  /** What a station is doing: its last answer, the prompt that waits, and a rack's slots. */
  @GET
  @Path("stations/{id}")
  public String station(@RestPath String id) {
    Station station = stations.get(id);
    Map<String, Object> state = new LinkedHashMap<>();
    state.put("id", id);
    state.put("kind", station.settings().kind());
    state.put("emulated", setup.file().emulated());
    state.put("busy", station.busy());
    station.last().ifPresent(answer -> state.put("last", answer));
    station
        .prompt()
        .ifPresent(
            prompt ->
                state.put(
                    "prompt",
                    Map.of(
                        "code",
                        prompt.code(),
                        "values",
                        prompt.values(),
                        "message",
                        prompt.text())));
    racks.all().stream()
        .filter(rack -> rack.id().equals(id))
        .forEach(rack -> state.put("slots", rack.view()));
    return Json.write(state);
  }

  @POST
  @Path("stations/{id}/scans")
  public Response scan(@RestPath String id, @Nullable JsonNode body) {
    return respond(
        entrance.scan(
            new Scan(
                id,
                optional(body, "operator"),
                text(body, "text"),
                optional(body, "keys"),
                null,
                null)));
  }

  @POST
  @Path("stations/{id}/pictures")
  @Consumes({"image/*", MediaType.APPLICATION_OCTET_STREAM})
  public Response picture(
      @RestPath String id, @RestQuery @Nullable String operator, byte[] picture) {
    return respond(entrance.scan(Scan.ofPicture(id, operator, picture)));
  }

  @POST
  @Path("stations/{id}/prompt")
  public void reply(@RestPath String id, @Nullable JsonNode body) {
    stations.get(id).reply(text(body, "done").equals("true"));
  }

  @POST
  @Path("stations/{id}/slots/{slot}/abort")
  public Response abort(@RestPath String id, @RestPath int slot, @Nullable JsonNode body) {
    return respond(entrance.send("abort-slot", new Racks.Abort(id, slot, text(body, "operator"))));
  }

  @GET
  @Path("stations/{id}/pattern")
  public PatternPage.Order pattern(@RestPath String id, @RestQuery long drawn) {
    return page(id).next(drawn, LONG_POLL);
  }

  @POST
  @Path("stations/{id}/pattern")
  public void shown(@RestPath String id, @Nullable JsonNode body) {
    JsonNode shown =
        requireNonNullElse(body, com.fasterxml.jackson.databind.node.NullNode.instance);
    page(id)
        .confirm(
            new PatternPage.Shown(
                shown.path("number").asLong(),
                shown.path("width").asInt(),
                shown.path("height").asInt(),
                shown.path("exact").asBoolean()));
  }

  @POST
  @Path("decisions")
  public Response decide(@Nullable JsonNode body) {
    String name = text(body, "decision");
    Decision decision =
        Keyed.find(Decision.class, name)
            .orElseThrow(
                () ->
                    new Refusal(
                        "api.not-choice",
                        "decision",
                        Message.excerpt(name),
                        String.join(", ", Keyed.keys(Decision.class))));
    return respond(
        entrance.send(
            "decide",
            new Decisions.Request(
                text(body, "serial"),
                decision,
                text(body, "reason"),
                optional(body, "note"),
                text(body, "operator"))));
  }

  @POST
  @Path("stations/{id}/unpack")
  public Response unpack(@RestPath String id, @Nullable JsonNode body) {
    return respond(
        entrance.sendFrom(
            id,
            "unpack",
            new Unpacking.Request(
                id, text(body, "text"), text(body, "supervisor"), text(body, "reason"))));
  }

  @POST
  @Path("stations/{id}/remainder")
  public Response remainder(@RestPath String id, @Nullable JsonNode body) {
    return respond(
        entrance.sendFrom(
            id,
            "close-remainder",
            new PackingStation.Remainder(
                text(body, "job"), text(body, "supervisor"), text(body, "reason"))));
  }

  @GET
  @Path("trace")
  public String trace(@RestQuery @Nullable String id) {
    String wanted = requireNonNullElse(id, "");
    return Json.write(
        Sql.report(
                database::getConnection,
                sql -> new Traces(sql).find(wanted, setup.file().grammars()))
            .orElseThrow(() -> new Refusal("trace.not-found", Message.excerpt(wanted))));
  }

  /**
   * A step that ended as an error has a subject, as it is on record. It is no failure of the
   * request.
   */
  static Response respond(Answer answer) {
    boolean unknown = Set.of("station.unknown", "trace.not-found").contains(answer.code());
    int status =
        unknown
            ? 404
            : answer.status() == Answer.Status.REFUSED
                ? 422
                : answer.status() == Answer.Status.ERROR && answer.subject() == null ? 503 : 200;
    return Response.status(status)
        .type(MediaType.APPLICATION_JSON)
        .entity(Json.write(answer))
        .build();
  }

  private PatternPage page(String id) {
    return stations
        .get(id)
        .equipment()
        .find(PatternPage.class)
        .orElseThrow(() -> new Refusal("api.no-pattern-page", id));
  }

  private static String text(@Nullable JsonNode body, String field) {
    return Optional.ofNullable(optional(body, field))
        .orElseThrow(() -> new Refusal("api.missing", field));
  }

  private static @Nullable String optional(@Nullable JsonNode body, String field) {
    JsonNode value = body == null ? null : body.get(field);
    return value == null || value.isNull() || !value.isValueNode()
        ? null
        : value.asText().replace("\0", "");
  }
}
