package org.panelline;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/**
 * The folder of datasheets, schemas and samples beside the project. Tests that need it skip without
 * it.
 */
public final class Shared {
  private Shared() {}

  public static Path path(String name) {
    Path path = Path.of("..", "shared", name).toAbsolutePath().normalize();
    assumeTrue(Files.exists(path), "Skipped, as ../shared/" + name + " is not there");
    return path;
  }
}
