package org.panelline.instrument.meter;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.panelline.base.Fault;
import org.panelline.files.YamlValue;
import org.panelline.instrument.InstrumentSettings;
import org.panelline.instrument.link.Link;
import org.panelline.instrument.link.Port;
import org.panelline.web.Reply;

/** Konica Minolta's CA-410. */
public final class Ca410 extends MinoltaMeter {
  private static final int COLOUR_AND_FLICKER = 0;
  private static final int COLOUR = 1;
  private static final double OVER_RANGE_PERCENT = 999.9;
  private static final double NOT_MEASURED = -99_999_999;
  private static final Pattern IDENTITY =
      Pattern.compile("\\s*OK\\d\\d,\\s*(CA-410)\\s*,[^,]*,([^,]*),[^,]*,([^,]*).*");
  private static final Pattern READING =
      Pattern.compile("P1\\s*,\\s*0\\s*" + ("," + NUMBER).repeat(5) + "(?:,.*)?");

  private final List<String> setUp;
  private int mode = -1;

  public Ca410(InstrumentSettings settings, Link.Opener opener) {
    super(settings, opener, true, 30_000);
    YamlValue options = settings.options();
    setUp =
        List.of(
            "COM,1",
            String.format(Locale.ROOT, "SCS,4,%.2f", options.get("sync").number(0.5, 240, 60)),
            "FSC," + options.get("speed").integer(0, 2, 2),
            "MDS,0",
            "MCH," + options.get("channel").integer(0, 99, 0),
            "LUS,1");
  }

  @Override
  protected String greet(Port port) {
    mode = -1;
    String identity = first(port, "IDO,0,1", IDENTITY);
    setUp.forEach(command -> set(port, command));
    return IDENTITY.matcher(identity).replaceFirst("$1 $2 $3").replaceAll("\\s+", " ").strip();
  }

  @Override
  public Light light() {
    return talk(
        port -> {
          Reply reply = measure(port, COLOUR);
          Matcher fields = fields(port, "MES,1", reply, READING);
          return lightOf(
              Double.parseDouble(fields.group(1)),
              Double.parseDouble(fields.group(2)),
              measured(fields.group(3)),
              (reply.code() & BELOW_RANGE) != 0);
        });
  }

  @Override
  public double flickerPercent() {
    return talk(
        port -> {
          Reply reply = measure(port, COLOUR_AND_FLICKER);
          if (overRange(reply)) {
            return OVER_RANGE_PERCENT;
          }
          String flicker = fields(port, "MES,1", reply, READING).group(5);
          return flickerOf(reply, (reply.code() & BELOW_RANGE) == 0 ? measured(flicker) : 0);
        });
  }

  @Override
  public boolean needsZero() {
    return talk(
        port -> {
          Reply reply = ask(port, "STR,23");
          if (!reply.ok()) {
            throw error("STR,23", reply.code());
          }
          if (!reply.data().matches("[012]")) {
            throw port.garbled(reply.data());
          }
          return !reply.data().equals("2") || drifted();
        });
  }

  /** It closes its own shutter. */
  @Override
  public boolean zeroNeedsCap() {
    return false;
  }

  @Override
  public void zero() {
    talk(
        port -> {
          calibrateZero(port);
          return true;
        });
  }

  private Reply measure(Port port, int wanted) {
    if (mode != wanted) {
      set(port, "MMS," + wanted);
      if (wanted == COLOUR_AND_FLICKER) {
        set(port, "FMS,0");
      }
      mode = wanted;
    }
    return ask(port, "MES,1");
  }

  private double measured(String field) {
    double value = Double.parseDouble(field);
    if (value == NOT_MEASURED) {
      throw new Fault("meter.not-measured", settings().named());
    }
    return value;
  }
}
