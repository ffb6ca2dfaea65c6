package org.panelline.cli;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.panelline.base.Message;
import org.panelline.panel.PanelSpec;
import org.panelline.plant.LineFile;
import org.panelline.plant.Product;
import org.panelline.plant.StepKinds;
import org.panelline.process.OpenJobs;
import org.panelline.station.lease.Leases;
import org.panelline.store.Sql;
import org.panelline.trace.Step;

/** The doctor's look for steps that no station takes, in the line file or on its database. */
final class StepCoverage {
  private final LineFile line;
  private final List<OpenJobs.Needs> open;
  private final Set<String> taken = new HashSet<>();

  /**
   * It is {@code certain} to stop work, unless it touches only models that the plant may never
   * build.
   */
  record Gap(String step, Message reason, boolean certain) {}

  /** {@code elsewhere} are the steps that other programs have stations for. */
  StepCoverage(LineFile line, List<OpenJobs.Needs> open, List<String> elsewhere) {
    this.line = line;
    this.open = open;
    taken.addAll(elsewhere);
    line.stations().forEach(station -> taken.add(station.stepName()));
  }

  static StepCoverage on(Sql sql, LineFile line) {
    return new StepCoverage(line, OpenJobs.of(sql, line), Leases.stepsTaken(sql));
  }

  List<Gap> gaps() {
    OpenJobs.requireSteps(open, line);
    List<Gap> gaps = new ArrayList<>();
    StepKinds.all().stream()
        .filter(kind -> kind.always() && !taken.contains(kind.key()))
        .forEach(
            kind -> gaps.add(new Gap(kind.key(), Message.of("process.no-station-fixed"), true)));
    boolean buildsNothing =
        line.products().all().isEmpty()
            && line.catalog().all().stream()
                .allMatch(spec -> line.processes().of(spec).stream().anyMatch(this::lacks));
    for (Step step : line.processes().steps()) {
      List<PanelSpec> models =
          line.catalog().all().stream()
              .filter(spec -> line.processes().of(spec).contains(step))
              .toList();
      List<String> jobs =
          open.stream()
              .filter(job -> job.steps().contains(step))
              .map(job -> "unit of job " + job.job())
              .limit(3)
              .toList();
      List<String> products =
          line.products().all().stream()
              .filter(
                  product ->
                      line.processes()
                          .of(line.catalog().get(product.model()), product.id())
                          .contains(step))
              .map(Product::id)
              .toList();
      List<String> stopped =
          Stream.of(jobs.stream(), products.stream(), models.stream().map(PanelSpec::model))
              .flatMap(names -> names)
              .toList();
      if (lacks(step) && !stopped.isEmpty()) {
        gaps.add(
            new Gap(
                step.name(),
                Message.of("process.no-station", String.join(", no ", stopped)),
                buildsNothing
                    || !jobs.isEmpty()
                    || !products.isEmpty()
                    || models.stream().anyMatch(line.processes()::names)));
      }
    }
    return gaps;
  }

  private boolean lacks(Step step) {
    return !taken.contains(step.name())
        && !StepKinds.find(step.kind()).orElseThrow().stations().isEmpty();
  }
}
