package org.panelline.plant;

import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.files.YamlValue;
import org.panelline.label.Grammars;
import org.panelline.label.print.Fonts;
import org.panelline.label.print.Template;
import org.panelline.panel.Catalog;
import org.panelline.panel.Freight;
import org.panelline.trace.Step;

/**
 * A line's settings, with the specs and grammars of its plant.
 *
 * @param plant the folder whose {@code panels}, {@code labels} and {@code routes} override ours
 * @param emulated whether every instrument is an emulator
 */
public record LineFile(
    String name,
    boolean emulated,
    ZoneId zone,
    Freight defaultFreight,
    Optional<Path> plant,
    Catalog catalog,
    Products products,
    Customers customers,
    Processes processes,
    Map<String, WorkInstruction> instructions,
    Grammars grammars,
    Map<String, Template> templates,
    Fonts fonts,
    @Nullable String gs1Prefix,
    MesSettings mes,
    WebSettings web,
    List<Record> stepSettings,
    InspectionSettings inspection,
    Duration lease,
    Map<String, Reference> references,
    Shifts shifts,
    NotifySettings notices,
    @Nullable BackupSettings backups,
    List<StationSettings> stations) {

  public static final Duration LONGEST_LEASE = Duration.ofMinutes(10);

  private static final List<String> KEYS =
      List.of(
          "name",
          "emulated",
          "time-zone",
          "default-freight",
          "mes",
          "epcis",
          "web",
          "limits",
          "steps",
          "processes",
          "instructions",
          "stations",
          "gs1-prefix",
          "lease-seconds",
          "scanner-prefixes",
          "products",
          "customers",
          "pre-printed",
          "origin",
          "font",
          "references",
          "shifts",
          "notify",
          "backups");

  public static LineFile read(Path file) {
    YamlValue yaml = YamlValue.read(file);
    LineFile line = read(yaml, Optional.ofNullable(file.toAbsolutePath().getParent()));
    yaml.get("stations").required();
    return line;
  }

  /** Every default, and no station. */
  public static LineFile defaults() {
    return read(YamlValue.empty(), Optional.empty());
  }

  public static LineFile read(YamlValue yaml, Optional<Path> plant) {
    requireKnownKeys(yaml);
    Catalog packaged = Catalog.packaged();
    Catalog catalog =
        plant.map(packaged::withPlant).orElse(packaged).withLimits(yaml.get("limits"));
    Map<String, Template> templates = Template.load(plant);
    Products products = new Products(yaml, catalog, templates);
    Processes processes =
        new Processes(yaml.get("steps"), yaml.get("processes"), catalog, products);
    ZoneId zone = yaml.get("time-zone").optional(LineFile::zone).orElse(ZoneId.systemDefault());
    Map<String, Reference> references = Reference.readAll(yaml.get("references"), catalog);
    return new LineFile(
        yaml.get("name").text("Line"),
        yaml.get("emulated").flag(false),
        zone,
        yaml.get("default-freight")
            .optional(value -> value.choice(Freight.class))
            .orElse(Freight.SEA),
        plant,
        catalog,
        products,
        new Customers(yaml.get("customers"), products, templates),
        processes,
        WorkInstruction.read(yaml.get("instructions"), processes, plant.orElse(Path.of(""))),
        Grammars.load(
                plant,
                catalog,
                yaml.get("scanner-prefixes").items().stream().map(YamlValue::text).toList())
            .knowing(products.forms()),
        templates,
        Fonts.read(yaml.get("font"), plant.orElse(Path.of(""))),
        yaml.get("gs1-prefix").optional(LineFile::gs1Prefix).orElse(null),
        MesSettings.read(
            yaml.get("mes"),
            yaml.get("epcis"),
            catalog,
            products,
            Stream.of(
                    Stream.of(AskSettings.IDENTIFY, AskSettings.PACKING),
                    Step.PACKAGED.stream().map(Step::name),
                    yaml.get("steps").entries().keySet().stream())
                .flatMap(names -> names)
                .toList(),
            plant),
        WebSettings.read(yaml.get("web"), plant.orElse(Path.of(""))),
        StepKinds.all().stream()
            .flatMap(kind -> kind.readSettings(yaml, catalog).stream())
            .toList(),
        InspectionSettings.read(yaml.get("inspection")),
        Duration.ofSeconds(
            yaml.get("lease-seconds").integer(6, (int) LONGEST_LEASE.toSeconds(), 20)),
        references,
        Shifts.read(yaml.get("shifts"), zone),
        NotifySettings.read(yaml.get("notify"), plant.orElse(Path.of(""))),
        yaml.get("backups")
            .optional(backups -> BackupSettings.read(backups, plant.orElse(Path.of(""))))
            .orElse(null),
        stations(
            yaml.get("stations"),
            catalog,
            processes,
            references.values(),
            plant.orElse(Path.of(""))));
  }

  /** What a kind of step has read for itself. */
  public <T extends Record> T settings(Class<T> type) {
    return stepSettings.stream().filter(type::isInstance).map(type::cast).findFirst().orElseThrow();
  }

  /** The same plant, with only these stations. */
  public LineFile with(List<StationSettings> benches) {
    return with(benches, mes);
  }

  public LineFile with(List<StationSettings> benches, MesSettings other) {
    return new LineFile(
        name,
        emulated,
        zone,
        defaultFreight,
        plant,
        catalog,
        products,
        customers,
        processes,
        instructions,
        grammars,
        templates,
        fonts,
        gs1Prefix,
        other,
        web,
        stepSettings,
        inspection,
        lease,
        references,
        shifts,
        notices,
        backups,
        List.copyOf(benches));
  }

  /** Several kinds of step may read one block, so its keys are checked here. */
  private static void requireKnownKeys(YamlValue yaml) {
    Map<String, List<String>> blocks = new LinkedHashMap<>();
    Stream.of(
            KEYS.stream(),
            InspectionSettings.KEYS.stream(),
            StepKinds.all().stream().flatMap(kind -> kind.settingKeys().stream()))
        .flatMap(keys -> keys)
        .distinct()
        .map(key -> List.of(key.split("/", 2)))
        .forEach(
            path ->
                blocks
                    .computeIfAbsent(path.get(0), block -> new ArrayList<>())
                    .addAll(path.subList(1, path.size())));
    yaml.only(List.copyOf(blocks.keySet()));
    blocks.forEach(
        (block, keys) -> {
          if (!keys.isEmpty()) {
            yaml.get(block).only(keys);
          }
        });
  }

  private static List<StationSettings> stations(
      YamlValue yaml,
      Catalog catalog,
      Processes processes,
      Collection<Reference> references,
      Path folder) {
    List<StationSettings> stations = new ArrayList<>();
    Addresses addresses = new Addresses(catalog);
    for (YamlValue item : yaml.items()) {
      StationSettings station = StationSettings.read(item, processes, folder);
      if (station.referenceEvery() != null
          && references.stream().allMatch(each -> each.valuesAt(station.step()).isEmpty())) {
        throw item.get(StationSettings.REFERENCE_HOURS).refuse("reference.none", station.id());
      }
      addresses.add(station, item);
      stations.add(station);
    }
    return List.copyOf(stations);
  }

  private static ZoneId zone(YamlValue yaml) {
    try {
      return ZoneId.of(yaml.text());
    } catch (DateTimeException e) {
      throw yaml.refuse("line.bad-zone", yaml.text());
    }
  }

  private static String gs1Prefix(YamlValue yaml) {
    if (!yaml.text().matches("\\d{6,12}")) {
      throw yaml.refuse("line.bad-prefix", Message.excerpt(yaml.text()));
    }
    return yaml.text();
  }
}
