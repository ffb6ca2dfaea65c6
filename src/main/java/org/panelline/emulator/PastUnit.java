package org.panelline.emulator;

import java.io.ByteArrayOutputStream;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.panelline.emulator.panel.Defect;
import org.panelline.emulator.panel.Lot;
import org.panelline.emulator.panel.Traits;
import org.panelline.files.Digests;
import org.panelline.instrument.Instrument;
import org.panelline.instrument.power.Rail;
import org.panelline.instrument.power.SlotSample;
import org.panelline.panel.Limit;
import org.panelline.panel.Metric;
import org.panelline.panel.PanelSpec;
import org.panelline.process.JobProcess;
import org.panelline.process.Progress;
import org.panelline.step.aging.AgingCurve;
import org.panelline.step.parts.PartsKind;
import org.panelline.step.vcom.Reading;
import org.panelline.step.vcom.VcomTrim;
import org.panelline.step.visual.VisualKind;
import org.panelline.trace.Entry;
import org.panelline.trace.Findings;
import org.panelline.trace.Measurement;
import org.panelline.trace.Outcome;
import org.panelline.trace.Spot;
import org.panelline.trace.Stamp;
import org.panelline.trace.Step;
import org.panelline.trace.Tags;
import org.panelline.trace.Unit;

/**
 * The records of a panel that is made up: its readings are drawn from an emulated panel's traits,
 * and judged against the real limits.
 */
final class PastUnit {
  private static final String OPERATOR = "generated";
  private static final double BAD_SHARE = 0.035;
  private static final List<Defect> DEFECTS =
      List.of(
          Defect.LOW_CONTRAST,
          Defect.LOW_CONTRAST,
          Defect.LOW_CONTRAST,
          Defect.FLICKERS,
          Defect.FLICKERS,
          Defect.FLICKERS,
          Defect.FLICKERS,
          Defect.OVER_CURRENT,
          Defect.OVER_CURRENT,
          Defect.OVERHEATS,
          Defect.DIM,
          Defect.UNEVEN);

  /** The steps that a unit takes beside the packaged ones, when it is made in full. */
  private static final Step BOARDS = new Step("boards", PartsKind.KEY);

  private static final Step LOOK = new Step("look", VisualKind.KEY);
  private static final List<String> MARKS =
      List.of("dark-dot", "dark-dot", "dark-dot", "scratch", "mura");
  private static final Duration SAMPLE_PERIOD = Duration.ofSeconds(10);

  final Unit unit;

  /** The samples of each aging result. */
  final Map<Entry, byte[]> curves = new HashMap<>();

  final List<Entry> entries = new ArrayList<>();
  private final PanelSpec spec;
  private final Traits traits;
  private final Random random;
  private final boolean inFull;
  private Instant now;

  PastUnit(
      String serial,
      PastJobs.Order order,
      Instant start,
      String supplierCarton,
      Random random,
      boolean inFull) {
    this.inFull = inFull;
    spec = order.spec();
    this.random = random;
    now = start;
    traits = new Traits(spec, new Lot(order.vcomCentre(), 1.4), random);
    Defect defect = DEFECTS.get(random.nextInt(DEFECTS.size()));
    if (random.nextDouble() < BAD_SHARE && Defect.possibleIn(spec).contains(defect)) {
      defect.afflict(traits, spec);
    }
    unit = Unit.of(serial, spec.model(), order.lot(), true);
    unit.jobId = order.id();
    unit.supplierCarton = supplierCarton;
    Map<String, Object> joining =
        new HashMap<>(Map.of("job", order.id(), "supplierCarton", supplierCarton));
    if (inFull) {
      joining.put(JobProcess.FACT, fullProcess(spec));
    }
    event(Entry.Kind.IDENTIFIED, "IDENTIFY", joining);
    int finalTest = 1 + random.nextInt(2);
    boolean passed =
        (!inFull || fit())
            && powerOn()
            && (spec.vcom() == null || trim())
            && age()
            && finalTest("FINAL-" + finalTest, finalTest == 2 ? order.secondMeterGain() : 1)
            && (!inFull || look());
    if (!passed) {
      event(Entry.Kind.DECISION, Stamp.OFFICE, Map.of("decision", "scrap", "reason", "other"));
    }
  }

  static JobProcess fullProcess(PanelSpec spec) {
    return JobProcess.of(
        Stream.of(List.of(BOARDS), Step.packagedFor(spec), List.of(LOOK))
            .flatMap(List::stream)
            .toList(),
        spec);
  }

  void event(Entry.Kind kind, String station, Map<String, ?> facts) {
    add(Entry.of(Entry.Subject.UNIT, unit.serial, kind, stamp(station), facts));
  }

  Instant end() {
    return now;
  }

  private boolean fit() {
    Map<String, String> parts =
        new TreeMap<>(Map.of("main-board", "MB" + unit.serial, "power-board", "PB" + unit.serial));
    parts.forEach(
        (name, part) ->
            event(
                Entry.Kind.FITTED,
                "BOARDS",
                Map.of("step", BOARDS.name(), "as", name, Tags.PART, part)));
    Findings findings = using();
    findings.add(Measurement.of("parts", parts.size(), "", Limit.exactly(parts.size())));
    findings.note(Entry.REMARKS, parts);
    return result(BOARDS, "BOARDS", findings);
  }

  /** One panel in five has a mark, and few have too many. */
  private boolean look() {
    List<Spot> spots = new ArrayList<>();
    while (random.nextInt(5) == 0) {
      spots.add(
          new Spot(
              MARKS.get(random.nextInt(MARKS.size())),
              "white",
              random.nextInt(1000),
              random.nextInt(1000)));
    }
    Findings findings = using("bridge", "patterns");
    for (String defect : new TreeSet<>(MARKS)) {
      findings.add(
          Measurement.of(
              defect,
              (double) spots.stream().filter(spot -> spot.defect().equals(defect)).count(),
              "",
              Limit.atMost(2)));
    }
    findings.note(Spot.FACT, spots);
    return result(LOOK, "LOOK", findings);
  }

  private boolean powerOn() {
    Findings findings = using("bridge", "patterns");
    findings.add(Measurement.of(Metric.VDD_VOLTAGE, 12 + 0.02 * random.nextGaussian(), spec));
    measure(findings, metric -> metric.key().startsWith("vdd-current"), 1);
    return result(Step.POWER_ON, "POWER-ON", findings);
  }

  private boolean trim() {
    Findings findings = using("bridge", "patterns", "meter");
    int best = (int) Math.round(traits.curve.optimum());
    List<Reading> readings =
        IntStream.of(-9, 7, -3, 0)
            .mapToObj(
                offset ->
                    new Reading(
                        best + offset,
                        Math.rint(10 * traits.curve.read(best + offset, random)) / 10))
            .toList();
    findings.add(Measurement.of(VcomTrim.CODE_BEFORE, traits.storedCode, "", Limit.NONE));
    if (findings.add(
        Measurement.of(VcomTrim.FLICKER, readings.get(3).flicker(), "%", Limit.atMost(10)))) {
      findings.add(Measurement.of(VcomTrim.CODE, best, "", Limit.exactly(best)));
    }
    findings.note("readings", readings);
    return result(Step.VCOM, "VCOM", findings);
  }

  private boolean age() {
    String rack = "RACK-" + (1 + random.nextInt(4));
    Findings findings = using("bridge", "patterns");
    findings.note("slot", 1 + random.nextInt(56));
    findings.note("since", now);
    now = now.plus(spec.aging()).plusSeconds(60);
    findings.add(
        Measurement.of(
            "aged",
            spec.aging().toMinutes() + 1 + Math.rint(100 * random.nextDouble()) / 100,
            "min",
            Limit.atLeast((double) spec.aging().toMinutes())));
    findings.add(
        Measurement.of(
            "surface-temperature-highest",
            Metric.SURFACE_TEMPERATURE,
            Math.rint(8 * (25 + traits.warmingCelsius + random.nextGaussian())) / 8,
            spec));
    if (!inFull) {
      return result(Step.AGING, rack, findings);
    }
    byte[] curve = curve();
    findings.note("curve", Digests.hex(curve));
    boolean passed = result(Step.AGING, rack, findings);
    curves.put(entries.get(entries.size() - 1), curve);
    return passed;
  }

  /** It warms up with a time constant of ten minutes, and the monitors' last digits wander. */
  private byte[] curve() {
    ByteArrayOutputStream samples = new ByteArrayOutputStream();
    for (Duration aged = Duration.ZERO;
        aged.compareTo(spec.aging()) <= 0;
        aged = aged.plus(SAMPLE_PERIOD)) {
      Rail vdd =
          new Rail(12 + 0.002 * random.nextGaussian(), 0.73 + 0.002 * random.nextGaussian(), false);
      double surface = 25 + traits.warmingCelsius * -Math.expm1(aged.toSeconds() / -600.0);
      samples.writeBytes(
          AgingCurve.pack(
              aged,
              new SlotSample(true, true, vdd, null, 0, surface, 25 + 0.1 * random.nextGaussian()),
              true));
    }
    return samples.toByteArray();
  }

  private boolean finalTest(String station, double gain) {
    Findings findings = using("bridge", "patterns", "meter");
    measure(findings, metric -> !metric.unit().equals("A"), gain);
    return result(Step.FINAL_TEST, station, findings);
  }

  private void measure(Findings findings, Predicate<Metric> which, double gain) {
    traits.values.keySet().stream()
        .filter(which)
        .filter(metric -> spec.limits().containsKey(metric) || metric == Metric.WHITE_LUMINANCE)
        .forEach(
            metric ->
                findings.add(
                    Measurement.of(
                        metric,
                        new BigDecimal(
                                traits.value(metric)
                                    * (metric == Metric.WHITE_LUMINANCE ? gain : 1),
                                new java.math.MathContext(4))
                            .doubleValue(),
                        spec)));
  }

  private static Findings using(String... roles) {
    Findings findings = new Findings();
    findings.note(
        "instruments",
        Stream.of(roles)
            .map(role -> new TreeMap<>(Map.of("role", role, "identity", Instrument.EMULATED_MARK)))
            .toList());
    return findings;
  }

  private boolean result(Step step, String station, Findings findings) {
    add(Entry.result(unit.serial, step, spec, findings, stamp(station)));
    return findings.verdict().outcome() == Outcome.PASS;
  }

  private Stamp stamp(String station) {
    now = now.plusSeconds(30);
    return new Stamp(station, OPERATOR, now, true);
  }

  private void add(Entry entry) {
    entries.add(entry);
    Progress.of(Step.packagedFor(spec), entries).copyTo(unit);
  }
}
