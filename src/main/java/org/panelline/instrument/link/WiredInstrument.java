package org.panelline.instrument.link;

import java.io.IOException;
import java.time.Duration;
import java.util.function.Function;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Fault;
import org.panelline.instrument.Instrument;
import org.panelline.instrument.InstrumentSettings;

/**
 * An instrument on a port. Any fault closes the port, and the next use opens it and greets the
 * instrument again, so that a late reply is never taken for the answer to a later command.
 */
public abstract class WiredInstrument implements Instrument {
  private final InstrumentSettings settings;
  private final Link.Opener opener;
  private final Link.Framing framing;
  private final Duration timeout;
  private @Nullable Port port;
  private volatile String identity = "";

  protected WiredInstrument(
      InstrumentSettings settings, Link.Opener opener, Link.Framing framing, int timeoutMillis) {
    this.settings = settings;
    this.opener = opener;
    this.framing = framing;
    this.timeout = settings.timeout(timeoutMillis);
  }

  /** Gets in step with the instrument, sets it up, and returns its identity. */
  protected abstract String greet(Port opened);

  /** Whether these bytes, which nobody asked for, mean that we are out of step. */
  protected boolean outOfStep(String unasked) {
    return !unasked.replace("\n", "").isEmpty();
  }

  protected final synchronized <T> T talk(Function<Port, T> exchange) {
    try {
      return exchange.apply(ready());
    } catch (RuntimeException e) {
      disconnect();
      throw e;
    }
  }

  @Override
  public final InstrumentSettings settings() {
    return settings;
  }

  @Override
  public final String identify() {
    return talk(opened -> identity);
  }

  @Override
  public final String lastIdentity() {
    return identity;
  }

  /** Leaves the instrument as its user would want to find it. */
  protected void part(Port opened) {}

  @Override
  public final synchronized void close() {
    try {
      if (port != null) {
        part(port);
      }
    } catch (Fault e) {
      Logger.getLogger(getClass()).debug("The instrument had already gone", e);
    } finally {
      disconnect();
    }
  }

  protected final synchronized void disconnect() {
    if (port != null) {
      port.close();
      port = null;
    }
  }

  private Port ready() {
    if (port != null && usable(port)) {
      return port;
    }
    disconnect();
    Port opened;
    try {
      opened = new Port(settings.named(), opener.open(settings.address(), framing), timeout);
    } catch (IOException e) {
      throw new Fault("instrument.cannot-open", settings.named(), e.getMessage()).because(e);
    }
    port = opened;
    // It goes into every record, and PostgreSQL cannot read JSON with a null character.
    identity = greet(opened).replaceAll("\\p{Cc}", "?");
    return opened;
  }

  /**
   * An instrument that was unplugged or hung up while idle gets a new connection, and costs no
   * panel.
   */
  protected boolean usable(Port open) {
    try {
      return !outOfStep(open.drain(Duration.ZERO));
    } catch (Fault e) {
      return false;
    }
  }
}
