package org.panelline.instrument.meter;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.panelline.base.Fault;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.instrument.InstrumentSettings;
import org.panelline.instrument.link.Link;
import org.panelline.instrument.link.Port;
import org.panelline.instrument.link.WiredInstrument;

/** Topcon's BM-7A and SR-3AR. Each gives one value to a line, and neither measures flicker. */
public final class TopconMeter extends WiredInstrument implements LightMeter {
  public static final String BM7A = "bm7a";
  public static final String SR3AR = "sr3ar";

  private static final Duration QUIET = Duration.ofMillis(100);

  /** The lines of a BM-7A's reply before its luminance. */
  private static final List<String> BM7A_HEAD =
      List.of("D[012]", "T[FS]", "M[AM]", ".+", ".+", ".+", "UC", "F[1-4]", ".+", ".+", ".+");

  private static final List<String> SR3AR_HEAD = List.of(".+", ".+", ".+");

  /** Luminance, X, Y, Z, x, y, u', v', colour temperature and duv. */
  private static final int VALUES = 10;

  private final boolean bm7a;
  private final double lowestLuminance;

  public TopconMeter(InstrumentSettings settings, Link.Opener opener) {
    super(settings, opener, settings.framing(9600, 1), 60_000);
    bm7a = settings.driver().equals(BM7A);
    lowestLuminance =
        settings
            .allowing("data-bits", "parity", "stop-bits", "lowest-luminance")
            .get("lowest-luminance")
            .number(0.0001, 10, 0.05);
  }

  /**
   * An SR-3AR is put in remote mode, and told to leave out its spectrum. No command is known that
   * would name it.
   */
  @Override
  protected String greet(Port port) {
    port.drain(QUIET);
    if (!bm7a) {
      Stream.of("RM", "D1").forEach(command -> order(port, command));
      return "SR-3AR, by its settings";
    }
    String model = ask(port, "WHO");
    if (!model.toUpperCase(Locale.ROOT).contains("BM-7")) {
      throw new Fault(
          "instrument.wrong-identity", settings().named(), Message.excerpt(model), "BM-7A");
    }
    return model + " " + ask(port, "SRL");
  }

  @Override
  public Light light() {
    return talk(
        port -> {
          order(port, "ST");
          List<String> lines = new ArrayList<>();
          for (String form : bm7a ? BM7A_HEAD : SR3AR_HEAD) {
            lines.add(expect(port, form));
          }
          List<String> values =
              Stream.generate(() -> expect(port, "(?!END).+")).limit(VALUES).toList();
          expect(port, "END");
          if (bm7a && lines.get(0).equals("D2")) {
            throw new Fault("meter.beyond-range", settings().named(), "D2");
          }
          return bm7a && lines.get(0).equals("D1")
              ? underRange(values.get(0))
              : light(port, values);
        });
  }

  /**
   * Its figure is not to be trusted, so it counts only as a bound, and only if it is the higher.
   */
  private Light underRange(String luminance) {
    return new Light(
        Double.NaN,
        Double.NaN,
        luminance.matches(MinoltaMeter.NUMBER)
            ? Math.max(lowestLuminance, Double.parseDouble(luminance))
            : lowestLuminance,
        true);
  }

  /** The line has no checksum, but luminance comes again as Y, and the colour as X, Y and Z. */
  private Light light(Port port, List<String> values) {
    double[] numbers =
        values.stream()
            .limit(6)
            .mapToDouble(
                text -> text.matches(MinoltaMeter.NUMBER) ? Double.parseDouble(text) : Double.NaN)
            .toArray();
    double luminance = numbers[0];
    double sum = numbers[1] + numbers[2] + numbers[3];
    boolean agrees = Math.abs(luminance - numbers[2]) <= 0.002 * Math.abs(luminance);
    if (agrees && luminance < lowestLuminance) {
      return new Light(Double.NaN, Double.NaN, lowestLuminance, true);
    } else if (agrees
        && Math.abs(numbers[1] / sum - numbers[4]) < 0.001
        && Math.abs(numbers[2] / sum - numbers[5]) < 0.001) {
      return new Light(numbers[4], numbers[5], luminance, false);
    }
    throw port.garbled(String.join(" ", values));
  }

  @Override
  public void requireFlicker() {
    throw new Refusal("meter.cannot-flicker", settings().named());
  }

  @Override
  public double flickerPercent() {
    throw new Fault("meter.cannot-flicker", settings().named());
  }

  @Override
  public boolean needsZero() {
    return false;
  }

  @Override
  public boolean zeroNeedsCap() {
    return false;
  }

  /**
   * What the BM-7A's command for this answers is not confirmed, so that is left to its own keys.
   */
  @Override
  public void zero() {}

  @Override
  public List<String> takeWarnings() {
    return List.of();
  }

  /** What may follow the answer is not known, and is dropped. */
  private String ask(Port port, String command) {
    order(port, command);
    String answer = port.line(settings().timeout(5000)).strip();
    port.drain(QUIET);
    return answer;
  }

  private void order(Port port, String command) {
    port.send(command + "\r\n");
    String reply = port.line(settings().timeout(5000)).strip();
    if (!reply.equals("OK")) {
      throw reply.equals("NO")
          ? new Fault("meter.said-no", settings().named(), command)
          : port.garbled(reply);
    }
  }

  private static String expect(Port port, String form) {
    String line = port.line().strip();
    if (!line.matches(form) || line.matches("E\\d{3}")) {
      throw port.garbled(line);
    }
    return line;
  }
}
