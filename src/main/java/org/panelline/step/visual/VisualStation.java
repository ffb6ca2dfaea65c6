package org.panelline.step.visual;

import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.instrument.pattern.PatternSource;
import org.panelline.instrument.power.PoweredPanel;
import org.panelline.label.Label;
import org.panelline.panel.TestPattern;
import org.panelline.plant.LineSetup;
import org.panelline.process.Answer;
import org.panelline.station.Attempt;
import org.panelline.station.Attendant;
import org.panelline.station.DecodedScan;
import org.panelline.station.FixtureStep;
import org.panelline.station.RailCheck;
import org.panelline.station.Station;
import org.panelline.station.StationHooks;
import org.panelline.trace.Measurement;
import org.panelline.trace.Outcome;

/**
 * Leads an inspector through the patterns. It shows them and powers the panel, where the station
 * can.
 */
@Singleton
@Named("visual")
public class VisualStation implements FixtureStep, StationHooks {
  private final LineSetup setup;
  private final Map<String, Inspection> running = new ConcurrentHashMap<>();

  VisualStation(LineSetup setup) {
    this.setup = setup;
  }

  @Override
  public String kind() {
    return VisualKind.KEY;
  }

  @Override
  public String stationKind() {
    return VisualKind.KEY;
  }

  @Override
  public Screen screen(Station station, boolean whole) {
    Screen screen =
        Screen.saying(
            station.equipment().slots().isEmpty() && !station.busy()
                ? Message.of("next.panel")
                : station.usualNext());
    return Optional.ofNullable(running.get(station.id()))
        .map(Inspection::sheet)
        .map(screen::with)
        .orElse(screen);
  }

  /** Takes a defect's label, during the step. */
  public Answer mark(DecodedScan scan) {
    return Optional.ofNullable(running.get(scan.station().id()))
        .orElseThrow(() -> new Refusal("visual.none-running"))
        .mark(scan.require(Label.Kind.DEFECT));
  }

  @Override
  public void takeReadings(Attempt attempt) {
    VisualKind.Settings settings = settings(attempt);
    String station = attempt.scan().station().id();
    Inspection inspection = new Inspection(attempt.scan().serial(), settings.defects());
    running.put(station, inspection);
    try {
      if (!look(attempt, settings, inspection)) {
        attempt.findings().stop(Outcome.ABORTED, Message.of("step.aborted"));
      }
    } finally {
      inspection.end(attempt.findings());
      running.remove(station);
    }
  }

  @Override
  public List<String> requiredReadings(Attempt attempt) {
    return settings(attempt).defects().names();
  }

  /** Returns whether the inspector confirmed every pattern. */
  private boolean look(Attempt attempt, VisualKind.Settings settings, Inspection inspection) {
    Optional<PatternSource> source = attempt.equipment().find(PatternSource.class);
    List<TestPattern> patterns = settings.patterns();
    Optional<PoweredPanel> panel =
        attempt.equipment().slots().stream()
            .findFirst()
            .map(slot -> attempt.powerUp(TestPattern.BLACK));
    BooleanSupplier fine = () -> panel.map(powered -> guard(powered, attempt)).orElse(true);
    Attendant inspector = attempt.scan().attendant();
    boolean confirmed =
        !patterns.isEmpty() || inspector.ask(Message.of("ask.look"), settings.patience(), fine);
    for (int i = 0; i < patterns.size() && confirmed; i++) {
      TestPattern pattern = patterns.get(i);
      source.ifPresent(found -> found.show(pattern));
      inspection.showing(pattern);
      confirmed =
          inspector.ask(
              Message.of(
                  source.isPresent() ? "ask.look-at" : "ask.show-and-look",
                  pattern.key(),
                  i + 1,
                  patterns.size()),
              settings.patience(),
              fine);
    }
    // A panel that was unplugged meanwhile may not be the one that was looked at.
    return confirmed && fine.getAsBoolean();
  }

  private static boolean guard(PoweredPanel panel, Attempt attempt) {
    List<Measurement> rails =
        RailCheck.guard(panel, attempt.spec(), new RailCheck.Conditions(Optional.empty(), false));
    rails.stream().filter(m -> m.outcome() != Outcome.PASS).forEach(attempt.findings()::add);
    return RailCheck.allPass(rails);
  }

  private VisualKind.Settings settings(Attempt attempt) {
    return setup.file().processes().settings(attempt.step(), VisualKind.Settings.class);
  }
}
