package org.panelline;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.panelline.emulator.PanelStock;
import org.panelline.files.InputFiles;
import org.panelline.files.Json;
import org.panelline.job.JobFormat;
import org.panelline.job.JobOrder;
import org.panelline.panel.Freight;
import org.panelline.panel.PanelSpec;
import org.panelline.process.JobProcess;
import org.panelline.process.Progress;
import org.panelline.store.Database;
import org.panelline.store.Sql;
import org.panelline.trace.Entry;
import org.panelline.trace.HistoryKey;
import org.panelline.trace.HistoryRows;
import org.panelline.trace.Outcome;
import org.panelline.trace.Stamp;
import org.panelline.trace.Step;
import org.panelline.trace.Unit;

/**
 * Writes units straight to a line's database, for tests of what comes after the steps that take an
 * hour. Each gets a copy of the history that a good unit of its model got on the emulated line.
 * {@link SeedTest} records those, and holds them against the line.
 */
public record Seed(Sql.Source database, HistoryKey key, Supplier<Instant> clock) {
  private static final Pattern TIME = Pattern.compile("\\d{4}-\\d\\d-\\d\\dT[\\d:.]+Z");

  /** One record of the recorded unit. {@code curve} holds an aging result's samples. */
  record Recorded(
      Entry.Kind kind, String step, String station, Instant at, JsonNode data, byte[] curve) {}

  public Seed(Database database, HistoryKey key) {
    this(database::connect, key, Instant::now);
  }

  public static List<String> serials(String job, int count) {
    return IntStream.range(0, count).mapToObj(number -> PanelStock.serial(job, number)).toList();
  }

  /** A job, and units of it that have passed the first {@code steps} steps of their model. */
  public void job(String id, PanelSpec spec, int quantity, List<String> serials, int steps) {
    JobOrder order =
        new JobOrder(
            id,
            spec.model(),
            quantity,
            Freight.AIR,
            null,
            null,
            JobFormat.JSON,
            null,
            null,
            null,
            List.of(),
            null,
            JobOrder.Sale.NONE);
    Stamp stamp = new Stamp("office", "generated", clock.get().minus(Duration.ofHours(2)), true);
    Sql.transaction(
        database,
        sql -> {
          sql.update(
              "insert into job (id, model, quantity, freight, format, state, started, emulated,"
                  + " received_at, packed) values (?, ?, ?, 'AIR', 'JSON', 'RELEASED', false, true,"
                  + " ?, 0)",
              id,
              spec.model(),
              quantity,
              stamp.at());
          Map<String, Object> columns =
              sql.first(
                      "select to_jsonb(job) from job where id = ?",
                      row -> Json.readMap(row.getString(1)),
                      id)
                  .orElseThrow();
          HistoryRows.insert(
              sql,
              key,
              List.of(
                  Entry.of(
                      Entry.Subject.JOB,
                      id,
                      Entry.Kind.RECEIVED,
                      stamp,
                      Map.of("order", order, "source", "generated", Entry.ROW, columns))));
          return id;
        });
    if (!serials.isEmpty()) {
      join(id, spec, serials, steps);
    }
  }

  public List<String> passed(String job, PanelSpec spec, int count) {
    job(job, spec, count, serials(job, count), Step.PACKAGED.size());
    return serials(job, count);
  }

  /** New units join a job that is on record, and pass this many steps. */
  public void join(String job, PanelSpec spec, List<String> serials, int steps) {
    JobProcess process = JobProcess.of(Step.packagedFor(spec), spec);
    List<Recorded> records = upTo(steps, recorded(spec.model()));
    Sql.transaction(
        database,
        sql -> {
          if (sql.update(
                  "update job set started = true, process = ? where id = ? and process is null",
                  Json.write(process),
                  job)
              == 1) {
            HistoryRows.insert(
                sql,
                key,
                List.of(
                    Entry.of(
                        Entry.Subject.JOB,
                        job,
                        Entry.Kind.FROZEN,
                        new Stamp("IN", "generated", clock.get(), true),
                        Map.of(
                            JobProcess.FACT,
                            process,
                            Entry.ROW,
                            Map.of("started", true, "process", Json.write(process))))));
          }
          sql.update(
              "insert into unit (serial, model, job_id, lot, emulated, state, held) select"
                  + " unnest(?), model, id, coalesce(lot, id), true, 'IN_WORK', false from job"
                  + " where id = ?",
              serials.toArray(String[]::new),
              job);
          assertThat(
                  sql.update(
                      "update job set joined = null where id = ? and quantity >= (select count(*)"
                          + " from unit where job_id = id and state not in ('FAILED', 'SCRAPPED'))",
                      job))
              .as("job %s has room for its units", job)
              .isOne();
          return write(sql, job, spec, serials, records, 0);
        });
  }

  /** Lets units that are identified pass every step. */
  public void pass(PanelSpec spec, List<String> serials) {
    Sql.transaction(database, sql -> write(sql, "", spec, serials, recorded(spec.model()), 1));
  }

  static Path file(String model) {
    return Path.of("src/test/resources/passed-units", model.replace(' ', '-') + ".jsonl");
  }

  static List<Recorded> recorded(String model) {
    return InputFiles.text(InputFiles.read(file(model), 1 << 20))
        .lines()
        .map(line -> Json.read(line, Recorded.class))
        .toList();
  }

  /** The records before those of the first step that is not taken. */
  private static List<Recorded> upTo(int steps, List<Recorded> all) {
    List<Recorded> taken = new ArrayList<>();
    for (Recorded next : all) {
      if (next.kind != Entry.Kind.IDENTIFIED
          && next.kind != Entry.Kind.UNRACKED
          && taken.stream().filter(each -> each.step != null).count() == steps) {
        break;
      }
      taken.add(next);
    }
    return taken;
  }

  /** The history ends now. The first {@code skipped} records are there already. */
  private int write(
      Sql sql,
      String job,
      PanelSpec spec,
      List<String> serials,
      List<Recorded> records,
      int skipped) {
    Duration shift = Duration.between(records.get(records.size() - 1).at, clock.get());
    Unit unit = new Unit();
    for (String serial : serials) {
      List<Entry> entries =
          records.stream().map(each -> entry(each, serial, job, spec, shift)).toList();
      HistoryRows.insert(sql, key, entries.subList(skipped, entries.size()));
      IntStream.range(0, records.size())
          .filter(i -> records.get(i).curve != null)
          .forEach(
              i ->
                  sql.update(
                      "insert into aging_curve values (?, ?)",
                      entries.get(i).id,
                      records.get(i).curve));
      Progress.of(Step.packagedFor(spec), entries).copyTo(unit);
    }
    return sql.update(
        "update unit set state = ?, next_step = ?, judged_at = ? where serial = any (?)",
        unit.state.name(),
        unit.nextStep == null ? null : Step.stored(unit.nextStep),
        unit.judgedAt,
        serials.toArray(String[]::new));
  }

  private static Entry entry(
      Recorded recorded, String serial, String job, PanelSpec spec, Duration shift) {
    Map<String, Object> data =
        new LinkedHashMap<>(
            Json.readMap(
                TIME.matcher(recorded.data.toString())
                    .replaceAll(time -> Instant.parse(time.group()).plus(shift).toString())));
    data.replace("job", job);
    data.replace("label", serial + "-0000");
    data.replace("spec", spec.version());
    data.computeIfPresent("since", (name, time) -> Instant.parse((String) time));
    Entry entry =
        Entry.of(
            Entry.Subject.UNIT,
            serial,
            recorded.kind,
            new Stamp(recorded.station, "generated", recorded.at.plus(shift), true),
            data);
    if (recorded.step != null) {
      entry.step = recorded.step;
      entry.model = spec.model();
      entry.outcome = Outcome.PASS;
    }
    return entry;
  }
}
