package org.panelline.instrument.pattern;

import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.panelline.base.Fault;
import org.panelline.base.Keyed;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.files.YamlValue;
import org.panelline.instrument.InstrumentSettings;
import org.panelline.instrument.link.Link;
import org.panelline.instrument.link.Port;
import org.panelline.instrument.link.WiredInstrument;
import org.panelline.panel.TestPattern;

/** A pattern generator that takes a line of text for each pattern, as the line file defines. */
public final class TextPatternGenerator extends WiredInstrument implements PatternSource {
  private final Map<TestPattern, String> commands = new EnumMap<>(TestPattern.class);
  private final Pattern reply;
  private final String ending;
  private final String identityCommand;

  enum Ending implements Keyed {
    CR,
    LF,
    CRLF
  }

  public TextPatternGenerator(InstrumentSettings settings, Link.Opener opener) {
    super(settings, opener, Link.Framing.plain(settings.baud(9600)), 2000);
    if (!settings.options().present()) {
      throw new Refusal("patterns.no-commands", settings.named());
    }
    YamlValue options = settings.allowing("commands", "reply", "ending", "identify");
    options
        .get("commands")
        .required()
        .only(Keyed.keys(TestPattern.class))
        .entries()
        .forEach(
            (name, command) ->
                commands.put(Keyed.find(TestPattern.class, name).orElseThrow(), command.text()));
    reply = options.get("reply").regex();
    ending =
        options
            .get("ending")
            .optional(v -> v.choice(Ending.class))
            .orElse(Ending.CR)
            .name()
            .replace("CR", "\r")
            .replace("LF", "\n");
    identityCommand = options.get("identify").text("");
  }

  @Override
  protected String greet(Port port) {
    port.drain(Duration.ofMillis(50));
    // Each reply looks alike, so a late one is let through here, before any pattern depends on it.
    String probe =
        identityCommand.isEmpty()
            ? commands.values().stream().findFirst().orElse("")
            : identityCommand;
    port.send(probe + ending);
    String answer = port.line();
    if (outOfStep(port.drain(Duration.ofMillis(50)))
        || (identityCommand.isEmpty() && !reply.matcher(answer.strip()).matches())) {
      throw port.garbled(answer);
    }
    return identityCommand.isEmpty() ? "pattern generator" : Message.excerpt(answer.strip());
  }

  @Override
  public void show(TestPattern pattern) {
    send(commandFor(pattern));
  }

  /** A port whose TX is wired to its RX answers every line with that line. */
  @Override
  public String examine() {
    String identity = identify();
    String command = commandFor(TestPattern.BLACK);
    if (send(command).equals(command.strip())) {
      throw new Fault("patterns.echo", settings().named());
    }
    return identity;
  }

  private String commandFor(TestPattern pattern) {
    String command = commands.get(pattern);
    if (command == null) {
      throw new Fault("patterns.not-offered", settings().named(), pattern.key());
    }
    return command;
  }

  private String send(String command) {
    return talk(
        port -> {
          port.send(command + ending);
          String answer = port.line().strip();
          if (!reply.matcher(answer).matches()) {
            throw new Fault(
                "patterns.refused", settings().named(), command, Message.excerpt(answer));
          }
          return answer;
        });
  }

  @Override
  public boolean offers(TestPattern pattern) {
    return commands.containsKey(pattern);
  }
}
