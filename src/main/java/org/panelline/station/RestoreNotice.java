package org.panelline.station;

import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.time.temporal.ChronoUnit;
import java.util.List;
import javax.sql.DataSource;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.plant.LineSetup;
import org.panelline.process.Answer;
import org.panelline.store.Sql;
import org.panelline.trace.Restores;
import org.panelline.trace.Sealer;
import org.panelline.trace.Stamp;

/** Says on the line's page that a restore has forgotten work, until an admin confirms it. */
@Singleton
@Named("restoreNotice")
public class RestoreNotice {
  private final DataSource database;
  private final LineSetup setup;
  private final Sealer sealer;
  private final BackgroundFaults troubles;

  /** An admin has checked what the restore forgot. */
  public record Confirmation(String operator) {}

  RestoreNotice(DataSource database, LineSetup setup, Sealer sealer, BackgroundFaults troubles) {
    this.database = database;
    this.setup = setup;
    this.sealer = sealer;
    this.troubles = troubles;
  }

  public synchronized void refresh() {
    List<Restores.Restored> open = Sql.direct(database::getConnection, Restores::unconfirmed);
    troubles.note(
        "restore",
        open.isEmpty()
            ? null
            : Message.of(
                "restore.unconfirmed",
                open.get(0).gap().from().truncatedTo(ChronoUnit.SECONDS),
                open.get(open.size() - 1).gap().until().truncatedTo(ChronoUnit.SECONDS),
                Message.of("restore.check")));
  }

  public synchronized Answer confirm(Confirmation request) {
    if (!Sql.transaction(
        database::getConnection,
        sql ->
            Restores.confirm(sql, sealer.key(), setup.stamp(Stamp.OFFICE, request.operator())))) {
      throw new Refusal("restore.none");
    }
    refresh();
    return Answer.ok(null, "restore.confirmed");
  }
}
