package org.panelline.plant;

import java.net.URI;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Keyed;
import org.panelline.files.DroppedFiles.Drop;
import org.panelline.files.InputFiles;
import org.panelline.files.YamlValue;
import org.panelline.job.JobState;
import org.panelline.panel.Catalog;

/**
 * Where jobs come from, and who is sent results.
 *
 * @param confirmUrl where the answers to polled jobs go, if not with the results
 * @param states the plant's own words for a job's state, in lower case
 * @param receivers the MES first, then each connector that takes results, and each EPCIS receiver
 */
public record MesSettings(
    @Nullable URI jobsUrl,
    Duration poll,
    Paging paging,
    @Nullable URI confirmUrl,
    @Nullable Drop drop,
    Duration timeout,
    @Nullable Charset encoding,
    MaterialNumbers materials,
    Map<String, JobState> states,
    JobFormats formats,
    List<Receiver> receivers,
    List<Connector> connectors,
    @Nullable AskSettings ask) {

  /** How the next page is asked for, where replies do not link to it. */
  public record Paging(By by, String parameter, int first) {
    /** What the parameter carries. */
    public enum By implements Keyed {
      LINK,
      PAGE,
      OFFSET,
      CURSOR
    }
  }

  public Receiver mes() {
    return receivers.get(0);
  }

  /** Refuses now, and not at the first request, if a variable or a file is missing. */
  public void requireSecrets() {
    receivers.forEach(receiver -> receiver.credentials().requireSecrets());
    connectors.forEach(Connector::requireSecrets);
  }

  static MesSettings read(
      YamlValue yaml,
      YamlValue epcis,
      Catalog catalog,
      Products products,
      List<String> steps,
      Optional<Path> folderOfPlant) {
    Path plant = folderOfPlant.orElse(Path.of(""));
    yaml.only(
        "jobs-url",
        "poll-seconds",
        "paging",
        "confirm-url",
        "jobs-folder",
        "settle-seconds",
        "done-suffix",
        "encoding",
        "materials",
        "states",
        "mapping",
        "site",
        "results-url",
        "results-folder",
        "results-format",
        "results-template",
        "secrets",
        "connectors",
        "ask-url",
        "ask",
        "send",
        "folder-marker",
        "accepted-when",
        "rejected-when",
        "duplicate-when",
        "auth",
        "headers",
        "tls",
        "proxy",
        "timeout-seconds",
        "accepts-emulated");
    List<Connector> connectors =
        yaml.get("connectors").entries().entrySet().stream()
            .map(each -> Connector.read(each.getKey(), each.getValue(), plant))
            .toList();
    List<Receiver> receivers = receivers(yaml, epcis, connectors, plant);
    Map<String, JobState> states = new HashMap<>();
    yaml.get("states")
        .entries()
        .forEach(
            (word, state) ->
                states.put(word.toLowerCase(Locale.ROOT), state.choice(JobState.class)));
    Drop drop =
        yaml.get("jobs-folder")
            .optional(
                folder ->
                    new Drop(
                        plant.resolve(folder.text()),
                        Duration.ofSeconds(yaml.get("settle-seconds").integer(1, 3600, 5)),
                        yaml.get("done-suffix").text("")))
            .orElse(null);
    if (drop != null
        && receivers.stream()
            .anyMatch(
                receiver ->
                    receiver.folder() != null
                        && receiver.folder().normalize().equals(drop.folder().normalize()))) {
      throw yaml.get("jobs-folder").refuse("line.same-folder");
    }
    return new MesSettings(
        yaml.get("jobs-url").optional(YamlValue::url).orElse(null),
        Duration.ofSeconds(yaml.get("poll-seconds").integer(1, 86_400, 30)),
        paging(yaml.get("paging").only("by", "parameter", "first")),
        yaml.get("confirm-url").optional(YamlValue::url).orElse(null),
        drop,
        Duration.ofSeconds(yaml.get("timeout-seconds").integer(1, 600, 30)),
        yaml.get("encoding").optional(name -> name.as(InputFiles::charset)).orElse(null),
        new MaterialNumbers(yaml.get("materials"), catalog, products, plant),
        states,
        JobFormats.read(yaml, folderOfPlant),
        receivers,
        connectors,
        AskSettings.read(yaml, connectors, steps, plant));
  }

  private static List<Receiver> receivers(
      YamlValue yaml, YamlValue epcis, List<Connector> connectors, Path plant) {
    List<Receiver> receivers =
        connectors.stream()
            .filter(connector -> !connector.results().isEmpty())
            .map(connector -> Receiver.of(connector, yaml.get("connectors").get(connector.name())))
            .collect(Collectors.toCollection(ArrayList::new));
    receivers.add(0, Receiver.mes(yaml, plant, !receivers.isEmpty()));
    for (YamlValue item : epcis.items()) {
      Receiver receiver = Receiver.epcis(item, plant);
      if (receivers.stream().anyMatch(other -> other.name().equals(receiver.name()))) {
        throw item.refuse("yaml.repeated-key", receiver.name());
      }
      receivers.add(receiver);
    }
    if (yaml.get("confirm-url").present() && !receivers.get(0).reachable()) {
      yaml.get("results-url").required();
    }
    return List.copyOf(receivers);
  }

  private static Paging paging(YamlValue yaml) {
    Paging.By by = yaml.present() ? yaml.get("by").choice(Paging.By.class) : Paging.By.LINK;
    return new Paging(
        by,
        yaml.get("parameter").text(by.key()),
        yaml.get("first").integer(0, 1, by == Paging.By.PAGE ? 1 : 0));
  }
}
