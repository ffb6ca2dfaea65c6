package org.panelline.step.vcom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.panelline.Problems.assertSays;

import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.panelline.Bench;
import org.panelline.Sweep;
import org.panelline.base.Fault;
import org.panelline.emulator.FastClock;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.emulator.panel.FlickerCurve;
import org.panelline.emulator.panel.Traits;
import org.panelline.emulator.wire.Cable;
import org.panelline.emulator.wire.WireFault;
import org.panelline.instrument.bridge.I2cChannel;
import org.panelline.instrument.power.PoweredPanel;
import org.panelline.instrument.vcom.VcomChip;
import org.panelline.panel.Metric;
import org.panelline.panel.TestPattern;
import org.panelline.trace.Findings;
import org.panelline.trace.Outcome;

class VcomTrimTest {
  private final Bench bench = new Bench();

  @Test
  void theBytesAreTheDatasheetsFiveSteps() {
    List<String> sent = new ArrayList<>();
    bench.mount(Bench.CELL, traits -> traits.storedCode = 40);
    bench.step(
        Bench.CELL,
        TestPattern.FLICKER,
        (panel, findings) -> {
          panel.writableVcom();
          I2cChannel spy =
              transfers -> {
                transfers.forEach(
                    t ->
                        sent.add(
                            HexFormat.of().toHexDigits((byte) (t.address() << 1))
                                + HexFormat.of().formatHex(t.written())
                                + "r".repeat(t.readLength())));
                return bench.bridge.run(transfers);
              };
          Iterator<VcomTrim.Key> keys =
              List.of(VcomTrim.Key.UP, VcomTrim.Key.UP, VcomTrim.Key.DOWN, VcomTrim.Key.STORE)
                  .iterator();
          bench.trimmer(new VcomChip(spy, Bench.CELL), findings).byEye(code -> keys.next());
          assertThat(findings.verdict().outcome()).isEqualTo(Outcome.PASS);
          assertThat(findings.details()).containsEntry("manual", true);
        });
    assertThat(String.join(" ", sent))
        .isEqualTo("e80012 e801r e801r e80152 e80154 e80152 e801r e801r e8000a e80012 e801r e801r");
  }

  @Test
  void theBestCodeIsMeasuredStoredOnceAndNotWrittenAgain() {
    EmulatedPanel panel =
        bench.mount(
            Bench.CELL,
            traits -> {
              traits.curve = new FlickerCurve(70, 1.4, 0, 1.2, 0);
              traits.storedCode = 61;
            });
    Findings first = bench.trim();
    assertThat(first.verdict().outcome()).isEqualTo(Outcome.PASS);
    int code = panel.traits().storedCode;
    assertThat(code).isCloseTo(70, within(1));
    assertThat(List.of(Bench.value(first, VcomTrim.CODE_BEFORE), Bench.value(first, VcomTrim.CODE)))
        .containsExactly(61.0, (double) code);
    assertThat(first.details().get("readings").toString()).contains("code=" + code);
    for (int again = 0; again < 20; again++) {
      assertThat(bench.trim().details()).containsEntry("stored", false).containsEntry("stores", 1);
    }
    assertThat(panel.stores()).isOne();
    assertThat(panel.breaches()).isEmpty();
  }

  static Stream<Arguments> hopeless() {
    Random random = new Random(5);
    return Stream.of(
        hopeless(
            Outcome.FAIL, "flicker", (bench, traits) -> traits.curve = traits.curve.withFloor(12)),
        hopeless(
            Outcome.FAIL, "flicker", (bench, traits) -> traits.curve = traits.curve.withFloor(45)),
        hopeless(
            Outcome.FAIL,
            "vcom.at-end",
            (bench, traits) -> traits.curve = traits.curve.movedTo(140)),
        hopeless(
            Outcome.FAIL,
            "vcom.at-end",
            (bench, traits) -> traits.curve = traits.curve.movedTo(127)),
        hopeless(
            Outcome.FAIL,
            "vcom.at-end",
            (bench, traits) -> traits.curve = traits.curve.movedTo(-2)),
        hopeless(Outcome.FAIL, "vcom.store-limit", (bench, traits) -> bench.storesCounted = 3),
        hopeless(
            Outcome.ERROR, "vcom.flat", (bench, traits) -> bench.probe.disturb(flicker -> 0.3)),
        hopeless(
            Outcome.ERROR,
            "vcom.flat",
            (bench, traits) -> bench.probe.disturb(flicker -> 25 + random.nextGaussian() / 2)),
        hopeless(
            Outcome.ERROR,
            "vcom.unstable",
            (bench, traits) -> bench.probe.disturb(flicker -> random.nextDouble(40))),
        hopeless(
            Outcome.ERROR,
            "meter.too-dark",
            (bench, traits) -> traits.values.put(Metric.WHITE_LUMINANCE, 1.0)));
  }

  @ParameterizedTest
  @MethodSource("hopeless")
  void nothingIsStoredAfterAFailedSearch(
      Outcome outcome, String cause, BiConsumer<Bench, Traits> trouble) {
    EmulatedPanel panel =
        bench.mount(
            Bench.CELL,
            traits -> {
              traits.storedCode = 45;
              trouble.accept(bench, traits);
            });
    Findings findings = bench.trim();
    assertThat(findings.verdict())
        .extracting(Findings.Verdict::outcome, Findings.Verdict::cause)
        .containsExactly(outcome, cause);
    assertThat(panel.stores()).isZero();
    assertThat(panel.code()).as("the adjustment is undone").isEqualTo(45);
    assertThat(panel.breaches()).isEmpty();
  }

  @Test
  void aWornOrProtectedMemoryShowsInTheReadBack() {
    EmulatedPanel worn =
        bench.mount(
            Bench.CELL,
            traits -> {
              traits.storedCode = 45;
              traits.wornMemory = true;
            });
    assertSays("vcom.not-stored", bench.trim().verdict().message());
    assertThat(worn.stores()).isOne();
    bench.mount(Bench.CELL, traits -> traits.storedCode = 45);
    Findings unprotected =
        bench.step(
            Bench.CELL,
            TestPattern.FLICKER,
            (panel, findings) ->
                bench.trimmer(panel.vcom(), findings).byMeter(bench.meter, new LotPrior()));
    assertSays("vcom.not-stored", unprotected.verdict().message());
  }

  @ParameterizedTest
  @CsvSource({
    "i2cdriver,ca310,bridge",
    "usb-iss,ca410,bridge",
    "i2cdriver,ca310,meter",
    "usb-iss,ca410,meter"
  })
  void aFaultAtEachByteInTurnNeverPassesAWrongCode(String bridge, String meter, String cableName) {
    Map<Outcome, Integer> outcomes = new EnumMap<>(Outcome.class);
    // These two are faults of the I2C bus.
    for (WireFault fault :
        cableName.equals("bridge")
            ? EnumSet.allOf(WireFault.class)
            : EnumSet.complementOf(EnumSet.of(WireFault.NACK, WireFault.STUCK_BUS))) {
      boolean reached = true;
      for (int at = fault.ordinal() % Sweep.STEP; reached; at += Sweep.STEP) {
        Bench faulty = new Bench(bridge, meter, new FastClock(Instant.EPOCH));
        EmulatedPanel panel =
            faulty.mount(Bench.CELL, traits -> traits.storedCode = traits.curve.bestCode() - 7);
        int shipped = panel.traits().storedCode;
        Cable cable = faulty.cables.get(cableName);
        Findings findings = new Findings();
        try (PoweredPanel on = powered(faulty)) {
          VcomChip chip = on.writableVcom();
          long start = cable.bytes();
          cable.failAfter(at, fault);
          try {
            VcomTrim trim = faulty.trimmer(chip, findings);
            // The bridge carries the same bytes for keys, which take no computing.
            if (cableName.equals("bridge")) {
              trim.byEye(code -> code < shipped + 7 ? VcomTrim.Key.UP : VcomTrim.Key.STORE);
            } else {
              trim.byMeter(faulty.meter, new LotPrior());
            }
          } catch (Fault e) {
            findings.stop(Outcome.ERROR, e.reason());
          }
          reached = cable.bytes() - start > at;
          cable.mend();
        }
        String what = fault + " at byte " + at + ": " + findings.verdict();
        outcomes.merge(findings.verdict().outcome(), 1, Integer::sum);
        assertThat(findings.verdict().outcome()).as(what).isIn(Outcome.PASS, Outcome.ERROR);
        assertThat(panel.stores())
            .as(what)
            .isLessThanOrEqualTo(faulty.storesCounted)
            .isLessThanOrEqualTo(1);
        if (findings.verdict().outcome() == Outcome.PASS) {
          assertThat(panel.traits().storedCode)
              .as(what)
              .isEqualTo((int) Bench.value(findings, VcomTrim.CODE))
              .isCloseTo(shipped + 7, within(1));
        } else {
          assertThat(panel.traits().storedCode)
              .as(what)
              .isIn(shipped, shipped + 6, shipped + 7, shipped + 8);
          assertThat(at % 25 != 0 || faulty.trim().verdict().outcome() == Outcome.PASS)
              .as("it recovers from " + what)
              .isTrue();
        }
        assertThat(panel.breaches()).as(what).isEmpty();
      }
    }
    System.out.println(
        "faults on the " + cableName + " with " + bridge + " and " + meter + ": " + outcomes);
    assertThat(outcomes).containsOnlyKeys(Outcome.PASS, Outcome.ERROR);
  }

  private static PoweredPanel powered(Bench bench) {
    bench.patterns.show(TestPattern.FLICKER);
    return bench.slot.powerUp(Bench.CELL);
  }

  private static Arguments hopeless(
      Outcome outcome, String cause, BiConsumer<Bench, Traits> trouble) {
    return Arguments.of(outcome, cause, trouble);
  }
}
