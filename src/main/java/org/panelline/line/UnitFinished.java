package org.panelline.line;

import org.panelline.trace.Stamp;

/** A unit passed its last step, failed one, or was scrapped. Observers run in that transaction. */
public record UnitFinished(Standing standing, Stamp stamp) {}
