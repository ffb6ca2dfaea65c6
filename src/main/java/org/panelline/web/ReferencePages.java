package org.panelline.web;

import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import io.smallrye.common.annotation.Blocking;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import java.util.List;
import org.panelline.access.Right;

/** How each station's meter has read the reference panels. */
@Path("/references")
@Blocking
@Produces(Frames.HTML)
public class ReferencePages {
  private final Backend backend;
  private final Frames frames;

  /** The files under {@code templates/audit}. */
  @CheckedTemplate(basePath = "audit")
  static final class Templates {
    static native TemplateInstance references(PageFrame p, List<Shown> stations);
  }

  /** A station's checks, with a chart for each value of each reference. */
  public record Shown(ReferenceApi.StationChecks of, List<Plot> plots) {
    /** How many checks are listed above the charts. */
    public int listed() {
      return Math.min(5, of.checks().size());
    }
  }

  ReferencePages(Backend backend, Frames frames) {
    this.backend = backend;
    this.frames = frames;
  }

  @GET
  @Needs(Right.AUDIT)
  public TemplateInstance references() {
    PageFrame frame = frames.frame();
    Plots plots = new Plots(frame.audience());
    return Templates.references(
        frame,
        backend.read(sql -> ReferenceApi.all(sql, frame.line())).stream()
            .map(station -> new Shown(station, plots.references(station.checks())))
            .toList());
  }
}
