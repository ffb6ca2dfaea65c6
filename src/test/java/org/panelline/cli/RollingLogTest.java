package org.panelline.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RollingLogTest {
  @Test
  void onlyTheLastTwoFilesStay(@TempDir Path folder) throws IOException {
    try (RollingLog log = new RollingLog(folder.resolve("log"), 3)) {
      for (String line : List.of("a\n", "b\n", "c\n", "d\n", "e\n")) {
        log.write(line.getBytes(UTF_8));
      }
    }
    assertThat(folder.resolve("log.old")).hasContent("c\nd\n");
    assertThat(folder.resolve("log")).hasContent("e\n");
  }
}
