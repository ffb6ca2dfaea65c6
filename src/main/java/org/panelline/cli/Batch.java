package org.panelline.cli;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Fault;
import org.panelline.base.Message;
import org.panelline.instrument.Instrument;
import org.panelline.process.Answer;
import org.panelline.station.Attendant;
import org.panelline.station.LineGateway;
import org.panelline.station.RawScan;
import org.panelline.station.Stations;
import org.panelline.step.vcom.VcomStation;
import org.panelline.step.vcom.VcomTrim;

/** The calibrator's conversation at one bench: a serial in, and its result out. */
final class Batch {
  static final String STATION = "BENCH";

  private final Order order;
  private final boolean manual;
  private final BatchResults results;
  private final Keyboard keyboard = new Keyboard();
  private final Deque<Character> typed = new ArrayDeque<>();

  /** What holds for every panel of a batch. {@code model} may be empty. */
  record Order(String model, String lot, String operator) {
    Answer trim(
        String bench, String line, Attendant attendant, @Nullable IntFunction<VcomTrim.Key> keys) {
      return Server.bean(LineGateway.class)
          .send(
              "bench",
              new VcomStation.Mounted(
                  RawScan.ofText(bench, operator, line).attendedBy(attendant), model, lot, keys));
    }
  }

  Batch(Order order, boolean manual, boolean json) {
    this.order = order;
    this.manual = manual;
    results = new BatchResults(manual, json);
  }

  int run() {
    prepare(STATION, this::ask).ifPresent(Exit::report);
    System.err.println("Ready. Mount and power a " + order.model() + ", then scan its serial.");
    for (String line = keyboard.nextLine(); line != null; line = keyboard.nextLine()) {
      if (!line.isBlank()) {
        typed.clear();
        System.out.println(
            results.line(
                results.add(
                    STATION, line, order.trim(STATION, line, this::ask, manual ? this::key : null)),
                false));
      }
    }
    return results.finish();
  }

  /** What is wrong with a bench, if anything is. Each panel tries again, so it can be mended. */
  static Optional<Message> prepare(String bench, Attendant attendant) {
    try {
      Server.bean(Stations.class)
          .get(bench)
          .equipment()
          .instruments()
          .forEach(Instrument::identify);
      Server.bean(VcomStation.class).zero(bench, attendant);
      return Optional.empty();
    } catch (Fault fault) {
      return Optional.of(fault.reason());
    }
  }

  /**
   * With input from a program, the fixture must keep the probe dark for its zero, as nobody is
   * asked.
   */
  static boolean unasked(Message instruction) {
    return !Keyboard.atTerminal() && instruction.code().matches("ask.(un)?cap-probe");
  }

  private boolean ask(Message instruction, Duration patience) {
    if (unasked(instruction)) {
      return true;
    }
    System.err.print(instruction.text() + " [Enter] ");
    return keyboard.nextLine() != null && !patience.isNegative();
  }

  private VcomTrim.Key key(int code) {
    while (typed.isEmpty()) {
      System.err.print("code " + code + "  (u)p (d)own (s)tore (q)uit > ");
      String line = keyboard.nextLine();
      if (line == null) {
        return VcomTrim.Key.GIVE_UP;
      }
      // A serial scanned here by mistake must not be taken for keys.
      String keys = line.strip().toLowerCase(Locale.ROOT);
      if (keys.matches("[ud+-]*[sq]?")) {
        keys.chars().forEach(c -> typed.add((char) c));
      }
    }
    return switch (typed.remove()) {
      case 'u', '+' -> VcomTrim.Key.UP;
      case 'd', '-' -> VcomTrim.Key.DOWN;
      case 's' -> VcomTrim.Key.STORE;
      default -> VcomTrim.Key.GIVE_UP;
    };
  }
}
