package org.panelline.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.quarkus.test.common.http.TestHTTPResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.panelline.Factory;

@QuarkusTest
class WarmUpTest {
  private static final String TRACES =
      """
      select (select count(*) from history where subject_id like 'warm-up%' or station = 'warm-up')
        + (select count(*) from job where id like 'warm-up%') + (select count(*) from unit where serial like 'warm-up%')
        + (select count(*) from outbox where job_id like 'warm-up%') + (select count(*) from container where station = 'warm-up')
        + (select count(*) from pg_class where relpersistence = 't'),
        (select last_value from carton_number)
      """;

  @Inject Factory factory;
  @Inject WarmUp warmUp;

  @TestHTTPResource("/")
  URI root;

  @Test
  void itPacksCartonsAndLeavesNoRecordAndUsesNoNumber() {
    List<Long> before = traces();
    long records = newestNumber();

    assertThat(warmUp.run(Duration.ofMinutes(5), Optional.of(root)).join()).isEqualTo(250);

    assertThat(traces()).isEqualTo(before).first().isEqualTo(0L);
    assertThat(newestNumber() - records)
        .as("only other tests' messages may be on record since")
        .isLessThan(250);
  }

  @Test
  void aRealScanEndsIt() {
    factory.scan("IN", "no label");
    assertThat(warmUp.run(Duration.ZERO, Optional.empty()).join()).isZero();
  }

  private List<Long> traces() {
    return factory
        .read(sql -> sql.first(TRACES, row -> List.of(row.getLong(1), row.getLong(2))))
        .orElseThrow();
  }

  private long newestNumber() {
    return factory
        .read(sql -> sql.first("select last_value from history_id_seq", row -> row.getLong(1)))
        .orElseThrow();
  }
}
