package org.panelline.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.panelline.MadeTable;
import org.panelline.Program;
import org.panelline.Shared;
import org.panelline.Sweep;
import org.panelline.base.Message;
import org.panelline.files.Build;
import org.panelline.files.Json;

/** Whole commands on files of each awkward kind: the shared samples, and our own. */
class AwkwardFilesTest {
  @TempDir Path folder;

  static Stream<Arguments> own() {
    List<String> files =
        List.of(
            Build.resource("awkward-files.txt")
                .replace("$A", "P650QVN01.0")
                .replace("$B", "P500QVN04.0")
                .split("\n## "));
    return Sweep.of(files.subList(1, files.size()))
        .map(
            file -> {
              String[] parts = file.split("\n", 2);
              String[] about = parts[0].split(" \\| ");
              return arguments(about[0], about[1], about[2], Named.of("content", parts[1]));
            });
  }

  @ParameterizedTest(name = "{0} as {1}")
  @MethodSource("own")
  void eachIsReadRightOrRefusedForItsReason(
      String kind, String format, String expected, String content) throws IOException {
    String text = withSerials(content);
    Path file =
        Files.write(
            folder.resolve(kind),
            MadeTable.FORMATS.contains(format)
                ? new MadeTable(text).bytes(format)
                : text.getBytes(format));
    Program.Result result =
        kind.startsWith("pack")
            ? CommandsTest.run(
                "pack",
                "check",
                file,
                "--model",
                "P650QVN01.0",
                "--freight",
                expected.endsWith("by sea") ? "sea" : "air")
            : CommandsTest.run("jobs", "check", file, "--json");
    String said =
        kind + " as " + format + ": " + result.err() + result.out().replaceAll("\\s+", " ");
    if (expected.startsWith("exit")) {
      assertThat(result.exit()).as(said).isEqualTo(expected.charAt(5) - '0');
      assertThat(result.out())
          .as(said)
          .contains(expected.substring(6).replace(", by sea", "").strip());
    } else if (expected.startsWith("refused")) {
      assertThat(result.exit()).as(said).isEqualTo(Exit.BAD_INPUT);
      String words = Message.of(expected.substring(8)).text();
      assertThat(result.err())
          .as(said)
          .contains(
              Stream.of(words.split("\\{\\d[^}]*}"))
                  .max(Comparator.comparing(String::length))
                  .orElseThrow());
    } else {
      assertThat(result.exit()).as(said).isZero();
      assertThat(holds(result.out(), expected.equals("none") ? "" : expected.replace(',', '|')))
          .as(said)
          .isTrue();
    }
  }

  @Test
  void theSharedSamplesAreAllRight() throws IOException {
    Path samples = Shared.path("files");
    List<String> lines = Files.readAllLines(samples.resolve("expected.tsv"));
    assertThat(lines).hasSize(53);
    lines.forEach(
        line -> {
          String[] row = line.split("\t");
          Program.Result result =
              CommandsTest.run(
                  Stream.of((row[1] + (row[1].startsWith("jobs") ? " --json" : "")).split(" "))
                      .map(word -> word.equals("FILE") ? samples.resolve(row[0]) : word)
                      .toArray());
          assertThat(row[2].split(" or "))
              .as("%s: %s%s", row[0], result.err(), result.out())
              .anyMatch(
                  expected ->
                      expected.startsWith("refused")
                          ? result.exit() == Exit.BAD_INPUT
                          : expected.startsWith("exit")
                              ? expected.equals("exit " + result.exit())
                              : result.exit() == Exit.OK
                                  && (row[1].startsWith("scan")
                                      ? result
                                          .out()
                                          .lines()
                                          .map(symbol -> symbol.split("\t")[2])
                                          .sorted()
                                          .collect(joining(";"))
                                          .equals(expected)
                                      : holds(result.out(), expected.replace("no job", ""))));
        });
  }

  /** Whether just these jobs may run, as "ID|MODEL|QUANTITY|key=value" with ";" between them. */
  private static boolean holds(String json, String expected) {
    List<JsonNode> live =
        Json.read(json, JsonNode.class)
            .valueStream()
            .filter(job -> !job.path("state").asText().matches("cancelled|closed"))
            .toList();
    List<String> wanted = expected.isEmpty() ? List.of() : List.of(expected.split(";"));
    return live.size() == wanted.size()
        && IntStream.range(0, live.size())
            .allMatch(
                i ->
                    Stream.of(
                            wanted
                                .get(i)
                                .replaceFirst("([^|]*)\\|([^|]*)\\|", "id=$1|model=$2|quantity=")
                                .split("\\|"))
                        .map(pair -> pair.split("="))
                        .allMatch(
                            pair -> {
                              JsonNode value = live.get(i).path(pair[0]);
                              return pair[1].equals(
                                  value.isArray()
                                      ? "" + value.size()
                                      : value.isNull() || value.isMissingNode()
                                          ? "none"
                                          : value.asText());
                            }));
  }

  private static String withSerials(String content) {
    StringBuilder text = new StringBuilder();
    int panel = 0;
    for (String line : content.lines().toList()) {
      String[] repeated = line.substring(Math.min(1, line.length())).split(" ", 2);
      for (int left = line.startsWith("@") ? Integer.parseInt(repeated[0]) : 0;
          left > 0;
          left--, panel++) {
        text.append(
                repeated[1]
                    .replace("$c", "" + (panel / 5 + 1))
                    .replace("$l", "" + (panel / 5 % 3 + 1))
                    .replace("$p", "" + (panel / 15 + 1))
                    .replace("$i", "" + (panel + 1))
                    .replace("$n", "$" + (panel + 1)))
            .append('\n');
      }
      text.append(line.startsWith("@") ? "" : line + "\n");
    }
    return Pattern.compile("\\$(\\d+)")
        .matcher(text)
        .replaceAll(number -> "7KQ2TEST%04d".formatted(Integer.valueOf(number.group(1))));
  }
}
