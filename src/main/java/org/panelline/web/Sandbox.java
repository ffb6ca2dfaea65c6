package org.panelline.web;

import java.util.List;
import java.util.Optional;
import org.panelline.label.Label;
import org.panelline.process.Answer;

/** What a visitor of the demo may do to the emulated line. A real line has none. */
public interface Sandbox {
  /** {@code labels} can be clicked; {@code faults} can be injected. */
  record Bench(boolean taken, List<Clickable> labels, List<String> faults) {}

  /** A label within reach. {@code hint} says what it is on. */
  record Clickable(String text, String hint) {}

  /** The sandbox of this process, if it runs the demo. */
  record Presence(Optional<Sandbox> sandbox) {}

  Bench bench(String station);

  /** Sends the crew away from a station and those like it, or calls it back. */
  void take(String station, boolean taken);

  /** Puts what carries this label where the station needs it, and scans it. */
  Answer click(String station, String label, String operator);

  /** The label within reach at a station that a typed or scanned text stands for. */
  Optional<String> offered(String station, Label label);

  void inject(String station, String fault);
}
