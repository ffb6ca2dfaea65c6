package org.panelline.quality;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.panelline.Bench;
import org.panelline.emulator.PastJobs;
import org.panelline.panel.PanelSpec;
import org.panelline.plant.LineFile;
import org.panelline.plant.LineSetup;
import org.panelline.store.LocalPostgres;
import org.panelline.store.Schema;
import org.panelline.trace.HistoryKey;
import org.postgresql.ds.PGSimpleDataSource;

@Tag("database")
class AlertsTest {
  @Test
  void onlyALotThatDriftsAndAMeterThatReadsHighRaiseAlerts(@TempDir Path data) {
    try (LocalPostgres database = LocalPostgres.open(data)) {
      Schema.migrate(database, Schema.VERSION);
      PGSimpleDataSource source = new PGSimpleDataSource();
      source.setUrl(database.url());
      source.setUser(database.user());
      source.setPassword(database.password());
      Alerts alerts = new Alerts(LineSetup.real(LineFile.defaults()), source);
      PastJobs past = new PastJobs(database::connect, HistoryKey.open(HistoryKey.file(data)));

      for (int lot = 0; lot < 4; lot++) {
        past.write(order("SOUND-" + lot, Bench.CELL, 62 + lot, 1));
      }
      alerts.refresh();
      assertThat(alerts.current()).isEmpty();

      past.write(order("DRIFTED", Bench.CELL, 82, 1));
      for (int lot = 0; lot < 6; lot++) {
        past.write(order("BRIGHT-" + lot, Bench.CATALOG.get("P650QVN01.0"), 63, 1.1));
      }
      alerts.refresh();
      assertThat(alerts.current())
          .extracting(alert -> alert.reason().code() + " " + alert.model())
          .containsOnly("alert.lot " + Bench.CELL.model(), "alert.station P650QVN01.0");
      assertThat(alerts.current().get(0).subject()).isEqualTo("DRIFTED");
    }
  }

  private static PastJobs.Order order(String lot, PanelSpec spec, double vcom, double gain) {
    return new PastJobs.Order(
        lot,
        spec,
        lot,
        Instant.now().minus(Duration.ofDays(2)),
        Duration.ofSeconds(100),
        vcom,
        gain);
  }
}
