package org.panelline.process;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Refusal;
import org.panelline.panel.PanelSpec;
import org.panelline.plant.LineFile;
import org.panelline.store.Sql;
import org.panelline.trace.Step;

/** What the jobs that are still to be worked need of a line. */
public final class OpenJobs {
  private OpenJobs() {}

  /** An open job, with the steps that it has frozen or would take now. */
  public record Needs(String job, String model, @Nullable String product, List<Step> steps) {}

  /** It also reads a database that is yet to be migrated. */
  public static List<Needs> of(Sql sql, LineFile line) {
    return !sql.hasTables()
        ? List.of()
        : sql.list(
            """
            select id, model, to_jsonb(job) ->> 'process', exists (select 1 from unit where job_id = id),
              to_jsonb(job) ->> 'product'
            from job where completed_at is null and state in ('RELEASED', 'HELD') order by received_at, id
            """,
            row -> {
              String frozen = row.getString(3);
              boolean begun = row.getBoolean(4);
              String product = row.getString(5);
              return new Needs(
                  row.getString(1),
                  row.getString(2),
                  product,
                  frozen != null
                      ? JobProcess.parse(frozen).steps()
                      : line.catalog()
                          .find(row.getString(2))
                          .map(spec -> unfrozen(line, spec, product, begun))
                          .orElse(List.of()));
            });
  }

  /**
   * The steps for a job with no process on record. One that release 1 has begun goes on with
   * release 1's.
   */
  public static List<Step> unfrozen(
      LineFile line, PanelSpec spec, @Nullable String product, boolean begun) {
    return begun ? Step.packagedFor(spec) : line.processes().of(spec, product);
  }

  /** Refuses a line file that lacks an open job's product, or a step which it has frozen. */
  public static void requireSteps(List<Needs> jobs, LineFile line) {
    for (Needs needs : jobs) {
      if (needs.product != null
          && line.products()
              .find(needs.product)
              .filter(product -> product.model().equals(needs.model))
              .isEmpty()) {
        throw new Refusal("product.dropped", needs.job, needs.product, needs.model);
      }
      for (Step step : needs.steps) {
        if (!line.processes().steps().contains(step)) {
          throw new Refusal("process.dropped", needs.job, step.name(), step.kind());
        }
      }
    }
  }
}
