package org.panelline.trace;

import com.fasterxml.jackson.databind.JsonNode;
import jakarta.persistence.Column;
import jakarta.persistence.Convert;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import jakarta.persistence.Transient;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.hibernate.annotations.Immutable;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Keyed;
import org.panelline.base.Message;
import org.panelline.files.Build;
import org.panelline.files.Json;
import org.panelline.panel.PanelSpec;

/** One fact of history. The database refuses to change or remove it. */
@Entity
@Immutable
@Table(name = "history")
public class Entry {
  /** The fact that holds the columns which a record set in its subject's working copy. */
  public static final String ROW = "row";

  /** The fact that holds a result's reason as a message, where its readings do not tell it. */
  public static final String SAID = "said";

  /** The fact that holds what a result's certificate and message say beside its readings. */
  public static final String REMARKS = "remarks";

  /** The fact that holds how long a step on a fixture took, in seconds. */
  public static final String TOOK = "tookSeconds";

  /** What an entry is about. */
  public enum Subject implements Keyed {
    UNIT,
    CONTAINER,
    JOB,
    SHIPMENT,
    HOLD,
    ACCOUNT,
    /** An API token, an enrolled browser or a session. */
    TOKEN,
    /** A model's spec, by its digest. */
    SPEC,
    /** A station's checks against reference panels. */
    REFERENCE,
    /** The records as a whole. */
    LINE
  }

  /** What happened. */
  public enum Kind implements Keyed {
    RECEIVED,
    CHANGED,
    /** A job took its process. */
    FROZEN,
    IDENTIFIED,
    STEP,
    /** Written before the VCOM memory is, so that no store goes uncounted. */
    VCOM_STORE,
    RACKED,
    UNRACKED,
    /** A part went into a unit. */
    FITTED,
    /** A photo was added to a unit's record. */
    ATTACHED,
    /** A tester's result was kept, and does not count. */
    UNCOUNTED,
    /** The MES was silent when it was asked before a step, and the unit was let on. */
    UNANSWERED,
    DECISION,
    PACKED,
    UNPACKED,
    WEIGHED,
    LABELLED,
    CLOSED,
    COMPLETED,
    /** A unit got a product's serial, or a container its pre-printed number. */
    NAMED,
    /** Pallets were put on a shipment's list. */
    LISTED,
    UNLISTED,
    /** A pallet was scanned onto its lorry. */
    ABOARD,
    CANCELLED,
    SHIPPED,
    /** A reference panel was read. */
    CHECKED,
    ACKNOWLEDGED,
    REJECTED,
    RESENT,
    DISMISSED,
    /** The records were brought back from a backup. */
    RESTORED,
    /** An admin has checked what a restore forgot. */
    CONFIRMED,
    /** A spec was first in force. */
    KEPT,
    /** A row as it was before history told of such rows. */
    BASELINE,
    /** A row was made or changed, and no other record tells of it. */
    NOTED
  }

  @Id public Long id;

  @Enumerated(EnumType.STRING)
  public Subject subject;

  public String subjectId;

  @Enumerated(EnumType.STRING)
  public Kind kind;

  /** The name of the step, for a result. */
  @Convert(converter = Step.Spelling.class)
  public @Nullable String step;

  /** Of a result, so that a chart need not look up each unit. */
  public @Nullable String model;

  @Enumerated(EnumType.STRING)
  public @Nullable Outcome outcome;

  public @Nullable String cause;
  public Instant at;
  public String station;
  public String operator;
  public String software;
  public boolean emulated;

  /** A JSON object: a step's measurements, instruments and spec version, or an event's facts. */
  @Column(columnDefinition = "json")
  public String data;

  /** The station, slot and instruments that took part, by the names that a recall asks for. */
  public String[] equipment;

  /** When the use of that equipment began, if long before {@link #at}. */
  public @Nullable Instant began;

  /** {@link #data} as it was first parsed. */
  @Transient private @Nullable JsonNode facts;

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
    entry.equipment = equipment(stamp.station(), data);
    entry.began =
        data.get("since") instanceof Instant since ? since.truncatedTo(ChronoUnit.MICROS) : null;
    return entry;
  }

  /** It is shared, so it must not be changed. */
  public JsonNode facts() {
    if (facts == null) {
      facts = Json.read(data, JsonNode.class);
    }
    return facts;
  }

  /** What a result measured, and the version of the spec that judged it. */
  public record Readings(String spec, List<Measurement> measurements, @Nullable JsonNode remarks) {}

  /** Only a result has them. */
  public Readings readings() {
    return Json.read(data, Readings.class);
  }

  public List<Measurement> measurements() {
    return kind == Kind.STEP ? readings().measurements() : List.of();
  }

  public Optional<Double> measured(String name) {
    return measurements().stream()
        .filter(m -> m.name().equals(name))
        .findFirst()
        .map(Measurement::value);
  }

  /** Why a result ended as it did, for any language. Release 1 kept only the English of some. */
  public static Message reasonOf(@Nullable String cause, JsonNode facts) {
    Findings readings = new Findings();
    Json.read(facts, Readings.class).measurements().forEach(readings::add);
    return !facts.has(SAID) && Objects.equals(readings.verdict().cause(), cause)
        ? readings.verdict().message()
        : Json.message(facts.path(SAID).toString(), facts.path("message").asText());
  }

  public boolean decided(Decision decision) {
    return kind == Kind.DECISION && facts().path("decision").asText().equals(decision.key());
  }

  /** Whether it is a decision after which the unit takes steps again. */
  public boolean sendsBack() {
    return decided(Decision.RETEST) || decided(Decision.REPAIR);
  }

  public boolean passed(Step wanted) {
    return wanted.name().equals(step) && outcome == Outcome.PASS;
  }

  /** A step's result, with its limits and the spec's version. */
  public static Entry result(
      String serial, Step step, PanelSpec spec, Findings findings, Stamp stamp) {
    Findings.Verdict verdict = findings.verdict();
    Map<String, Object> data = new LinkedHashMap<>();
    data.put("message", verdict.message().text());
    if (verdict.message().code().equals(verdict.cause())) {
      data.put(SAID, verdict.message());
    }
    data.put("spec", spec.version());
    data.put("measurements", findings.measurements());
    if (!Step.PACKAGED.contains(step)) {
      data.put("kind", step.kind());
    }
    data.putAll(findings.details());
    findings.unsaid().ifPresent(reason -> data.put("also", reason.text()));
    Entry entry = of(Subject.UNIT, serial, Kind.STEP, stamp, data);
    entry.step = step.name();
    entry.model = spec.model();
    entry.outcome = verdict.outcome();
    entry.cause = verdict.cause();
    return entry;
  }

  private static String[] equipment(String station, Map<String, ?> data) {
    Set<String> names = new TreeSet<>();
    if (data.get("instruments") instanceof List<?> instruments) {
      names.add(station);
      if (data.get("slot") instanceof Integer slot) {
        names.add(String.format(Locale.ROOT, "%s/%02d", station, slot));
      }
      for (Object each : instruments) {
        if (each instanceof Map<?, ?> instrument) {
          names.add(station + " " + instrument.get("role"));
          Optional.ofNullable(instrument.get("id")).map(Object::toString).ifPresent(names::add);
        }
      }
    }
    return names.stream().map(name -> name.toUpperCase(Locale.ROOT)).toArray(String[]::new);
  }
}
