package org.panelline.cli;

import java.time.LocalDate;
import java.util.List;
import java.util.stream.Stream;
import org.panelline.base.Message;
import org.panelline.instrument.Instrument;
import org.panelline.instrument.InstrumentSettings;
import org.panelline.instrument.bridge.I2cBridge;
import org.panelline.instrument.modbus.ModbusPart;
import org.panelline.instrument.pattern.PatternPage;
import org.panelline.instrument.power.BoardSettings;
import org.panelline.instrument.power.BoardSlot;
import org.panelline.instrument.power.Slot;
import org.panelline.plant.LineSetup;
import org.panelline.plant.StationSettings;
import org.panelline.station.Equipment;
import org.panelline.trace.Step;

/** Tries one station's instruments and slots for {@code doctor}. It powers no panel. */
record StationCheck(StationSettings station, LineSetup setup, DoctorReport report) {
  /** Half of an FTDI chip's default latency timer. */
  private static final long SLOW_MILLIS = 8;

  /** Three to choose the slot, and one for each register. */
  private static final int ROUND_TRIPS_A_SAMPLE = 11;

  void run() {
    report.heading(station.id() + " (" + station.kind().key() + ")");
    try (Equipment equipment = new Equipment(station, setup)) {
      boolean reachable = true;
      for (Instrument instrument : equipment.instruments()) {
        reachable &=
            examine(instrument)
                || !(instrument instanceof I2cBridge
                    || instrument.settings().role().equals(ModbusPart.RELAYS));
      }
      if (reachable
          && equipment.slots().stream()
              .anyMatch(slot -> slot.abilities().switches() || slot.abilities().measures())) {
        equipment.slots().forEach(this::probe);
      }
    }
    List<String> unwatched =
        Stream.of(ModbusPart.SURFACE, ModbusPart.AIR)
            .filter(role -> !station.instruments().containsKey(role))
            .toList();
    if (station.hasSlots() && station.fixture() != null && !unwatched.isEmpty()) {
      report.warn("sensors", Message.of("doctor.no-sensor", String.join(", ", unwatched)));
    }
    BoardSettings board = station.board();
    if (station.multiplexers().size() > 1 && board != null && board.multiplexerReset().isEmpty()) {
      report.warn("multiplexers", Message.of("doctor.no-reset"));
    }
  }

  private boolean examine(Instrument instrument) {
    InstrumentSettings settings = instrument.settings();
    String name = settings.role() + " " + settings.name();
    if (instrument instanceof PatternPage) {
      report.skip(name, "it answers only while the line runs");
      return false;
    }
    boolean answers =
        report.check(
            name,
            () -> {
              String identity = instrument.examine();
              if (instrument instanceof I2cBridge bridge) {
                warnIfSlow(name, bridge);
              }
              return identity;
            });
    if (settings.calibrationDue() != null) {
      report.check(
          name,
          () -> {
            settings.requireCalibrated(LocalDate.now(setup.file().zone()));
            return "calibrated until " + settings.calibrationDue();
          });
    }
    return answers;
  }

  /** The best of several round trips, so that a busy computer is not taken for a slow port. */
  private void warnIfSlow(String name, I2cBridge bridge) {
    long millis = Long.MAX_VALUE;
    for (int i = 0; i < 5; i++) {
      long start = System.nanoTime();
      bridge.ping();
      millis = Math.min(millis, (System.nanoTime() - start) / 1_000_000);
    }
    if (millis >= SLOW_MILLIS) {
      report.warn(
          name,
          Message.of(
              "doctor.slow-bridge",
              millis,
              millis * ROUND_TRIPS_A_SAMPLE * Math.max(1, station.slots()) / 1000.0));
    }
  }

  private void probe(Slot slot) {
    Step step = station.step();
    boolean backlights =
        setup.file().catalog().all().stream()
            .anyMatch(
                spec ->
                    spec.hasBacklight()
                        && (step == null || setup.file().processes().of(spec).contains(step)));
    report.check(
        "slot " + slot.name(),
        () -> {
          slot.probe(station.hasSlots());
          if (backlights && slot instanceof BoardSlot board) {
            board.probeBacklightMonitor();
          }
          return "its parts answer";
        });
  }
}
