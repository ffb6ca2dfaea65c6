package org.panelline.plant;

import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Keyed;
import org.panelline.base.Message;
import org.panelline.files.Secret;
import org.panelline.files.YamlValue;

/**
 * A way to a plant's system other than plain HTTP or a folder.
 *
 * @param results what is done with each type of message that it gets
 * @param options the settings that only its type has
 * @param properties what its client library is given as it is
 * @param secure whether the line file has a "tls" for it
 */
public record Connector(
    String name,
    Type type,
    String url,
    Credentials credentials,
    boolean secure,
    @Nullable Operation jobs,
    Map<MessageType, Operation> results,
    @Nullable Operation ask,
    Map<String, String> options,
    Map<String, Secret> properties,
    Duration timeout,
    Duration poll,
    Path plant) {
  private static final List<String> KEYS =
      List.of(
          "type", "url", "auth", "jobs", "results", "send", "timeout-seconds", "accepts-emulated");
  private static final String JUDGED = " accepted-when rejected-when duplicate-when";
  private static final String SHAPED = " results-format results-template secrets";
  private static final Set<MessageType> OF_UNITS =
      Set.of(MessageType.UNIT_RESULT, MessageType.HOLD, MessageType.CORRECTION);

  /** Each has its routes in routes/connectors. */
  public enum Type implements Keyed {
    SQL("jdbc:.+", "jdbc:mariadb://db.example/mes", "ask tls properties poll-seconds" + JUDGED, ""),
    SOAP(
        "https?://[^@]+",
        "https://mes.example/service.asmx",
        "ask headers tls proxy secrets poll-seconds" + JUDGED,
        ""),
    SFTP(
        "sftp://[^/@]+/?",
        "sftp://erp.example",
        "proxy poll-seconds" + SHAPED,
        "host-key settle-seconds done-suffix"),
    MQTT("mqtts?://[^/@]+/?", "mqtt://broker.example", "tls" + SHAPED, "client-id"),
    KAFKA(
        "[^/@\\s]+:\\d+(, ?[^/@\\s]+:\\d+)*",
        "kafka.example:9092",
        "tls properties" + SHAPED,
        "group sasl"),
    SAP(
        "https?://[^@?]+",
        "https://sap.example/sap/opu/odata/sap",
        "headers tls proxy poll-seconds",
        "client operation sequence unit");

    private final String url;
    private final String example;
    private final String keys;
    private final String options;

    Type(String url, String example, String keys, String options) {
      this.url = url;
      this.example = example;
      this.keys = keys;
      this.options = options;
    }

    /**
     * Whether each job file comes once and is acknowledged, or else the same list is asked for
     * again and again.
     */
    public boolean delivers() {
      return this == SFTP || this == MQTT || this == KAFKA;
    }
  }

  /** {@code use} is "jobs", "results" or "ask". */
  public String route(String use) {
    return type.key() + "-" + use;
  }

  public String option(String key, String otherwise) {
    return options.getOrDefault(key, otherwise);
  }

  public void requireSecrets() {
    credentials.requireSecrets();
    properties.values().forEach(Secret::reveal);
  }

  static Connector read(String name, YamlValue yaml, Path plant) {
    Type type = yaml.get("type").choice(Type.class);
    List<String> own = Stream.of(type.options.split(" ")).filter(key -> !key.isEmpty()).toList();
    yaml.only(Stream.of(KEYS, List.of(type.keys.split(" ")), own).flatMap(List::stream).toList());
    if (!name.matches("[A-Za-z][\\w-]{0,39}") || name.equalsIgnoreCase(Receiver.MES)) {
      throw yaml.refuse("mes.bad-name", Message.excerpt(name));
    } else if (!yaml.get("url").text().matches(type.url)
        || (type != Type.SQL && type != Type.KAFKA && !hasHost(yaml.get("url").text()))) {
      throw yaml.get("url").refuse("mes.bad-address", type.example);
    } else if (Stream.of("jobs", "results", "ask").noneMatch(use -> yaml.get(use).present())) {
      throw yaml.refuse("mes.idle-connector", name);
    }
    Credentials credentials = Credentials.read(yaml, plant);
    requireUsable(type, yaml, credentials);
    Map<String, String> options = new HashMap<>();
    own.stream()
        .filter(key -> yaml.get(key).present())
        .forEach(key -> options.put(key, yaml.get(key).text()));
    return new Connector(
        name,
        type,
        yaml.get("url").text().replaceFirst("/$", type == Type.SOAP || type == Type.SQL ? "/" : ""),
        credentials,
        yaml.get("tls").present(),
        isOn(type, yaml.get("jobs"))
            ? operation(type, yaml, yaml.get("jobs"), plant, Map.of())
            : null,
        results(type, yaml, plant),
        yaml.get("ask")
            .optional(ask -> operation(type, yaml, ask, plant, MessageValues.exampleQuestion()))
            .orElse(null),
        options,
        Secret.readAll(yaml.get("properties"), plant),
        Duration.ofSeconds(yaml.get("timeout-seconds").integer(1, 600, 30)),
        Duration.ofSeconds(
            yaml.get("poll-seconds")
                .integer(1, 86_400, type == Type.SFTP ? 5 : type.delivers() ? 1 : 30)),
        plant);
  }

  private static boolean hasHost(String url) {
    try {
      return new URI(url).getHost() != null;
    } catch (URISyntaxException e) {
      return false;
    }
  }

  private static void requireUsable(Type type, YamlValue yaml, Credentials credentials) {
    Credentials.Scheme scheme = credentials.scheme();
    boolean fits =
        switch (type) {
          case SOAP, SAP -> !(scheme instanceof Credentials.SshKey);
          case SFTP -> scheme instanceof Credentials.Basic || scheme instanceof Credentials.SshKey;
          case SQL, MQTT, KAFKA ->
              scheme instanceof Credentials.Basic || scheme instanceof Credentials.Open;
        };
    if (!fits) {
      throw yaml.get("auth").required().refuse("mes.other-auth", type.key());
    } else if (type == Type.MQTT
        && yaml.get("tls").present()
        && !yaml.get("url").text().startsWith("mqtts")) {
      throw yaml.get("url").refuse("mes.bad-address", "mqtts://broker.example");
    } else if (type == Type.SQL
        && yaml.get("tls").present()
        && !yaml.get("url").text().matches("jdbc:(postgresql|mariadb):.*")) {
      throw yaml.get("tls").refuse("mes.driver-tls");
    } else if (type.delivers()
        && yaml.get("jobs").present()
        && yaml.get("jobs").text().equals(yaml.get("results").text(""))) {
      throw yaml.get("jobs").refuse("mes.same-place");
    } else if (!yaml.get("sasl").text("plain").matches("(?i)plain|scram-sha-(256|512)")) {
      throw yaml.get("sasl")
          .refuse(
              "yaml.not-choice",
              "sasl",
              yaml.get("sasl").text(),
              "plain, scram-sha-256, scram-sha-512");
    }
    yaml.get("settle-seconds").integer(1, 3600, 5);
  }

  private static boolean isOn(Type type, YamlValue use) {
    return use.present() && !(type == Type.SAP && use.text().matches("(?i)false|no|off"));
  }

  /** One operation for all types that are sent, or one for each. */
  private static Map<MessageType, Operation> results(Type type, YamlValue yaml, Path plant) {
    YamlValue results = yaml.get("results");
    Map<MessageType, Operation> all = new EnumMap<>(MessageType.class);
    if (!isOn(type, results)) {
      return all;
    } else if (results.isText() || results.get("template").present()) {
      Operation one = operation(type, yaml, results, plant, MessageValues.exampleMessage());
      MessageType.read(
              yaml.get("send"),
              type.delivers()
                  ? MessageType.USUAL
                  : type == Type.SAP
                      ? Set.of(MessageType.UNIT_RESULT, MessageType.CORRECTION)
                      : OF_UNITS)
          .forEach(sent -> all.put(sent, one));
      return all;
    } else if (yaml.get("send").present()) {
      throw yaml.get("send").refuse("line.either", "send", "results");
    }
    results
        .only(Keyed.keys(MessageType.class))
        .entries()
        .forEach(
            (sent, each) ->
                all.put(
                    Keyed.find(MessageType.class, sent).orElseThrow(),
                    operation(type, yaml, each, plant, MessageValues.exampleMessage())));
    return all;
  }

  private static Operation operation(
      Type type, YamlValue connector, YamlValue yaml, Path plant, Map<String, Object> values) {
    return switch (type) {
      case SQL -> new Operation("", SqlStatement.read(yaml, values.keySet()), null, "");
      case SOAP ->
          new Operation(
              yaml.only("template", "action", "answer").get("action").text(""),
              null,
              new MessageTemplate(
                  yaml.get("template"),
                  plant,
                  Secret.readAll(connector.get("secrets"), plant),
                  values),
              yaml.get("answer").text(""));
      case SAP ->
          new Operation(yaml.text().matches("(?i)true|yes|on") ? "" : yaml.text(), null, null, "");
      case SFTP, MQTT, KAFKA -> new Operation(yaml.text(), null, null, "");
    };
  }
}
