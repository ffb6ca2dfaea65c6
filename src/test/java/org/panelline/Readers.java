package org.panelline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Draws labels and reads their symbols with programs that share no code with ours. */
public record Readers(Path folder) {
  /** Skips the test without them, except in CI. */
  public Readers {
    try {
      assumeTrue(
          System.getenv("CI") != null
              || new ProcessBuilder(
                          "sh",
                          "-c",
                          "command -v zbarimg && command -v dmtxread && command -v pdftoppm")
                      .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                      .start()
                      .waitFor()
                  == 0,
          "Skipped: install zbar-tools, dmtx-utils and poppler-utils");
    } catch (IOException | InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  /** The first page, at a label printer's 203 dpi. */
  public Path draw(byte[] pdf) throws Exception {
    Path file = Files.write(Files.createTempFile(folder, "label", ".pdf"), pdf);
    run(
        "pdftoppm",
        "-r",
        "203.2",
        "-gray",
        "-png",
        "-singlefile",
        file.toString(),
        file.toString());
    return Path.of(file + ".png");
  }

  public String text(byte[] pdf) throws Exception {
    return run(
            "pdftotext",
            "-layout",
            "-enc",
            "UTF-8",
            Files.write(Files.createTempFile(folder, "text", ".pdf"), pdf).toString(),
            "-")
        .replaceAll("\\s+", " ");
  }

  /**
   * What zbarimg and dmtxread find. A Data Matrix's FNC1 comes as GS, and a leading one is dropped.
   */
  public List<String> symbols(Path picture, boolean dataMatrix) throws Exception {
    String found =
        run("zbarimg", "-q", "--raw", "--nodbus", "-Si25.disable", picture.toString())
            + (dataMatrix ? run("dmtxread", "-n", "-N1", "-G", "29", picture.toString()) : "");
    return Stream.of(found.split("\n"))
        .filter(text -> !text.isEmpty())
        .map(text -> text.replaceFirst("^\u001D", ""))
        .toList();
  }

  public String run(String... command) throws Exception {
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    return new String(process.getInputStream().readAllBytes(), UTF_8);
  }
}
