package org.panelline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Reads a PDF's barcodes with programs that share no code with ours. */
public final class Zbar {
  private Zbar() {}

  /** Rasterises at a label printer's 203 dpi. */
  public static List<String> read(byte[] pdf, Path folder) throws Exception {
    boolean installed =
        new ProcessBuilder("sh", "-c", "command -v zbarimg && command -v pdftoppm")
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start()
                .waitFor()
            == 0;
    assumeTrue(
        installed || System.getenv("CI") != null, "Skipped: install zbar-tools and poppler-utils");
    Path own = Files.createTempDirectory(folder, "pdf");
    Files.write(own.resolve("label.pdf"), pdf);
    Process process =
        new ProcessBuilder(
                "sh",
                "-c",
                "pdftoppm -r 203 -gray -png label.pdf page && zbarimg -q --raw --nodbus page*.png")
            .directory(own.toFile())
            .start();
    return new String(process.getInputStream().readAllBytes(), UTF_8).lines().toList();
  }
}
