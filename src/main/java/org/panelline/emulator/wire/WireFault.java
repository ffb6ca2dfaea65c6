package org.panelline.emulator.wire;

/** What can go wrong between a driver and its instrument. */
public enum WireFault {
  /** The next I2C address or write is not acknowledged. */
  NACK,
  STUCK_BUS,
  /** The next byte of a reply is replaced. */
  GARBAGE,
  /** The rest of this reply is lost. */
  HALF_REPLY,
  /** The rest of this reply comes only with the next. */
  LATE_REPLY,
  /** Nothing more of this command or its reply gets through. */
  SILENCE,
  UNPLUG
}
