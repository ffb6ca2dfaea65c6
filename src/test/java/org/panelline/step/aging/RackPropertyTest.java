package org.panelline.step.aging;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.panelline.Bench;
import org.panelline.Sweep;
import org.panelline.base.Problem;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.emulator.wire.WireFault;
import org.panelline.trace.Outcome;

/** Seeded bad days at a rack that holds all five models. */
class RackPropertyTest {
  private static final int SLOTS = 10;

  private TestRack rack;
  private Random random;
  private final Map<String, EmulatedPanel> panels = new HashMap<>();

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("seeds", 25 / Sweep.STEP));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void creditNeverExceedsPoweredTimeAndNoSequenceIsBreached(int seed) {
    random = new Random(seed * 1_000_003L);
    rack = new TestRack(SLOTS, "");
    for (int slot = 1; slot <= SLOTS; slot++) {
      EmulatedPanel panel = rack.load(slot, Bench.CATALOG.all().get(slot % 5), traits -> {});
      panels.put(panel.serial(), panel);
    }
    Set<String> taken = new HashSet<>();
    for (int event = 0; event < 30; event++) {
      mishap();
      rack.run(Duration.ofSeconds(random.nextInt(random.nextBoolean() ? 15 : 420)));
      if (random.nextInt(3) == 0) {
        tend(taken);
      }
    }
    rack.line.cable("R", "bridge").mend();
    rack.bus.refuse(0);
    rack.store.down = false;
    for (int round = 0; round < 30 && taken.size() < SLOTS; round++) {
      tend(taken);
      rack.runMinutes(6);
    }
    assertThat(taken).as("every panel gets through once the trouble ends").hasSize(SLOTS);
    for (TestRack.Finished run : rack.store.finished) {
      assertThat(run.outcome())
          .as("a good panel never fails: %s", run.findings().verdict())
          .isNotEqualTo(Outcome.FAIL);
      assertThat(run.minutes() * 60_000)
          .as(run.serial())
          .isLessThanOrEqualTo(panels.get(run.serial()).litTime().toMillis());
      assertThat(run.outcome() != Outcome.PASS || run.minutes() > 60).isTrue();
    }
    assertThat(panels.values()).allSatisfy(panel -> assertThat(panel.breaches()).isEmpty());
    assertThat(rack.bus.breaches()).isEmpty();
  }

  private void mishap() {
    int slot = 1 + random.nextInt(SLOTS);
    switch (random.nextInt(9)) {
      case 0 -> {
        rack.bus.cutPower();
        if (random.nextBoolean()) {
          swap(slot);
        }
        rack.run(Duration.ofSeconds(random.nextInt(random.nextInt(4) == 0 ? 900 : 30)));
        rack.bus.restorePower();
      }
      case 1 -> {
        rack.clock.sleep(Duration.ofSeconds(1 + random.nextInt(random.nextInt(4) == 0 ? 900 : 30)));
        rack.restart();
      }
      case 2 -> rack.clock.stepWallClock(Duration.ofMinutes(random.nextInt(-180, 180)));
      case 3, 4, 5 ->
          rack.line
              .cable("R", "bridge")
              .failAfter(
                  random.nextInt(3000),
                  WireFault.values()[random.nextInt(WireFault.values().length)]);
      case 6 -> swap(slot);
      case 7 -> rack.store.down = !rack.store.down;
      default -> {
        rack.rack.shutDown();
        attempt(rack.rack::save);
        rack.clock.sleep(Duration.ofSeconds(5));
        rack.restart();
      }
    }
  }

  /** Someone puts a spare of the same model in a slot for a while, and tells nobody. */
  private void swap(int slot) {
    rack.bus
        .board(slot)
        .panel()
        .ifPresent(
            panel -> {
              if (panel.serial().startsWith("TEST9")) {
                rack.bus.board(slot).mount(panels.get(String.format("TEST%08d", slot)));
              } else {
                EmulatedPanel spare =
                    Bench.panel(panel.spec(), 90_000_000 + panels.size(), rack.clock, traits -> {});
                panels.put(spare.serial(), spare);
                rack.bus.board(slot).mount(spare);
              }
              // A hand takes longer than any off time.
              rack.clock.sleep(Duration.ofSeconds(2));
            });
  }

  /** An operator scans each slot that asks for it, and puts back the right panel where told to. */
  private void tend(Set<String> taken) {
    for (int number = 1; number <= SLOTS; number++) {
      int slot = number;
      Rack.View view = rack.rack.view(slot);
      EmulatedPanel there = rack.bus.board(slot).panel().orElse(null);
      if (there == null || Set.of("running", "waiting", "ending").contains(view.state())) {
        continue;
      }
      if (there.serial().startsWith("TEST9")) {
        swap(slot);
      }
      attempt(() -> rack.scan(slot));
      String serial = String.format("TEST%08d", slot);
      if (rack.store.finished.stream()
          .anyMatch(run -> run.serial().equals(serial) && run.outcome() == Outcome.PASS)) {
        taken.add(serial);
        rack.bus.board(slot).mount(null);
      }
    }
  }

  private static void attempt(Runnable action) {
    try {
      action.run();
    } catch (Problem problem) {
      assertThat(problem.getMessage()).isNotBlank();
    }
  }
}
