package org.panelline.web;

import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import io.smallrye.common.annotation.Blocking;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Response;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.panelline.access.Right;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.quality.HoldList;
import org.panelline.quality.Selection;
import org.panelline.quality.UnitFinder;
import org.panelline.quality.UnknownName;
import org.panelline.store.Page;
import org.panelline.store.Sql;

/** Finding units: by a search, a recall or a hold. */
@Path("/")
@Blocking
@Produces(Frames.HTML)
public class SearchPages {
  private final Backend backend;
  private final Frames frames;

  /** The files under {@code templates/audit}. */
  @CheckedTemplate(basePath = "audit")
  static final class Templates {
    static native TemplateInstance search(PageFrame p, @Nullable Found found);

    static native TemplateInstance recall(
        PageFrame p, List<String> equipment, @Nullable Recalled recalled);

    static native TemplateInstance holds(PageFrame p, Page<HoldList.Hold> holds);

    static native TemplateInstance hold(
        PageFrame p, HoldList.Hold hold, Page<HoldList.Member> members);
  }

  /** A page of units, how many there are in all, and a name that may be why there is none. */
  public record Found(Page<UnitFinder.Found> units, long count, @Nullable UnknownName unknown) {}

  /** What a recall found. */
  public record Recalled(
      String scope,
      long held,
      long shipped,
      List<UnitFinder.Place> places,
      List<UnitFinder.Recipient> recipients,
      Found found) {}

  SearchPages(Backend backend, Frames frames) {
    this.backend = backend;
    this.frames = frames;
  }

  @GET
  @Path("search")
  @Needs(Right.AUDIT)
  public Response search(@BeanParam Queries.Units query, @BeanParam Queries.Paging paging) {
    return frames.keepingForm(
        frame -> {
          Selection selection = query.selection(frame.line());
          return Templates.search(
              frame,
              backend.read(
                  sql -> {
                    UnitFinder finder = new UnitFinder(sql, selection);
                    return found(sql, selection, finder.page(paging.request()), finder.count());
                  }));
        },
        frame -> Templates.search(frame, null));
  }

  @GET
  @Path("recall")
  @Needs(Right.AUDIT)
  public Response recall(@BeanParam Queries.Units query, @BeanParam Queries.Paging paging) {
    List<String> equipment = UnknownName.equipmentOf(backend.line());
    return frames.keepingForm(
        frame ->
            Templates.recall(
                frame,
                equipment,
                query.selection(frame.line()) instanceof Selection.Recall recall
                    ? backend.read(sql -> recalled(sql, recall, paging.request()))
                    : null),
        frame -> Templates.recall(frame, equipment, null));
  }

  @GET
  @Path("holds")
  @Needs(Right.AUDIT)
  public TemplateInstance holds(@BeanParam Queries.Paging paging) {
    return Templates.holds(
        frames.frame(), backend.read(sql -> HoldList.all(sql, paging.request())));
  }

  @GET
  @Path("holds/{hold}")
  @Needs(Right.AUDIT)
  public TemplateInstance hold(@PathParam("hold") String id, @BeanParam Queries.Paging paging) {
    return backend.read(
        sql -> {
          HoldList.Hold hold =
              HoldList.find(sql, id)
                  .orElseThrow(() -> new Refusal("hold.unknown", Message.excerpt(id)));
          return Templates.hold(
              frames.frame(), hold, HoldList.members(sql, hold.id(), paging.request()));
        });
  }

  private Recalled recalled(Sql sql, Selection.Recall recall, Page.Request page) {
    UnitFinder finder = new UnitFinder(sql, recall);
    List<UnitFinder.Place> places = finder.places();
    return new Recalled(
        recall.describe(),
        places.stream().mapToLong(UnitFinder.Place::held).sum(),
        places.stream().filter(UnitFinder.Place::shipped).mapToLong(UnitFinder.Place::units).sum(),
        places,
        places.stream().anyMatch(UnitFinder.Place::shipped)
            ? finder.recipients(backend.line().customers())
            : List.of(),
        found(
            sql,
            recall,
            finder.page(page),
            places.stream().mapToLong(UnitFinder.Place::units).sum()));
  }

  private Found found(Sql sql, Selection selection, Page<UnitFinder.Found> units, long count) {
    return new Found(
        units,
        count,
        count > 0 ? null : UnknownName.in(sql, selection, backend.line()).orElse(null));
  }
}
