package org.panelline.mes;

import org.panelline.job.JobFormat;

/** A job's fields as text, before they are checked. {@code place} is where the file has it. */
record RawJob(
    String place,
    String id,
    String model,
    String quantity,
    String freight,
    String lot,
    String due,
    JobFormat format) {}
