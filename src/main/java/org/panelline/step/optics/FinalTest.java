package org.panelline.step.optics;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.panelline.base.Fault;
import org.panelline.base.LineClock;
import org.panelline.base.Message;
import org.panelline.instrument.meter.LightMeter;
import org.panelline.instrument.pattern.PatternSource;
import org.panelline.instrument.power.PoweredPanel;
import org.panelline.panel.Limit;
import org.panelline.panel.Metric;
import org.panelline.panel.PanelSpec;
import org.panelline.panel.TestPattern;
import org.panelline.process.Trim;
import org.panelline.station.Attendant;
import org.panelline.station.RailCheck;
import org.panelline.station.RailCheck.Conditions;
import org.panelline.trace.Findings;
import org.panelline.trace.Measurement;
import org.panelline.trace.Outcome;

/** The optics of a warm panel, and for an open cell its flicker, and its code if it was trimmed. */
public record FinalTest(
    PatternSource patterns,
    LightMeter meter,
    Attendant attendant,
    OpticsSettings settings,
    LineClock clock) {
  public static final int CENTRE = 5;

  /** Row by row from the top left, round the edge, and the centre last, where the probe stays. */
  private static final int[] POINTS = {1, 2, 3, 6, 9, 8, 7, 4, CENTRE};

  private static final int[] CORNERS = {1, 3, 9, 7, CENTRE};

  private static final List<TestPattern> COLOURS =
      List.of(
          TestPattern.WHITE,
          TestPattern.BLACK,
          TestPattern.RED,
          TestPattern.GREEN,
          TestPattern.BLUE);

  /** White must not stand for five minutes. */
  private static final Duration POINTS_LIMIT = Duration.ofMinutes(4);

  public static List<TestPattern> patternsFor(PanelSpec spec) {
    List<TestPattern> all = new ArrayList<>(COLOURS);
    if (spec.vcom() != null) {
      all.add(TestPattern.FLICKER);
    }
    return all;
  }

  /**
   * Keeps the panel lit and guarded for this long, under changing pictures. {@code pause} is told
   * the time left, and waits a while, or returns false to abort. Returns whether it ran to its end.
   */
  public boolean warmUp(
      PoweredPanel panel,
      PanelSpec spec,
      Duration time,
      Predicate<Duration> pause,
      Findings findings) {
    Optional<TestPattern> showing = Optional.empty();
    for (int turn = 1; powered(panel, spec, new Conditions(showing, false), findings); turn++) {
      Duration left = time.minus(panel.litFor());
      if (left.isNegative() || left.isZero()) {
        return true;
      }
      if (!pause.test(left)) {
        findings.stop(Outcome.ABORTED, Message.of("step.aborted"));
        return false;
      }
      TestPattern next = COLOURS.get(turn % COLOURS.size());
      show(next);
      showing = Optional.of(next);
    }
    return false;
  }

  /** Returns whether it ran to its end. */
  public boolean optics(PoweredPanel panel, PanelSpec spec, boolean allPoints, Findings findings) {
    return read(panel, spec, allPoints, true, findings);
  }

  /**
   * For a reference panel. Unless it is {@code warm}, its backlight may draw less than a unit's.
   */
  boolean centre(PoweredPanel panel, PanelSpec spec, boolean warm, Findings findings) {
    return read(panel, spec, false, warm, findings);
  }

  private boolean read(
      PoweredPanel panel, PanelSpec spec, boolean allPoints, boolean warm, Findings findings) {
    findings.note("points", allPoints ? "all" : "centre");
    show(TestPattern.WHITE);
    List<Double> luminances = new ArrayList<>();
    long end = clock.nanos() + POINTS_LIMIT.toNanos();
    LightMeter.Light white = null;
    for (int point : !allPoints ? new int[] {CENTRE} : spec.fivePoints() ? CORNERS : POINTS) {
      if (!powered(panel, spec, new Conditions(Optional.of(TestPattern.WHITE), warm), findings)) {
        return false;
      }
      if (allPoints
          && !attendant.ask(
              Message.of("ask.probe-point", point), Duration.ofNanos(end - clock.nanos()))) {
        findings.stop(Outcome.ABORTED, Message.of("step.aborted"));
        return false;
      }
      white = lit();
      luminances.add(white.luminance());
      if (point != CENTRE) {
        findings.add(
            Measurement.of(
                "white-luminance-" + point,
                white.luminance(),
                Metric.WHITE_LUMINANCE.unit(),
                Limit.NONE));
      }
    }
    List<Measurement> optics = new ArrayList<>();
    optics.add(Measurement.of(Metric.WHITE_LUMINANCE, requireNonNull(white).luminance(), spec));
    if (allPoints) {
      optics.add(
          Measurement.of(
              Metric.UNIFORMITY, Collections.max(luminances) / Collections.min(luminances), spec));
      if (spec.names(Metric.UNIFORMITY_PERCENT)) {
        optics.add(
            Measurement.of(
                Metric.UNIFORMITY_PERCENT,
                100 * Collections.min(luminances) / Collections.max(luminances),
                spec));
      }
    }
    show(TestPattern.BLACK);
    LightMeter.Light black = meter.light();
    optics.add(
        Measurement.of(Metric.BLACK_LUMINANCE, black.luminance(), spec)
            .boundedIf(black.belowRange(), Measurement.Bound.AT_MOST));
    optics.add(
        Measurement.of(Metric.CONTRAST, Math.floor(white.luminance() / black.luminance()), spec)
            .boundedIf(black.belowRange(), Measurement.Bound.AT_LEAST));
    optics.addAll(colour(TestPattern.WHITE, white, spec));
    for (TestPattern primary : List.of(TestPattern.RED, TestPattern.GREEN, TestPattern.BLUE)) {
      show(primary);
      optics.addAll(colour(primary, lit(), spec));
    }
    if (spec.names(Metric.COLOUR_GAMUT)) {
      double gamut =
          Metric.gamut(
              metric ->
                  optics.stream()
                      .filter(m -> m.name().equals(metric.key()))
                      .findFirst()
                      .map(Measurement::value)
                      .orElse(Double.NaN));
      optics.add(Measurement.of(Metric.COLOUR_GAMUT, gamut, spec));
    }
    // The colours show that the probe was still on the panel for black, and this that it was lit.
    if (!powered(panel, spec, new Conditions(Optional.of(TestPattern.BLUE), warm), findings)) {
      return false;
    }
    optics.forEach(findings::add);
    return true;
  }

  /** Returns whether the trim still holds. */
  public boolean trimHolds(PoweredPanel panel, Trim trim, Findings findings) {
    show(TestPattern.FLICKER);
    boolean kept =
        !panel.reachable()
            || findings.add(
                Measurement.of(Trim.CODE, panel.vcom().read(), "", Limit.exactly(trim.code())));
    return flickerWithin(settings.flickerLimit(trim), findings) && kept;
  }

  /** For a cell with no trim on record. Its chip is left alone. */
  public void flicker(Findings findings) {
    show(TestPattern.FLICKER);
    flickerWithin(settings.maxFlicker(), findings);
  }

  private boolean flickerWithin(double limit, Findings findings) {
    return findings.add(
        RailCheck.confirmed(
                () ->
                    List.of(
                        Measurement.of(
                            Trim.FLICKER, meter.flickerPercent(), "%", Limit.atMost(limit))))
            .get(0));
  }

  private static boolean powered(
      PoweredPanel panel, PanelSpec spec, Conditions conditions, Findings findings) {
    List<Measurement> rails = RailCheck.guard(panel, spec, conditions);
    rails.stream().filter(m -> m.outcome() != Outcome.PASS).forEach(findings::add);
    return RailCheck.allPass(rails);
  }

  private static List<Measurement> colour(
      TestPattern pattern, LightMeter.Light light, PanelSpec spec) {
    return List.of(
        Measurement.of(Metric.x(pattern), light.x(), spec),
        Measurement.of(Metric.y(pattern), light.y(), spec));
  }

  private LightMeter.Light lit() {
    LightMeter.Light light = meter.light();
    if (light.belowRange()) {
      throw new Fault("meter.too-dark", meter.settings().named());
    }
    if (Double.isNaN(light.x())) {
      throw new Fault("meter.impossible", meter.settings().named(), "a colour outside the diagram");
    }
    return light;
  }

  private void show(TestPattern pattern) {
    patterns.show(pattern);
    clock.sleep(settings.patternSettle());
  }
}
