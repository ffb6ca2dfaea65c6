package org.panelline.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The lines that a person, a scanner or a program types. */
final class Keyboard {
  private final BufferedReader input = new BufferedReader(new InputStreamReader(System.in, UTF_8));

  /** Absent at the end of the input. */
  @Nullable String nextLine() {
    try {
      String line = input.readLine();
      return line == null ? null : line.replace("\uFEFF", "");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** From JDK 22 on there may be a console that is no terminal, and a method that tells. */
  static boolean atTerminal() {
    return Optional.ofNullable(System.console())
        .filter(
            console -> {
              try {
                return (Boolean) java.io.Console.class.getMethod("isTerminal").invoke(console);
              } catch (ReflectiveOperationException beforeJdk22) {
                return true;
              }
            })
        .isPresent();
  }
}
