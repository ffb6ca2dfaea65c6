package org.panelline.trace;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.databind.JsonNode;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.panelline.base.Keyed;
import org.panelline.base.Message;
import org.panelline.files.Json;
import org.panelline.store.Sql;

/**
 * One reading of a reference panel at a station. It is in history, and is no unit's result.
 *
 * @param meter all that told the station's meter from another
 */
public record ReferenceCheck(
    long entry,
    String station,
    Instant at,
    String operator,
    boolean emulated,
    String reference,
    String meter,
    Outcome outcome,
    List<Measurement> measurements,
    @JsonIgnore Message reason) {
  private static final String OF_STATION =
      "select * from history where subject_id = ? and subject = 'REFERENCE'";

  /** An error or an abort says nothing of the meter. */
  private static final String DECIDED = OF_STATION + " and data ->> 'outcome' in ('pass', 'fail')";

  /** The subject of a station's checks. No serial has a space. */
  public static String subject(String station) {
    return "reference at " + station;
  }

  public static Entry entry(
      String reference, String meter, Findings.Verdict verdict, Findings findings, Stamp stamp) {
    Map<String, Object> data = new LinkedHashMap<>();
    data.put("reference", reference);
    data.put("outcome", verdict.outcome().key());
    data.put("message", verdict.message().text());
    data.put(Entry.SAID, verdict.message());
    data.put("meter", meter);
    data.put("measurements", findings.measurements());
    data.putAll(findings.details());
    return Entry.of(
        Entry.Subject.REFERENCE, subject(stamp.station()), Entry.Kind.CHECKED, stamp, data);
  }

  /** The last one that passed or failed. */
  public static Optional<ReferenceCheck> latest(Sql sql, String station) {
    return sql.first(DECIDED + " order by id desc limit 1", ReferenceCheck::read, subject(station));
  }

  /** All that passed or failed, oldest first. */
  public static List<ReferenceCheck> decided(Sql sql, String station) {
    return sql.list(DECIDED + " order by id", ReferenceCheck::read, subject(station));
  }

  /** The newest {@code most} of any outcome, newest first. */
  public static List<ReferenceCheck> newest(Sql sql, String station, int most) {
    return sql.list(
        OF_STATION + " order by id desc limit ?", ReferenceCheck::read, subject(station), most);
  }

  public static Optional<ReferenceCheck> find(Sql sql, long entry) {
    return sql.first(
        "select * from history where id = ? and subject = 'REFERENCE'",
        ReferenceCheck::read,
        entry);
  }

  public Optional<ReferenceCheck> lastGoodBefore(Sql sql) {
    return sql.first(
        OF_STATION + " and id < ? and data ->> 'outcome' = 'pass' order by id desc limit 1",
        ReferenceCheck::read,
        subject(station),
        entry);
  }

  /** The first that passed or failed after a record of history. */
  public static Optional<ReferenceCheck> after(Sql sql, String station, long entry) {
    return sql.first(
        DECIDED + " and id > ? order by id limit 1", ReferenceCheck::read, subject(station), entry);
  }

  public boolean passed() {
    return outcome == Outcome.PASS;
  }

  private static ReferenceCheck read(ResultSet row) throws SQLException {
    JsonNode facts = Json.tree(row.getString("data"));
    return new ReferenceCheck(
        row.getLong("id"),
        row.getString("station"),
        requireNonNull(Sql.instant(row, "at")),
        row.getString("operator"),
        row.getBoolean("emulated"),
        facts.path("reference").asText(),
        facts.path("meter").asText(),
        Keyed.find(Outcome.class, facts.path("outcome").asText()).orElseThrow(),
        List.of(Json.read(facts.path("measurements").toString(), Measurement[].class)),
        Json.message(facts.path(Entry.SAID).toString(), facts.path("message").asText()));
  }
}
