package org.panelline.web;

import static org.assertj.core.api.Assertions.assertThat;

import io.quarkus.test.common.http.TestHTTPResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.net.URI;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.panelline.Api;
import org.panelline.Factory;
import org.panelline.access.Role;
import org.panelline.station.RestoreNotice;
import org.panelline.store.Sql;
import org.panelline.trace.Restores;
import org.panelline.trace.Sealer;
import org.panelline.trace.Stamp;

@QuarkusTest
class RestoreNoticeTest {
  private static final String WARNING = "between 2001-02-03 04:05:06 and 2001-02-04 04:05:06";
  private static final String CONFIRM = "restore/confirmation";

  @TestHTTPResource("/")
  URI root;

  @Inject Factory factory;
  @Inject DataSource database;
  @Inject Sealer sealer;
  @Inject RestoreNotice notice;

  @Test
  void theLinesPageTellsOfARestoreUntilAnAdminConfirmsIt() {
    Api supervisor = factory.api(root, Role.SUPERVISOR);
    Api admin = factory.api(root, Role.ADMIN);
    Instant backup = Instant.parse("2001-02-03T04:05:06Z");
    Stamp stamp = new Stamp("office", "root", backup.plusSeconds(86_400), true);
    Sql.transaction(
        database::getConnection,
        sql -> {
          Restores.append(sql, sealer.key(), "digest", backup, List.of(), stamp);
          return true;
        });
    notice.refresh();
    assertThat(supervisor.get("/").text()).contains(WARNING).doesNotContain(CONFIRM);
    assertThat(admin.get("/").text()).contains(WARNING, CONFIRM);

    supervisor.post(CONFIRM, Map.of()).expect(403);
    assertThat(admin.post(CONFIRM, Map.of()).code()).isEqualTo("restore.confirmed");
    assertThat(supervisor.get("/").text()).doesNotContain(WARNING);
    assertThat(admin.post(CONFIRM, Map.of()).code()).isEqualTo("restore.none");
    sealer.seal();
    assertThat(admin.get("/integrity?check=true").text()).contains("History is intact", WARNING);
  }
}
