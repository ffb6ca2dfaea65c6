package org.panelline.instrument.meter;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.panelline.base.Fault;
import org.panelline.files.YamlValue;
import org.panelline.instrument.InstrumentSettings;
import org.panelline.instrument.link.Link;
import org.panelline.instrument.link.Port;
import org.panelline.web.Reply;

/** Konica Minolta's CA-310 and CA-210, with the probe on connector 1. */
public final class Ca310 extends MinoltaMeter {
  private static final int XY_LV = 0;
  private static final int FMA = 6;

  /** The least that it cannot show. */
  private static final double OVER_RANGE_PERCENT = 100.1;

  private static final Pattern BARE_OK = Pattern.compile("\\s*OK\\d\\d\\s*");
  private static final Pattern LIGHT =
      Pattern.compile("P1\\s" + NUMBER + ";" + NUMBER + ";" + NUMBER);
  private static final Pattern FLICKER = Pattern.compile("P1\\s" + NUMBER + "%?");

  private final List<String> setUp;
  private int mode = -1;
  private volatile boolean zeroed;

  public Ca310(InstrumentSettings settings, Link.Opener opener) {
    super(settings, opener, false, 5000);
    YamlValue options = settings.options();
    setUp =
        List.of(
            "SCS," + options.get("sync").integer(0, 3, 3),
            "FSC," + options.get("speed").integer(0, 2, 2),
            "MCH," + options.get("channel").integer(0, 99, 0),
            "OPR,1",
            "LUS,1");
  }

  @Override
  protected String greet(Port port) {
    mode = -1;
    first(port, "COM,1", BARE_OK);
    setUp.forEach(command -> set(port, command));
    return "CA-310 or CA-210";
  }

  /** A CA-410 takes the same set-up, but only it knows IDO. */
  @Override
  public String examine() {
    Reply identity = talk(port -> ask(port, "IDO,0,1"));
    if (identity.data().startsWith("CA-410")) {
      throw new Fault("meter.is-ca410", settings().named());
    }
    return lastIdentity();
  }

  @Override
  public Light light() {
    return talk(
        port -> {
          Reply reply = measure(port, XY_LV);
          if (!reply.ok() && reply.code() == TOO_DARK) {
            return lightOf(0, 0, 0, true);
          }
          Matcher fields = fields(port, "MES", reply, LIGHT);
          return lightOf(
              Double.parseDouble(fields.group(1)) / 10_000,
              Double.parseDouble(fields.group(2)) / 10_000,
              Double.parseDouble(fields.group(3)),
              (reply.code() & BELOW_RANGE) != 0);
        });
  }

  @Override
  public double flickerPercent() {
    return talk(
        port -> {
          Reply reply = measure(port, FMA);
          if (overRange(reply)) {
            return OVER_RANGE_PERCENT;
          }
          return flickerOf(reply, Double.parseDouble(fields(port, "MES", reply, FLICKER).group(1)));
        });
  }

  /** It cannot be asked whether it was zeroed, so it is zeroed once for each start. */
  @Override
  public boolean needsZero() {
    return !zeroed || drifted();
  }

  @Override
  public boolean zeroNeedsCap() {
    return true;
  }

  @Override
  public void zero() {
    zeroed =
        talk(
            port -> {
              calibrateZero(port);
              return true;
            });
  }

  @Override
  Fault error(String command, int code) {
    if (command.equals("ZRC")) {
      return new Fault("meter.zero-failed", settings().named(), code);
    }
    if (code == 10 && command.equals("MES")) {
      // It may have been switched off and on, which loses the zero.
      zeroed = false;
    }
    return super.error(command, code);
  }

  private Reply measure(Port port, int wanted) {
    if (mode != wanted) {
      set(port, "MDS," + wanted);
      mode = wanted;
    }
    return ask(port, "MES");
  }
}
