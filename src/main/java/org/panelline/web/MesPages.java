package org.panelline.web;

import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import io.smallrye.common.annotation.Blocking;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.panelline.access.Right;
import org.panelline.base.FreeText;
import org.panelline.base.Keyed;
import org.panelline.base.Message;
import org.panelline.job.JobState;
import org.panelline.mes.jobs.JobFile;
import org.panelline.mes.jobs.JobInbox;
import org.panelline.mes.jobs.JobReading;
import org.panelline.mes.jobs.KeptMappings;
import org.panelline.mes.messages.Backlog;
import org.panelline.mes.messages.Outbox;
import org.panelline.mes.messages.ParkedMessages;
import org.panelline.mes.transport.Document;
import org.panelline.plant.JobMapping;
import org.panelline.quality.UncountedResult;
import org.panelline.station.lease.StationDispatcher;
import org.panelline.store.Page;

/** The integrator's pages. */
@Path("/mes")
@Blocking
@Produces(Frames.HTML)
public class MesPages {
  private final Backend backend;
  private final Frames frames;
  private final ParkedMessages parked;
  private final StationDispatcher dispatcher;
  private final JobInbox inbox;
  private final KeptMappings mappings;

  /** The files under {@code templates/mes}. */
  @CheckedTemplate(basePath = "mes")
  static final class Templates {
    static native TemplateInstance overview(
        PageFrame p,
        List<Backlog> backlogs,
        List<Message> troubles,
        Page<Backlog.RefusedJob> refused,
        String state,
        Page<Backlog.Item> messages,
        Page<UncountedResult> uncounted,
        List<KeptMappings.Kept> mappings);

    static native TemplateInstance reading(
        PageFrame p,
        String name,
        JobFile file,
        String mapping,
        JobMapping own,
        boolean corrected,
        List<String> roles,
        List<String> states);

    static native TemplateInstance message(PageFrame p, Backlog.Item message, Document document);
  }

  MesPages(
      Backend backend,
      Frames frames,
      ParkedMessages parked,
      StationDispatcher dispatcher,
      JobInbox inbox,
      KeptMappings mappings) {
    this.inbox = inbox;
    this.mappings = mappings;
    this.backend = backend;
    this.frames = frames;
    this.parked = parked;
    this.dispatcher = dispatcher;
  }

  @GET
  @Needs(Right.AUDIT)
  public TemplateInstance overview(
      @QueryParam("state") @DefaultValue("rejected") String state,
      @BeanParam Queries.Paging paging) {
    Outbox.State shown = Fields.choice("state", Outbox.State.class, state);
    List<Message> troubles = dispatcher.overview().troubles();
    return backend.read(
        sql ->
            Templates.overview(
                frames.frame(),
                Backlog.of(sql, backend.setup()),
                troubles.stream()
                    .filter(trouble -> trouble.code().matches("(mes|tester).*"))
                    .toList(),
                Backlog.refusedJobs(sql, Page.Request.first(100)),
                shown.key(),
                Backlog.messages(sql, shown, paging.request()),
                UncountedResult.all(sql, Page.Request.first(100)),
                KeptMappings.all(sql)));
  }

  /** A part of the overview: how an uploaded file would be read. Nothing is stored. */
  @POST
  @Path("reading")
  @Consumes(MediaType.WILDCARD)
  @Needs(Right.DISPATCH)
  public TemplateInstance reading(
      @QueryParam("name") @Nullable String name,
      @QueryParam("mapping") @Nullable String mapping,
      byte @Nullable [] bytes) {
    String source = FreeText.of("name", name, 200);
    JobFile file =
        inbox.read(
            new JobInbox.Offer(
                source,
                "",
                Fields.body(bytes),
                null,
                mapping == null ? null : KeptMappings.parse(mapping)));
    String inForce = mapping == null ? mappings.text(file.reading().signature()) : mapping;
    JobMapping own = KeptMappings.parse(inForce);
    return Templates.reading(
        frames.frame(),
        source,
        file,
        inForce,
        own,
        !own.equals(JobMapping.NONE),
        JobReading.Use.choices(),
        Keyed.keys(JobState.class));
  }

  @GET
  @Path("messages/{id}")
  @Needs(Right.AUDIT)
  public TemplateInstance message(@PathParam("id") String id) {
    return Templates.message(
        frames.frame(),
        backend.read(sql -> Backlog.message(sql, Fields.messageId(id))),
        parked.document(Fields.messageId(id)));
  }
}
