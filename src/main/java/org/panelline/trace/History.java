package org.panelline.trace;

import io.quarkus.hibernate.orm.panache.PanacheRepositoryBase;
import jakarta.enterprise.context.ApplicationScoped;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.panelline.panel.PanelSpec;

/** The append-only record of everything that happened. */
@ApplicationScoped
public class History implements PanacheRepositoryBase<Entry, Long> {

  public Entry append(
      Entry.Subject subject, String id, Entry.Kind kind, Stamp stamp, Map<String, ?> data) {
    Entry entry = Entry.of(subject, id, kind, stamp, data);
    persist(entry);
    return entry;
  }

  /** A step's result, with its limits and the spec's version. */
  public Entry appendResult(
      String serial, Step step, PanelSpec spec, Findings findings, Stamp stamp) {
    Findings.Verdict verdict = findings.verdict();
    Map<String, Object> data = new LinkedHashMap<>();
    data.put("message", verdict.message().text());
    data.put("spec", spec.version());
    data.put("measurements", findings.measurements());
    data.putAll(findings.details());
    findings.unsaid().ifPresent(reason -> data.put("also", reason.text()));
    Entry entry = Entry.of(Entry.Subject.UNIT, serial, Entry.Kind.STEP, stamp, data);
    entry.step = step;
    entry.outcome = verdict.outcome();
    entry.cause = verdict.cause();
    persist(entry);
    return entry;
  }

  public List<Entry> ofUnit(String serial) {
    return list("subject = ?1 and subjectId = ?2 order by id", Entry.Subject.UNIT, serial);
  }

  /** The newest passed results of a step for a model and lot, oldest first. */
  public List<Entry> latestPasses(Step step, String model, String lot, int count) {
    List<Entry> passes =
        new ArrayList<>(
            find(
                    "select e from Entry e join Unit u on u.serial = e.subjectId where e.step = ?1"
                        + " and e.outcome = ?2 and u.model = ?3 and u.lot = ?4 order by e.id desc",
                    step,
                    Outcome.PASS,
                    model,
                    lot)
                .range(0, count - 1)
                .list());
    Collections.reverse(passes);
    return passes;
  }
}
