package org.panelline.web;

import static java.util.Objects.requireNonNullElse;

import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.core.Response;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jboss.resteasy.reactive.server.ServerExceptionMapper;
import org.jboss.resteasy.reactive.server.ServerRequestFilter;
import org.panelline.base.Problem;
import org.panelline.base.Refusal;
import org.panelline.line.Answer;

/** What applies to every request. */
public class Guards {
  private static final Pattern LOOPBACK =
      Pattern.compile("(?i)(localhost|127\\.0\\.0\\.1|\\[::1])(:\\d+)?");

  /**
   * There is no sign-in, so a web page from elsewhere must not command the line through a browser.
   */
  @ServerRequestFilter(preMatching = true)
  public Optional<Response> onlyOurOwnPages(ContainerRequestContext request) {
    String host =
        requireNonNullElse(
            request.getHeaderString("Host"),
            String.valueOf(request.getUriInfo().getRequestUri().getAuthority()));
    String origin = request.getHeaderString("Origin");
    boolean ours =
        LOOPBACK.matcher(host).matches() && (origin == null || origin.equals("http://" + host));
    return ours
        ? Optional.empty()
        : Optional.of(
            Response.fromResponse(Api.respond(Answer.of(new Refusal("api.foreign"))))
                .status(403)
                .build());
  }

  @ServerExceptionMapper
  public Response problem(Problem problem) {
    return Api.respond(Answer.of(problem));
  }
}
