package org.panelline.cli.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.cli.Exit;
import org.panelline.cli.PlantCopy;
import org.panelline.emulator.EmulatedLine;
import org.panelline.emulator.EmulatedMes;
import org.panelline.emulator.LabelMaker;
import org.panelline.emulator.OwnSteps;
import org.panelline.files.Json;
import org.panelline.files.WholeFiles;
import org.panelline.files.YamlValue;
import org.panelline.job.JobOrder;
import org.panelline.label.Label;
import org.panelline.panel.Catalog;
import org.panelline.panel.Freight;
import org.panelline.panel.PackingSpec;
import org.panelline.panel.PanelSpec;
import org.panelline.plant.Customers;
import org.panelline.plant.JobFormats;
import org.panelline.plant.LineFile;
import org.panelline.plant.LineSetup;
import org.panelline.plant.Product;
import org.panelline.plant.StepLimits;
import org.panelline.plant.WorkInstruction;
import org.panelline.station.Equipment;
import org.panelline.station.print.LabelTrial;
import org.panelline.step.tester.TesterKind;
import org.panelline.store.LocalPostgres;
import org.panelline.trace.Step;

/**
 * A plant's own line, on emulators. It runs a copy of the plant's files, without their addresses,
 * folders and routes, so nothing real can be reached.
 */
final class Rehearsal implements DemoLine {
  private static final List<String> FOLDERS =
      List.of("panels", "labels", WorkInstruction.FOLDER, JobFormats.FOLDER);
  private static final List<String> REPLACED =
      List.of("emulated", "mes", "epcis", "web", "notify", "backups", "stations");

  /** Those that say how jobs are read and results written. */
  private static final List<String> MES_KEPT =
      List.of("encoding", "materials", "states", "mapping", "site", "results-format", "send");

  private final YamlValue yaml;
  private final LineFile file;
  private final Path plant;

  Rehearsal(Path lineFile) {
    file = LineFile.read(lineFile);
    yaml = YamlValue.read(lineFile);
    plant = file.plant().orElseThrow();
    file.stations().forEach(station -> new Equipment(station, LineSetup.real(file)).close());
    new LabelTrial(LineSetup.real(file)).warnings().forEach(Exit::report);
  }

  @Override
  public LineFile file() {
    return file;
  }

  /**
   * A pallet of each product. With none, one of each model that the plant has named or added, or
   * else of each that it could finish. The customers take turns.
   */
  @Override
  public byte[] jobs() {
    List<PanelSpec> all = file.catalog().all();
    Catalog packaged = Catalog.packaged();
    List<String> goods =
        Stream.of(
                file.products().all().stream().map(Product::id),
                all.stream()
                    .filter(
                        spec ->
                            file.processes().names(spec) || packaged.find(spec.model()).isEmpty())
                    .map(PanelSpec::model),
                all.stream().filter(spec -> lacking(spec, null).isEmpty()).map(PanelSpec::model),
                all.stream().map(PanelSpec::model))
            .map(Stream::toList)
            .filter(some -> !some.isEmpty())
            .findFirst()
            .orElseThrow();
    return Json.write(
            IntStream.range(0, goods.size())
                .mapToObj(number -> job(number, goods.get(number)))
                .toList())
        .getBytes(UTF_8);
  }

  private Map<String, Object> job(int number, String goods) {
    Optional<Product> product = file.products().find(goods);
    PackingSpec packing =
        product.map(Product::packing).orElseGet(() -> file.catalog().get(goods).packing());
    Freight freight =
        file.defaultFreight() == Freight.ROAD || packing.air() == null ? Freight.ROAD : Freight.AIR;
    Map<String, Object> job =
        new TreeMap<>(
            Map.of(
                "job",
                jobId(number + 1),
                "model",
                goods,
                "quantity",
                packing.panelsPerPallet(),
                "freight",
                freight.key()));
    List<Customers.Customer> customers = file.customers().all();
    if (!customers.isEmpty()) {
      job.putAll(
          Map.of(
              "customer",
              product
                  .map(Product::customer)
                  .filter(usual -> !usual.isEmpty())
                  .orElse(customers.get(number % customers.size()).id()),
              "customerOrder",
              "PO-" + (7001 + number)));
    }
    return job;
  }

  @Override
  public void require(JobOrder order) {
    lacking(file.catalog().get(order.model()), order.sale().product())
        .ifPresent(
            step -> {
              throw new Refusal("demo.no-station", order.model(), step);
            });
    new LabelMaker(file.grammars()).of(Label.Kind.JOB, Map.of("id", order.id()), "");
  }

  @Override
  public Path build(EmulatedLine line, EmulatedMes mes, int racks, Path folder) throws IOException {
    Path copy = folder.resolve("plant");
    if (plant.startsWith(copy.toAbsolutePath().normalize())) {
      throw new Refusal("demo.own-copy", copy);
    }
    LocalPostgres.deleteTree(copy);
    for (Map.Entry<String, byte[]> each : PlantCopy.of(plant, FOLDERS).entrySet()) {
      WholeFiles.write(copy.resolve(each.getKey()), each.getValue());
    }
    file.stations().forEach(line::addLike);
    Map<String, @Nullable Object> settings = plain(yaml, key -> !REPLACED.contains(key));
    settings.put("mes", mes(mes));
    settings.computeIfPresent("font", (key, name) -> plant.resolve(name.toString()).toString());
    settings.put("steps", steps(copy.resolve("routes")));
    StringBuilder text = new StringBuilder();
    settings.forEach(
        (key, value) ->
            text.append(key)
                .append(": ")
                .append(value == null ? "" : Json.write(value))
                .append('\n'));
    System.err.println(Message.of("demo.rehearsal", copy).text());
    return Files.writeString(
        Files.createDirectories(copy).resolve("line.yaml"), line.lineFile(text.toString()));
  }

  private Map<String, @Nullable Object> mes(EmulatedMes emulated) {
    Map<String, @Nullable Object> mes = plain(yaml.get("mes"), MES_KEPT::contains);
    if (mes.get("materials") instanceof String table) {
      mes.put("materials", plant.resolve(table).toString());
    }
    mes.putAll(plain(YamlValue.parse("mes", emulated.settings()).get("mes"), key -> true));
    return mes;
  }

  /** A tester loses its folder, and each route step gets a route that answers within its limits. */
  private Map<String, Object> steps(Path routes) throws IOException {
    Map<String, Object> steps = new LinkedHashMap<>();
    for (Map.Entry<String, YamlValue> step : yaml.get("steps").entries().entrySet()) {
      Map<String, @Nullable Object> own = plain(step.getValue(), key -> !key.equals("folder"));
      String id = "emulated-" + step.getKey();
      if (own.replace("route", id) != null) {
        WholeFiles.write(
            routes.resolve(id + ".yaml"),
            ("- route: {id: "
                    + id
                    + ", from: {uri: 'direct:"
                    + id
                    + "', steps: [{setBody: {constant: '"
                    + Json.write(
                        OwnSteps.readings(new StepLimits(step.getValue().get("limits")), id))
                    + "'}}]}}\n")
                .getBytes(UTF_8));
      }
      steps.put(step.getKey(), own);
    }
    return steps;
  }

  private static Map<String, @Nullable Object> plain(YamlValue block, Predicate<String> kept) {
    Map<String, @Nullable Object> plain = new LinkedHashMap<>();
    block
        .entries()
        .forEach(
            (key, value) -> {
              if (kept.test(key)) {
                plain.put(key, value.plain());
              }
            });
    return plain;
  }

  /** The first step on a model's way that no station takes. */
  private Optional<String> lacking(PanelSpec spec, @Nullable String product) {
    return Stream.concat(
            Stream.of("identify", "packing"),
            file.processes().of(spec, product).stream()
                .filter(step -> !step.kind().equals(TesterKind.KEY))
                .map(Step::name))
        .filter(
            step -> file.stations().stream().noneMatch(station -> station.stepName().equals(step)))
        .findFirst();
  }

  private String jobId(int number) {
    LabelMaker labels = new LabelMaker(file.grammars());
    try {
      return labels.of(Label.Kind.JOB, Map.of("id", "REHEARSAL-" + number), "").field("id");
    } catch (Refusal otherForm) {
      return labels.of(Label.Kind.JOB, Map.of(), "job " + number).field("id");
    }
  }
}
