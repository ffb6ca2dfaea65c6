package org.panelline.step.parts;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.panelline.base.FreeText;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.label.Label;
import org.panelline.panel.Limit;
import org.panelline.process.UnitSnapshot;
import org.panelline.station.StationView;
import org.panelline.trace.Decision;
import org.panelline.trace.Entry;
import org.panelline.trace.Findings;
import org.panelline.trace.Measurement;
import org.panelline.trace.Step;
import org.panelline.trace.Tags;

/**
 * A unit's parts for one step, as its history has them.
 *
 * @param fitted the serial of each part that is in it, by the part's name
 * @param seen the names of those that were scanned since it last came to this step
 */
record Fitting(Map<String, Pattern> wanted, Map<String, String> fitted, Set<String> seen) {
  /** Where a scanned part goes. */
  record Place(String name, String part) {}

  static Fitting of(UnitSnapshot unit, Step step, PartsKind.Settings settings) {
    Map<String, String> fitted = new LinkedHashMap<>();
    inside(unit)
        .forEach(
            (place, part) -> {
              if (place.get(0).equals(step.name())) {
                fitted.put(place.get(1), part);
              }
            });
    return new Fitting(
        settings.parts(),
        fitted,
        unit
            .since(
                entry ->
                    entry.kind == Entry.Kind.IDENTIFIED || entry.sendsBack() || entry.passed(step))
            .stream()
            .filter(entry -> entry.kind == Entry.Kind.FITTED)
            .map(Entry::facts)
            .filter(facts -> facts.path("step").asText().equals(step.name()))
            .map(facts -> facts.path("as").asText())
            .collect(Collectors.toSet()));
  }

  /**
   * Its parts by step and name. They stay through a return, and those before a void may be another
   * panel's.
   */
  static Map<List<String>, String> inside(UnitSnapshot unit) {
    Map<List<String>, String> parts = new LinkedHashMap<>();
    unit.since(entry -> entry.decided(Decision.VOID)).stream()
        .filter(entry -> entry.kind == Entry.Kind.FITTED)
        .map(Entry::facts)
        .forEach(
            facts ->
                parts.put(
                    List.of(facts.path("step").asText(), facts.path("as").asText()),
                    facts.path(Tags.PART).asText()));
    return parts;
  }

  /**
   * A part that is in the unit keeps its place. Another takes the first that fits and is due, or
   * else corrects the only one that fits.
   */
  Place place(Label label) {
    for (String part : label.spellings()) {
      List<String> fitting =
          wanted.entrySet().stream()
              .filter(each -> each.getValue().matcher(part).matches())
              .map(Map.Entry::getKey)
              .toList();
      if (!fitting.isEmpty()) {
        return new Place(
            fitting.stream()
                .filter(name -> part.equalsIgnoreCase(fitted.get(name)))
                .findFirst()
                .or(() -> due().stream().filter(fitting::contains).findFirst())
                .or(() -> fitting.stream().filter(name -> fitting.size() == 1).findFirst())
                .orElseThrow(
                    () ->
                        new Refusal(
                            "parts.which", Message.excerpt(part), String.join(", ", fitting))),
            FreeText.of("part", part, 100));
      }
    }
    throw new Refusal("parts.unfitting", Message.excerpt(label.text()), String.join(", ", due()));
  }

  List<String> due() {
    return wanted.keySet().stream().filter(name -> !seen.contains(name)).toList();
  }

  /**
   * Whether those that are due may stay as they are, unscanned. Not while one is like a part that
   * was scanned, which could have taken either place.
   */
  boolean mayKeep() {
    return due().stream()
        .allMatch(
            name ->
                fitted.containsKey(name)
                    && seen.stream()
                        .noneMatch(
                            other ->
                                requireNonNull(wanted.get(name))
                                    .matcher(fitted.getOrDefault(other, ""))
                                    .matches()));
  }

  Findings findings() {
    Findings findings = new Findings();
    Map<String, String> remarks = new LinkedHashMap<>();
    wanted.keySet().stream()
        .filter(fitted::containsKey)
        .forEach(name -> remarks.put(name, requireNonNull(fitted.get(name))));
    findings.add(Measurement.of("parts", remarks.size(), "", Limit.exactly(wanted.size())));
    findings.note(Entry.REMARKS, remarks);
    return findings;
  }

  List<StationView.Item> items() {
    return wanted.keySet().stream()
        .map(
            name ->
                new StationView.Item(
                    name,
                    fitted.getOrDefault(name, ""),
                    seen.contains(name) ? "done" : fitted.containsKey(name) ? "kept" : "due"))
        .toList();
  }
}
