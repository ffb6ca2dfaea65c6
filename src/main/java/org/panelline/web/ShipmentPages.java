package org.panelline.web;

import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import io.smallrye.common.annotation.Blocking;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import java.util.List;
import org.panelline.access.Right;
import org.panelline.process.PalletLine;
import org.panelline.quality.ShipmentView;
import org.panelline.quality.Trace;
import org.panelline.quality.Traces;
import org.panelline.store.Page;
import org.panelline.store.Sql;
import org.panelline.trace.Entry;

/** The shipments, and the pallets that wait for one. */
@Path("/")
@Blocking
@Produces(Frames.HTML)
public class ShipmentPages {
  private static final int WAITING_SHOWN = 300;

  private final Backend backend;
  private final Frames frames;

  /** The files under {@code templates/shipping}. */
  @CheckedTemplate(basePath = "shipping")
  static final class Templates {
    static native TemplateInstance shipments(
        PageFrame p, Page<ShipmentView.Summary> shipments, List<ShipmentView.Waiting> waiting);

    static native TemplateInstance shipment(
        PageFrame p,
        ShipmentView shipment,
        List<TracePages.Moment> timeline,
        List<Trace.Delivered> messages);
  }

  ShipmentPages(Backend backend, Frames frames) {
    this.backend = backend;
    this.frames = frames;
  }

  @GET
  @Path("shipments")
  @Needs(Right.SEE)
  public TemplateInstance shipments(@BeanParam Queries.Paging paging) {
    return backend.read(
        sql ->
            Templates.shipments(
                frames.frame(),
                ShipmentView.all(sql, paging.request()),
                ShipmentView.waiting(sql, WAITING_SHOWN)));
  }

  @GET
  @Path("shipments/{id}")
  @Needs(Right.SEE)
  public TemplateInstance shipment(@PathParam("id") String id) {
    PageFrame frame = frames.frame();
    return backend.read(sql -> page(sql, frame, Fields.orEmpty(id)));
  }

  static TemplateInstance page(Sql sql, PageFrame frame, String id) {
    ShipmentView shipment = ShipmentView.of(sql, frame.line(), id);
    Traces traces = new Traces(sql);
    return Templates.shipment(
        frame,
        shipment,
        TracePages.timeline(
            frame.audience(), traces.events(Entry.Subject.SHIPMENT, shipment.id()), List.of()),
        shipment.pallets().stream()
            .map(PalletLine::load)
            .distinct()
            .flatMap(load -> traces.delivered(Entry.Subject.CONTAINER, load).stream())
            .toList());
  }
}
