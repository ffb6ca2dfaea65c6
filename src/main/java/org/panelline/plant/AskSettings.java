package org.panelline.plant;

import static java.util.Objects.requireNonNull;

import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Keyed;
import org.panelline.files.Secret;
import org.panelline.files.YamlValue;

/**
 * Whom the line asks before a step, and what counts as a yes. It has a {@code url} or a {@code
 * connector}.
 *
 * @param steps those that it asks before. With none, it asks before all
 */
public record AskSettings(
    @Nullable URI url,
    @Nullable Connector connector,
    Set<String> steps,
    Duration timeout,
    boolean silenceAllows,
    ReplyRules rules,
    @Nullable MessageTemplate template) {
  public static final String IDENTIFY = "identify";
  public static final String PACKING = "packing";

  private enum OnSilence implements Keyed {
    REFUSE,
    ALLOW
  }

  public boolean before(String step) {
    return steps.isEmpty() || steps.contains(step);
  }

  /** The receiver whose step results must have arrived before the next question. */
  public String receiver() {
    return connector == null ? Receiver.MES : connector.name();
  }

  /** Absent if nobody is asked. */
  static @Nullable AskSettings read(
      YamlValue mes, List<Connector> connectors, List<String> known, Path plant) {
    YamlValue yaml =
        mes.get("ask")
            .only(
                "steps",
                "timeout-seconds",
                "on-silence",
                "accepted-when",
                "rejected-when",
                "template");
    List<Connector> asked =
        connectors.stream().filter(connector -> connector.ask() != null).toList();
    int count = asked.size() + (mes.get("ask-url").present() ? 1 : 0);
    if (count > 1) {
      throw mes.get("connectors").refuse("mes.asks-twice");
    } else if (count == 0) {
      if (yaml.present()) {
        mes.get("ask-url").required();
      }
      return null;
    }
    for (YamlValue step : yaml.get("steps").itemsOrItself()) {
      if (!known.contains(step.text())) {
        throw step.refuse("yaml.not-choice", "steps", step.text(), String.join(", ", known));
      }
    }
    return new AskSettings(
        mes.get("ask-url").optional(YamlValue::url).orElse(null),
        asked.stream().findFirst().orElse(null),
        yaml.get("steps").itemsOrItself().stream().map(YamlValue::text).collect(Collectors.toSet()),
        Duration.ofMillis(Math.round(1000 * yaml.get("timeout-seconds").number(0.1, 60, 3))),
        yaml.get("on-silence")
                .optional(choice -> choice.choice(OnSilence.class))
                .orElse(OnSilence.REFUSE)
            == OnSilence.ALLOW,
        ReplyRules.read(yaml),
        asked.isEmpty()
            ? yaml.get("template")
                .optional(
                    name ->
                        new MessageTemplate(
                            name,
                            plant,
                            Secret.readAll(mes.get("secrets"), plant),
                            MessageValues.exampleQuestion()))
                .orElse(null)
            : requireNonNull(asked.get(0).ask()).template());
  }
}
