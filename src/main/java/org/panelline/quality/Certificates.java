package org.panelline.quality;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.panelline.base.Audience;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.files.Build;
import org.panelline.instrument.Instrument;
import org.panelline.plant.LineFile;
import org.panelline.process.HoldRule;
import org.panelline.process.JobProcess;
import org.panelline.process.ReleaseCheck;
import org.panelline.station.PowerFacts;
import org.panelline.store.Sql;
import org.panelline.trace.Decision;
import org.panelline.trace.Entry;
import org.panelline.trace.KeptSpecs;
import org.panelline.trace.Measurement;
import org.panelline.trace.Seal;
import org.panelline.trace.Sealer;
import org.panelline.trace.Step;

/**
 * A test certificate for a unit or a closed load. None is made for anything that has not passed, is
 * on hold, or whose records are not intact.
 */
public final class Certificates {

  private static final double[] PAIR = {0, 34};
  private static final double[] READINGS = {0, 68, 108, 148};
  private static final double[] UNITS = {0, 36, 62, 88, 130};
  private final Sql sql;
  private final LineFile line;
  private final Traces traces;
  private final ReleaseCheck check;
  private final TextPages pages;
  private final Audience reader;
  private List<Trace.OfUnit> certified = List.of();
  private boolean emulated;

  public Certificates(Sql sql, LineFile line, Sealer sealer, Locale language) {
    check = new ReleaseCheck(sealer, line.catalog());
    this.sql = sql;
    this.line = line;
    reader = new Audience(language, line.zone());
    traces = new Traces(sql);
    pages = new TextPages(reader, line.fonts());
  }

  public byte[] pdf(String id, String issuedBy, Instant now) {
    Trace trace =
        traces
            .find(id, line.grammars())
            .orElseThrow(() -> new Refusal("trace.not-found", Message.excerpt(id)));
    if (trace instanceof Trace.OfUnit unit) {
      check.requireUnit(sql, unit.serial());
      requireNoRule(List.of(unit.serial()));
      unit(unit);
    } else if (trace instanceof Trace.OfGroup load && load.kind().equals("load") && load.closed()) {
      check.requireLoad(sql, load.id());
      load(load);
    } else {
      throw new Refusal("certificate.not-for", Message.excerpt(id));
    }
    pages.heading(reader.title("issued"));
    pair("by", issuedBy + ", " + time(now));
    pair("line", line.name() + ", PanelLine " + Build.version());
    Seal.newest(sql).ifPresent(seal -> pair("newest-seal", seal.position() + " " + seal.link()));
    return pages.pdf(
        (emulated ? Instrument.EMULATED_MARK + ". " : "")
            + pages.say("document.footer", reader.title("test-certificate"), id, line.zone()));
  }

  /** The units of the load that {@link #pdf} has certified, each as it was in that load. */
  public List<Trace.OfUnit> certified() {
    return certified;
  }

  private void pair(String term, String value) {
    pages.row(PAIR, reader.title(term), value);
  }

  private String[] titles(String... terms) {
    return Stream.of(terms).map(reader::title).toArray(String[]::new);
  }

  private void requireNoRule(List<String> serials) {
    HoldRule.uncovered(sql, serials).stream()
        .findFirst()
        .ifPresent(
            match -> {
              throw new Refusal("certificate.held", match.serial());
            });
  }

  private void unit(Trace.OfUnit unit) {
    List<Trace.StepResult> steps = passes(unit);
    head("unit", unit.serial(), unit.model(), Objects.toString(unit.job(), ""), unit.emulated());
    Optional.ofNullable(unit.productSerial()).ifPresent(serial -> pair("product-serial", serial));
    pair("lot", unit.lot());
    pair(
        "packed-in",
        unit.carton() == null
            ? pages.say("document.not-packed")
            : Stream.of(unit.carton(), unit.pallet(), unit.load())
                .filter(Objects::nonNull)
                .collect(Collectors.joining(", ")));
    pair(
        "result",
        process(unit).steps().isEmpty()
            ? pages.say("document.untested")
            : failures(unit) == 0
                ? pages.say("document.passed-at-once")
                : pages.say("document.passed-after", failures(unit)));
    describe(List.of(unit));
    for (Trace.StepResult step : steps) {
      pages
          .heading(pages.say("document.step-passed", step.step()))
          .text(
              pages.say(
                  "document.step-taken",
                  time(step.at()),
                  step.station(),
                  step.operator(),
                  step.spec()))
          .text(step.instrumentList(reader::words));
      step.details()
          .path(Entry.REMARKS)
          .properties()
          .forEach(
              remark ->
                  pages.row(
                      READINGS,
                      reader.title(remark.getKey()),
                      remark.getKey().equals(PowerFacts.UNMONITORED)
                              || !reader.locale().equals(Locale.ENGLISH)
                          ? reader.words(remark.getValue().asText())
                          : remark.getValue().asText()));
      pages.columns(READINGS, titles("measurement", "reading", "limit", ""));
      for (Measurement m : step.measurements()) {
        pages.row(
            READINGS,
            reader.title(m.name()),
            reader.say(m.inWords()),
            reader.words(m.limit().describe()),
            m.marginal() ? reader.words("marginal") : "");
        if (m.deviation() != null) {
          pages.remark(pages.say("document.deviation", m.deviation()));
        }
      }
    }
  }

  private void load(Trace.OfGroup load) {
    List<Trace.OfUnit> now =
        load.units().stream()
            .map(serial -> (Trace.OfUnit) traces.unit(serial).orElseThrow())
            .toList();
    Map<Boolean, List<String>> returned =
        now.stream()
            .collect(
                Collectors.partitioningBy(
                    unit -> unit.returnedFrom(load.id()).isPresent(),
                    Collectors.mapping(Trace.OfUnit::serial, Collectors.toList())));
    requireNoRule(requireNonNull(returned.get(false)));
    List<Trace.OfUnit> units =
        now.stream()
            .map(unit -> unit.returnedFrom(load.id()).orElse(unit))
            .sorted(Comparator.comparing(unit -> unit.pallet() + " " + unit.carton()))
            .toList();
    ReadingRanges ranges = new ReadingRanges();
    units.forEach(unit -> passes(unit).forEach(ranges::add));
    certified = units;
    head(
        "load",
        load.id(),
        load.model(),
        load.job(),
        load.emulated() || units.stream().anyMatch(Trace.OfUnit::emulated));
    pair(
        "contents",
        pages.say("document.units-on", units.size(), String.join(", ", load.containers())));
    pair(
        "result",
        pages.say(
            units.stream().allMatch(unit -> process(unit).steps().isEmpty())
                ? "document.all-untested"
                : "document.all-passed"));
    requireNonNull(returned.get(true)).forEach(serial -> pair("returned-since", serial));
    describe(units);
    ranges.print(pages, READINGS, reader);
    pages
        .heading(reader.title("units"))
        .columns(UNITS, titles("serial", "carton", "pallet", "last-step", "failed-attempts"));
    units.forEach(
        unit ->
            pages.row(
                UNITS,
                unit.serial(),
                Objects.toString(unit.carton()),
                Objects.toString(unit.pallet()),
                passes(unit).stream()
                    .reduce((a, b) -> b)
                    .map(last -> time(last.at()))
                    .orElse(reader.words("none")),
                String.valueOf(failures(unit))));
  }

  private void head(String kind, String id, String model, String job, boolean marked) {
    emulated = marked;
    pages.title(reader.title("test-certificate"));
    if (marked) {
      pages.heading(pages.say("document.emulated-results"));
    }
    pages.heading(reader.title(kind) + " " + id);
    pair("model", model);
    pair("job", job);
  }

  private void describe(List<Trace.OfUnit> units) {
    units.stream()
        .flatMap(unit -> passes(unit).stream().map(pass -> List.of(unit.model(), pass.spec())))
        .distinct()
        .flatMap(spec -> KeptSpecs.find(sql, spec.get(0), spec.get(1)).stream())
        .map(
            spec ->
                spec.has("datasheetRevision")
                    ? pages.say(
                        "document.revision",
                        spec.path("datasheet").asText(),
                        spec.path("datasheetRevision").asText())
                    : spec.path("datasheet").asText())
        .distinct()
        .forEach(datasheet -> pair("datasheet", datasheet));
    units.stream()
        .map(Certificates::process)
        .distinct()
        .forEach(
            process -> {
              pair("process", reader.title(process.describe()));
              if (!process.leftOut().isEmpty()) {
                pair(
                    "left-out",
                    pages.say("document.by-choice", String.join(", ", process.leftOut())));
              }
            });
  }

  /** Release 1 gave a unit every packaged step, and trimmed it if its model could be. */
  private static JobProcess process(Trace.OfUnit unit) {
    boolean trimmed =
        unit.steps().stream().anyMatch(result -> result.step().equals(Step.VCOM.name()));
    return requireNonNullElse(
        unit.process(),
        new JobProcess(
            Step.PACKAGED.stream().filter(step -> trimmed || !step.equals(Step.VCOM)).toList(),
            List.of()));
  }

  /** The result that stands for each step. */
  private List<Trace.StepResult> passes(Trace.OfUnit unit) {
    if (unit.held()) {
      throw new Refusal("certificate.held", unit.serial());
    }
    if (!unit.state().matches("passed|packed")) {
      throw new Refusal("certificate.not-passed", unit.serial(), unit.state());
    }
    return process(unit).steps().stream()
        .map(
            step ->
                unit.steps().stream()
                    .filter(
                        result ->
                            result.step().equals(step.name())
                                && result.outcome().matches("pass|fail"))
                    .reduce((earlier, later) -> later)
                    .filter(result -> result.outcome().equals("pass"))
                    .orElseThrow(
                        () -> new Refusal("certificate.not-passed", unit.serial(), unit.state())))
        .toList();
  }

  private static long failures(Trace.OfUnit unit) {
    return unit.steps().stream().filter(step -> step.outcome().equals("fail")).count()
        + unit.events().stream().filter(event -> event.decided(Decision.FAIL)).count();
  }

  private String time(Instant at) {
    return DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm", Locale.ROOT)
        .format(at.atZone(line.zone()));
  }
}
