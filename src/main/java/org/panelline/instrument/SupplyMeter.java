package org.panelline.instrument;

/** A supply that reports what it delivers. */
public interface SupplyMeter extends Instrument {
  Rail read();
}
