package org.panelline.instrument.scale;

import java.time.Duration;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.panelline.base.Fault;
import org.panelline.base.Message;
import org.panelline.instrument.InstrumentSettings;
import org.panelline.instrument.link.Link;
import org.panelline.instrument.link.Port;
import org.panelline.instrument.link.WiredInstrument;

/** A scale that speaks Mettler Toledo's MT-SICS. */
public final class SicsScale extends WiredInstrument implements Scale {
  private static final String WEIGHT = " +(-?\\d{1,12}(?:\\.\\d+)?) +(\\S+)";
  private static final Pattern STABLE = Pattern.compile("S +S" + WEIGHT);
  private static final Pattern TARE = Pattern.compile("TA +A" + WEIGHT);
  private static final Map<String, Double> KILOGRAMS_PER =
      Map.of("kg", 1.0, "g", 0.001, "t", 1000.0, "lb", 0.45359237, "oz", 0.028349523125);

  private final boolean readsTare;

  public SicsScale(InstrumentSettings settings, Link.Opener opener) {
    super(settings, opener, Link.Framing.plain(settings.baud(9600)), 10_000);
    readsTare = settings.allowing("read-tare").get("read-tare").flag(true);
  }

  /** Replies come in order, so whatever comes before the serial number is left from earlier. */
  @Override
  protected String greet(Port port) {
    port.drain(Duration.ofMillis(50));
    String reply = "";
    for (int attempt = 0; attempt < 2; attempt++) {
      port.send("I4\r\n");
      reply = port.line(settings().timeout(3000)).strip();
      if (!outOfStep(port.drain(Duration.ofMillis(50))) && reply.startsWith("I4 A ")) {
        return "MT-SICS " + Message.excerpt(reply.substring(5).replace("\"", ""));
      }
    }
    throw new Fault(
        "instrument.wrong-identity", settings().named(), Message.excerpt(reply), "MT-SICS scale");
  }

  @Override
  public double kilograms() {
    return talk(
        port -> {
          port.send("S\r\n");
          String reply = port.line().strip();
          if (reply.matches("S +I")) {
            throw new Fault("scale.unsteady", settings().named());
          } else if (reply.matches("S +[+-]")) {
            throw new Fault("scale.out-of-range", settings().named());
          }
          return weight(port, STABLE, reply) + tare(port);
        });
  }

  @Override
  public String examine() {
    talk(this::tare);
    return lastIdentity();
  }

  /** S gives the net weight, and someone may have left a tare on the scale. */
  private double tare(Port port) {
    if (!readsTare) {
      return 0;
    }
    port.send("TA\r\n");
    String reply = port.line().strip();
    if (reply.matches("TA +I")) {
      throw new Fault("scale.unsteady", settings().named());
    } else if (reply.equals("ES")) {
      throw new Fault("scale.no-tare", settings().named());
    }
    return weight(port, TARE, reply);
  }

  private static double weight(Port port, Pattern shape, String reply) {
    Matcher weight = shape.matcher(reply);
    Double factor = weight.matches() ? KILOGRAMS_PER.get(weight.group(2)) : null;
    if (factor == null) {
      throw port.garbled(reply);
    }
    return Double.parseDouble(weight.group(1)) * factor;
  }
}
