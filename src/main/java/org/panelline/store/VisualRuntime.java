package org.panelline.store;

import java.io.File;
import java.util.List;
import org.panelline.base.Fault;

/**
 * Microsoft's C++ runtime, without which PostgreSQL's programs for Windows end with no word of why.
 */
final class VisualRuntime {
  private static final List<String> LIBRARIES =
      List.of("vcruntime140.dll", "vcruntime140_1.dll", "msvcp140.dll");

  private VisualRuntime() {}

  /** Refuses unless each of its libraries is in one of these folders. */
  static void require(List<String> folders) {
    List<String> missing =
        LIBRARIES.stream()
            .filter(
                name ->
                    folders.stream()
                        .noneMatch(folder -> new File(folder.replace("\"", ""), name).isFile()))
            .toList();
    if (!missing.isEmpty()) {
      throw new Fault("store.no-runtime", String.join(", ", missing));
    }
  }
}
