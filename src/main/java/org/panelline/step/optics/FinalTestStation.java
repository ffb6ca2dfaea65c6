package org.panelline.step.optics;

import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.camel.Exchange;
import org.panelline.base.Message;
import org.panelline.instrument.meter.LightMeter;
import org.panelline.instrument.pattern.PatternSource;
import org.panelline.instrument.power.PoweredPanel;
import org.panelline.panel.Metric;
import org.panelline.panel.PanelSpec;
import org.panelline.panel.TestPattern;
import org.panelline.plant.LineSetup;
import org.panelline.plant.Reference;
import org.panelline.process.Answer;
import org.panelline.process.LitTime;
import org.panelline.process.Progress;
import org.panelline.process.Trim;
import org.panelline.station.Attempt;
import org.panelline.station.DecodedScan;
import org.panelline.station.FixtureStep;
import org.panelline.station.ReferenceReader;
import org.panelline.station.StepRunner;
import org.panelline.trace.Findings;
import org.panelline.trace.Outcome;
import org.panelline.trace.Step;

/** The final test. */
@Singleton
@Named("finalTest")
public class FinalTestStation implements FixtureStep, ReferenceReader {
  /** How often a panel that warms up here is sampled, and its picture changed. */
  private static final Duration GUARD_PERIOD = Duration.ofSeconds(10);

  private final LineSetup setup;
  private final StepRunner runner;
  private final OpticsSettings settings;

  /** Units measured at the centre only since the last one with all points, by station and model. */
  private final Map<List<String>, Integer> centreOnly = new ConcurrentHashMap<>();

  FinalTestStation(LineSetup setup, StepRunner runner) {
    this.setup = setup;
    this.runner = runner;
    settings = setup.file().settings(OpticsSettings.class);
  }

  @Override
  public String kind() {
    return Step.FINAL_TEST.kind();
  }

  @Override
  public void admit(Attempt attempt) {
    if (attempt.spec().vcom() != null) {
      attempt.equipment().get(LightMeter.class).requireFlicker();
    }
    warmth(attempt);
  }

  @Override
  public void takeReadings(Attempt attempt) {
    Findings findings = attempt.findings();
    FinalTest test = testOf(attempt);
    // The zero calibration may have taken minutes.
    Warmth warmth = warmth(attempt);
    findings.note("warmUpMinutes", warmth.lit().toMinutes());
    findings.note("cooledSeconds", warmth.dark().toSeconds());
    PoweredPanel panel = attempt.powerUp(TestPattern.WHITE);
    if (!warmth.left().isZero()) {
      boolean warm = warmUp(attempt, test, panel, warmth.left());
      findings.note("warmUpMinutes", warmth.lit().plus(panel.litFor()).toMinutes());
      if (!warm) {
        return;
      }
      // Its zero may have come due meanwhile.
      attempt.meter();
    }
    inspect(attempt, panel, test);
  }

  @Override
  public void readReference(Attempt attempt, Reference reference) {
    FinalTest test = testOf(attempt);
    PoweredPanel panel = attempt.powerUp(TestPattern.WHITE);
    if (!warmUp(attempt, test, panel, reference.warmUp())) {
      return;
    }
    attempt.meter();
    if (test.centre(
            panel,
            reference.spec(),
            reference.warmUp().compareTo(reference.spec().warmUp()) >= 0,
            attempt.findings())
        && reference.values().stream().anyMatch(known -> known.name().equals(Reference.FLICKER))) {
      test.flicker(attempt.findings());
    }
  }

  private FinalTest testOf(Attempt attempt) {
    return new FinalTest(
        attempt.equipment().get(PatternSource.class),
        attempt.meter(),
        attempt.scan().attendant(),
        settings,
        setup.clock());
  }

  private static boolean warmUp(
      Attempt attempt, FinalTest test, PoweredPanel panel, Duration time) {
    boolean warm =
        test.warmUp(
            panel,
            attempt.spec(),
            time,
            left ->
                attempt.pause(
                    Message.of("next.warming", (left.toSeconds() + 59) / 60), GUARD_PERIOD),
            attempt.findings());
    attempt.resume();
    return warm;
  }

  @Override
  public List<String> requiredReadings(Attempt attempt) {
    List<String> names =
        new ArrayList<>(List.of(Metric.WHITE_LUMINANCE.key(), Metric.CONTRAST.key()));
    if (attempt.spec().vcom() != null) {
      names.add(Trim.FLICKER);
    }
    return names;
  }

  /** Every stage in one call, as a route from release 1 makes it. */
  public Answer test(DecodedScan scan, Exchange exchange) {
    return runner.run(scan, this, exchange);
  }

  /**
   * Where aging comes first, a cold panel goes back to it: to wait here would block the station for
   * an hour.
   */
  private Warmth warmth(Attempt attempt) {
    Warmth warmth =
        Warmth.of(LitTime.of(attempt.snapshot(), setup.clock()), attempt.spec(), settings);
    if (attempt.snapshot().progress().takes(Step.AGING, Step.FINAL_TEST)) {
      warmth.require(attempt.scan().serial(), attempt.spec(), settings);
    }
    return warmth;
  }

  private void inspect(Attempt attempt, PoweredPanel panel, FinalTest test) {
    PanelSpec spec = attempt.spec();
    Findings findings = attempt.findings();
    Progress progress = attempt.snapshot().progress();
    List<String> key = List.of(attempt.scan().station().id(), spec.model());
    int every = settings.allPointsEvery();
    // A retest always has all points, or it could pass without measuring what failed.
    boolean allPoints =
        (spec.limits().containsKey(Metric.UNIFORMITY)
                || spec.limits().containsKey(Metric.UNIFORMITY_PERCENT))
            && (centreOnly.getOrDefault(key, every) >= every - 1
                || progress.firstFailure() != null);

    if (!test.optics(panel, spec, allPoints, findings)) {
      return;
    }
    centreOnly.compute(key, (ignored, count) -> allPoints || count == null ? 0 : count + 1);
    boolean opticsPass = findings.verdict().outcome() == Outcome.PASS;
    Trim trim = Trim.of(attempt.snapshot()).orElse(null);
    if (spec.vcom() == null) {
      return;
    } else if (trim == null) {
      test.flicker(findings);
    } else if (!test.trimHolds(panel, trim, findings)
        && opticsPass
        && progress.takes(Step.VCOM, Step.FINAL_TEST)
        && progress.retests() < setup.file().inspection().maxRetests()) {
      findings.note(Progress.BACK_TO, Step.VCOM.name());
      findings.stop(Outcome.FAIL, Message.of("vcom.drifted"));
    }
  }
}
