package org.panelline.instrument.modbus;

import org.panelline.base.Keyed;

/** What a Modbus device can give, or take. */
public enum Quantity implements Keyed {
  /** A relay: 1 is closed. */
  SWITCH,
  VOLTS,
  AMPS,
  CELSIUS,
  HUMIDITY,
  /** Whether a room's sockets have power: 0 is no. */
  POWERED
}
