package org.panelline.quality;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.panelline.store.LocalPostgres;

/** Release 1, built from this checkout's git history and kept beside the made histories. */
final class ReleaseOne {
  private static final String COMMIT = "320460d83ca3aeb533d4c473d0fb5cbb1be372a4";
  private static final Path CHECKOUT = MadeHistory.FOLDER.resolve("release-1");

  private ReleaseOne() {}

  static Path launcher() throws Exception {
    if (!Files.exists(CHECKOUT.resolve("target/quarkus-app/quarkus-run.jar"))) {
      assumeTrue(
          succeeds(Path.of("."), "git", "cat-file", "-e", COMMIT),
          "This copy has no git history to build release 1 from.");
      LocalPostgres.deleteTree(CHECKOUT);
      require(Path.of("."), "git", "clone", "-q", "--no-checkout", ".", CHECKOUT.toString());
      require(CHECKOUT, "git", "checkout", "-q", COMMIT);
      require(CHECKOUT, "mvn", "-B", "-q", "-Dquick", "-DskipTests", "package");
    }
    return CHECKOUT.resolve("panelline");
  }

  /** A data folder that release 1's own code has filled. */
  static Path history(int units) throws Exception {
    launcher();
    Path data = CHECKOUT.resolve("histories/" + units);
    if (!Files.exists(data.resolve("filled"))) {
      LocalPostgres.deleteTree(data);
      Files.copy(
          Path.of("src/test/resources/benchmarks/Fill.java"),
          CHECKOUT.resolve("src/test/java/org/panelline/quality/Fill.java"),
          StandardCopyOption.REPLACE_EXISTING);
      require(
          CHECKOUT,
          "mvn",
          "-B",
          "-q",
          "-Dquick",
          "test",
          "-Dtest=Fill",
          "-Dunits=" + units,
          "-Dhistories=" + data.getParent());
    }
    return data;
  }

  private static void require(Path folder, String... command) throws Exception {
    assertThat(succeeds(folder, command)).as(String.join(" ", command)).isTrue();
  }

  private static boolean succeeds(Path folder, String... command) throws Exception {
    Process process =
        new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true).start();
    process.getOutputStream().close();
    process.inputReader().lines().forEach(line -> System.out.println("release 1: " + line));
    return process.waitFor() == 0;
  }
}
