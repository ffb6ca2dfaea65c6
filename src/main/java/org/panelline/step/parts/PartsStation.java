package org.panelline.step.parts;

import static java.util.Objects.requireNonNull;

import io.quarkus.narayana.jta.QuarkusTransaction;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.label.Label;
import org.panelline.plant.LineSetup;
import org.panelline.process.Answer;
import org.panelline.process.UnitRecords;
import org.panelline.process.UnitSnapshot;
import org.panelline.station.DecodedScan;
import org.panelline.station.Permission;
import org.panelline.station.Station;
import org.panelline.station.StationHooks;
import org.panelline.station.StationView;
import org.panelline.store.NamedLock;
import org.panelline.store.Sql;
import org.panelline.trace.Entry;
import org.panelline.trace.Findings;
import org.panelline.trace.Stamp;
import org.panelline.trace.Step;
import org.panelline.trace.Tags;
import org.panelline.trace.Unit;
import org.panelline.trace.Units;

/** A panel is scanned, and then each of its parts. Every part is on record from its own scan. */
@Singleton
@Named("parts")
public class PartsStation implements StationHooks {
  /** After a repair, it says that the parts which were not scanned again have stayed. */
  public static final String KEEP = "CMD/KEEP";

  private final LineSetup setup;
  private final UnitRecords records;
  private final Permission permission;
  private final Units units;

  PartsStation(LineSetup setup, UnitRecords records, Units units, Permission permission) {
    this.permission = permission;
    this.setup = setup;
    this.records = records;
    this.units = units;
  }

  @Override
  public String stationKind() {
    return PartsKind.KEY;
  }

  @Override
  public Screen screen(Station station, boolean whole) {
    UnitSnapshot unit =
        station
            .chosen(Label.Kind.PANEL)
            .filter(serial -> whole)
            .map(records::snapshot)
            .orElse(null);
    if (unit == null || !unit.progress().dueFor(step(station))) {
      return Screen.saying(Message.of("next.panel"));
    }
    Fitting fitting = fitting(unit, station);
    return Screen.saying(Message.of("next.part", String.join(", ", fitting.due())))
        .with(
            new StationView.Sheet(
                unit.unit().serial, fitting.items(), List.of(), fitting.mayKeep() ? KEEP : null));
  }

  /** A picture may hold the panel and its parts. The last answer stands for all. */
  public Answer take(DecodedScan scan) {
    return scan.station()
        .alone(
            scan,
            () -> {
              List<Label> labels =
                  scan.labels().stream().filter(label -> label.kind() != Label.Kind.BADGE).toList();
              List<Label> panels =
                  labels.stream().filter(label -> isPanel(label, scan.station())).toList();
              if (panels.size() > 1) {
                throw new Refusal("label.several", Label.Kind.PANEL.key());
              }
              Optional<Answer> answer =
                  panels.stream().findFirst().map(panel -> choose(scan, panel.field("serial")));
              for (Label label : labels) {
                if (!panels.contains(label)
                    && answer.filter(last -> last.status() == Answer.Status.PASS).isEmpty()) {
                  answer = Optional.of(fit(scan, label));
                }
              }
              return answer.orElseThrow();
            });
  }

  /** A part's serial may have the form of a panel's. It is a part unless a unit has that serial. */
  private boolean isPanel(Label label, Station station) {
    return label.kind() == Label.Kind.PANEL
        && (settings(station).parts().values().stream()
                .noneMatch(part -> part.matcher(label.text()).matches())
            || QuarkusTransaction.requiringNew()
                .call(() -> units.findByIdOptional(label.field("serial")).isPresent()));
  }

  /** The panel before is let go first, so that a refused panel's parts cannot go into it. */
  private Answer choose(DecodedScan scan, String serial) {
    Station station = scan.station();
    station.forget(Label.Kind.PANEL);
    UnitSnapshot unit = records.snapshot(serial);
    admit(unit, station);
    permission.require(
        unit.unit(), step(station).name(), setup.stamp(station.id(), scan.operator()));
    station.choose(Label.Kind.PANEL, serial);
    return Answer.ok(
        serial, "parts.chosen", serial, String.join(", ", fitting(unit, station).due()));
  }

  private Answer fit(DecodedScan scan, Label label) {
    Station station = scan.station();
    String serial =
        station
            .chosen(Label.Kind.PANEL)
            .orElseThrow(() -> new Refusal("parts.panel-first", Message.excerpt(label.text())));
    Answer answer =
        QuarkusTransaction.requiringNew()
            .call(
                () -> {
                  UnitSnapshot unit = records.lock(serial);
                  admit(unit, station);
                  Stamp stamp = setup.stamp(station.id(), scan.operator());
                  if (!label.spellings().contains(KEEP)) {
                    return link(unit, station, label, stamp);
                  }
                  Fitting fitting = fitting(unit, station);
                  if (!fitting.mayKeep()) {
                    throw new Refusal("parts.cannot-keep", String.join(", ", fitting.due()));
                  }
                  return pass(unit, station, stamp);
                });
    if (answer.status() == Answer.Status.PASS) {
      station.forget(Label.Kind.PANEL);
    }
    return answer;
  }

  private Answer link(UnitSnapshot unit, Station station, Label label, Stamp stamp) {
    Fitting before = fitting(unit, station);
    Fitting.Place place = before.place(label);
    String old = before.fitted().get(place.name());
    boolean replaces = old != null && !old.equalsIgnoreCase(place.part());
    UnitSnapshot after = unit;
    if (replaces || !before.seen().contains(place.name())) {
      requireFree(place.part(), unit.unit().serial, List.of(step(station).name(), place.name()));
      Map<String, String> facts =
          new HashMap<>(
              Map.of("step", step(station).name(), "as", place.name(), Tags.PART, place.part()));
      if (replaces) {
        facts.put("replaces", old);
      }
      after = records.cover(records.move(unit, Entry.Kind.FITTED, stamp, facts), stamp);
    }
    List<String> due = fitting(after, station).due();
    List<Message> notes =
        replaces ? List.of(Message.of("parts.replaced", place.part(), old)) : List.of();
    return (due.isEmpty()
            ? pass(after, station, stamp)
            : Answer.ok(
                unit.unit().serial,
                "parts.linked",
                place.name(),
                place.part(),
                String.join(", ", due)))
        .followedBy(notes);
  }

  private Answer pass(UnitSnapshot unit, Station station, Stamp stamp) {
    Findings findings = fitting(unit, station).findings();
    findings.note("instruments", station.equipment().describe());
    return Answer.of(unit.unit().serial, findings.verdict())
        .onTo(
            records.cover(records.result(unit, step(station), findings, stamp), stamp).progress());
  }

  /** A part is in one place at a time. A scrapped unit's may be used again. */
  private void requireFree(String part, String serial, List<String> place) {
    Sql sql = Sql.of(units.getEntityManager());
    NamedLock.PART.take(sql, part.toUpperCase(Locale.ROOT));
    for (String other : Tags.unitsWithPart(sql, part).stream().limit(1).toList()) {
      UnitSnapshot holder = records.snapshot(other);
      Fitting.inside(holder)
          .forEach(
              (where, inside) -> {
                if (inside.equalsIgnoreCase(part)
                    && holder.unit().state != Unit.State.SCRAPPED
                    && !(other.equals(serial) && where.equals(place))) {
                  throw new Refusal("parts.in-other", part, other, where.get(1));
                }
              });
    }
  }

  private void admit(UnitSnapshot unit, Station station) {
    unit.progress().requireNext(unit.unit().serial, step(station));
    records.requireJobWorkable(unit.unit());
  }

  private Fitting fitting(UnitSnapshot unit, Station station) {
    return Fitting.of(unit, step(station), settings(station));
  }

  private PartsKind.Settings settings(Station station) {
    return setup.file().processes().settings(step(station), PartsKind.Settings.class);
  }

  private static Step step(Station station) {
    return requireNonNull(station.settings().step());
  }
}
