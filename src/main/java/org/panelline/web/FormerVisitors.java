package org.panelline.web;

import io.quarkus.runtime.StartupEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import org.panelline.access.Authenticator;
import org.panelline.access.Passes;
import org.panelline.plant.LineSetup;
import org.panelline.trace.Stamp;

/** Ends the sessions of a demo's visitors when anything but a demo opens its records. */
@Singleton
class FormerVisitors {
  /** After the baseline, and before the first request. */
  void signOut(
      @Observes @Priority(1100) StartupEvent event,
      Sandbox.Presence presence,
      Authenticator authenticator,
      LineSetup setup) {
    if (presence.sandbox().isEmpty()) {
      authenticator.change(
          setup.stamp(Stamp.OFFICE, "PanelLine"),
          rows -> {
            new Passes(rows).endVisitors();
            return true;
          });
    }
  }
}
