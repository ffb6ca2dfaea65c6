package org.panelline.instrument.meter;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.panelline.base.Fault;
import org.panelline.base.Message;
import org.panelline.instrument.InstrumentSettings;
import org.panelline.instrument.link.Link;
import org.panelline.instrument.link.Port;
import org.panelline.instrument.link.WiredInstrument;

/** What Konica Minolta's analysers share: the framing, and the OK and ER codes of a reply. */
public abstract class MinoltaMeter extends WiredInstrument implements LightMeter {
  public static final String NUMBER =
      "\\s*([+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d{1,2})?)\\s*";
  static final int BELOW_RANGE = 4;
  static final int TOO_DARK = 52;
  private static final int OFFSET = 23;
  private static final int FLICKER_OVER_RANGE = 50;
  private static final int OTHER_PROBE = 1;
  private static final int TEMPERATURE_SHIFT = 2;
  private static final int NO_PERIODICITY = 8;
  private static final int BATTERY = 64;
  private static final Pattern REPLY = Pattern.compile("\\s*(OK|ER)(\\d\\d)\\s*(?:,([ -~]*))?");
  private static final Duration QUIET = Duration.ofMillis(50);

  private final Set<String> warnings = new LinkedHashSet<>();
  private final double lowestLuminance;
  private volatile boolean drifted;

  MinoltaMeter(InstrumentSettings settings, Link.Opener opener, boolean rtsCts, int timeoutMillis) {
    super(
        settings,
        opener,
        new Link.Framing(
            settings.baud(38_400),
            7,
            Link.Parity.EVEN,
            2,
            settings.options().get("rts-cts").flag(rtsCts)),
        timeoutMillis);
    lowestLuminance =
        settings
            .allowing("rts-cts", "sync", "speed", "channel", "lowest-luminance")
            .get("lowest-luminance")
            .number(0.0001, 10, 0.05);
  }

  /** A reply's parts: {@code code} is a sum of warnings if it is OK, and otherwise an error. */
  record Reply(boolean ok, int code, String data) {}

  /** The fault for an error code. */
  Fault error(String command, int code) {
    Message name = settings().named();
    if (code == OFFSET) {
      drifted = true;
    }
    return switch (code) {
      case 20, 51 -> new Fault("meter.no-sync", name, code);
      case 21 -> new Fault("meter.zero-failed", name, code);
      case 22, FLICKER_OVER_RANGE -> new Fault("meter.beyond-range", name, code);
      case OFFSET -> new Fault("meter.offset", name);
      case TOO_DARK -> new Fault("meter.too-dark", name);
      case 53 -> new Fault("meter.no-flicker", name);
      case 31, 32, 99 -> new Fault("meter.broken", name, code);
      default -> new Fault("meter.refused", name, command, code);
    };
  }

  /** Whether the flicker was too high to measure, which a search meets far from the minimum. */
  final boolean overRange(Reply reply) {
    boolean over = !reply.ok() && reply.code() == FLICKER_OVER_RANGE;
    if (over) {
      warnings.add("flicker over range");
    }
    return over;
  }

  static Reply ask(Port port, String command) {
    port.send(command + "\r");
    return parse(port, port.line());
  }

  static Reply parse(Port port, String line) {
    Matcher reply = REPLY.matcher(line);
    if (!reply.matches()) {
      throw port.garbled(line);
    }
    return new Reply(
        reply.group(1).equals("OK"),
        Integer.parseInt(reply.group(2)),
        requireNonNullElse(reply.group(3), "").strip());
  }

  /**
   * Sends the first command of a connection, and skips what is left of earlier ones. Replies come
   * in order, so a late one comes before ours. A half-sent command spoils ours, which is sent
   * again.
   */
  final String first(Port port, String command, Pattern expected) {
    port.drain(QUIET);
    String last = "";
    for (int attempt = 0; attempt < 3; attempt++) {
      port.send(command + "\r");
      last = port.line(settings().timeout(5000));
      boolean alone = !outOfStep(port.drain(QUIET));
      if (alone && expected.matcher(last).matches()) {
        return last;
      }
    }
    throw new Fault(
        "instrument.wrong-identity",
        settings().named(),
        Message.excerpt(last),
        settings().driver());
  }

  final void set(Port port, String command) {
    expectBare(port, command, ask(port, command));
  }

  final void expectBare(Port port, String command, Reply reply) {
    if (!reply.ok()) {
      throw error(command, reply.code());
    }
    if (!reply.data().isEmpty()) {
      throw port.garbled(reply.data());
    }
  }

  /** Weighs a measurement's warnings, and returns its fields. */
  final Matcher fields(Port port, String command, Reply reply, Pattern shape) {
    if (!reply.ok()) {
      throw error(command, reply.code());
    }
    Matcher fields = shape.matcher(reply.data());
    int known = OTHER_PROBE | TEMPERATURE_SHIFT | BELOW_RANGE | NO_PERIODICITY | BATTERY;
    if (!fields.matches() || (reply.code() & ~known) != 0) {
      throw port.garbled("OK" + reply.code() + "," + reply.data());
    }
    if ((reply.code() & OTHER_PROBE) != 0) {
      throw new Fault("meter.other-probe", settings().named());
    }
    if ((reply.code() & TEMPERATURE_SHIFT) != 0) {
      drifted = true;
      throw new Fault("meter.drifted", settings().named());
    }
    if ((reply.code() & NO_PERIODICITY) != 0) {
      warnings.add("no periodicity");
    }
    if ((reply.code() & BATTERY) != 0) {
      warnings.add("battery low");
    }
    return fields;
  }

  final Light lightOf(double x, double y, double luminance, boolean belowRange) {
    if (luminance < -1 || luminance > 1e6) {
      throw new Fault("meter.impossible", settings().named(), luminance);
    }
    if (belowRange || luminance < lowestLuminance) {
      return new Light(Double.NaN, Double.NaN, Math.max(luminance, lowestLuminance), true);
    }
    boolean colour = x > 0 && y > 0 && x + y <= 1.05;
    return new Light(colour ? x : Double.NaN, colour ? y : Double.NaN, luminance, false);
  }

  final double flickerOf(Reply reply, double percent) {
    if ((reply.code() & BELOW_RANGE) != 0) {
      throw new Fault("meter.too-dark", settings().named());
    }
    if (percent < 0 || percent > 999.9) {
      throw new Fault("meter.impossible", settings().named(), percent);
    }
    return percent;
  }

  final boolean drifted() {
    return drifted;
  }

  final void calibrateZero(Port port) {
    port.send("ZRC\r");
    expectBare(port, "ZRC", parse(port, port.line(settings().timeout(30_000).plusSeconds(15))));
    drifted = false;
  }

  @Override
  public final synchronized List<String> takeWarnings() {
    List<String> taken = List.copyOf(warnings);
    warnings.clear();
    return taken;
  }

  /** Gives the meter's keys back to its user. */
  @Override
  protected final void part(Port port) {
    port.send("COM,0\r");
    port.drain(QUIET);
  }
}
