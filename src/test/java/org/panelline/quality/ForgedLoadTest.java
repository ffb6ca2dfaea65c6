package org.panelline.quality;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.panelline.Factory.expect;

import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import javax.sql.DataSource;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.panelline.Factory;
import org.panelline.Program;
import org.panelline.plant.LineSetup;
import org.panelline.process.Decisions;
import org.panelline.step.shipping.Shipping;
import org.panelline.store.Sql;
import org.panelline.trace.Decision;
import org.panelline.trace.Sealer;

/** A certificate and a shipment check their own records, and only those. */
@QuarkusTest
class ForgedLoadTest {
  private static List<String> loads;
  private static String held;
  @Inject Factory factory;
  @Inject DataSource database;
  @Inject Sealer sealer;
  @Inject LineSetup setup;

  /** The first load is good, the second is to be shipped, and the third has a unit on hold. */
  @BeforeEach
  void packLoads() throws Exception {
    if (loads == null) {
      loads = new ArrayList<>();
      for (int load = 0; load < 3; load++) {
        String job = factory.job(Factory.SMALL, 4);
        List<String> labels = factory.small(job, 4);
        factory.pack("SHIFT", labels);
        held = labels.get(0).substring(0, 12);
        loads.add(((Trace.OfUnit) factory.trace(held)).load());
        Program.await(
            "the MES", () -> factory.summary(job).acknowledged() == factory.summary(job).results());
        sealer.seal();
      }
      factory.send(
          "decide", new Decisions.Request(held, Decision.HOLD, "other", null, "supervisor"));
      sealer.seal();
    }
  }

  /** The edits stand beside one that hides the hold in the tables. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          select 1                                                                              | "held" is "false"
          update unit set carton_id = null where serial = @                                     | "filled"
          update unit set model = 'P650QVN01.0' where serial = @                                | "model"
          update unit set emulated = false where serial = @                                     | "emulated"
          update job set lot = 'other' where id = (select job_id from unit where serial = @)    | "lot"
          delete from history where subject_id = @ and kind = 'DECISION'                        | was removed
          update history set kind = 'NOTED' where subject_id = @ and kind = 'DECISION'          | was altered
          insert into history select -1, subject, subject_id, kind, step, model, outcome, cause, at, station, operator, software, emulated, equipment, began, data from history where subject_id = @ and kind = 'STEP' | was inserted
          update seal set at = at + interval '1 s' where position > (select min(position) from chain where subject_id = @) | No signed seal
          """)
  void aForgedLoadGetsNoCertificateAndAnotherDoes(String edit, String words) throws SQLException {
    // The edits lock the tables that the sealer needs.
    synchronized (sealer) {
      try (Connection connection = database.getConnection();
          Statement statement = connection.createStatement()) {
        connection.setAutoCommit(false);
        try {
          statement.execute(
              ("drop trigger append_only on history; drop trigger append_only on seal; update unit"
                   + " set held = false where serial = @; delete from held_unit where serial = @; "
                      + edit)
                  .replace("@", "'" + held + "'"));
          Certificates certificates =
              new Certificates(new Sql(connection), setup.file(), sealer, Locale.ENGLISH);
          assertThatThrownBy(() -> certificates.pdf(loads.get(2), "auditor", Instant.now()))
              .hasMessageContainingAll("not intact", words);
          assertThat(certificates.pdf(loads.get(0), "auditor", Instant.now())).isNotEmpty();
        } finally {
          connection.rollback();
          connection.setAutoCommit(true);
        }
      }
    }
  }

  @Test
  void aForgedLoadDoesNotShip() {
    mark(false);
    try {
      expect(
          "copy.blocks",
          factory.send("ship", new Shipping.Request(loads.get(2), null, "dispatcher")));
      expect(
          "ship.done",
          factory.send("ship", new Shipping.Request(loads.get(1), null, "dispatcher")));
    } finally {
      mark(true);
    }
  }

  private void mark(boolean isHeld) {
    Sql.direct(
        database::getConnection,
        sql -> sql.update("update unit set held = ? where serial = ?", isHeld, held));
  }
}
