package org.panelline.step.packing;

import jakarta.inject.Singleton;
import jakarta.transaction.Transactional;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Refusal;
import org.panelline.job.Job;
import org.panelline.job.Jobs;
import org.panelline.label.Label;
import org.panelline.label.print.LabelUse;
import org.panelline.plant.LineSetup;
import org.panelline.station.Station;
import org.panelline.station.print.Printing;
import org.panelline.store.NamedLock;
import org.panelline.store.Sql;
import org.panelline.trace.Container;
import org.panelline.trace.Containers;
import org.panelline.trace.Entry;
import org.panelline.trace.History;
import org.panelline.trace.Stamp;

/** Binds the pre-printed number of a carton or a pallet to ours. */
@Singleton
class Numbering {
  private final LineSetup setup;
  private final Jobs jobs;
  private final Containers containers;
  private final History history;
  private final Printing printing;

  Numbering(LineSetup setup, Jobs jobs, Containers containers, History history, Printing printing) {
    this.setup = setup;
    this.jobs = jobs;
    this.containers = containers;
    this.history = history;
    this.printing = printing;
  }

  boolean lacks(Container container, Job job) {
    return container.prePrinted == null
        && container.kind != Container.Kind.LOAD
        && form(container.kind, job.product).isPresent();
  }

  /**
   * The number goes to the container whose ID was scanned just before, or else to the only one here
   * that lacks one.
   */
  @Transactional
  Optional<Container> take(Station station, Container.Kind kind, Label number, Stamp stamp) {
    Label.Kind chosen = Label.Kind.valueOf(kind.name());
    Optional<String> id = station.chosen(chosen);
    station.forget(chosen);
    List<String> waiting = id.map(List::of).orElseGet(() -> waiting(kind, station.id()));
    if (waiting.size() > 1) {
      throw new Refusal("pack.which-number", number.text(), String.join(", ", waiting));
    } else if (waiting.isEmpty()) {
      return Optional.empty();
    }
    Job job =
        jobs.lock(
            sql()
                .first(
                    "select job_id from container where id = ?",
                    row -> row.getString(1),
                    waiting.get(0))
                .orElseThrow());
    Container container = containers.findById(waiting.get(0));
    bind(container, job, number.text(), stamp);
    if (container.closed()) {
      printing.closed(container, stamp);
    }
    return Optional.of(container);
  }

  /** The caller holds the job's lock. */
  void bind(Container container, Job job, String scanned, Stamp stamp) {
    String number = scanned.toUpperCase(Locale.ROOT);
    if (container.prePrinted != null) {
      throw new Refusal("pack.has-number", container.id, container.prePrinted);
    } else if (form(container.kind, job.product)
        .filter(form -> form.matcher(scanned).matches())
        .isEmpty()) {
      throw new Refusal("pack.other-number", number, container.kind.key(), job.id);
    }
    NamedLock.SECOND_NAMES.take(sql(), number);
    if (Containers.named(sql(), number).isPresent()) {
      throw new Refusal("product.used", number);
    }
    container.prePrinted = number;
    history.append(container, Entry.Kind.NAMED, stamp, Map.of("prePrinted", number));
  }

  /** The station's cartons that lack a number, or such pallets of the job that it packed last. */
  List<String> waiting(Container.Kind kind, String station) {
    String query =
        kind == Container.Kind.CARTON
            ? "select c.id, product from container c join job on job.id = job_id where kind ="
                + " 'CARTON' and parent_id is null and station = ?"
            : "select c.id, product from container c join job on job.id = job_id where kind ="
                + " 'PALLET' and job_id = (select job_id from container where kind = 'CARTON' and"
                + " station = ? order by id desc limit 1)";
    return !setup.file().products().anyPrePrinted()
        ? List.of()
        : sql()
            .list(
                query + " and filled > 0 and pre_printed is null order by 1",
                row -> form(kind, row.getString(2)).isPresent() ? row.getString(1) : "",
                station)
            .stream()
            .filter(id -> !id.isEmpty())
            .toList();
  }

  private Optional<Pattern> form(Container.Kind kind, @Nullable String product) {
    return setup.file().products().prePrinted(LabelUse.valueOf(kind.name()), product);
  }

  private Sql sql() {
    return Sql.of(containers.getEntityManager());
  }
}
