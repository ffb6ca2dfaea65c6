package org.panelline.emulator;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.panelline.Bench;
import org.panelline.emulator.panel.EmulatedPanel;

/** The emulated panel must notice each breach, or the tests that rely on it prove nothing. */
class EmulatedPanelTest {

  /** A script is pins that are on, waits in ms, and I2C at a speed. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          P500QVN04.0 | V 45 VS 640 VSB VSBW i2c100 store 150 VSB VS V - |
          P500QVN04.0 | V 39 VS                                         | signal came too early
          P500QVN04.0 | S                                               | without VDD
          P500QVN04.0 | V 45 VS 639 VSB                                 | backlight came too early
          P500QVN04.0 | V 45 VS 640 VSB VB                              | without a signal
          P500QVN04.0 | V 45 - 999 V                                    | came back too soon
          P500QVN04.0 | V 639 i2c100                                    | outside its window
          P500QVN04.0 | V 640 i2c100 149 -                              | too soon after I2C
          P500QVN04.0 | V 640 i2c400                                    | too fast
          P500QVN04.0 | V 640 i2c100 store                              | WP was low
          P500QVF01.0 | PV 640 i2c100                                   | without a VCOM procedure
          P500QVF01.0 | PV 45 PVS 640 PVSB                              | too early after its supply
          T650HVN04.1 | PV 53 PVS                                       | too late
          """)
  void itReportsEachBreach(String model, String script, String breach) {
    FastClock clock = new FastClock(Instant.EPOCH);
    EmulatedPanel panel = Bench.panel(Bench.CATALOG.get(model), 1, clock, traits -> {});
    for (String act : script.split(" +")) {
      if (act.matches("\\d+")) {
        clock.sleep(Duration.ofMillis(Long.parseLong(act)));
      } else if (act.startsWith("i2c")) {
        panel.addressed(clock.nanos(), Integer.parseInt(act.substring(3)));
      } else if (act.equals("store")) {
        panel.store();
      } else {
        panel.drive(
            new EmulatedPanel.Pins(
                act.contains("P"),
                act.contains("V"),
                act.contains("S"),
                act.contains("B"),
                act.contains("W")),
            clock.nanos(),
            0);
      }
    }
    if (breach == null) {
      assertThat(panel.breaches()).isEmpty();
    } else {
      assertThat(panel.breaches()).anyMatch(text -> text.contains(breach));
    }
  }
}
