package org.panelline.process;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Optional;
import org.panelline.files.Json;
import org.panelline.panel.PanelSpec;
import org.panelline.trace.Step;

/**
 * The steps that a job's units take, in order. The job freezes them when its first unit joins, and
 * each unit's own history gets a copy as it joins.
 *
 * @param leftOut the packaged steps that the model could take, and that the plant has left out
 */
public record JobProcess(List<Step> steps, List<String> leftOut) {
  /** Its name among the facts of a record. */
  public static final String FACT = "process";

  public static JobProcess of(List<Step> steps, PanelSpec spec) {
    return new JobProcess(
        steps,
        Step.packagedFor(spec).stream()
            .filter(step -> !steps.contains(step))
            .map(Step::name)
            .toList());
  }

  /** Absent in what release 1 has recorded. */
  public static Optional<JobProcess> in(JsonNode facts) {
    return Optional.ofNullable(facts.get(FACT)).map(json -> Json.read(json, JobProcess.class));
  }

  public static JobProcess parse(String json) {
    return Json.read(json, JobProcess.class);
  }

  /** Such as "power-on, aging". */
  public String describe() {
    return steps.isEmpty()
        ? "only identified and packed"
        : steps.stream().map(Step::name).collect(joining(", "));
  }
}
