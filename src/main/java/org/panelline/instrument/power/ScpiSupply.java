package org.panelline.instrument.power;

import java.time.Duration;
import org.panelline.base.Fault;
import org.panelline.base.Message;
import org.panelline.instrument.InstrumentSettings;
import org.panelline.instrument.link.Link;
import org.panelline.instrument.link.Port;
import org.panelline.instrument.link.WiredInstrument;
import org.panelline.instrument.meter.MinoltaMeter;

/** A SCPI supply that feeds a slot's VDD switch. It is only read: the slot keeps the sequence. */
public final class ScpiSupply extends WiredInstrument implements SupplyMeter {
  /** SCPI writes infinity as 9.9E37, and "not a number" as 9.91E37. */
  private static final double NOT_A_READING = 9e37;

  private final int channel;

  /** Siglent's SPD supplies have no INST:NSEL, and take the channel with each query. */
  private boolean channelInQuery;

  public ScpiSupply(InstrumentSettings settings, Link.Opener opener) {
    super(settings, opener, Link.Framing.plain(settings.baud(9600)), 3000);
    channel = settings.allowing("channel").get("channel").integer(1, 16, 0);
  }

  @Override
  protected String greet(Port port) {
    port.drain(Duration.ofMillis(50));
    String identity = ask(port, "*IDN?");
    if (identity.split(",", -1).length < 4) {
      throw new Fault(
          "instrument.wrong-identity", settings().named(), Message.excerpt(identity), "SCPI");
    }
    channelInQuery = identity.matches("(?i)Siglent[^,]*,\\s*SPD.*");
    // Errors from before our time wait in a queue.
    int stale = 0;
    while (stale < 32 && !noError(ask(port, "SYST:ERR?"))) {
      stale++;
    }
    return Message.excerpt(identity);
  }

  @Override
  public Rail read() {
    return talk(
        port -> {
          String output = channel > 0 && channelInQuery ? " CH" + channel : "";
          if (channel > 0 && !channelInQuery) {
            port.send("INST:NSEL " + channel + "\n");
          }
          Rail rail =
              new Rail(
                  number(port, "MEAS:VOLT?" + output), number(port, "MEAS:CURR?" + output), false);
          String error = ask(port, "SYST:ERR?");
          if (!noError(error)) {
            throw new Fault("supply.error", settings().named(), Message.excerpt(error));
          }
          return rail;
        });
  }

  /** Any SCPI instrument answers *IDN?, so only a reading shows that it is a supply. */
  @Override
  public String examine() {
    String identity = identify();
    try {
      read();
    } catch (Fault fault) {
      throw new Fault("supply.no-reading", identity, fault.reason()).because(fault);
    }
    return identity;
  }

  private static boolean noError(String reply) {
    return reply.matches("[+-]?0([\\s,].*)?");
  }

  private double number(Port port, String query) {
    String reply = ask(port, query);
    if (!reply.matches(MinoltaMeter.NUMBER)) {
      throw port.garbled(reply);
    }
    double value = Double.parseDouble(reply);
    if (Math.abs(value) >= NOT_A_READING) {
      throw new Fault("supply.error", settings().named(), reply);
    }
    return value;
  }

  private static String ask(Port port, String query) {
    port.send(query + "\n");
    return port.line().strip();
  }
}
