package org.panelline.mes.jobs;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import javax.sql.DataSource;
import org.panelline.base.Refusal;
import org.panelline.files.Json;
import org.panelline.files.YamlValue;
import org.panelline.plant.JobMapping;
import org.panelline.plant.LineSetup;
import org.panelline.store.Sql;

/**
 * The mappings that people have kept on the upload page. Each holds for all files with its columns,
 * however they come.
 */
@Singleton
public class KeptMappings {
  private static final int LONGEST = 4000;

  private final DataSource database;
  private final LineSetup setup;

  /** {@code mapping} is JSON, in the form of the line file's. */
  public record Kept(String signature, String columns, String mapping, String by, Instant at) {}

  KeptMappings(DataSource database, LineSetup setup) {
    this.database = database;
    this.setup = setup;
  }

  public static JobMapping parse(String text) {
    if (text.length() > LONGEST) {
      throw new Refusal("jobs.long-mapping", LONGEST);
    }
    return JobMapping.read(YamlValue.parse("mapping", text));
  }

  public static List<Kept> all(Sql sql) {
    return sql.list(
        "select * from job_mapping order by at desc limit 200",
        row ->
            new Kept(
                row.getString("signature"),
                row.getString("columns"),
                row.getString("mapping"),
                row.getString("kept_by"),
                requireNonNull(Sql.instant(row, "at"))));
  }

  /** Its text, or "". */
  public String text(String signature) {
    return Sql.direct(
            database::getConnection,
            sql ->
                sql.first(
                    "select mapping from job_mapping where signature = ?",
                    row -> row.getString(1),
                    signature))
        .orElse("");
  }

  public void keep(JobReading reading, String mapping, String by) {
    Sql.direct(
        database::getConnection,
        sql ->
            sql.update(
                """
                insert into job_mapping values (?, ?, ?, ?, ?) on conflict (signature) do update
                set mapping = excluded.mapping, kept_by = excluded.kept_by, at = excluded.at
                """,
                reading.signature(),
                reading.columns().stream()
                    .limit(12)
                    .map(JobReading.Use::name)
                    .collect(joining(", ")),
                Json.write(
                    requireNonNullElse(YamlValue.parse("mapping", mapping).plain(), Map.of())),
                by,
                setup.clock().now()));
  }

  public void forget(String signature) {
    Sql.direct(
        database::getConnection,
        sql -> sql.update("delete from job_mapping where signature = ?", signature));
  }

  JobMapping find(String signature) {
    return JobMapping.read(YamlValue.parse("mapping", text(signature)));
  }
}
