package org.panelline.mes.jobs;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.panelline.job.JobField;
import org.panelline.job.JobFormat;
import org.panelline.job.JobState;

/**
 * A job's fields as text, before they are checked.
 *
 * @param place where the file has it
 * @param said the state that its columns give together, if they give one
 * @param exact whether the file holds its quantity as a number, and not as text in some style
 * @param schedule the ID of the B2MML schedule that it is in, or ""
 */
record RawJob(
    String place,
    JobFormat format,
    Map<JobField, String> fields,
    @Nullable JobState said,
    boolean exact,
    String schedule) {
  String get(JobField field) {
    return fields.getOrDefault(field, "");
  }
}
