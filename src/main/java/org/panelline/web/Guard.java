package org.panelline.web;

import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.core.MediaType;
import java.util.Set;
import java.util.regex.Pattern;
import org.jboss.resteasy.reactive.server.ServerRequestFilter;
import org.jboss.resteasy.reactive.server.ServerResponseFilter;
import org.panelline.access.Right;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.files.Json;
import org.panelline.plant.LineSetup;
import org.panelline.plant.WebSettings;

/** What every request must pass: where it comes from, who sent it, and whether they may. */
public class Guard {
  /**
   * Another site's page cannot send a header of its own choosing without our leave, which we never
   * give.
   */
  static final String OUR_PAGE = "X-Requested-With";

  private static final Pattern LOOPBACK =
      Pattern.compile("(?i)(localhost|127(\\.\\d+){3}|\\[?::1]?)(:\\d+)?");
  private final Visit visit;
  private final WebSettings web;

  Guard(Visit visit, LineSetup setup) {
    this.visit = visit;
    web = setup.file().web();
  }

  @ServerRequestFilter(priority = 1000)
  public void admit(ContainerRequestContext request, ResourceInfo resource) {
    // A name that was pointed at loopback makes another site's page look like ours.
    if (web.loopback() && web.publicUrl() == null && !LOOPBACK.matcher(visit.host()).matches()) {
      throw new Refusal("access.other-host", Message.excerpt(visit.host()));
    }
    if (visit.uri().contains("%00")) {
      throw new Refusal("api.malformed", "a null character");
    }
    Needs needs = resource.getResourceMethod().getAnnotation(Needs.class);
    visit.identify();
    String station = request.getUriInfo().getPathParameters().getFirst("station");
    if (needs == null) {
      throw new Refusal("access.sign-in");
    } else if (needs.value() != Right.NONE && !(needs.orEnrolled() && visit.enrolledAt(station))) {
      visit.require(needs.value(), station);
    }
    if (!Set.of("GET", "HEAD").contains(request.getMethod())
        && !visit.byToken()
        && !fromOurPage()) {
      throw new Refusal("access.foreign");
    }
  }

  @ServerResponseFilter
  public void finish(ContainerResponseContext response) {
    response.getHeaders().putSingle("Cache-Control", "no-store");
    visit
        .notice()
        .ifPresent(
            notice -> {
              response.setStatus(response.getStatus() == 204 ? 200 : response.getStatus());
              response.setEntity(
                  Json.write(notice),
                  new java.lang.annotation.Annotation[0],
                  MediaType.APPLICATION_JSON_TYPE);
            });
  }

  private boolean fromOurPage() {
    String origin = visit.header("Origin").replaceFirst("^https?://", "");
    return !visit.header(OUR_PAGE).isEmpty()
        && (origin.isEmpty()
            || origin.equalsIgnoreCase(visit.host())
            || (web.publicUrl() != null
                && origin.equalsIgnoreCase(web.publicUrl().getRawAuthority())));
  }
}
