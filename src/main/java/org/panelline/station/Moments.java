package org.panelline.station;

import java.time.Duration;
import java.util.UUID;

/**
 * Tells a scan that was held up on its way, as by a frozen server. By then another panel may be on
 * the fixture. A page sends back the moment that it last got from the station, so no two clocks
 * need agree.
 */
final class Moments {
  private static final Duration LATE = Duration.ofSeconds(15);
  private static final String THIS_RUN = UUID.randomUUID() + "@";

  private Moments() {}

  static String now() {
    return THIS_RUN + System.nanoTime();
  }

  static boolean past(String moment) {
    try {
      return !moment.startsWith(THIS_RUN)
          || System.nanoTime() - Long.parseLong(moment.substring(THIS_RUN.length()))
              > LATE.toNanos();
    } catch (NumberFormatException e) {
      return true;
    }
  }
}
