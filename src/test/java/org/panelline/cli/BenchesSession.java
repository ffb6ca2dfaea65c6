package org.panelline.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.panelline.Program;
import org.panelline.base.SystemClock;
import org.panelline.emulator.EmulatedLine;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.files.YamlValue;
import org.panelline.plant.LineFile;

/** {@code calibrate --line} on several emulated benches, on real ports and the real clock. */
final class BenchesSession implements AutoCloseable {
  final SystemClock clock = new SystemClock();
  final EmulatedLine line;
  final Path file;
  Program program;
  private final Path folder;

  BenchesSession(Path folder, int benches, String otherStations) throws IOException {
    this.folder = folder;
    line = new EmulatedLine(clock, Optional.of(folder.resolve("ports")));
    LineFile.read(
            YamlValue.parse(
                "line",
                "stations: ["
                    + IntStream.rangeClosed(1, benches)
                        .mapToObj(
                            n ->
                                "{id: B%d, kind: vcom, power-order: fixture, bridge: 'i2cdriver:b%<d', meter: 'ca310:m%<d'}"
                                    .formatted(n))
                        .collect(joining(", "))
                    + "]"),
            Optional.empty())
        .stations()
        .forEach(line::addLike);
    file = Files.writeString(folder.resolve("line.yaml"), line.lineFile("") + otherStations);
  }

  void start(Object... more) throws Exception {
    program =
        Program.start(
            folder,
            Stream.concat(Stream.of("calibrate", "--line", file, "--json"), Stream.of(more))
                .toArray());
    program.awaitOutput("Ready");
  }

  void mount(String bench, EmulatedPanel panel) throws IOException {
    line.bus(bench).board(1).mount(panel);
    program.type("BENCH/" + bench + "\n" + panel.label());
  }

  /** Those that are whole so far. */
  List<JsonNode> results() throws IOException {
    String out = program.out();
    return out.substring(0, out.lastIndexOf('\n') + 1).lines().map(Program::parse).toList();
  }

  JsonNode result(int number) throws Exception {
    Program.await(
        "result " + number, () -> results().size() >= number || !program.process.isAlive());
    assertThat(results()).as(program.err()).hasSizeGreaterThanOrEqualTo(number);
    return results().get(number - 1);
  }

  @Override
  public void close() {
    Optional.ofNullable(program).ifPresent(Program::close);
    line.close();
  }

  /** Fails at once if a result comes instead. */
  void awaitPrompt(String bench) throws Exception {
    List<JsonNode> before = results();
    Program.await(
        "a prompt",
        () -> {
          assertThat(results()).isEqualTo(before);
          return program.err().contains(bench + "  Switch the panel off");
        });
  }
}
