package org.panelline.instrument.label;

import java.time.Duration;
import java.util.List;
import org.panelline.base.Fault;
import org.panelline.base.SystemClock;
import org.panelline.instrument.InstrumentSettings;
import org.panelline.instrument.link.Link;
import org.panelline.instrument.link.Port;
import org.panelline.instrument.link.WiredInstrument;

/** A Zebra printer, or another that takes ZPL and answers its status query. */
public final class LabelPrinter extends WiredInstrument {
  private static final Duration BUSY_LIMIT = Duration.ofSeconds(10);
  private static final Duration POLL = Duration.ofMillis(200);

  private final int dpi;

  public LabelPrinter(InstrumentSettings settings, Link.Opener opener) {
    super(settings, opener, Link.Framing.plain(settings.baud(9600)), 3000);
    dpi = settings.allowing("dpi").get("dpi").integer(150, 600, 203);
  }

  public int dpi() {
    return dpi;
  }

  @Override
  protected String greet(Port port) {
    port.drain(Duration.ofMillis(50));
    idle(port);
    return "ZPL printer";
  }

  /** Returns only once the printer has nothing left to print, and reports no trouble. */
  public void print(String zpl) {
    talk(
        port -> {
          awaitIdle(port);
          port.send(zpl);
          awaitIdle(port);
          return true;
        });
  }

  private void awaitIdle(Port port) {
    long end = System.nanoTime() + BUSY_LIMIT.toNanos();
    while (!idle(port)) {
      if (System.nanoTime() - end > 0) {
        throw new Fault("printer.not-ready", settings().named(), "it is still busy");
      }
      SystemClock.pause(POLL);
    }
  }

  private boolean idle(Port port) {
    List<String> first = askStatus(port);
    List<String> second = fields(port, 9);
    fields(port, 2);
    String trouble =
        first.get(1).equals("1")
            ? "it is out of labels"
            : second.get(2).equals("1")
                ? "its head is open"
                : second.get(3).equals("1") && second.get(4).equals("1")
                    ? "it is out of ribbon"
                    : first.get(2).equals("1") ? "it is paused" : "";
    if (!trouble.isEmpty()) {
      throw new Fault("printer.not-ready", settings().named(), trouble);
    }
    return first.get(4).matches("0+") && second.get(8).matches("0+");
  }

  /** Zebra's manual says that a printer in trouble does not answer at all. */
  private List<String> askStatus(Port port) {
    port.send("~HS");
    try {
      return fields(port, 12);
    } catch (Fault fault) {
      throw fault.code().equals("instrument.silent")
          ? new Fault("printer.silent", settings().named()).because(fault)
          : fault;
    }
  }

  private static List<String> fields(Port port, int least) {
    String line = port.line();
    List<String> fields = List.of(line.replaceAll("[\\x02\\x03]", "").split(",", -1));
    if (!line.startsWith("\u0002") || fields.size() < least) {
      throw port.garbled(line);
    }
    return fields;
  }
}
