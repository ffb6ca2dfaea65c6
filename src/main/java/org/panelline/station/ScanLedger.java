package org.panelline.station;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Fault;
import org.panelline.base.Keyed;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.files.Json;
import org.panelline.label.Label;
import org.panelline.process.Answer;
import org.panelline.process.UnitRecords;
import org.panelline.store.Sql;
import org.panelline.trace.Entry;
import org.panelline.trace.Findings;
import org.panelline.trace.Outcome;
import org.panelline.trace.Tags;

/** Takes a scan with a key at most once, and can tell afterwards what became of it. */
@Singleton
@Named("scanLedger")
public class ScanLedger {
  private static final String CLAIM =
      """
      insert into scan (station, key, after) select ?, ?, coalesce(max(id), 0) from history
      on conflict do nothing
      """;

  /** A program that was killed may have committed a scan's work, and not kept its answer. */
  private static final String RECORDED =
      """
      select h.* from scan s join history h on subject_id = any (subjects) and id > after and h.station = s.station
      where s.station = ? and key = ? and (kind in ('IDENTIFIED', 'STEP', 'RACKED', 'UNRACKED', 'FITTED', 'PACKED', 'ABOARD')
        or kind = 'WEIGHED' and data ->> 'outcome' <> 'pass' and data -> 'warning' is null)
      order by id limit 1
      """;

  private final DataSource database;
  private final UnitRecords records;
  private final Set<List<String>> running = ConcurrentHashMap.newKeySet();

  /** What became of a scan. Only one that was answered has an {@code answer}. */
  public record Fate(State state, StationView.@Nullable Said answer) {}

  /** A scan that is lost has changed no record, and never will. */
  public enum State implements Keyed {
    RUNNING,
    ANSWERED,
    LOST
  }

  ScanLedger(DataSource database, UnitRecords records) {
    this.database = database;
    this.records = records;
  }

  /** Does a scan's work, unless its key has been used or asked about. */
  public Answer once(RawScan scan, Supplier<Answer> work) {
    String key = scan.key().orElse(null);
    if (key == null) {
      return work.get();
    } else if (!running.add(List.of(scan.station(), key))) {
      throw new Refusal("station.busy", scan.station());
    }
    try {
      if (!claim(scan.station(), key)) {
        return answer(scan.station(), key).orElseThrow(() -> new Refusal("station.late")).answer();
      }
      Answer answer = work.get();
      keep(scan.station(), key, answer);
      return answer;
    } finally {
      running.remove(List.of(scan.station(), key));
    }
  }

  /** Asking uses the key up, so that a scan which is still on its way is not taken after all. */
  public Fate fate(String station, String key) {
    claim(station, key);
    return running.contains(List.of(station, key))
        ? new Fate(State.RUNNING, null)
        : answer(station, key)
            .map(said -> new Fate(State.ANSWERED, said))
            .orElse(new Fate(State.LOST, null));
  }

  /** A page asks about a scan within a week, or never. */
  public void forgetOld() {
    update("delete from scan where at < now() - interval '7 days'");
  }

  /** Notes which units and cartons a scan names, before anything is done to them. */
  void read(RawScan scan, List<Label> labels) {
    String[] subjects =
        labels.stream()
            .filter(
                label ->
                    Set.of(Label.Kind.PANEL, Label.Kind.CARTON, Label.Kind.PALLET)
                        .contains(label.kind()))
            .map(label -> label.field(label.kind() == Label.Kind.PANEL ? "serial" : "id"))
            .toArray(String[]::new);
    scan.key()
        .ifPresent(
            key ->
                update(
                    "update scan set subjects = ? where station = ? and key = ?",
                    subjects,
                    scan.station(),
                    key));
  }

  private boolean claim(String station, String key) {
    if (!key.matches("[!-~]{1,255}")) {
      throw new Refusal("api.bad-key");
    }
    return update(CLAIM, station, key) == 1;
  }

  /** After an error with no verdict, such as a commit whose reply was lost, only history knows. */
  private void keep(String station, String key, Answer answer) {
    try {
      if (answer.status() != Answer.Status.ERROR || answer.subject() != null) {
        update(
            "update scan set answer = ? where station = ? and key = ?",
            Json.write(StationView.Said.of(answer)),
            station,
            key);
      }
    } catch (Fault fault) {
      Logger.getLogger(ScanLedger.class).warn(fault.getMessage());
    }
  }

  private Optional<StationView.Said> answer(String station, String key) {
    return first(
            "select answer from scan where station = ? and key = ? and answer is not null",
            row -> Json.read(row.getString(1), StationView.Said.class),
            station,
            key)
        .or(
            () ->
                first(RECORDED, ScanLedger::recorded, station, key)
                    .map(this::withNextStep)
                    .map(StationView.Said::of));
  }

  private static Answer recorded(ResultSet row) throws SQLException {
    String subject = row.getString("subject_id");
    Entry.Kind kind = Entry.Kind.valueOf(row.getString("kind"));
    JsonNode facts = Json.tree(row.getString("data"));
    return switch (kind) {
      case STEP ->
          Answer.of(
              subject,
              new Findings.Verdict(
                  Outcome.valueOf(row.getString("outcome")),
                  null,
                  Entry.reasonOf(row.getString("cause"), facts)));
      case WEIGHED ->
          Answer.of(
              subject,
              new Findings.Verdict(
                  Outcome.FAIL,
                  null,
                  Message.of(
                      "pack.weight-stands",
                      subject,
                      facts.path("kg").asText(),
                      facts.path("limit").asText())));
      default ->
          Answer.ok(
              subject,
              "station.recorded",
              subject,
              kind.key(),
              Stream.of("job", "carton", "pallet", "shipment", "slot", Tags.PART)
                  .filter(facts::has)
                  .findFirst()
                  .map(name -> facts.path(name).asText())
                  .orElse(row.getString("station")));
    };
  }

  private Answer withNextStep(Answer answer) {
    return answer.status() == Answer.Status.PASS
        ? answer.onTo(records.snapshot(requireNonNull(answer.subject())).progress())
        : answer;
  }

  private <T> Optional<T> first(String query, Sql.Row<T> reader, Object... values) {
    return Sql.direct(database::getConnection, sql -> sql.first(query, reader, values));
  }

  private int update(String statement, Object... values) {
    return Sql.direct(database::getConnection, sql -> sql.update(statement, values));
  }
}
