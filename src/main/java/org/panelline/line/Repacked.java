package org.panelline.line;

import java.util.List;
import java.util.Map;
import org.panelline.job.Job;
import org.panelline.trace.Entry;
import org.panelline.trace.Stamp;

/** Something was taken out of its container, or packed again. Observers run in that transaction. */
public record Repacked(
    Job job,
    Entry.Subject subject,
    String subjectId,
    String what,
    Map<String, String> facts,
    List<String> serials,
    Stamp stamp) {}
