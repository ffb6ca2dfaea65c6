package org.panelline.step.aging;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.panelline.Bench;
import org.panelline.Program;
import org.panelline.emulator.FastClock;
import org.panelline.files.YamlValue;
import org.panelline.instrument.link.Link;
import org.panelline.plant.LineFile;
import org.panelline.plant.LineSetup;
import org.panelline.station.Equipment;

/** A rack against Debian's pymodbus, through real ports. The rack's own clock is a fast one. */
@Tag("long")
class PymodbusTest {
  private static final String PYTHON = "/usr/bin/python3";
  private static final int NONE = 0;
  private static final int USUAL = 70;

  private final FastClock clock = new FastClock(Instant.EPOCH);
  private final TestRack.Store store = new TestRack.Store();
  private Process server;
  private BufferedReader said;
  private Rack rack;

  @ParameterizedTest
  @ValueSource(strings = {"rtu", "tcp"})
  void onlyGoodSamplesEarnTime(String framing, @TempDir Path folder) throws Exception {
    boolean installed =
        Files.isExecutable(Path.of(PYTHON))
            && new ProcessBuilder(PYTHON, "-c", "import pymodbus, serial_asyncio").start().waitFor()
                == 0;
    assumeTrue(
        installed || System.getenv("CI") != null,
        "Skipped: install python3-pymodbus and python3-serial-asyncio");
    String place =
        framing.equals("rtu")
            ? folder.resolve("bus").toString()
            : String.valueOf(Program.freePort());
    server =
        new ProcessBuilder(PYTHON, "src/test/resources/modbus-server.py", framing, place)
            .redirectError(folder.resolve("log").toFile())
            .start();
    said = server.inputReader();
    assertThat(said.readLine())
        .as(() -> org.assertj.core.util.Files.contentOf(folder.resolve("log").toFile(), UTF_8))
        .isEqualTo("ready");
    LineFile file =
        LineFile.read(
            YamlValue.parse(
                "line",
                "{emulated: true, stations: [{id: R, kind: rack, "
                    + ModbusRackTest.RELAYS.replace(
                        "'modbus-rtu:bus'",
                        "'modbus-"
                            + framing
                            + (framing.equals("rtu") ? ":" : ":127.0.0.1:")
                            + place
                            + "', timeout-ms: 300")
                    + "}]}"),
            Optional.empty());
    clock.ignoreAlarms();
    try (Equipment equipment =
        new Equipment(file.stations().get(0), new LineSetup(file, clock, Link.Opener.SYSTEM))) {
      rack =
          new Rack(
              "R",
              equipment.slots(),
              Optional.empty(),
              Optional.empty(),
              file.settings(AgingSettings.class),
              file.catalog(),
              clock,
              store);
      rack.scan(2, "A", Bench.CELL, false, "test");
      assertThat(set(NONE, USUAL)).isEqualTo("0 1");
      sweep(3);
      // No reply, a corrupt one, an exception, and one that comes after the time-out.
      for (int trouble = 1; trouble <= 4; trouble++) {
        Duration before = rack.view(2).credited();
        set(trouble, USUAL);
        sweep(2);
        assertThat(rack.view(2).trouble()).as("trouble %d", trouble).isNotNull();
        set(NONE, USUAL);
        Thread.sleep(300);
        sweep(1);
        assertThat(rack.view(2).credited()).isEqualTo(before);
        sweep(3);
        assertThat(rack.view(2).credited())
            .isBetween(before.plusSeconds(10), before.plusSeconds(30));
      }
      set(1, USUAL);
      sweep(3);
      assertThat(set(NONE, USUAL))
          .as("a slot that cannot be measured is switched off")
          .isEqualTo("0 0");
      sweep(3);
      assertThat(set(NONE, 250)).isEqualTo("0 1");
      sweep(1);
      assertThat(set(NONE, USUAL)).isEqualTo("0 0");
      assertThat(store.finished.get(0).findings().verdict().cause()).isEqualTo("vdd-current");
    }
  }

  @AfterEach
  void stop() {
    Optional.ofNullable(server).ifPresent(Process::destroyForcibly);
  }

  /** Returns the relays. */
  private String set(int trouble, int hundredths) throws IOException {
    server.outputWriter().append(trouble + " " + hundredths + "\n").flush();
    return said.readLine();
  }

  private void sweep(int times) {
    for (int i = 0; i < times; i++) {
      while (!rack.due()) {
        clock.sleep(Duration.ofMillis(250));
      }
      rack.sweep();
      rack.save();
    }
  }
}
