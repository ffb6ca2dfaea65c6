package org.panelline.web;

import io.quarkus.qute.TemplateInstance;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.panelline.access.Caller;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.plant.LineSetup;

/** Makes the frame of the page that is being asked for. */
@Singleton
class Frames {
  static final String HTML = "text/html;charset=UTF-8";
  private final LineSetup setup;
  private final Visit visit;
  private final Sandbox.Presence presence;

  Frames(LineSetup setup, Visit visit, Sandbox.Presence presence) {
    this.setup = setup;
    this.visit = visit;
    this.presence = presence;
  }

  PageFrame frame() {
    return frame(null);
  }

  /** If what was typed is refused, the page comes {@code bare}: with its form, and the reason. */
  Response keepingForm(
      Function<PageFrame, TemplateInstance> whole, Function<PageFrame, TemplateInstance> bare) {
    try {
      return Response.ok(whole.apply(frame()).render()).build();
    } catch (Refusal refusal) {
      return Response.status(422).entity(bare.apply(frame(refusal.reason())).render()).build();
    }
  }

  private PageFrame frame(@Nullable Message refusal) {
    return new PageFrame(
        setup.file(),
        visit.known().filter(caller -> caller.kind() != Caller.Kind.TERMINAL).orElse(null),
        visit.audience(),
        visit.path(),
        visit.query(),
        presence.sandbox().isPresent(),
        refusal);
  }
}
