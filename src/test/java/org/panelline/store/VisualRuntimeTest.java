package org.panelline.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.panelline.Problems.assertRefused;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class VisualRuntimeTest {
  @Test
  void aMissingLibraryIsNamedWithItsRemedy(@TempDir Path system, @TempDir Path other)
      throws IOException {
    Files.createFile(system.resolve("vcruntime140.dll"));
    Files.createFile(other.resolve("msvcp140.dll"));
    List<String> folders = List.of(system.toString(), "", "\"" + other + "\"");

    assertThat(assertRefused("store.no-runtime", () -> VisualRuntime.require(folders)))
        .contains("vcruntime140_1.dll", "vc_redist.x64.exe")
        .doesNotContain("msvcp");

    Files.createFile(system.resolve("vcruntime140_1.dll"));
    VisualRuntime.require(folders);
  }
}
