package org.panelline.emulator.device;

import java.util.Locale;

/** An MT-SICS scale. */
public final class ScaleDevice extends TextDevice {
  private volatile String reading = "S S       0.00 kg";

  public ScaleDevice() {
    super("\r\n");
  }

  public void load(double kilograms) {
    reading = String.format(Locale.ROOT, "S S %10.2f kg", kilograms);
  }

  /** Makes it give this reply, such as "S I" while the load moves. */
  public void reply(String text) {
    reading = text;
  }

  @Override
  String answer(String command) {
    return command.equals("S") ? reading : command.equals("I4") ? "I4 A \"EMULATED\"" : "ES";
  }
}
