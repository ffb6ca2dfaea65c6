package org.panelline.step.shipping;

import jakarta.inject.Singleton;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.panelline.base.Refusal;
import org.panelline.job.Job;
import org.panelline.job.JobState;
import org.panelline.job.Jobs;
import org.panelline.label.print.LabelUse;
import org.panelline.plant.LineSetup;
import org.panelline.process.StandingHolds;
import org.panelline.store.Sql;
import org.panelline.trace.Container;
import org.panelline.trace.Containers;
import org.panelline.trace.Shipment;
import org.panelline.trace.Stamp;

/**
 * What is asked of a pallet when it is listed, when it is scanned aboard, and again as it leaves.
 */
@Singleton
class PalletChecks {
  private final LineSetup setup;
  private final Jobs jobs;
  private final Containers containers;
  private final StandingHolds holds;

  PalletChecks(LineSetup setup, Jobs jobs, Containers containers, StandingHolds holds) {
    this.setup = setup;
    this.jobs = jobs;
    this.containers = containers;
    this.holds = holds;
  }

  /** Locks their jobs, in the order that holds do, and only then reads them. */
  List<Container> lock(Collection<String> ids) {
    Sql.of(jobs.getEntityManager())
        .list(
            "select id from job where id in (select job_id from container where id = any (?)) order"
                + " by id",
            row -> row.getString(1),
            (Object) ids.toArray(String[]::new))
        .forEach(jobs::lock);
    return ids.stream().sorted().map(containers::findById).toList();
  }

  /** The IDs of a shipment's pallets, read without loading them. */
  static List<String> listed(Sql sql, String shipment) {
    return sql.list(
        "select id from container where shipment_id = ? order by id",
        row -> row.getString(1),
        shipment);
  }

  /** A job that names no customer is for any. */
  void requireCustomer(Container pallet, Shipment shipment) {
    String customer = jobs.findById(pallet.jobId).customer;
    if (customer != null && !setup.file().customers().same(customer, shipment.customer)) {
      throw new Refusal("ship.other-customer", pallet.id, customer, shipment.id, shipment.customer);
    }
  }

  void requireNumber(Container pallet) {
    if (pallet.prePrinted == null
        && setup
            .file()
            .products()
            .prePrinted(LabelUse.PALLET, jobs.findById(pallet.jobId).product)
            .isPresent()) {
      throw new Refusal("ship.no-number", pallet.id);
    }
  }

  /**
   * It is returned, not thrown, so that a hold which has just come to cover a unit stays on record.
   */
  Optional<Refusal> held(Container container, Stamp stamp) {
    Job job = jobs.findById(container.jobId);
    if (job.state == JobState.HELD) {
      return Optional.of(new Refusal("job.held", job.id));
    }
    holds.coverIn(container, stamp);
    return containers.holdIn(container);
  }
}
