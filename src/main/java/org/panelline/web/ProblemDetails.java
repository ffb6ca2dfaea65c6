package org.panelline.web;

import jakarta.ws.rs.core.Response;
import java.util.Map;
import java.util.Set;
import org.panelline.base.Audience;
import org.panelline.base.Message;
import org.panelline.files.Json;

/**
 * An error, as RFC 9457 has it.
 *
 * @param code stable, for programs
 * @param detail the cause and the remedy, for people
 */
public record ProblemDetails(String type, String title, int status, String detail, String code) {
  static final String MEDIA_TYPE = "application/problem+json";
  private static final Map<Integer, Set<String>> STATUSES =
      Map.of(
          400, Set.of("api.malformed", "api.bad-limit", "api.bad-cursor", "api.bad-key"),
          401, Set.of("access.sign-in", "access.wrong-password"),
          403,
              Set.of(
                  "access.forbidden",
                  "access.foreign",
                  "access.other-host",
                  "access.change-password",
                  "access.other-station",
                  "access.not-enrolled",
                  "access.override",
                  "access.oidc-no-role"),
          404,
              Set.of(
                  "station.unknown",
                  "trace.not-found",
                  "trace.no-spec",
                  "trace.no-file",
                  "hold.unknown",
                  "ship.unknown",
                  "mes.unknown-message",
                  "access.unknown-account",
                  "access.unknown-token",
                  "api.no-route",
                  "access.no-oidc"),
          409, Set.of("api.key-busy", "api.key-secret", "access.stale"),
          413, Set.of("file.too-large"),
          429, Set.of("access.throttled"),
          500, Set.of("system.unexpected"));

  static ProblemDetails of(Message reason, boolean refused, Audience audience) {
    return of(
        STATUSES.entrySet().stream()
            .filter(status -> status.getValue().contains(reason.code()))
            .map(Map.Entry::getKey)
            .findFirst()
            .orElse(refused ? 422 : 503),
        reason,
        audience);
  }

  static ProblemDetails of(int status, Message reason, Audience audience) {
    return new ProblemDetails(
        "about:blank",
        io.netty.handler.codec.http.HttpResponseStatus.valueOf(status).reasonPhrase(),
        status,
        audience.say(reason),
        reason.code());
  }

  Response.ResponseBuilder response() {
    return Response.status(status)
        .type(MEDIA_TYPE)
        .entity(Json.write(this))
        .header("WWW-Authenticate", status == 401 ? "Bearer" : null);
  }
}
