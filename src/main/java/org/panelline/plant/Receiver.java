package org.panelline.plant;

import java.net.URI;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.FreeText;
import org.panelline.base.Keyed;
import org.panelline.files.Secret;
import org.panelline.files.YamlValue;

/**
 * A system that is sent messages: the MES, a connector, or a customer's EPCIS repository. With no
 * URL, folder or connector, its messages wait.
 *
 * @param folderMarker a file that the folder must have, which an empty mount point lacks
 * @param customers only jobs for these are told of; empty for all jobs
 * @param readsCaptureJobs whether a reply of 202 is followed to its EPCIS capture job
 * @param idPrefix the start of each identifier in an EPCIS event
 */
public record Receiver(
    String name,
    Format format,
    @Nullable URI url,
    @Nullable Path folder,
    @Nullable String folderMarker,
    Credentials credentials,
    Set<MessageType> topics,
    Set<String> customers,
    boolean acceptsEmulated,
    ReplyRules replies,
    boolean readsCaptureJobs,
    String idPrefix,
    @Nullable Connector connector,
    Map<MessageType, MessageTemplate> templates) {
  public static final String MES = "mes";

  /** The form of its documents. */
  public enum Format implements Keyed {
    /** JSON for a job that came as JSON, and B2MML for the others. */
    AS_JOB,
    B2MML,
    JSON,
    EPCIS
  }

  public boolean reachable() {
    return url != null || folder != null || connector != null;
  }

  public boolean wants(MessageType topic, @Nullable String customer) {
    return topics.contains(topic)
        && (customers.isEmpty()
            || customers.stream().anyMatch(each -> each.equalsIgnoreCase(customer)));
  }

  /** Where connectors take the results, an MES that has no address of its own gets none. */
  static Receiver mes(YamlValue mes, Path plant, boolean replaced) {
    requireOne(mes, "results-url", "results-folder");
    boolean unused =
        replaced && !mes.get("results-url").present() && !mes.get("results-folder").present();
    return new Receiver(
        MES,
        format(mes, Format.AS_JOB),
        mes.get("results-url").optional(YamlValue::url).orElse(null),
        mes.get("results-folder").optional(path -> plant.resolve(path.text())).orElse(null),
        mes.get("folder-marker").optional(YamlValue::text).orElse(null),
        Credentials.read(mes, plant),
        unused ? Set.of() : MessageType.read(mes.get("send"), MessageType.USUAL),
        Set.of(),
        mes.get("accepts-emulated").flag(false),
        ReplyRules.read(mes),
        false,
        "",
        null,
        templates(mes, plant));
  }

  static Receiver of(Connector connector, YamlValue yaml) {
    Map<MessageType, MessageTemplate> templates = templates(yaml, connector.plant());
    connector
        .results()
        .forEach(
            (type, operation) ->
                Optional.ofNullable(operation.template())
                    .ifPresent(template -> templates.put(type, template)));
    boolean web = connector.type() == Connector.Type.SOAP || connector.type() == Connector.Type.SAP;
    return new Receiver(
        connector.name(),
        format(yaml, Format.JSON),
        web ? URI.create(connector.url()) : null,
        null,
        null,
        connector.credentials(),
        connector.results().keySet(),
        Set.of(),
        yaml.get("accepts-emulated").flag(false),
        ReplyRules.read(yaml),
        false,
        "",
        connector,
        templates);
  }

  private static Format format(YamlValue block, Format otherwise) {
    YamlValue format = block.get("results-format");
    return switch (format.text("").toLowerCase(Locale.ROOT)) {
      case "" -> otherwise;
      case "b2mml" -> Format.B2MML;
      case "json" -> Format.JSON;
      default ->
          throw format.refuse("yaml.not-choice", "results-format", format.text(), "b2mml, json");
    };
  }

  /** One file for every type of message, or one for each of some. */
  private static Map<MessageType, MessageTemplate> templates(YamlValue block, Path plant) {
    YamlValue files = block.get("results-template");
    Function<YamlValue, MessageTemplate> reader =
        name ->
            new MessageTemplate(
                name,
                plant,
                Secret.readAll(block.get("secrets"), plant),
                MessageValues.exampleMessage());
    Map<MessageType, MessageTemplate> all = new EnumMap<>(MessageType.class);
    if (files.isText()) {
      MessageTemplate one = reader.apply(files);
      Stream.of(MessageType.values()).forEach(type -> all.put(type, one));
    } else {
      files
          .only(Keyed.keys(MessageType.class))
          .entries()
          .forEach(
              (type, name) ->
                  all.put(Keyed.find(MessageType.class, type).orElseThrow(), reader.apply(name)));
    }
    return all;
  }

  static Receiver epcis(YamlValue yaml, Path plant) {
    yaml.only(
        "name",
        "url",
        "folder",
        "folder-marker",
        "auth",
        "headers",
        "tls",
        "proxy",
        "rejected-when",
        "duplicate-when",
        "read-capture-job",
        "customers",
        "id-prefix",
        "accepts-emulated");
    requireOne(yaml, "url", "folder");
    if (!yaml.get("folder").present()) {
      yaml.get("url").required();
    }
    String prefix = yaml.get("id-prefix").url().toString();
    return new Receiver(
        yaml.get("name").as(name -> FreeText.of("name", name, 40)),
        Format.EPCIS,
        yaml.get("url").optional(YamlValue::url).orElse(null),
        yaml.get("folder").optional(path -> plant.resolve(path.text())).orElse(null),
        yaml.get("folder-marker").optional(YamlValue::text).orElse(null),
        Credentials.read(yaml, plant),
        EnumSet.of(
            MessageType.UNIT_RESULT,
            MessageType.CARTON_CLOSED,
            MessageType.LOAD_CLOSED,
            MessageType.LOAD_SHIPPED,
            MessageType.CORRECTION),
        yaml.get("customers").items().stream().map(YamlValue::text).collect(Collectors.toSet()),
        yaml.get("accepts-emulated").flag(false),
        ReplyRules.read(yaml),
        yaml.get("read-capture-job").flag(true),
        prefix.endsWith("/") ? prefix : prefix + "/",
        null,
        Map.of());
  }

  private static void requireOne(YamlValue yaml, String url, String folder) {
    if (yaml.get(url).present() && yaml.get(folder).present()) {
      throw yaml.get(folder).refuse("line.either", url, folder);
    }
  }
}
