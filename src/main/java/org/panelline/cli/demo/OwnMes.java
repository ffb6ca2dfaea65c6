package org.panelline.cli.demo;

import java.time.Duration;
import java.util.List;
import org.panelline.base.Fault;
import org.panelline.base.Refusal;
import org.panelline.base.SystemClock;
import org.panelline.job.JobFormat;
import org.panelline.job.JobOrder;
import org.panelline.panel.Freight;
import org.panelline.plant.LineFile;
import org.panelline.plant.Receiver;

/** A rehearsal against the plant's own test system, in place of the emulated MES. */
final class OwnMes {
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  /** The list counts as whole when it has not grown for this long. */
  private static final Duration QUIET = Duration.ofSeconds(2);

  private OwnMes() {}

  /** Results that must wait would keep the rehearsal from ending. */
  static void require(LineFile file, boolean lineAlone) {
    List<Receiver> told =
        file.mes().receivers().stream().filter(receiver -> !receiver.topics().isEmpty()).toList();
    if (!lineAlone
        || told.stream()
            .anyMatch(receiver -> !receiver.reachable() || !receiver.acceptsEmulated())) {
      throw new Refusal("demo.own-mes");
    }
    file.mes().requireSecrets();
  }

  static List<JobOrder> awaitJobs(DemoLine plan) {
    long end = System.nanoTime() + PATIENCE.toNanos();
    List<JobOrder> orders = List.of();
    for (int before = -1; orders.isEmpty() || orders.size() != before; ) {
      if (System.nanoTime() - end > 0) {
        throw new Fault("demo.no-own-jobs", PATIENCE.toMinutes());
      }
      SystemClock.pause(QUIET);
      before = orders.size();
      orders =
          Shift.read(
              sql ->
                  sql.list(
                      "select * from job where state = 'RELEASED' and completed_at is null order by"
                          + " id",
                      row ->
                          new JobOrder(
                              row.getString("id"),
                              row.getString("model"),
                              row.getInt("quantity"),
                              Freight.valueOf(row.getString("freight")),
                              null,
                              null,
                              JobFormat.valueOf(row.getString("format")),
                              null,
                              null,
                              null,
                              List.of(),
                              null,
                              new JobOrder.Sale(row.getString("product"), null, null, null))));
    }
    orders.forEach(plan::require);
    return orders;
  }
}
