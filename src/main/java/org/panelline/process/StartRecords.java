package org.panelline.process;

import io.quarkus.runtime.StartupEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import javax.sql.DataSource;
import org.panelline.base.Headway;
import org.panelline.plant.LineSetup;
import org.panelline.store.Sql;
import org.panelline.trace.Baseline;
import org.panelline.trace.KeptSpecs;
import org.panelline.trace.Sealer;
import org.panelline.trace.Stamp;

/** What history must hold before any station runs: the baseline, and the specs in force. */
@Singleton
class StartRecords {
  private static final int BATCH = 2000;

  void append(
      @Observes @Priority(1000) StartupEvent event,
      DataSource database,
      Sealer sealer,
      LineSetup setup) {
    Stamp stamp = setup.stamp(Stamp.OFFICE, "PanelLine");
    try (Headway ignored = Headway.shown()) {
      Baseline.append(database::getConnection, sealer.key(), stamp, BATCH);
    }
    Sql.transaction(
        database::getConnection,
        sql -> KeptSpecs.keep(sql, sealer.key(), setup.file().catalog().asWritten(), stamp));
  }
}
