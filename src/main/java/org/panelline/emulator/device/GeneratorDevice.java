package org.panelline.emulator.device;

import static java.util.stream.Collectors.joining;

import java.util.Optional;
import org.panelline.base.Keyed;
import org.panelline.panel.TestPattern;

/** A pattern generator. Its commands are no product's: they are what {@link #SETTINGS} defines. */
public final class GeneratorDevice extends TextDevice {
  /** The line file's settings for it, after {@code use}. */
  public static final String SETTINGS =
      "reply: OK, identify: 'ID?', commands: {"
          + Keyed.keys(TestPattern.class).stream()
              .map(key -> key + ": SHOW " + key)
              .collect(joining(", "))
          + "}";

  private final EmulatedBus fed;

  public GeneratorDevice(EmulatedBus fed) {
    super("\r\n");
    this.fed = fed;
  }

  @Override
  String answer(String command) {
    Optional<TestPattern> pattern =
        command.startsWith("SHOW ")
            ? Keyed.find(TestPattern.class, command.substring(5))
            : Optional.empty();
    pattern.ifPresent(fed::show);
    return pattern.isPresent()
        ? "OK"
        : command.equals("ID?") ? "EMULATED pattern generator" : "ERROR";
  }
}
