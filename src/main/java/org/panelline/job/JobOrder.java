package org.panelline.job;

import java.time.LocalDate;
import org.jspecify.annotations.Nullable;
import org.panelline.panel.Freight;

/** A job as the MES sent it. */
public record JobOrder(
    String id,
    String model,
    int quantity,
    Freight freight,
    @Nullable String lot,
    @Nullable LocalDate due,
    JobFormat format) {}
