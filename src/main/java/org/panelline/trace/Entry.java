package org.panelline.trace;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.hibernate.annotations.Immutable;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Build;
import org.panelline.base.Json;
import org.panelline.base.Keyed;

/** One fact of history. The database refuses to change or remove it. */
@Entity
@Immutable
@Table(name = "history")
public class Entry {
  /** What an entry is about. */
  public enum Subject implements Keyed {
    UNIT,
    CONTAINER,
    JOB
  }

  /** What happened. */
  public enum Kind implements Keyed {
    RECEIVED,
    IDENTIFIED,
    STEP,
    /** Written before the VCOM memory is, so that no store goes uncounted. */
    VCOM_STORE,
    RACKED,
    UNRACKED,
    DECISION,
    PACKED,
    UNPACKED,
    WEIGHED,
    LABELLED,
    CLOSED,
    COMPLETED,
    ACKNOWLEDGED,
    REJECTED
  }

  @Id
  @GeneratedValue(strategy = GenerationType.IDENTITY)
  public Long id;

  @Enumerated(EnumType.STRING)
  public Subject subject;

  public String subjectId;

  @Enumerated(EnumType.STRING)
  public Kind kind;

  @Enumerated(EnumType.STRING)
  public @Nullable Step step;

  @Enumerated(EnumType.STRING)
  public @Nullable Outcome outcome;

  public @Nullable String cause;
  public Instant at;
  public String station;
  public String operator;
  public String software;
  public boolean emulated;

  /** A JSON object: a step's measurements, instruments and spec version, or an event's facts. */
  @org.hibernate.annotations.ColumnTransformer(write = "?::json")
  @Column(columnDefinition = "json")
  public String data;

  public Entry() {}

  public static Entry of(Subject subject, String id, Kind kind, Stamp stamp, Map<String, ?> data) {
    Entry entry = new Entry();
    entry.subject = subject;
    entry.subjectId = id;
    entry.kind = kind;
    entry.at = stamp.at();
    entry.station = stamp.station();
    entry.operator = stamp.operator();
    entry.software = Build.version();
    entry.emulated = stamp.emulated();
    // Map.of has no fixed order.
    entry.data = Json.write(data instanceof LinkedHashMap ? data : new TreeMap<>(data));
    return entry;
  }

  public JsonNode facts() {
    return Json.read(data, new TypeReference<JsonNode>() {});
  }

  public List<Measurement> measurements() {
    JsonNode list = facts().path("measurements");
    return list.isArray()
        ? Json.read(list.toString(), new TypeReference<List<Measurement>>() {})
        : List.of();
  }

  public Optional<Double> measured(String name) {
    return measurements().stream()
        .filter(m -> m.name().equals(name))
        .findFirst()
        .map(Measurement::value);
  }

  public boolean passed(Step wanted) {
    return step == wanted && outcome == Outcome.PASS;
  }
}
