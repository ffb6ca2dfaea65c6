package org.panelline.plant;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.panelline.Problems.assertRefused;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.panelline.files.WholeFiles;

class RouteFilesTest {
  @TempDir Path plant;

  @ParameterizedTest
  @CsvSource({
    "any-name.yaml, vcom, UTF-8",
    "line/3-vcom.yaml, vcom, UTF-8",
    "vcom.yaml, own-id, UTF-8",
    "vcom.yml, vcom, UTF-16"
  })
  void aPlantsRouteReplacesOnlyItsNamesake(String file, String id, String encoding)
      throws IOException {
    List<String> packaged = endpoints();
    WholeFiles.write(plant.resolve("routes/" + file), route(id, "vcom").getBytes(encoding));
    WholeFiles.write(
        plant.resolve("routes/old/vcom.yaml"), route("put-aside", "vcom").getBytes(UTF_8));

    assertThat(packaged).contains("direct:vcom", "direct:bench").hasSizeGreaterThan(35);
    assertThat(endpoints())
        .containsExactlyInAnyOrderElementsOf(
            Stream.concat(packaged.stream(), Stream.of("log:own")).toList());
  }

  @Test
  void aRouteThatCannotRunBesideAnotherIsRefusedWithItsLine() throws IOException {
    Path file = plant.resolve("routes/mine.yaml");
    WholeFiles.write(file, ("# Mine\n" + route("mine", "vcom")).getBytes(UTF_8));
    assertThat(assertRefused("route.entry-taken", this::endpoints))
        .startsWith(file + ", line 2:")
        .contains("\"vcom\"");
    Files.writeString(file, route("mine", "a") + route("mine", "b"));
    assertRefused("route.id-twice", this::endpoints);
    Files.writeString(file, "- route: [");
    assertRefused("yaml.broken", this::endpoints);
  }

  private static String route(String id, String entry) {
    return "- route:\n    id: "
        + id
        + "\n    from:\n      uri: direct:"
        + entry
        + "\n      steps:\n        - to:\n            uri: log:own\n";
  }

  private List<String> endpoints() throws IOException {
    List<String> found = new ArrayList<>();
    try (RouteFiles routes = new RouteFiles(Optional.of(plant), Set.of())) {
      for (String file : routes.pattern().split(",")) {
        Pattern.compile("uri: (\\S+)")
            .matcher(Files.readString(Path.of(file.substring("file:".length()))))
            .results()
            .forEach(uri -> found.add(uri.group(1)));
      }
    }
    return found;
  }
}
