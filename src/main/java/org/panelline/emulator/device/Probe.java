package org.panelline.emulator.device;

import java.time.Duration;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.panelline.base.Message;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.emulator.panel.Optics;
import org.panelline.panel.TestPattern;

/** A meter's probe on a fixture's panel. Whoever attends the station moves and caps it. */
public final class Probe {
  private final EmulatedBus fixture;
  private final Random random;
  private volatile int point = 5;
  private volatile boolean capped;
  private volatile int warnings;
  private volatile double gain = 1;
  private volatile DoubleUnaryOperator disturbance = flicker -> flicker;

  public Probe(EmulatedBus fixture, long seed) {
    this.fixture = fixture;
    this.random = new Random(seed);
  }

  /** Does what the line asks of an operator. */
  public boolean obey(Message instruction, Duration patience) {
    switch (instruction.code()) {
      case "ask.probe-point" -> point = Integer.parseInt(instruction.values().get(0));
      case "ask.cap-probe" -> capped = true;
      case "ask.uncap-probe" -> capped = false;
      default -> throw new IllegalArgumentException(instruction.code());
    }
    return patience.compareTo(Duration.ZERO) > 0;
  }

  /** Sets the sum of warnings that each measurement carries until the next zero calibration. */
  public void warn(int sum) {
    warnings = sum;
  }

  /** Changes each flicker reading, as a shaking probe or a passing light would. */
  public void disturb(DoubleUnaryOperator change) {
    disturbance = change;
  }

  /** Makes each luminance read as this many times the true one. */
  public void drift(double factor) {
    gain = factor;
  }

  public boolean drifted() {
    return gain != 1;
  }

  int warnings() {
    return warnings;
  }

  Optics light() {
    return fixture
        .board(1)
        .panel()
        .filter(panel -> !capped)
        .map(panel -> Optics.of(panel, fixture.pattern(), point))
        .map(shown -> new Optics(shown.x(), shown.y(), gain * shown.luminance()))
        .orElse(Optics.DARK);
  }

  /** Only the flicker pattern shows the panel's VCOM. */
  double flicker() {
    EmulatedPanel panel = fixture.board(1).panel().orElseThrow();
    double shown = fixture.pattern() == TestPattern.FLICKER ? panel.flicker(random) : 0.3;
    return disturbance.applyAsDouble(shown);
  }
}
