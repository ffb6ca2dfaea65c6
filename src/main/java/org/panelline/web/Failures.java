package org.panelline.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import java.net.URLEncoder;
import java.util.Optional;
import org.jboss.logging.Logger;
import org.jboss.resteasy.reactive.server.ServerExceptionMapper;
import org.panelline.base.Message;
import org.panelline.base.Problem;
import org.panelline.base.Refusal;

/** Turns whatever went wrong into problem+json for the API, and into a page for a browser. */
public class Failures {
  private final Visit visit;
  private final Frames frames;

  Failures(Visit visit, Frames frames) {
    this.visit = visit;
    this.frames = frames;
  }

  @ServerExceptionMapper
  public Response any(Throwable failure) {
    Optional<Problem> problem = Problem.behind(failure);
    Message reason = Problem.explain(failure);
    if (reason.code().equals("system.unexpected")) {
      Logger.getLogger(Failures.class).error("A request for " + visit.path() + " failed", failure);
    }
    Response.ResponseBuilder response =
        shown(
            ProblemDetails.of(
                reason, problem.filter(Refusal.class::isInstance).isPresent(), visit.audience()));
    return response
        .header(
            "Retry-After", reason.code().equals("access.throttled") ? reason.values().get(0) : null)
        .build();
  }

  @ServerExceptionMapper
  public Response http(WebApplicationException failure) {
    int status = failure.getResponse().getStatus();
    if (failure.getCause() instanceof JsonProcessingException json) {
      return any(malformed(json));
    }
    return shown(
            ProblemDetails.of(
                status,
                status == 404
                    ? Message.of("api.no-route", Message.excerpt(visit.path()))
                    : Message.of("api.unfit", status),
                visit.audience()))
        .build();
  }

  @ServerExceptionMapper
  public Response json(MismatchedInputException failure) {
    return any(malformed(failure));
  }

  private static Refusal malformed(JsonProcessingException failure) {
    return new Refusal(
        "api.malformed",
        failure instanceof MismatchedInputException wrong
            ? wrong.getPath().isEmpty()
                ? "no JSON object"
                : "a wrong value for "
                    + Message.excerpt(String.valueOf(wrong.getPath().get(0).getFieldName()))
            : "broken JSON");
  }

  private Response.ResponseBuilder shown(ProblemDetails problem) {
    if (!visit.shownAsPage()) {
      return problem.response();
    }
    if (problem.status() == 401 || problem.code().equals("access.change-password")) {
      return Response.status(303)
          .header(
              "Location",
              problem.status() == 401
                  ? "/sign-in?then=" + URLEncoder.encode(visit.uri(), UTF_8)
                  : "/password");
    }
    return Response.status(problem.status())
        .type(Frames.HTML)
        .entity(AccessPages.Templates.problem(frames.frame(), problem).render());
  }
}
